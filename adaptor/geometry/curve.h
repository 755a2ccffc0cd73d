/* Points and derivatives of every kind of curve, in the parameters of ISO 10303-42. */
#ifndef WSC_GEOMETRY_CURVE_H
#define WSC_GEOMETRY_CURVE_H

#include "adaptor/geometry/spline_basis.h"

enum {
    WSC_MAX_CURVE_DERIVATIVE = 3,
    WSC_MAX_NESTED_OFFSETS = 4 /* each takes one more derivative of its basis */
};

typedef struct wsc_curve_evaluator wsc_curve_evaluator;

/* A stretch of a basis curve, whose parameter is start + sense * (t - the piece's own start). */
typedef struct {
    const wsc_curve_evaluator *basis;
    double start, sense;
} wsc_curve_piece;

/* A curve with its knots written out and its trims resolved. It never changes once it is made. */
struct wsc_curve_evaluator {
    wsc_curve_kind kind; /* a polyline is a spline, and a trimmed curve a composite of one piece */
    wsc_parameter_range range;
    int offsets; /* how many are nested in it */
    union {
        struct {
            wsc_vec3 origin, x, y; /* x and y have the semi-axes as lengths; a line has only x */
        } conic;
        struct {
            wsc_spline_spans spans;
            const wsc_vec4 *polynomials; /* `order` coefficients a span, the constant first */
            const double *points, *weights;
            bool is_rational;
        } spline;
        struct {
            const wsc_curve_piece *pieces;
            const double *starts; /* count + 1 */
            size_t count;
        } composite;
        struct {
            const wsc_curve_evaluator *basis;
            wsc_vec3 direction;
            double distance;
        } offset;
    };
};

/* Sets the point and its derivatives up to the given one. A closed curve repeats, and another stays
 * at its end. At a break the derivatives are those of the later piece. */
void wsc_curve_derivatives(const wsc_curve_evaluator *curve, double t, int highest,
                           wsc_vec3 *derivatives);

wsc_vec3 wsc_curve_point(const wsc_curve_evaluator *curve, double t);

/* The curve's ends; of an endless one, a stretch that holds all that is within `reach` of `point`.
 */
wsc_interval wsc_curve_window(const wsc_curve_evaluator *curve, wsc_vec3 point, double reach);

#endif
