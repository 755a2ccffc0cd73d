/* A B-spline's basis functions as polynomials, span by span. The variable of each runs from -1 to
 * 1, which keeps the coefficients small. Horner's rule then needs no division. */
#ifndef WSC_GEOMETRY_SPLINE_BASIS_H
#define WSC_GEOMETRY_SPLINE_BASIS_H

#include "adaptor/geometry/geometry.h"
#include "adaptor/geometry/parameter_range.h"
#include "base/arena.h"

enum {
    WSC_MAX_DEGREE = 25,
    WSC_MAX_ORDER = WSC_MAX_DEGREE + 1
};

/* A control point times its weight, and the weight. */
typedef struct {
    double x, y, z, w;
} wsc_vec4;

static inline wsc_vec4 vec4_along(wsc_vec4 from, wsc_vec4 direction, double distance) {
    const wsc_vec4 sum = {from.x + direction.x * distance, from.y + direction.y * distance,
                          from.z + direction.z * distance, from.w + direction.w * distance};
    return sum;
}

static inline wsc_vec3 vec4_xyz(wsc_vec4 v) {
    return vec3(v.x, v.y, v.z);
}

/* `weights` may be NULL. */
static inline wsc_vec4 vec4_at(const double *points, const double *weights, size_t index) {
    const double w = weights ? weights[index] : 1;
    const wsc_vec4 v = {points[3 * index] * w, points[3 * index + 1] * w, points[3 * index + 2] * w,
                        w};
    return v;
}

/* Only the spans that have a length. */
typedef struct {
    size_t order, count;        /* the order is the degree + 1 */
    const double *knots;        /* each as often as its multiplicity */
    const double *breaks;       /* count + 1 */
    const size_t *first_points; /* the first of the `order` control points that act on each span */
} wsc_spline_spans;

/* False if the basis is flawed, or its degree too high. */
bool wsc_spline_spans_of(wsc_arena *arena, const wsc_spline_basis *basis, wsc_spline_spans *spans);

wsc_parameter_range wsc_spline_range(const wsc_spline_spans *spans);

/* Sets order * order coefficients: those of all functions for power 0, then for power 1, ... */
void wsc_span_polynomials(const wsc_spline_spans *spans, size_t span, double *coefficients);

/* The parameter near which a control point has most effect: its Greville abscissa. */
double wsc_control_parameter(const wsc_spline_spans *spans, size_t index);

/* Whether there are none, or all are positive. */
bool wsc_are_valid_weights(const double *weights, size_t count);

#endif
