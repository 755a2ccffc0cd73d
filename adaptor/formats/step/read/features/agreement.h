/* Checks declared values against the explicit shape. The values stay as declared, with a
 * warning. */
#ifndef WSC_STEP_READ_FEATURES_AGREEMENT_H
#define WSC_STEP_READ_FEATURES_AGREEMENT_H

#include "adaptor/formats/step/read/features/sections.h"

/* Warns if the component has the parameter, and its value is not `found`. */
void step_compare(step_aspects *aspects, const wsc_feature *feature, const wsc_component *component,
                  const char *name, double found);

/* Also settles from the faces what the standard leaves to the writer, such as whether a line
 * starts at its placement or has its middle there. */
void step_compare_with_shape(step_aspects *aspects, const wsc_part *part, wsc_feature *feature);

#endif
