#include <math.h>

#include "adaptor/formats/step/write/shape/curve_extent.h"
#include "adaptor/formats/step/write/shape/geometry.h"

static const wsc_curve *swept_curve(const wsc_surface *surface) {
    if (surface->kind == WSC_SURFACE_EXTRUSION) {
        return surface->extrusion.curve;
    }
    return surface->kind == WSC_SURFACE_REVOLUTION ? surface->revolution.curve : NULL;
}

bool wsc_step_surface_is_regular(const wsc_surface *surface) {
    if (swept_curve(surface)) {
        return wsc_step_curve_is_regular(swept_curve(surface));
    }
    return surface->kind != WSC_SURFACE_OFFSET && surface->kind != WSC_SURFACE_TRIMMED &&
           surface->kind != WSC_SURFACE_CURVE_BOUNDED;
}

bool wsc_step_surface_is_bounded(const wsc_surface *surface) {
    switch (surface->kind) {
    case WSC_SURFACE_PLANE:
    case WSC_SURFACE_CYLINDER:
    case WSC_SURFACE_CONE:
    case WSC_SURFACE_EXTRUSION:
        return false;
    case WSC_SURFACE_REVOLUTION:
        return wsc_step_curve_is_bounded(surface->revolution.curve);
    case WSC_SURFACE_OFFSET:
        return wsc_step_surface_is_bounded(surface->offset.basis);
    case WSC_SURFACE_CURVE_BOUNDED:
        return surface->bounded.boundary_count > 0 ||
               wsc_step_surface_is_bounded(surface->bounded.basis);
    default:
        return true;
    }
}

/* Part 42 has no cone that narrows along its axis. About the opposite axis it is the same surface
 * with the same normal, and both parameters change their sign. */
static bool is_turned_over(const wsc_surface *surface) {
    return surface->kind == WSC_SURFACE_CONE && surface->elementary.semi_angle < 0;
}

bool wsc_step_keeps_parameters(const wsc_surface *surface) {
    switch (surface->kind) {
    case WSC_SURFACE_OFFSET:
        return wsc_step_keeps_parameters(surface->offset.basis);
    case WSC_SURFACE_TRIMMED:
        return wsc_step_keeps_parameters(surface->trimmed.basis);
    case WSC_SURFACE_CURVE_BOUNDED:
        return wsc_step_keeps_parameters(surface->bounded.basis);
    default:
        return !is_turned_over(surface);
    }
}

/* Gives a line unit speed, and returns the factor by which its parameter grows. */
static double use_unit_speed(wsc_step_writer *writer, wsc_curve **curve) {
    if ((*curve)->kind != WSC_CURVE_LINE) {
        return 1;
    }
    const double factor = (*curve)->line.direction.magnitude;
    wsc_curve *copy = WSC_NEW(writer->scratch, wsc_curve);
    *copy = **curve;
    copy->line.direction.magnitude = 1;
    *curve = copy;
    return factor;
}

/* Some receivers ignore the magnitude of a vector when they trim. This is the same surface with
 * unit vectors; `factors` take u and v to those of the surface as written. */
static wsc_surface *with_unit_vectors(wsc_step_writer *writer, wsc_surface *surface,
                                      double factors[2]) {
    if (is_turned_over(surface)) {
        factors[0] = factors[1] = -1;
    }
    if (surface->kind != WSC_SURFACE_OFFSET && !swept_curve(surface)) {
        return surface;
    }
    wsc_surface *copy = WSC_NEW(writer->scratch, wsc_surface);
    *copy = *surface;
    if (surface->kind == WSC_SURFACE_OFFSET) {
        copy->offset.basis = with_unit_vectors(writer, surface->offset.basis, factors);
    } else if (surface->kind == WSC_SURFACE_REVOLUTION) {
        factors[1] = use_unit_speed(writer, &copy->revolution.curve);
    } else {
        factors[0] = use_unit_speed(writer, &copy->extrusion.curve);
        factors[1] = surface->extrusion.axis.magnitude;
        copy->extrusion.axis.magnitude = 1;
    }
    return copy;
}

static wsc_step_ref put_trimmed(wsc_step_writer *writer, const wsc_entity *owner,
                                const wsc_trimmed_surface *trimmed) {
    double factors[2] = {1, 1};
    const wsc_step_ref basis =
        wsc_step_put_surface(writer, with_unit_vectors(writer, trimmed->basis, factors));
    return wsc_step_instance(
        writer->out, owner, "RECTANGULAR_TRIMMED_SURFACE(%n,%e,%r,%r,%r,%r,%b,%b)", basis,
        trimmed->u1 * factors[0], trimmed->u2 * factors[0], trimmed->v1 * factors[1],
        trimmed->v2 * factors[1], trimmed->u_sense == (factors[0] > 0),
        trimmed->v_sense == (factors[1] > 0));
}

