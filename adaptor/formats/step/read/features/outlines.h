/* The explicit geometry that features are made from. */
#ifndef WSC_STEP_READ_FEATURES_OUTLINES_H
#define WSC_STEP_READ_FEATURES_OUTLINES_H

#include "adaptor/formats/step/read/features/sections.h"

/* Adds the curves of a curve, an edge, a path, a flat face or a sketch, as the file has them. */
void step_add_outline(step_aspects *aspects, const wsc_feature *feature, wsc_component *component,
                      p21_instance item);

/* Whether the outline, taken in the part's coordinates, is in the x-y plane of the placement. */
bool step_outline_lies_in(const wsc_component *component, const wsc_placement *placement);

/* NULL on a problem. */
wsc_solid *step_body(step_aspects *aspects, p21_instance solid);

#endif
