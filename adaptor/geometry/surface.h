/* Points and derivatives of every kind of surface, in the parameters of ISO 10303-42. */
#ifndef WSC_GEOMETRY_SURFACE_H
#define WSC_GEOMETRY_SURFACE_H

#include "adaptor/geometry/curve.h"
#include "adaptor/geometry/spline_surface.h"

/* A side of the parameter range that collapses to a point: a sphere's pole, a cone's apex. */
typedef struct {
    bool exists;
    wsc_vec3 point;
} wsc_pole;

typedef struct wsc_surface_evaluator wsc_surface_evaluator;

/* A surface with its knots written out and its closure known. It never changes once it is made.
 * At most a trimmed surface holds an offset one, which holds any other. */
struct wsc_surface_evaluator {
    wsc_surface_kind kind; /* a curve-bounded surface is its basis */
    wsc_parameter_range range[2];
    wsc_pole poles[2][2]; /* by axis, at its low and its high end */
    union {
        struct {
            wsc_transform frame;
            double radius, minor_radius, slope; /* the slope is the tangent of the semi-angle */
            bool is_far_sheet; /* the points have crossed the axis: a cone's far nappe, a lemon */
        } elementary;
        struct {
            const wsc_curve_evaluator *curve;
            wsc_vec3 origin, axis; /* an extrusion's axis has its magnitude */
        } swept;
        struct {
            const wsc_surface_evaluator *basis;
            double distance;
        } offset;
        wsc_spline_net spline;
        struct {
            const wsc_surface_evaluator *basis;
            wsc_uv start, sense; /* the basis has the parameters start + sense * uv */
        } trimmed;
    };
};

/* A point, and the derivatives by the parameters that the names list. */
typedef struct {
    wsc_vec3 point, u, v, uu, uv, vv;
} wsc_surface_point;

/* Sets the derivatives up to the `highest`, which is 0, 1 or 2. A closed surface repeats, and a
 * B-spline that is not closed stays at its border. */
void wsc_surface_derivatives(const wsc_surface_evaluator *surface, wsc_uv uv, int highest,
                             wsc_surface_point *result);

wsc_vec3 wsc_surface_at(const wsc_surface_evaluator *surface, wsc_uv uv);

/* Of length 1. At a pole it is the limit along the parameter line; zero if there is none. */
wsc_vec3 wsc_surface_normal(const wsc_surface_evaluator *surface, wsc_uv uv);

static inline bool wsc_is_elementary(const wsc_surface_evaluator *surface) {
    return surface->kind <= WSC_SURFACE_TORUS;
}

/* The parameters of the same point that are nearest to the others. */
static inline wsc_uv wsc_uv_beside(const wsc_surface_evaluator *surface, wsc_uv uv, wsc_uv other) {
    return uv_with(0, wsc_parameter_beside(&surface->range[0], uv.u, other.u),
                   wsc_parameter_beside(&surface->range[1], uv.v, other.v));
}

/* The parameters of the same point that are within the surface's ranges. */
static inline wsc_uv wsc_uv_within(const wsc_surface_evaluator *surface, wsc_uv uv) {
    return uv_with(0, wsc_parameter_within(&surface->range[0], uv.u),
                   wsc_parameter_within(&surface->range[1], uv.v));
}

#endif
