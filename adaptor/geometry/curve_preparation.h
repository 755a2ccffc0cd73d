/* From the model's curves to their evaluators. */
#ifndef WSC_GEOMETRY_CURVE_PREPARATION_H
#define WSC_GEOMETRY_CURVE_PREPARATION_H

#include "adaptor/geometry/curve.h"

/* NULL if the curve is ill-defined: a radius of 0, a weight that is not positive, an endless
 * segment. The curve must outlive the result. */
const wsc_curve_evaluator *wsc_prepare_curve(wsc_arena *arena, const wsc_curve *curve);

/* From `start` at 0 to `end` at 1. NULL if they are the same. */
const wsc_curve_evaluator *wsc_prepare_line(wsc_arena *arena, wsc_vec3 start, wsc_vec3 end);

#endif
