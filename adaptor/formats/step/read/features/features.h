/* The features and the construction history that a file declares. */
#ifndef WSC_STEP_READ_FEATURES_FEATURES_H
#define WSC_STEP_READ_FEATURES_FEATURES_H

#include "adaptor/formats/step/read/tolerances/aspects.h"

/* Gives each part its procedural model, if it has one. The shapes must have been read. */
void step_read_features(step_aspects *aspects);

#endif
