/* Where curves start and end. */
#ifndef WSC_STEP_WRITE_SHAPE_CURVE_EXTENT_H
#define WSC_STEP_WRITE_SHAPE_CURVE_EXTENT_H

#include "adaptor/geometry/geometry.h"

/* Receivers take no B-spline of a higher degree. */
enum {
    WSC_STEP_MAX_DEGREE = 25
};

bool wsc_step_curve_is_bounded(const wsc_curve *curve);

/* These are false where the answer is not known. */
bool wsc_step_curve_point(const wsc_curve *curve, double parameter, wsc_vec3 *point);
bool wsc_step_curve_ends(const wsc_curve *curve, bool same_sense, wsc_vec3 ends[2]);

/* Whether two ends are near enough to be meant as one. */
bool wsc_step_ends_meet(wsc_vec3 a, wsc_vec3 b);

/* One of the points of a list of x y z. */
wsc_vec3 wsc_step_nth_point(const double *coordinates, size_t index);

#endif
