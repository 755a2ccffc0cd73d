#include "adaptor/geometry/surface_projection.h"

#include "adaptor/geometry/tolerance.h"

enum {
    MOST_ITERATIONS = 40
};

/* In the half plane of the point, where the meridian is a line or a circle. */
static wsc_projection project_on_round(const wsc_surface_evaluator *surface, wsc_vec3 at,
                                       wsc_vec3 moving, wsc_uv start) {
    const wsc_transform *frame = &surface->elementary.frame;
    const double sign = surface->elementary.is_far_sheet ? -1 : 1;
    const double square = at.x * at.x + at.y * at.y;
    const double radius = sign * sqrt(square);
    const double inverse = square > WSC_SQUARE_NOISE ? 1 / radius : 0;
    const double cosine = inverse != 0 ? at.x * inverse : cos(start.u);
    const double sine = inverse != 0 ? at.y * inverse : sin(start.u);
    const double widening = cosine * moving.x + sine * moving.y;
    const double beyond = radius - surface->elementary.radius;
    wsc_projection found = {.uv.u = atan2(sine, cosine),
                            .rate.u = (cosine * moving.y - sine * moving.x) * inverse};
    double off[2]; /* outward, and along the axis */
    if (surface->kind <= WSC_SURFACE_CONE) {
        const double slope = surface->elementary.slope;
        const double factor = 1 / (1 + slope * slope);
        found.uv.v = wsc_clamp((beyond * slope + at.z) * factor, surface->range[1].ends);
        found.rate.v = (widening * slope + moving.z) * factor;
        off[0] = beyond - slope * found.uv.v;
        off[1] = at.z - found.uv.v;
    } else {
        const wsc_parameter_range *range = &surface->range[1];
        const double minor = surface->elementary.minor_radius;
        const double tube = beyond * beyond + at.z * at.z + WSC_LEAST_SQUARE;
        const double angle = atan2(at.z, beyond);
        found.uv.v = sign < 0 && angle < 0 ? angle + 2 * M_PI : angle;
        found.rate.v = (beyond * moving.z - at.z * widening) / tube;
        off[0] = beyond * (1 - minor / sqrt(tube));
        off[1] = at.z * (1 - minor / sqrt(tube));
        if (range->period == 0 && found.uv.v != wsc_clamp(found.uv.v, range->ends)) {
            found.uv.v = wsc_clamp(found.uv.v, range->ends);
            off[0] = beyond - minor * cos(found.uv.v);
            off[1] = at.z - minor * sin(found.uv.v);
        }
    }
    found.uv = wsc_uv_beside(surface, found.uv, start);
    found.away = vec3_along(vec3_combine(frame->x, off[0] * cosine, frame->y, off[0] * sine),
                            frame->z, off[1]);
    return found;
}

static wsc_projection project_on_elementary(const wsc_surface_evaluator *surface, wsc_vec3 point,
                                            wsc_vec3 velocity, wsc_uv start) {
    const wsc_transform *frame = &surface->elementary.frame;
    const wsc_vec3 at = wsc_local_point(frame, point);
    const wsc_vec3 moving = wsc_local_direction(frame, velocity);
    return surface->kind == WSC_SURFACE_PLANE
               ? (wsc_projection){{at.x, at.y}, {moving.x, moving.y}, vec3_scale(frame->z, at.z)}
               : project_on_round(surface, at, moving, start);
}

/* The second derivatives of half the squared distance. */
typedef struct {
    double uu, uv, vv;
} hessian;

/* Without the surface's curvature where that would lead away from a minimum. */
static hessian hessian_at(const wsc_surface_point *at, wsc_vec3 away) {
    const hessian flat = {vec3_square(at->u), vec3_dot(at->u, at->v), vec3_square(at->v)};
    const hessian curved = {flat.uu - vec3_dot(away, at->uu), flat.uv - vec3_dot(away, at->uv),
                            flat.vv - vec3_dot(away, at->vv)};
    const bool is_convex = curved.uu > flat.uu / 10 && curved.vv > flat.vv / 10 &&
                           curved.uu * curved.vv - curved.uv * curved.uv >
                               (flat.uu * flat.vv - flat.uv * flat.uv) / 10;
    return is_convex ? curved : flat;
}

/* The step in uv that comes nearest to a move in space, with either parameter held if need be. */
static wsc_uv solve(const hessian *h, const wsc_surface_point *at, wsc_vec3 move, bool holds_u,
                    bool holds_v) {
    const double u = vec3_dot(move, at->u);
    const double v = vec3_dot(move, at->v);
    const double determinant = h->uu * h->vv - h->uv * h->uv;
    if (!holds_u && !holds_v && determinant > WSC_RELATIVE_PRECISION * h->uu * h->vv &&
        wsc_min(h->uu, h->vv) > WSC_SQUARE_NOISE) {
        return (wsc_uv){(u * h->vv - v * h->uv) / determinant,
                        (v * h->uu - u * h->uv) / determinant};
    }
    if (!holds_u && h->uu > 0 && (holds_v || h->uu >= h->vv)) {
        return (wsc_uv){u / h->uu, 0};
    }
    return (wsc_uv){0, !holds_v && h->vv > 0 ? v / h->vv : 0};
}

