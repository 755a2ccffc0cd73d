/* What recognition takes as equal, parallel or square, and its conventions for directions. A point
 * in a plane has z = 0. */
#ifndef WSC_FEATURES_RECOGNITION_PREDICATES_H
#define WSC_FEATURES_RECOGNITION_PREDICATES_H

#include "adaptor/geometry/box.h"
#include "adaptor/geometry/space.h"
#include "adaptor/geometry/tolerance.h"

#define REC_SAME WSC_FILE_GAP /* millimetres, between the numbers that define two surfaces */
#define REC_PARALLEL WSC_ANGLE_PARALLEL /* radians */
#define REC_SMOOTH 0.02                 /* radians, across an edge */

static inline bool are_parallel(wsc_vec3 a, wsc_vec3 b) {
    return vec3_length(vec3_cross(a, b)) < REC_PARALLEL;
}

static inline bool are_square(wsc_vec3 a, wsc_vec3 b) {
    return fabs(vec3_dot(a, b)) < REC_PARALLEL;
}

static inline bool are_same(double a, double b) {
    return fabs(a - b) < REC_SAME;
}

static inline bool rec_reaches_beyond(wsc_box box, wsc_vec3 direction, wsc_interval span) {
    return wsc_box_reach(box, direction) > span.high + WSC_LENGTH_ROUNDING ||
           -wsc_box_reach(box, vec3_scale(direction, -1)) < span.low - WSC_LENGTH_ROUNDING;
}

/* From 0 up to a whole turn. */
static inline double within_turn(double angle) {
    return angle - 2 * M_PI * floor(angle / (2 * M_PI));
}

static inline wsc_vec3 left_of(wsc_vec3 v) {
    return (wsc_vec3){-v.y, v.x, 0};
}

static inline wsc_vec3 flattened(wsc_vec3 v) {
    return (wsc_vec3){v.x, v.y, 0};
}

/* Of a direction and its opposite, the one that is more toward +z, +y and +x. */
static inline wsc_vec3 upward(wsc_vec3 v) {
    return vec3_scale(v, vec3_dot(v, (wsc_vec3){0.0123, 0.1117, 1}) < 0 ? -1 : 1);
}

#endif
