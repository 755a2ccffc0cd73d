/* Finds the features of a shape from its geometry. docs/recognition.md has the rules. */
#ifndef WSC_FEATURES_RECOGNITION_RECOGNITION_H
#define WSC_FEATURES_RECOGNITION_RECOGNITION_H

#include "adaptor/model/model.h"

/* For every part. What a file declares stays, and gets only the features of its other faces. */
void wsc_recognize_features(wsc_model *model);

/* NULL if the part has no closed shape. It adds no warning. */
wsc_procedure *wsc_recognized_procedure(wsc_model *model, const wsc_part *part);

#endif
