/* Curves in space. */
#ifndef WSC_STEP_READ_SHAPE_CURVES_H
#define WSC_STEP_READ_SHAPE_CURVES_H

#include "adaptor/formats/step/read/context/reader.h"

/* NULL on a problem. Of a SURFACE_CURVE, its curve in space. */
wsc_curve *step_curve(step_reader *reader, p21_instance instance);

/* What turns the file's parameters on the curve into the model's. */
double step_parameter_factor(step_reader *reader, const wsc_curve *curve);

#endif
