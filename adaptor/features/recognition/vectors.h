/* Short names for vector arithmetic, and what counts as equal. A point in a plane has z = 0. */
#ifndef WSC_FEATURES_RECOGNITION_VECTORS_H
#define WSC_FEATURES_RECOGNITION_VECTORS_H

#include <math.h>

#include "adaptor/geometry/space.h"
#include "adaptor/geometry/tolerance.h"

#define REC_SAME WSC_FILE_GAP /* millimetres, between the numbers that define two surfaces */
#define REC_PARALLEL WSC_ANGLE_PARALLEL /* radians */
#define REC_SMOOTH 0.02                 /* radians, across an edge */

typedef wsc_vec3 vec;

static inline double dot(vec a, vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec along(vec from, vec direction, double length) {
    return (vec){from.x + direction.x * length, from.y + direction.y * length,
                 from.z + direction.z * length};
}

static inline vec plus(vec a, vec b) {
    return along(a, b, 1);
}

static inline vec minus(vec a, vec b) {
    return along(a, b, -1);
}

static inline vec scaled(vec v, double factor) {
    return along((vec){0, 0, 0}, v, factor);
}

static inline vec cross(vec a, vec b) {
    return vec3_cross(a, b);
}

static inline double norm(vec v) {
    return sqrt(dot(v, v));
}

static inline double apart(vec a, vec b) {
    return norm(minus(a, b));
}

/* Zero stays zero. */
static inline vec unit(vec v) {
    return scaled(v, norm(v) > WSC_RELATIVE_NOISE ? 1 / norm(v) : 0);
}

static inline bool are_parallel(vec a, vec b) {
    return norm(cross(a, b)) < REC_PARALLEL;
}

static inline bool are_square(vec a, vec b) {
    return fabs(dot(a, b)) < REC_PARALLEL;
}

static inline bool are_same(double a, double b) {
    return fabs(a - b) < REC_SAME;
}

static inline double angle_between(vec a, vec b) {
    return atan2(norm(cross(a, b)), dot(a, b));
}

/* From 0 up to a whole turn. */
static inline double within_turn(double angle) {
    return angle - 2 * M_PI * floor(angle / (2 * M_PI));
}

static inline vec left_of(vec v) {
    return (vec){-v.y, v.x, 0};
}

static inline vec flattened(vec v) {
    return (vec){v.x, v.y, 0};
}

static inline vec local_direction(const wsc_transform *frame, vec v) {
    return (vec){dot(v, frame->x), dot(v, frame->y), dot(v, frame->z)};
}

static inline vec local_point(const wsc_transform *frame, vec point) {
    return local_direction(frame, minus(point, frame->origin));
}

/* A frame whose x is as near to `aside` as it can be. */
static inline wsc_transform frame_about(vec origin, vec z, vec aside) {
    if (norm(cross(z, aside)) < 0.1) {
        aside = fabs(z.x) < 0.9 ? (vec){1, 0, 0} : (vec){0, 1, 0};
    }
    const vec x = unit(along(aside, z, -dot(aside, z)));
    return (wsc_transform){origin, x, cross(z, x), z, 1};
}

/* Of a direction and its opposite, the one that is more toward +z, +y and +x. */
static inline vec upward(vec v) {
    return scaled(v, dot(v, (vec){0.0123, 0.1117, 1}) < 0 ? -1 : 1);
}

#endif
