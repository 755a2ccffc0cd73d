/* Evaluation of B-spline surfaces: at one point, and along a parameter line. */
#ifndef WSC_GEOMETRY_SPLINE_SURFACE_H
#define WSC_GEOMETRY_SPLINE_SURFACE_H

#include "adaptor/geometry/spline_basis.h"

typedef struct {
    wsc_spline_spans spans[2];
    const double *polynomials[2]; /* wsc_span_polynomials of each span */
    const wsc_vec4 *points;
    const double *cartesian_points;
    size_t counts[2], steps[2]; /* of the control points, and from one index to the next */
    bool is_rational;
} wsc_spline_net;

/* d[i][k] is the derivative i times by u and k times by v. An offset surface needs the third. */
typedef struct {
    wsc_vec3 d[4][4];
} wsc_surface_jet;

/* Sets the derivatives whose orders add up to `highest` at most. `uv` is within the ranges. */
void wsc_spline_jet(const wsc_spline_net *net, wsc_uv uv, int highest, wsc_surface_jet *jet);

/* The curve on which one parameter is fixed. Within a span it is one polynomial, so a point costs
 * a fraction of one of the surface. */
typedef struct {
    const wsc_spline_net *net;
    int axis; /* the fixed one */
    size_t first_point;
    double basis[2][WSC_MAX_ORDER]; /* values and derivatives at the fixed parameter */
    double middle, rate;            /* of the span that was entered */
    wsc_vec4 polynomial[WSC_MAX_ORDER], sideways[WSC_MAX_ORDER];
} wsc_spline_isoline;

void wsc_start_spline_isoline(wsc_spline_isoline *line, const wsc_spline_net *net, int axis,
                              double value);

/* Enters the span that holds `within`. The parameters that follow are `shift` above the spline's
 * own, for a closed one. */
void wsc_enter_spline_span(wsc_spline_isoline *line, double within, double shift);

/* The normals are the derivative by u cross that by v. */
void wsc_spline_isoline_points(const wsc_spline_isoline *line, const double *at, size_t count,
                               wsc_vec3 *points, wsc_vec3 *normals);

#endif
