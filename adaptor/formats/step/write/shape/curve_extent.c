#include "adaptor/formats/step/write/shape/curve_extent.h"

#include "adaptor/geometry/curve_preparation.h"

static const double max_end_gap = WSC_JOINT_GAP;

wsc_vec3 wsc_step_nth_point(const double *coordinates, size_t index) {
    return vec3_at(coordinates, index);
}

bool wsc_step_ends_meet(wsc_vec3 a, wsc_vec3 b) {
    const wsc_vec3 gap = vec3_subtract(a, b);
    return vec3_dot(gap, gap) <= max_end_gap * max_end_gap;
}

bool wsc_step_curve_is_bounded(const wsc_curve *curve) {
    if (curve->kind == WSC_CURVE_OFFSET) {
        return wsc_step_curve_is_bounded(curve->offset.basis);
    }
    return curve->kind != WSC_CURVE_LINE && curve->kind != WSC_CURVE_HYPERBOLA &&
           curve->kind != WSC_CURVE_PARABOLA;
}

/* An infinite parameter stands for that end of the curve. */
bool wsc_step_curve_point(const wsc_curve *curve, double parameter, wsc_vec3 *point) {
    wsc_arena arena = {0};
    const wsc_curve_evaluator *evaluator = wsc_prepare_curve(&arena, curve);
    if (evaluator) {
        *point = wsc_curve_point(
            evaluator, isinf(parameter) ? wsc_clamp(parameter, evaluator->range.ends) : parameter);
    }
    wsc_arena_free(&arena);
    return evaluator && isfinite(point->x + point->y + point->z);
}

/* A trim's own point has the file's digits, where an evaluated one has rounding. */
static bool find_end(const wsc_curve *curve, bool last, wsc_vec3 *point) {
    if (curve->kind == WSC_CURVE_TRIMMED) {
        const wsc_trim *trim = &curve->trimmed.ends[last];
        *point = trim->point;
        return trim->has_point ||
               wsc_step_curve_point(curve->trimmed.basis, trim->parameter, point);
    }
    if (curve->kind == WSC_CURVE_COMPOSITE) {
        const wsc_segment *segment =
            &curve->composite.segments[last ? curve->composite.segment_count - 1 : 0];
        return find_end(segment->curve, last == segment->same_sense, point);
    }
    return wsc_step_curve_is_bounded(curve) &&
           wsc_step_curve_point(curve, last ? INFINITY : -INFINITY, point);
}

bool wsc_step_curve_ends(const wsc_curve *curve, bool same_sense, wsc_vec3 ends[2]) {
    return find_end(curve, !same_sense, &ends[0]) && find_end(curve, same_sense, &ends[1]);
}
