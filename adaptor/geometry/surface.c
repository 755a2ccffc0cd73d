#include "adaptor/geometry/surface.h"

#include "adaptor/geometry/tolerance.h"

static void clear(int highest, wsc_surface_jet *jet) {
    for (int i = 0; i <= highest; i++) {
        for (int k = 0; i + k <= highest; k++) {
            jet->d[i][k] = vec3(0, 0, 0);
        }
    }
}

/* `radial[k]` and `height[k]` are the profile's derivatives across the axis and along it. */
static void revolve(wsc_vec3 origin, wsc_vec3 axis, const wsc_vec3 *radial, const double *height,
                    double u, int highest, wsc_surface_jet *jet) {
    const double cosine = cos(u);
    const double sine = sin(u);
    for (int k = 0; k <= highest; k++) {
        const wsc_vec3 ahead = vec3_cross(axis, radial[k]);
        const wsc_vec3 turned[2] = {vec3_combine(radial[k], cosine, ahead, sine),
                                    vec3_combine(radial[k], -sine, ahead, cosine)};
        jet->d[0][k] = vec3_along(turned[0], axis, height[k]);
        for (int i = 1; i + k <= highest; i++) {
            jet->d[i][k] = vec3_scale(turned[i % 2], i < 2 ? 1 : -1);
        }
    }
    jet->d[0][0] = vec3_add(jet->d[0][0], origin);
}

static void elementary_jet(const wsc_surface_evaluator *surface, wsc_uv uv, int highest,
                           wsc_surface_jet *jet) {
    const wsc_transform *frame = &surface->elementary.frame;
    if (surface->kind == WSC_SURFACE_PLANE) {
        clear(highest, jet);
        jet->d[0][0] = vec3_add(frame->origin, vec3_combine(frame->x, uv.u, frame->y, uv.v));
        jet->d[1][0] = frame->x;
        jet->d[0][1] = frame->y;
        return;
    }
    const double slope = surface->elementary.slope;
    double radius[4] = {surface->elementary.radius + slope * uv.v, slope};
    double height[4] = {uv.v, 1};
    if (surface->kind >= WSC_SURFACE_SPHERE) {
        const double x = surface->elementary.minor_radius * cos(uv.v);
        const double y = surface->elementary.minor_radius * sin(uv.v);
        radius[0] += x, radius[1] = -y, radius[2] = -x, radius[3] = y;
        height[0] = y, height[1] = x, height[2] = -y, height[3] = -x;
    }
    wsc_vec3 radial[4];
    for (int k = 0; k <= highest; k++) {
        radial[k] = vec3_scale(frame->x, radius[k]);
    }
    revolve(frame->origin, frame->z, radial, height, uv.u, highest, jet);
}

static void swept_jet(const wsc_surface_evaluator *surface, wsc_uv uv, int highest,
                      wsc_surface_jet *jet) {
    const wsc_vec3 axis = surface->swept.axis;
    wsc_vec3 profile[4];
    if (surface->kind == WSC_SURFACE_EXTRUSION) {
        wsc_curve_derivatives(surface->swept.curve, uv.u, highest, profile);
        clear(highest, jet);
        for (int i = 0; i <= highest; i++) {
            jet->d[i][0] = profile[i];
        }
        jet->d[0][0] = vec3_along(profile[0], axis, uv.v);
        jet->d[0][1] = axis;
        return;
    }
    double height[4];
    wsc_curve_derivatives(surface->swept.curve, uv.v, highest, profile);
    profile[0] = vec3_subtract(profile[0], surface->swept.origin);
    for (int k = 0; k <= highest; k++) {
        height[k] = vec3_dot(profile[k], axis);
        profile[k] = vec3_along(profile[k], axis, -height[k]);
    }
    revolve(surface->swept.origin, axis, profile, height, uv.u, highest, jet);
}

/* Of a surface that is neither offset nor trimmed. */
static void basic_jet(const wsc_surface_evaluator *surface, wsc_uv uv, int highest,
                      wsc_surface_jet *jet) {
    if (wsc_is_elementary(surface)) {
        elementary_jet(surface, uv, highest, jet);
    } else if (surface->kind == WSC_SURFACE_SPLINE) {
        wsc_spline_jet(&surface->spline, wsc_uv_within(surface, uv), highest, jet);
    } else {
        swept_jet(surface, uv, highest, jet);
    }
}

