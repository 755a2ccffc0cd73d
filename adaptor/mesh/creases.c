#include "adaptor/mesh/creases.h"

enum {
    MOST_CREASES = 256 /* along one axis */
};

static wsc_vec3 tangent_at(const wsc_surface_evaluator *surface, int axis, double t, double other) {
    wsc_surface_point at;
    wsc_surface_derivatives(surface, uv_with(axis, t, other), 1, &at);
    return axis == 0 ? at.u : at.v;
}

static bool is_crease(const wsc_surface_evaluator *surface, int axis, double t, double step,
                      wsc_interval across) {
    const int probes = surface->range[axis].degree <= 2 ? 2 : 1;
    for (int i = 0; i < probes; i++) {
        const double other = wsc_interval_at(across, 0.43 + 0.4 * i);
        if (vec3_angle(tangent_at(surface, axis, t - step, other),
                       tangent_at(surface, axis, t + step, other)) > WSC_ANGLE_KINK) {
            return true;
        }
    }
    return false;
}

wsc_creases wsc_find_creases(wsc_arena *arena, const wsc_surface_evaluator *surface,
                             const wsc_interval range[2]) {
    wsc_creases found = {0};
    for (int axis = 0; axis < 2 && !wsc_is_elementary(surface); axis++) {
        const wsc_parameter_range *own = &surface->range[axis];
        const double margin = found.margin[axis] =
            WSC_RELATIVE_SLIVER * wsc_interval_length(range[axis]);
        const double end = range[axis].high - margin;
        double t = range[axis].low + margin;
        while (own->break_count > 0 && found.count[axis] < MOST_CREASES && t < end) {
            const double next = wsc_next_break(own, t, end);
            t = next > t ? next : end;
            if (t < end && is_crease(surface, axis, t, margin / 100, range[1 - axis])) {
                *WSC_APPEND(arena, found.at[axis], found.count[axis]) = t;
            }
        }
    }
    return found;
}

static size_t count_below(const wsc_creases *creases, int axis, double t) {
    size_t count = 0;
    while (count < creases->count[axis] && creases->at[axis][count] < t) {
        count++;
    }
    return count;
}

bool wsc_crosses_crease(const wsc_creases *creases, wsc_uv from, wsc_uv to, wsc_uv *crossing) {
    for (int axis = 0; axis < 2; axis++) {
        const double start = uv_on(from, axis);
        const double end = uv_on(to, axis);
        const size_t first =
            count_below(creases, axis, wsc_min(start, end) + creases->margin[axis]);
        const size_t past = count_below(creases, axis, wsc_max(start, end) - creases->margin[axis]);
        if (first < past) {
            const double t = creases->at[axis][(first + past) / 2];
            *crossing = uv_with(axis, t,
                                uv_on(uv_between(from, to, (t - start) / (end - start)), 1 - axis));
            return true;
        }
    }
    return false;
}

bool wsc_normal_beside_crease(const wsc_creases *creases, const wsc_surface_evaluator *surface,
                              wsc_uv uv, wsc_uv toward, wsc_vec3 *normal) {
    bool is_on_crease = false;
    for (int axis = 0; axis < 2; axis++) {
        const double t = uv_on(uv, axis);
        const double margin = creases->margin[axis];
        const wsc_interval ends = surface->range[axis].ends;
        /* A closed surface may have a crease at its seam too, which bounds the ranges. */
        const double period = surface->range[axis].period;
        const bool is_on_seam = period > 0 && creases->count[axis] > 0 &&
                                fabs(remainder(t - ends.low, period)) < margin;
        if (is_on_seam ||
            count_below(creases, axis, t - margin) < count_below(creases, axis, t + margin)) {
            uv = uv_with(axis, t + copysign(2 * margin, uv_on(toward, axis) - t),
                         uv_on(uv, 1 - axis));
            is_on_crease = true;
        }
    }
    if (is_on_crease) {
        *normal = wsc_surface_normal(surface, uv);
    }
    return is_on_crease;
}
