#include "adaptor/geometry/parameter_range.h"

#include "adaptor/geometry/tolerance.h"

enum {
    MOST_STEPS = 64 /* between two breaks, so that a far point of a parabola takes bounded work */
};

double wsc_parameter_within(const wsc_parameter_range *range, double t) {
    const double slack = WSC_RELATIVE_NOISE * range->period;
    if (range->period > 0 && (t < range->ends.low - slack || t > range->ends.high + slack)) {
        t -= range->period * floor((t - range->ends.low) / range->period);
    }
    return wsc_clamp(t, range->ends);
}

double wsc_next_break(const wsc_parameter_range *range, double from, double to) {
    const size_t count = range->break_count;
    if (count < 2) {
        return to;
    }
    /* A break within rounding of either end would leave an empty piece. */
    const double *breaks = range->breaks;
    const double length = breaks[count - 1] - breaks[0];
    const double slack = copysign(WSC_RELATIVE_NOISE * (length + fabs(from) + fabs(to)), to - from);
    double start = from + slack;
    double shift = 0;
    if (range->period > 0) {
        shift = length * floor((start - breaks[0]) / length);
        start -= shift;
    }
    const size_t span = wsc_span_at(breaks, count, start);
    const double next = breaks[to > from ? span + 1 : span] + shift;
    const bool is_between =
        to > from ? next > from && next + slack < to : next < from && next + slack > to;
    return is_between ? next : to;
}

double wsc_next_step(const wsc_parameter_range *range, double from, double to) {
    const double end = wsc_next_break(range, from, to);
    const double strides = fabs(end - from) / range->stride;
    if (!(strides > 1 + WSC_RELATIVE_SMALL)) {
        return end;
    }
    const double next =
        from + (end - from) / wsc_min(ceil(strides - WSC_RELATIVE_SMALL), MOST_STEPS);
    return next != from ? next : end;
}

/* A sliver of a step would take lines that all lie in one place. */
static double next_wide_step(const wsc_parameter_range *range, double from, wsc_interval ends) {
    const double least = WSC_RELATIVE_FAITHFUL * wsc_interval_length(ends);
    const double to = wsc_next_step(range, wsc_min(from + least, ends.high), ends.high);
    return to + least < ends.high ? to : ends.high;
}

size_t wsc_spread_lines(const wsc_parameter_range *range, wsc_interval ends, size_t fewest,
                        size_t most, double *lines) {
    size_t steps = 0;
    for (double t = ends.low; t < ends.high; steps++) {
        t = next_wide_step(range, t, ends);
    }
    size_t count = steps * (size_t)(range->degree + 1);
    count = count < fewest ? fewest : count > most ? most : count;
    double from = ends.low;
    double to = next_wide_step(range, from, ends);
    for (size_t i = 0, step = 0; i < count; i++) {
        const double place = ((double)i + 0.5) * (double)steps / (double)count;
        for (; (double)(step + 1) < place; step++) {
            from = to;
            to = next_wide_step(range, from, ends);
        }
        lines[i] = from + (to - from) * (place - (double)step);
    }
    return count;
}