static bool leaves(const wsc_parameter_range *range, double t, double step) {
    return range->period == 0 && (step < 0 ? t <= range->ends.low : t >= range->ends.high);
}

static double limited(const wsc_parameter_range *range, double t, double step) {
    return range->period > 0
               ? wsc_clamp(step, (wsc_interval){-range->period / 8, range->period / 8})
               : wsc_clamp(t + step, range->ends) - t;
}

/* A parameter that is at the border and would cross it is held. */
static wsc_uv newton_step(const wsc_surface_evaluator *surface, const wsc_surface_point *at,
                          const wsc_projection *now, bool holds[2]) {
    const wsc_parameter_range *range = surface->range;
    const hessian h = hessian_at(at, now->away);
    wsc_uv step = solve(&h, at, now->away, false, false);
    holds[0] = leaves(&range[0], now->uv.u, step.u);
    holds[1] = leaves(&range[1], now->uv.v, step.v);
    if (holds[0] && holds[1]) { /* at a corner, either border may still lead nearer */
        holds[0] = leaves(&range[0], now->uv.u, vec3_dot(now->away, at->u));
        holds[1] = !holds[0] || leaves(&range[1], now->uv.v, vec3_dot(now->away, at->v));
    }
    if (holds[0] || holds[1]) {
        step = solve(&h, at, now->away, holds[0], holds[1]);
    }
    return (wsc_uv){limited(&range[0], now->uv.u, step.u), limited(&range[1], now->uv.v, step.v)};
}

static bool is_slight(const wsc_parameter_range *range, double step) {
    return fabs(step) <
           WSC_RELATIVE_FAITHFUL * wsc_min(wsc_interval_length(range->ends), range->stride);
}

/* A step that barely changes the tangents is taken by Taylor's series, which saves the last
 * evaluation: a third of the time along an edge. */
static bool take_last_step(const wsc_surface_evaluator *surface, wsc_surface_point *at, wsc_uv step,
                           wsc_projection *found) {
    const double slight = WSC_RELATIVE_SLIVER * WSC_RELATIVE_SLIVER;
    const wsc_vec3 move = vec3_combine(at->u, step.u, at->v, step.v);
    const wsc_vec3 of_u = vec3_combine(at->uu, step.u, at->uv, step.v);
    const wsc_vec3 of_v = vec3_combine(at->uv, step.u, at->vv, step.v);
    if (vec3_square(move) > WSC_SQUARE_ROUNDING &&
        (vec3_square(of_u) > slight * vec3_square(at->u) ||
         vec3_square(of_v) > slight * vec3_square(at->v) ||
         !is_slight(&surface->range[0], step.u) || !is_slight(&surface->range[1], step.v))) {
        return false;
    }
    at->u = vec3_add(at->u, of_u);
    at->v = vec3_add(at->v, of_v);
    found->uv = uv_along(found->uv, step, 1);
    found->away = vec3_subtract(found->away, move);
    return true;
}

static wsc_projection descend(const wsc_surface_evaluator *surface, wsc_vec3 point,
                              wsc_vec3 velocity, wsc_uv start) {
    const wsc_parameter_range *range = surface->range;
    wsc_projection found = {
        .uv = {range[0].period > 0 ? start.u : wsc_clamp(start.u, range[0].ends),
               range[1].period > 0 ? start.v : wsc_clamp(start.v, range[1].ends)}};
    wsc_surface_point at;
    wsc_surface_derivatives(surface, found.uv, 2, &at);
    found.away = vec3_subtract(point, at.point);
    bool holds[2];
    wsc_uv step = newton_step(surface, &at, &found, holds);
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        /* A step that ends on the border leaves the other parameter to be solved again. */
        const wsc_uv next = wsc_uv_beside(surface, uv_along(found.uv, step, 1), found.uv);
        const bool arrives = (!holds[0] && step.u != 0 && leaves(&range[0], next.u, step.u)) ||
                             (!holds[1] && step.v != 0 && leaves(&range[1], next.v, step.v));
        if ((!arrives || i > 2) && take_last_step(surface, &at, step, &found)) {
            break;
        }
        wsc_surface_point there;
        wsc_surface_derivatives(surface, next, 2, &there);
        const wsc_vec3 away = vec3_subtract(point, there.point);
        if (vec3_length(away) <= vec3_length(found.away) + WSC_LENGTH_NOISE) {
            at = there;
            found.uv = next;
            found.away = away;
            step = newton_step(surface, &at, &found, holds);
        } else {
            step = (wsc_uv){step.u / 3, step.v / 3};
        }
    }
    /* A point right above the border may move inward again. */
    const double touching = WSC_LENGTH_ROUNDING;
    const hessian h = hessian_at(&at, found.away);
    found.rate = solve(&h, &at, velocity,
                       holds[0] && fabs(vec3_dot(found.away, at.u)) > touching * vec3_length(at.u),
                       holds[1] && fabs(vec3_dot(found.away, at.v)) > touching * vec3_length(at.v));
    return found;
}

wsc_projection wsc_surface_project_near(const wsc_surface_evaluator *surface, wsc_vec3 point,
                                        wsc_vec3 velocity, wsc_uv start) {
    return wsc_is_elementary(surface) ? project_on_elementary(surface, point, velocity, start)
                                      : descend(surface, point, velocity, start);
}
