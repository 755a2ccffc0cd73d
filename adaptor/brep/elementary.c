#include "adaptor/brep/elementary.h"

#include "adaptor/brep/edge.h"
#include "adaptor/geometry/implicit_surface.h"

enum {
    MAX_ITERATIONS = 30
};

static const double same_point = WSC_LENGTH_RESOLUTION;

wsc_axial_offset wsc_offset_from(wsc_vec3 origin, wsc_vec3 axis, wsc_vec3 point) {
    const wsc_vec3 reach = vec3_subtract(point, origin);
    const double along = vec3_dot(reach, axis);
    const wsc_vec3 aside = vec3_along(reach, axis, -along);
    const double across = vec3_length(aside);
    return (wsc_axial_offset){along, across,
                              vec3_scale(aside, across > same_point ? 1 / across : 0)};
}

const wsc_elementary_surface *wsc_elementary_of(const wsc_surface *surface) {
    return surface && surface->kind <= WSC_SURFACE_TORUS ? &surface->elementary : NULL;
}

/* The far sheet of a cone or a torus, which has crossed the axis, is the near one mirrored. */
static wsc_surface_distance distance_from(const wsc_surface *surface, bool is_far_sheet,
                                          wsc_vec3 point) {
    const wsc_elementary_surface *shape = &surface->elementary;
    const double sign = is_far_sheet ? -1 : 1;
    const wsc_implicit_surface form = {
        surface->kind, shape->position.location, shape->position.axis, sign * shape->radius,
        surface->kind == WSC_SURFACE_TORUS ? shape->minor_radius : sign * shape->semi_angle};
    return wsc_distance_from(&form, point);
}

static wsc_surface_distance distance_from_face(const wsc_face *face, wsc_vec3 point) {
    const wsc_elementary_surface *shape = &face->surface->elementary;
    bool is_far_sheet = shape->sheet == WSC_TORUS_INNER;
    if (face->surface->kind == WSC_SURFACE_CONE) {
        const double height =
            vec3_dot(vec3_subtract(point, shape->position.location), shape->position.axis);
        is_far_sheet = shape->radius + height * tan(shape->semi_angle) < -same_point;
    }
    return distance_from(face->surface, is_far_sheet, point);
}

double wsc_distance_to_surface(const wsc_surface *surface, wsc_vec3 point) {
    if (!wsc_elementary_of(surface)) {
        return 0;
    }
    const double near = fabs(distance_from(surface, false, point).distance);
    return surface->kind == WSC_SURFACE_CONE || surface->kind == WSC_SURFACE_TORUS
               ? wsc_min(near, fabs(distance_from(surface, true, point).distance))
               : near;
}

bool wsc_face_normal(const wsc_face *face, wsc_vec3 point, wsc_vec3 *normal) {
    if (!wsc_elementary_of(face->surface)) {
        return false;
    }
    *normal = vec3_scale(distance_from_face(face, point).normal, face->same_sense ? 1 : -1);
    return vec3_normalise(normal);
}

double wsc_height_above(const wsc_face *face, wsc_vec3 point) {
    return wsc_elementary_of(face->surface)
               ? distance_from_face(face, point).distance * (face->same_sense ? 1 : -1)
               : 0;
}

/* Newton's method. */
bool wsc_find_corner(const wsc_face *const faces[2], wsc_vec3 *point, wsc_vec3 normals[2]) {
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        if (!wsc_face_normal(faces[0], *point, &normals[0]) ||
            !wsc_face_normal(faces[1], *point, &normals[1])) {
            return false;
        }
        const double first = wsc_height_above(faces[0], *point);
        const double second = wsc_height_above(faces[1], *point);
        const double cosine = vec3_dot(normals[0], normals[1]);
        const double determinant = 1 - cosine * cosine;
        if (determinant < WSC_ANGLE_NEGLIGIBLE) {
            return false;
        }
        if (fabs(first) + fabs(second) < WSC_LENGTH_ROUNDING) {
            return true;
        }
        *point = vec3_along(*point, normals[0], (cosine * second - first) / determinant);
        *point = vec3_along(*point, normals[1], (cosine * first - second) / determinant);
    }
    return false;
}

bool wsc_edge_point(const wsc_edge *edge, double fraction, wsc_vec3 *point, wsc_vec3 *tangent) {
    wsc_arena arena = {0};
    const wsc_brep_edge prepared = wsc_brep_edge_of(&arena, edge);
    wsc_vec3 derivatives[2] = {{0, 0, 0}, {0, 0, 0}};
    if (prepared.curve) {
        wsc_curve_derivatives(prepared.curve, wsc_edge_parameter(&prepared, fraction), 1,
                              derivatives);
    }
    wsc_arena_free(&arena);
    *point = derivatives[0];
    *tangent = vec3_scale(derivatives[1], prepared.run.to - prepared.run.from);
    return vec3_normalise(tangent);
}
