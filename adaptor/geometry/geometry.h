/* Curves and surfaces. xsd/geometry.xsd gives their equations; lengths are millimetres and angles
 * radians, and every number is finite. */
#ifndef WSC_GEOMETRY_GEOMETRY_H
#define WSC_GEOMETRY_GEOMETRY_H

#include <stdbool.h>
#include <stddef.h>

#include "adaptor/geometry/entity.h"
#include "adaptor/geometry/space.h"
#include "adaptor/geometry/tolerance.h"

/* How deep curves and surfaces may be defined in terms of each other. */
enum {
    WSC_MAX_GEOMETRY_DEPTH = 16
};

typedef struct wsc_curve wsc_curve;
typedef struct wsc_surface wsc_surface;

/* One parametric direction of a B-spline. Never periodic in form: the multiplicities add up to
 * point_count + degree + 1. */
typedef struct {
    int degree;
    bool closed;
    size_t point_count;
    size_t knot_count;
    double *knots;
    int *multiplicities;
} wsc_spline_basis;

typedef struct {
    wsc_spline_basis basis;
    double *points;  /* x y z each; u v each in a pcurve */
    double *weights; /* NULL unless rational */
} wsc_spline_curve;

typedef struct {
    wsc_spline_basis u, v;
    double *points;  /* x y z each; the index along v runs fastest */
    double *weights; /* NULL unless rational */
} wsc_spline_surface;

typedef struct {
    wsc_vec3 orientation;
    double magnitude;
} wsc_vector;

typedef struct {
    wsc_vec3 point;
    wsc_vector direction;
} wsc_line;

/* `first` is the radius, SemiAxis1, SemiAxis or focal distance; `second` the other semi-axis. */
typedef struct {
    wsc_placement position;
    double first, second;
} wsc_conic;

typedef struct {
    double *points; /* x y z each */
    size_t point_count;
} wsc_polyline;

typedef struct {
    bool has_point, has_parameter;
    wsc_vec3 point;
    double parameter;
} wsc_trim;

typedef enum {
    WSC_TRIM_CARTESIAN,
    WSC_TRIM_PARAMETER,
    WSC_TRIM_UNSPECIFIED
} wsc_trim_preference;

typedef struct {
    wsc_curve *basis;
    wsc_trim *ends; /* two */
    bool sense_agreement;
    wsc_trim_preference preference;
} wsc_trimmed_curve;

typedef struct {
    wsc_curve *curve;
    bool same_sense;
} wsc_segment;

typedef struct {
    wsc_segment *segments;
    size_t segment_count;
} wsc_composite_curve;

typedef struct {
    wsc_curve *basis;
    double distance;
    wsc_vec3 ref_direction;
} wsc_offset_curve;

typedef enum {
    WSC_CURVE_LINE,
    WSC_CURVE_CIRCLE,
    WSC_CURVE_ELLIPSE,
    WSC_CURVE_HYPERBOLA,
    WSC_CURVE_PARABOLA,
    WSC_CURVE_POLYLINE,
    WSC_CURVE_SPLINE,
    WSC_CURVE_TRIMMED,
    WSC_CURVE_COMPOSITE,
    WSC_CURVE_OFFSET
} wsc_curve_kind;

struct wsc_curve {
    wsc_entity entity; /* only a spline has an id */
    wsc_curve_kind kind;
    union {
        wsc_line line;
        wsc_conic conic;
        wsc_polyline polyline;
        wsc_spline_curve spline;
        wsc_trimmed_curve trimmed;
        wsc_composite_curve composite;
        wsc_offset_curve offset;
    };
};

typedef struct {
    double u, v, delta_u, delta_v;
} wsc_uv_line;

typedef struct {
    bool is_line;
    union {
        wsc_uv_line line;
        wsc_spline_curve spline;
    };
} wsc_pcurve;

typedef enum {
    WSC_TORUS_WHOLE,
    WSC_TORUS_OUTER,
    WSC_TORUS_INNER
} wsc_torus_sheet;

/* A plane, cylinder, cone, sphere or torus; each uses the fields that it needs. */
typedef struct {
    wsc_placement position;
    double radius; /* of a torus, the major one */
    double minor_radius;
    double semi_angle;
    wsc_torus_sheet sheet;
} wsc_elementary_surface;

typedef struct {
    wsc_curve *curve;
    wsc_vector axis;
} wsc_extrusion;

typedef struct {
    wsc_curve *curve;
    wsc_vec3 location, axis;
} wsc_revolution;

typedef struct {
    wsc_surface *basis;
    double distance;
} wsc_offset_surface;

typedef struct {
    wsc_surface *basis;
    double u1, u2, v1, v2;
    bool u_sense, v_sense;
} wsc_trimmed_surface;

typedef struct {
    wsc_surface *basis;
    wsc_curve **boundaries;
    size_t boundary_count;
    bool implicit_outer;
} wsc_curve_bounded_surface;

typedef enum {
    WSC_SURFACE_PLANE,
    WSC_SURFACE_CYLINDER,
    WSC_SURFACE_CONE,
    WSC_SURFACE_SPHERE,
    WSC_SURFACE_TORUS,
    WSC_SURFACE_EXTRUSION,
    WSC_SURFACE_REVOLUTION,
    WSC_SURFACE_OFFSET,
    WSC_SURFACE_SPLINE,
    WSC_SURFACE_TRIMMED,
    WSC_SURFACE_CURVE_BOUNDED
} wsc_surface_kind;

struct wsc_surface {
    wsc_entity entity; /* only a spline has an id */
    wsc_surface_kind kind;
    union {
        wsc_elementary_surface elementary;
        wsc_extrusion extrusion;
        wsc_revolution revolution;
        wsc_offset_surface offset;
        wsc_spline_surface spline;
        wsc_trimmed_surface trimmed;
        wsc_curve_bounded_surface bounded;
    };
};

/* What keeps the basis from defining a B-spline, or NULL. */
const char *wsc_spline_basis_flaw(const wsc_spline_basis *basis);

#endif