static wsc_step_ref put_curve_bounded(wsc_step_writer *writer, const wsc_entity *owner,
                                      const wsc_curve_bounded_surface *bounded) {
    if (bounded->boundary_count == 0) {
        return wsc_step_put_surface_as(writer, owner, bounded->basis);
    }
    const wsc_step_ref basis = wsc_step_put_surface(writer, bounded->basis);
    const bool outer = bounded->boundary_count == 1 && !bounded->implicit_outer;
    wsc_step_refs boundaries = {0};
    for (size_t i = 0; i < bounded->boundary_count; i++) {
        wsc_step_add(writer, &boundaries,
                     wsc_step_put_boundary(writer, bounded->boundaries[i], basis, outer));
    }
    return wsc_step_instance(writer->out, owner, "CURVE_BOUNDED_SURFACE(%n,%e,%E,%b)", basis,
                             boundaries, bounded->implicit_outer);
}

static wsc_step_ref put_elementary(wsc_step_writer *writer, const wsc_entity *owner,
                                   const wsc_surface *surface) {
    static const char *const patterns[] = {[WSC_SURFACE_PLANE] = "PLANE(%n,%e)",
                                           [WSC_SURFACE_CYLINDER] = "CYLINDRICAL_SURFACE(%n,%e,%r)",
                                           [WSC_SURFACE_CONE] = "CONICAL_SURFACE(%n,%e,%r,%r)",
                                           [WSC_SURFACE_SPHERE] = "SPHERICAL_SURFACE(%n,%e,%r)",
                                           [WSC_SURFACE_TORUS] = "TOROIDAL_SURFACE(%n,%e,%r,%r)"};
    const wsc_elementary_surface *shape = &surface->elementary;
    wsc_placement position = shape->position;
    if (is_turned_over(surface)) {
        position.axis = vec3_scale(position.axis, -1);
    }
    const bool has_sheets = surface->kind == WSC_SURFACE_TORUS && shape->sheet != WSC_TORUS_WHOLE &&
                            shape->radius < shape->minor_radius;
    return wsc_step_instance(
        writer->out, owner,
        has_sheets ? "DEGENERATE_TOROIDAL_SURFACE(%n,%e,%r,%r,%b)" : patterns[surface->kind],
        wsc_step_put_placement(writer, NULL, position), shape->radius,
        surface->kind == WSC_SURFACE_CONE ? fabs(shape->semi_angle) : shape->minor_radius,
        shape->sheet == WSC_TORUS_OUTER);
}

static wsc_step_ref put_swept(wsc_step_writer *writer, const wsc_entity *owner,
                              const wsc_surface *surface, const wsc_curve *profile) {
    if (profile->kind == WSC_CURVE_COMPOSITE) {
        wsc_step_warn(writer, WSC_WARNING_NOT_CARRIED, owner,
                      "A surface is swept from a composite curve, which many receivers leave out. "
                      "Give each segment a surface of its own.");
    }
    const wsc_step_ref curve = wsc_step_put_curve(writer, profile);
    if (surface->kind == WSC_SURFACE_EXTRUSION) {
        return wsc_step_instance(writer->out, owner, "SURFACE_OF_LINEAR_EXTRUSION(%n,%e,%e)", curve,
                                 wsc_step_put_vector(writer, surface->extrusion.axis));
    }
    return wsc_step_instance(
        writer->out, owner, "SURFACE_OF_REVOLUTION(%n,%e,%e)", curve,
        wsc_step_put_axis(writer, NULL, surface->revolution.location, surface->revolution.axis));
}

wsc_step_ref wsc_step_put_surface_as(wsc_step_writer *writer, const wsc_entity *owner,
                                     const wsc_surface *surface) {
    switch (surface->kind) {
    case WSC_SURFACE_EXTRUSION:
    case WSC_SURFACE_REVOLUTION:
        return put_swept(writer, owner, surface, swept_curve(surface));
    case WSC_SURFACE_OFFSET:
        return wsc_step_instance(writer->out, owner, "OFFSET_SURFACE(%n,%e,%r,.U.)",
                                 wsc_step_put_surface(writer, surface->offset.basis),
                                 surface->offset.distance);
    case WSC_SURFACE_SPLINE:
        return wsc_step_put_spline_surface(writer, owner, &surface->spline);
    case WSC_SURFACE_TRIMMED:
        return put_trimmed(writer, owner, &surface->trimmed);
    case WSC_SURFACE_CURVE_BOUNDED:
        return put_curve_bounded(writer, owner, &surface->bounded);
    default:
        return put_elementary(writer, owner, surface);
    }
}

wsc_step_ref wsc_step_put_surface(wsc_step_writer *writer, const wsc_surface *surface) {
    bool is_new = false;
    wsc_step_written *written = wsc_step_recall(writer, surface, WSC_STEP_AS_IS, &is_new);
    if (is_new) {
        written->ref = wsc_step_put_surface_as(writer, &surface->entity, surface);
    }
    return written->ref;
}