/* A pole has no normal of its own, so the parameters step off it. */
static wsc_uv off_poles(const wsc_surface_evaluator *surface, wsc_uv uv) {
    for (int axis = 0; axis < 2; axis++) {
        const wsc_interval ends = surface->range[axis].ends;
        const double length = wsc_interval_length(ends);
        const double step = WSC_RELATIVE_RESOLUTION * (isfinite(length) ? length : 1);
        double value = uv_on(uv, axis);
        value = surface->poles[axis][0].exists ? wsc_max(value, ends.low + step) : value;
        value = surface->poles[axis][1].exists ? wsc_min(value, ends.high - step) : value;
        uv = uv_with(axis, value, uv_on(uv, 1 - axis));
    }
    return uv;
}

/* The derivative, i times by u and k times by v, of the derivative by u cross that by v. */
static wsc_vec3 cross_derivative(const wsc_surface_jet *jet, int i, int k) {
    wsc_vec3 sum = {0, 0, 0};
    for (int a = 0; a <= i; a++) {
        for (int b = 0; b <= k; b++) {
            const double binomial = (i == 2 && a == 1) || (k == 2 && b == 1) ? 2 : 1;
            sum = vec3_along(sum, vec3_cross(jet->d[a + 1][b], jet->d[i - a][k - b + 1]), binomial);
        }
    }
    return sum;
}

/* The cross product is its length times the unit normal; differentiating that gives the normal's
 * derivatives. */
static void offset_jet(const wsc_surface_evaluator *surface, wsc_uv uv, int highest,
                       wsc_surface_jet *jet) {
    const wsc_surface_evaluator *basis = surface->offset.basis;
    basic_jet(basis, off_poles(basis, uv), highest + 1, jet);
    wsc_vec3 normal[3][3];
    double length[3][3];
    const wsc_vec3 cross = cross_derivative(jet, 0, 0);
    const double inverse = 1 / (vec3_length(cross) + WSC_LEAST_NORM);
    normal[0][0] = vec3_scale(cross, inverse);
    for (int order = 1; order <= highest; order++) {
        for (int i = 0, k = order; i <= order; i++, k--) {
            const wsc_vec3 own = cross_derivative(jet, i, k);
            wsc_vec3 rest = own;
            length[i][k] = vec3_dot(normal[0][0], own);
            if (order == 2) { /* as a step by (a, 1 - a), and then one by (b, 1 - b) */
                const int a = i > 0;
                const int b = i > 1;
                length[i][k] += vec3_dot(normal[a][1 - a], cross_derivative(jet, b, 1 - b));
                rest = vec3_subtract(rest, vec3_combine(normal[a][1 - a], length[b][1 - b],
                                                        normal[b][1 - b], length[a][1 - a]));
            }
            normal[i][k] = vec3_scale(vec3_along(rest, normal[0][0], -length[i][k]), inverse);
        }
    }
    for (int i = 0; i <= highest; i++) {
        for (int k = 0; i + k <= highest; k++) {
            jet->d[i][k] = vec3_along(jet->d[i][k], normal[i][k], surface->offset.distance);
        }
    }
}

void wsc_surface_derivatives(const wsc_surface_evaluator *surface, wsc_uv uv, int highest,
                             wsc_surface_point *result) {
    wsc_uv sense = {1, 1};
    if (surface->kind == WSC_SURFACE_TRIMMED) {
        sense = surface->trimmed.sense;
        uv = uv_along(surface->trimmed.start, (wsc_uv){sense.u * uv.u, sense.v * uv.v}, 1);
        surface = surface->trimmed.basis;
    }
    wsc_surface_jet jet;
    if (surface->kind == WSC_SURFACE_OFFSET) {
        offset_jet(surface, uv, highest, &jet);
    } else {
        basic_jet(surface, uv, highest, &jet);
    }
    result->point = jet.d[0][0];
    if (highest >= 1) {
        result->u = vec3_scale(jet.d[1][0], sense.u);
        result->v = vec3_scale(jet.d[0][1], sense.v);
    }
    if (highest >= 2) {
        result->uu = jet.d[2][0];
        result->uv = vec3_scale(jet.d[1][1], sense.u * sense.v);
        result->vv = jet.d[0][2];
    }
}

wsc_vec3 wsc_surface_at(const wsc_surface_evaluator *surface, wsc_uv uv) {
    wsc_surface_point at;
    wsc_surface_derivatives(surface, uv, 0, &at);
    return at.point;
}

wsc_vec3 wsc_surface_normal(const wsc_surface_evaluator *surface, wsc_uv uv) {
    wsc_surface_point at;
    wsc_surface_derivatives(surface, off_poles(surface, uv), 1, &at);
    return vec3_unit(vec3_cross(at.u, at.v));
}
