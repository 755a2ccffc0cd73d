/* Ties what a file says of faces to the features that hold them. */
#ifndef WSC_FEATURES_PMI_LINKS_H
#define WSC_FEATURES_PMI_LINKS_H

#include "adaptor/model/model.h"

/* Each tolerance on a face gets its feature as a further target. A diameter's or a radius's bounds
 * also go to the parameter that has none. */
void wsc_link_tolerances(wsc_model *model, wsc_part *part);

/* For when the dimensions are dropped: the bounds that they gave become the parameters' own. */
void wsc_own_bounds(wsc_feature *feature);

#endif
