#include "adaptor/measure/extent.h"

void wsc_extend_by_point(const wsc_extent *extent, wsc_vec3 point) {
    for (size_t i = 0; i < extent->count; i++) {
        extent->reach[i] = wsc_max(vec3_dot(point, extent->directions[i]), extent->reach[i]);
    }
}

void wsc_extend_by_edge_ends(const wsc_extent *extent, const wsc_brep_edge *edge) {
    /* A vertex has the file's own digits, where a curve's end has rounding. */
    const bool is_on_curve = !edge->curve || edge->vertex_gap < WSC_LENGTH_RESOLUTION;
    wsc_extend_by_point(extent,
                        is_on_curve ? edge->start : wsc_curve_point(edge->curve, edge->run.from));
    wsc_extend_by_point(extent,
                        is_on_curve ? edge->end : wsc_curve_point(edge->curve, edge->run.to));
}

static double reach_of_ellipse(const wsc_curve_evaluator *curve, wsc_interval run,
                               wsc_vec3 direction, double best) {
    const double x = vec3_dot(curve->conic.x, direction);
    const double y = vec3_dot(curve->conic.y, direction);
    const double top = vec3_dot(curve->conic.origin, direction) + sqrt(x * x + y * y);
    if (top <= best) {
        return best;
    }
    const double t = wsc_parameter_beside(&curve->range, atan2(y, x), wsc_interval_at(run, 0.5));
    return t >= run.low && t <= run.high ? top : best;
}

static double height_at(const wsc_curve_evaluator *curve, double t, wsc_vec3 direction,
                        double *slope) {
    wsc_vec3 d[2];
    wsc_curve_derivatives(curve, t, 1, d);
    *slope = vec3_dot(d[1], direction);
    return vec3_dot(d[0], direction);
}

/* The height is off by the square of the parameter's error, so 24 halvings are plenty. */
static double reach_of_step(const wsc_curve_evaluator *curve, wsc_interval step, wsc_vec3 direction,
                            double best) {
    const int samples = 2 * curve->range.degree;
    const double inside = WSC_RELATIVE_ROUNDING; /* so that the slope is this step's own */
    double slope;
    double last = step.low;
    best = wsc_max(height_at(curve, step.high, direction, &slope), best);
    double before = height_at(curve, wsc_interval_at(step, inside), direction, &slope);
    for (int i = 1; i <= samples; i++) {
        const double t = wsc_interval_at(step, wsc_min((double)i / samples, 1 - inside));
        const double rise = slope;
        const double height = height_at(curve, t, direction, &slope);
        const double bound = wsc_max(before, height) + 2 * wsc_max(rise, -slope) * (t - last);
        wsc_interval around = {last, t};
        for (int k = 0; rise > 0 && slope <= 0 && bound > best + WSC_LENGTH_NOISE && k < 24; k++) {
            double between;
            const double middle = wsc_interval_at(around, 0.5);
            best = wsc_max(height_at(curve, middle, direction, &between), best);
            *(between > 0 ? &around.low : &around.high) = middle;
        }
        last = t;
        before = height;
    }
    return best;
}

/* A span of a B-spline stays within its control points. */
static wsc_box hull_of_step(const wsc_curve_evaluator *curve, wsc_interval step) {
    const wsc_spline_spans *spans = &curve->spline.spans;
    const double t = wsc_parameter_within(&curve->range, wsc_interval_at(step, 0.5));
    const size_t first = spans->first_points[wsc_span_at(spans->breaks, spans->count + 1, t)];
    wsc_box hull = wsc_no_box();
    for (size_t i = 0; i < spans->order; i++) {
        hull = wsc_box_with(hull, vec3_at(curve->spline.points, first + i));
    }
    return hull;
}

void wsc_extend_by_edge(const wsc_extent *extent, const wsc_brep_edge *edge) {
    const wsc_curve_evaluator *curve = edge->curve;
    const wsc_interval run = wsc_interval_of(edge->run.from, edge->run.to);
    if (!curve || curve->kind == WSC_CURVE_LINE) {
        return;
    }
    for (size_t i = 0; curve->kind <= WSC_CURVE_ELLIPSE && i < extent->count; i++) {
        extent->reach[i] = reach_of_ellipse(curve, run, extent->directions[i], extent->reach[i]);
    }
    for (double from = run.low; curve->kind > WSC_CURVE_ELLIPSE && from < run.high;) {
        const wsc_interval step = {from, wsc_next_step(&curve->range, from, run.high)};
        const bool has_hull = curve->kind == WSC_CURVE_SPLINE;
        const wsc_box hull = has_hull ? hull_of_step(curve, step) : wsc_no_box();
        for (size_t i = 0; i < extent->count; i++) {
            if (!has_hull || wsc_box_reach(hull, extent->directions[i]) >
                                 extent->reach[i] + WSC_LENGTH_ROUNDING) {
                extent->reach[i] =
                    reach_of_step(curve, step, extent->directions[i], extent->reach[i]);
            }
        }
        from = step.high;
    }
}
