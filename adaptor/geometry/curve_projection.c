#include "adaptor/geometry/curve_projection.h"

#include "adaptor/geometry/tolerance.h"

enum {
    MOST_ITERATIONS = 40
};

static double distance_at(const wsc_curve_evaluator *curve, double t, wsc_vec3 point) {
    return vec3_distance(wsc_curve_point(curve, t), point);
}

/* Newton's method, with steps that are halved until they come nearer. */
double wsc_curve_project_near(const wsc_curve_evaluator *curve, wsc_vec3 point, double start,
                              wsc_interval stretch) {
    double t = wsc_clamp(start, stretch);
    double best = INFINITY;
    double step = 0;
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        wsc_vec3 d[3];
        wsc_curve_derivatives(curve, t + step, 2, d);
        const wsc_vec3 away = vec3_subtract(d[0], point);
        const double square = vec3_square(away);
        const double speed = vec3_square(d[1]);
        if (!(square <= best * (1 + WSC_RELATIVE_ROUNDING))) {
            step /= 2;
            continue;
        }
        t += step;
        best = square;
        const double curvature = wsc_max(speed + vec3_dot(away, d[2]), speed / 10);
        step = -vec3_dot(away, d[1]) / (curvature + WSC_LEAST_DIVISOR);
        step = wsc_clamp(step, (wsc_interval){-curve->range.stride / 2, curve->range.stride / 2});
        step = wsc_clamp(t + step, stretch) - t;
        if (step * step * speed < WSC_SQUARE_ROUNDING) {
            return t + step;
        }
    }
    return t;
}

static double closed_form(const wsc_curve_evaluator *curve, wsc_vec3 point) {
    const wsc_vec3 away = vec3_subtract(point, curve->conic.origin);
    const double x = vec3_dot(away, curve->conic.x) / vec3_square(curve->conic.x);
    return curve->kind == WSC_CURVE_LINE
               ? x
               : atan2(vec3_dot(away, curve->conic.y) / vec3_square(curve->conic.y), x);
}

static double nearer_of(const wsc_curve_evaluator *curve, wsc_vec3 point, double a, double b) {
    return distance_at(curve, b, point) < distance_at(curve, a, point) ? b : a;
}

/* Descends from each sample that is nearer than its neighbours and could beat the best. */
static double search(const wsc_curve_evaluator *curve, wsc_vec3 point, wsc_interval stretch) {
    const int samples = 2 * curve->range.degree;
    double best = stretch.low;
    wsc_vec3 at = wsc_curve_point(curve, best);
    double least = vec3_distance(at, point);
    double t[3] = {best, best, best};
    double distances[3] = {INFINITY, INFINITY, least};
    double chord = 0;
    for (double from = stretch.low; from < stretch.high;) {
        const double to = wsc_next_step(&curve->range, from, stretch.high);
        for (int i = 1; i <= samples + (to == stretch.high); i++) {
            t[0] = t[1], t[1] = t[2], distances[0] = distances[1], distances[1] = distances[2];
            t[2] = i >= samples ? to : from + (to - from) * i / samples;
            const wsc_vec3 next = wsc_curve_point(curve, t[2]);
            const double reach = chord + vec3_distance(at, next);
            chord = vec3_distance(at, next);
            at = next;
            distances[2] = i > samples ? INFINITY : vec3_distance(next, point);
            if (distances[1] <= distances[0] && distances[1] <= distances[2] &&
                distances[1] - reach < least) {
                /* From both sides, as the sample may be at a corner, or where the speed is zero. */
                for (int side = 0; side <= 2; side += 2) {
                    const double found = wsc_curve_project_near(curve, point, (t[side] + t[1]) / 2,
                                                                wsc_interval_of(t[side], t[1]));
                    best = nearer_of(curve, point, best, nearer_of(curve, point, t[1], found));
                }
                least = distance_at(curve, best, point);
            }
        }
        from = to;
    }
    return best;
}

