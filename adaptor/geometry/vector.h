/* Vectors in space and in a surface's parameters. */
#ifndef WSC_GEOMETRY_VECTOR_H
#define WSC_GEOMETRY_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double x, y, z;
} wsc_vec3;

/* Not a compound literal, so that C++ can include this header. */
static inline wsc_vec3 vec3(double x, double y, double z) {
    const wsc_vec3 v = {x, y, z};
    return v;
}

/* Of an array with x y z for each point. */
static inline wsc_vec3 vec3_at(const double *points, size_t index) {
    return vec3(points[3 * index], points[3 * index + 1], points[3 * index + 2]);
}

static inline wsc_vec3 vec3_add(wsc_vec3 a, wsc_vec3 b) {
    return vec3(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline wsc_vec3 vec3_subtract(wsc_vec3 a, wsc_vec3 b) {
    return vec3(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline wsc_vec3 vec3_scale(wsc_vec3 v, double factor) {
    return vec3(v.x * factor, v.y * factor, v.z * factor);
}

static inline wsc_vec3 vec3_along(wsc_vec3 from, wsc_vec3 direction, double distance) {
    return vec3_add(from, vec3_scale(direction, distance));
}

static inline wsc_vec3 vec3_between(wsc_vec3 from, wsc_vec3 to, double fraction) {
    return vec3_along(from, vec3_subtract(to, from), fraction);
}

/* a p + b q */
static inline wsc_vec3 vec3_combine(wsc_vec3 a, double p, wsc_vec3 b, double q) {
    return vec3_along(vec3_scale(a, p), b, q);
}

static inline double vec3_dot(wsc_vec3 a, wsc_vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline wsc_vec3 vec3_cross(wsc_vec3 a, wsc_vec3 b) {
    return vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double vec3_square(wsc_vec3 v) {
    return vec3_dot(v, v);
}

static inline double vec3_length(wsc_vec3 v) {
    return sqrt(vec3_dot(v, v));
}

static inline double vec3_distance(wsc_vec3 a, wsc_vec3 b) {
    return vec3_length(vec3_subtract(a, b));
}

/* Zero stays zero. */
static inline wsc_vec3 vec3_unit(wsc_vec3 v) {
    const double length = vec3_length(v);
    return vec3_scale(v, length > 0 ? 1 / length : 0);
}

static inline double vec3_angle(wsc_vec3 a, wsc_vec3 b) {
    return atan2(vec3_length(vec3_cross(a, b)), vec3_dot(a, b));
}

/* fmin and fmax are calls into libm, for the sake of NaN. */
static inline double wsc_min(double a, double b) {
    return a < b ? a : b;
}

static inline double wsc_max(double a, double b) {
    return a > b ? a : b;
}

typedef struct {
    double u, v;
} wsc_uv;

/* An axis is 0 for u and 1 for v. */
static inline double uv_on(wsc_uv uv, int axis) {
    return axis == 0 ? uv.u : uv.v;
}

static inline wsc_uv uv_with(int axis, double value, double other) {
    const wsc_uv uv = {axis == 0 ? value : other, axis == 0 ? other : value};
    return uv;
}

static inline wsc_uv uv_along(wsc_uv from, wsc_uv direction, double distance) {
    return uv_with(0, from.u + direction.u * distance, from.v + direction.v * distance);
}

static inline wsc_uv uv_subtract(wsc_uv a, wsc_uv b) {
    return uv_with(0, a.u - b.u, a.v - b.v);
}

static inline wsc_uv uv_between(wsc_uv from, wsc_uv to, double fraction) {
    return uv_along(from, uv_subtract(to, from), fraction);
}

static inline double uv_cross(wsc_uv a, wsc_uv b) {
    return a.u * b.v - a.v * b.u;
}

#endif
