/* Links the PMI on faces to the features that own those faces. */
#ifndef WSC_FEATURES_PMI_LINKS_H
#define WSC_FEATURES_PMI_LINKS_H

#include "adaptor/model/model.h"

/* Each tolerance on a face gets its feature as a further target. A diameter's or a radius's bounds
 * also go to the feature's matching parameter, if that has none. */
void wsc_link_tolerances(wsc_model *model, wsc_part *part);

/* For when the dimensions are dropped: the bounds that came from them stay on the parameters. */
void wsc_detach_bounds(wsc_feature *feature);

#endif