double wsc_curve_project_within(const wsc_curve_evaluator *curve, wsc_vec3 point,
                                wsc_interval stretch) {
    if (curve->kind <= WSC_CURVE_ELLIPSE) {
        const double t = wsc_clamp(wsc_parameter_beside(&curve->range, closed_form(curve, point),
                                                        wsc_interval_at(stretch, 0.5)),
                                   stretch);
        /* An ellipse's closed form holds only for a point on it. */
        if (curve->kind != WSC_CURVE_ELLIPSE ||
            distance_at(curve, t, point) < WSC_LENGTH_ROUNDING) {
            return t;
        }
    }
    return search(curve, point, stretch);
}

double wsc_curve_project(const wsc_curve_evaluator *curve, wsc_vec3 point) {
    if (curve->kind == WSC_CURVE_LINE) {
        return closed_form(curve, point);
    }
    wsc_interval stretch = wsc_curve_window(curve, point, 0);
    if (!isfinite(wsc_interval_length(curve->range.ends))) {
        const double reach = distance_at(curve, wsc_interval_at(stretch, 0.5), point);
        stretch = wsc_curve_window(curve, point, reach);
    }
    return wsc_curve_project_within(curve, point, stretch);
}

wsc_curve_run wsc_curve_run_of(const wsc_curve_evaluator *curve, double from, double to,
                               bool same_sense) {
    const double period = curve->range.period;
    if (period == 0) {
        return (wsc_curve_run){wsc_clamp(from, curve->range.ends),
                               wsc_clamp(to, curve->range.ends)};
    }
    const double sign = same_sense ? 1 : -1;
    double sweep = sign * (to - from);
    sweep -= period * floor(sweep / period);
    sweep = sweep < WSC_PARAMETER_ROUNDING * period ? sweep + period : sweep;
    return (wsc_curve_run){from, from + sign * wsc_min(sweep, period)};
}

/* Most edges use the whole of their B-spline, so its end is tried before any search. */
static double project_vertex(const wsc_curve_evaluator *curve, wsc_vec3 point, double likely) {
    if (curve->kind > WSC_CURVE_PARABOLA && isfinite(likely)) {
        const double distance = distance_at(curve, likely, point);
        if (distance < WSC_LENGTH_RESOLUTION) {
            return likely;
        }
        if (distance < WSC_FILE_GAP) {
            return wsc_curve_project_near(curve, point, likely, curve->range.ends);
        }
    }
    return wsc_curve_project(curve, point);
}

wsc_curve_run wsc_curve_run_between(const wsc_curve_evaluator *curve, wsc_vec3 start, wsc_vec3 end,
                                    bool same_sense) {
    const wsc_interval ends = curve->range.ends;
    const double first = wsc_interval_end(ends, !same_sense);
    const double last = wsc_interval_end(ends, same_sense);
    const bool is_loop = vec3_distance(start, end) < WSC_LENGTH_ROUNDING;
    double from = project_vertex(curve, start, first);
    if (is_loop && curve->range.period > 0) {
        return wsc_curve_run_of(curve, from, from, same_sense);
    }
    double to = project_vertex(curve, end, last);
    if (curve->range.period == 0 && isfinite(first - last) &&
        (same_sense ? from >= to : from <= to)) {
        /* Where a curve all but closes, a vertex there may be nearer to the wrong end. */
        const wsc_vec3 at_first = wsc_curve_point(curve, first);
        const double gap = distance_at(curve, last, at_first);
        if (gap < 0.1 * distance_at(curve, (first + last) / 2, at_first)) {
            const double slack = gap + WSC_LENGTH_RESOLUTION;
            if (is_loop ||
                vec3_distance(at_first, start) <= distance_at(curve, from, start) + slack) {
                from = first;
            }
            if (is_loop || distance_at(curve, last, end) <= distance_at(curve, to, end) + slack) {
                to = last;
            }
        }
    }
    return wsc_curve_run_of(curve, from, to, same_sense);
}
