/* From the items of a representation to the parameters of a component. */
#ifndef WSC_STEP_READ_FEATURES_PARAMETERS_H
#define WSC_STEP_READ_FEATURES_PARAMETERS_H

#include "adaptor/formats/step/read/features/sections.h"

/* A measure with its unit and bounds. It has no name yet. */
wsc_parameter step_measured_parameter(step_reader *reader, p21_instance measure);

/* Adds a bare number among the record's attributes, in the reader's current units. `name` is the
 * typed parameter that it gives, after multiplying by `scale`. Returns the product. */
double step_add_attribute(step_aspects *aspects, wsc_component *component, const char *name,
                          const p21_record *record, p21_value value, double scale);

/* These two read into one of the feature's components, and note its limit and its body on the
 * feature. Unless `typed`, each parameter keeps the file's name. */
void step_read_representation(step_aspects *aspects, p21_instance representation,
                              wsc_feature *feature, wsc_component *component, bool typed);
void step_read_parameters(step_aspects *aspects, p21_instance subject, wsc_feature *feature,
                          wsc_component *component, bool typed);

/* The end that words such as "hole start" or "ending" name, if any. `words` may be NULL. */
wsc_anchor step_end_named(const char *words);

#endif
