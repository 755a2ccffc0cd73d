/* Finds the features of a shape from its geometry. docs/recognition.md has the rules. */
#ifndef WSC_FEATURES_RECOGNITION_RECOGNITION_H
#define WSC_FEATURES_RECOGNITION_RECOGNITION_H

#include "adaptor/model/model.h"

typedef enum {
    WSC_RECOGNIZE_SILENTLY,
    WSC_RECOGNIZE_WITH_WARNINGS /* of open shapes, unclaimed faces and parts with several bodies */
} wsc_recognition_mode;

/* For every part. Declared features stay, and only the faces in none of them are recognised. */
void wsc_recognize_features(wsc_model *model, wsc_recognition_mode mode);

/* NULL if the part has no closed shape. Never warns. */
wsc_procedure *wsc_recognized_procedure(wsc_model *model, const wsc_part *part);

#endif
