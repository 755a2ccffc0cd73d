#include "adaptor/geometry/isoline.h"

bool wsc_has_straight_isolines(const wsc_surface_evaluator *surface, int axis) {
    return surface->kind == WSC_SURFACE_PLANE ||
           (axis == 0 &&
            (surface->kind <= WSC_SURFACE_CONE || surface->kind == WSC_SURFACE_EXTRUSION));
}

static bool is_meridian(const wsc_isoline *line) {
    return line->axis == 0 && wsc_is_elementary(line->surface) &&
           line->surface->kind != WSC_SURFACE_PLANE;
}

void wsc_start_isoline(wsc_isoline *line, const wsc_surface_evaluator *surface, int axis,
                       double value) {
    line->surface = surface;
    line->axis = axis;
    line->value = value;
    const wsc_transform *frame = &surface->elementary.frame;
    if (surface->kind == WSC_SURFACE_SPLINE) {
        wsc_start_spline_isoline(&line->spline, &surface->spline, axis,
                                 wsc_parameter_within(&surface->range[axis], value));
    } else if (is_meridian(line)) {
        line->outward = vec3_combine(frame->x, cos(value), frame->y, sin(value));
    } else if (surface->kind == WSC_SURFACE_PLANE) {
        line->straight.origin = vec3_along(frame->origin, axis == 0 ? frame->x : frame->y, value);
        line->straight.direction = axis == 0 ? frame->y : frame->x;
        line->straight.normal = frame->z;
    } else if (wsc_has_straight_isolines(surface, axis)) {
        wsc_surface_point at;
        wsc_surface_derivatives(surface, (wsc_uv){value, 0}, 1, &at);
        line->straight.origin = at.point;
        line->straight.direction = at.v;
        line->straight.normal = vec3_cross(at.u, at.v);
    }
}

void wsc_enter_isoline_piece(wsc_isoline *line, double at) {
    if (line->surface->kind == WSC_SURFACE_SPLINE) {
        const wsc_parameter_range *range = &line->surface->range[1 - line->axis];
        const double within = wsc_parameter_within(range, at);
        wsc_enter_spline_span(&line->spline, within, range->period > 0 ? at - within : 0);
    }
}

static void meridian_points(const wsc_isoline *line, const double *at, size_t count,
                            wsc_vec3 *points, wsc_vec3 *normals) {
    const wsc_surface_evaluator *surface = line->surface;
    const wsc_transform *frame = &surface->elementary.frame;
    for (size_t i = 0; i < count; i++) {
        double widening = surface->elementary.slope;
        double rise = 1;
        double radius = surface->elementary.radius + widening * at[i];
        double height = at[i];
        if (surface->kind >= WSC_SURFACE_SPHERE) {
            rise = surface->elementary.minor_radius * cos(at[i]);
            height = surface->elementary.minor_radius * sin(at[i]);
            radius += rise;
            widening = -height;
        }
        points[i] = vec3_add(frame->origin, vec3_combine(line->outward, radius, frame->z, height));
        normals[i] = vec3_combine(line->outward, radius * rise, frame->z, -radius * widening);
    }
}

void wsc_isoline_points(const wsc_isoline *line, const double *at, size_t count, wsc_vec3 *points,
                        wsc_vec3 *normals) {
    if (line->surface->kind == WSC_SURFACE_SPLINE) {
        wsc_spline_isoline_points(&line->spline, at, count, points, normals);
    } else if (is_meridian(line)) {
        meridian_points(line, at, count, points, normals);
    } else if (wsc_has_straight_isolines(line->surface, line->axis)) {
        for (size_t i = 0; i < count; i++) {
            points[i] = vec3_along(line->straight.origin, line->straight.direction, at[i]);
            normals[i] = line->straight.normal;
        }
    } else {
        for (size_t i = 0; i < count; i++) {
            wsc_surface_point here;
            wsc_surface_derivatives(line->surface, uv_with(line->axis, line->value, at[i]), 1,
                                    &here);
            points[i] = here.point;
            normals[i] = vec3_cross(here.u, here.v);
        }
    }
}
