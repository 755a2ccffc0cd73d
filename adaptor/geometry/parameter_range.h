/* The parameter of a curve, or one of a surface: its range, its period and its breaks. */
#ifndef WSC_GEOMETRY_PARAMETER_RANGE_H
#define WSC_GEOMETRY_PARAMETER_RANGE_H

#include "adaptor/geometry/box.h"

typedef struct {
    wsc_interval ends; /* infinite on a line */
    double period;     /* the length of `ends` if the geometry closes, else 0 */
    /* Where one polynomial or segment gives way to the next, rising, with the two ends of the
     * whole geometry. None if it is one smooth piece. */
    const double *breaks;
    size_t break_count;
    double stride; /* the longest step that turns by a right angle at most; may be infinite */
    int degree;    /* of the polynomials; 2 for a conic */
} wsc_parameter_range;

/* The parameter within the ends that gives the same point, or else the nearer end. */
double wsc_parameter_within(const wsc_parameter_range *range, double t);

/* The parameter of the same point that is nearest to `other`. */
static inline double wsc_parameter_beside(const wsc_parameter_range *range, double t,
                                          double other) {
    return range->period > 0 && fabs(other - t) > range->period / 2
               ? t + range->period * round((other - t) / range->period)
               : t;
}

/* The index of the last of the rising values that is not above t, from 0 to count - 2. */
static inline size_t wsc_span_at(const double *breaks, size_t count, double t) {
    size_t low = 0;
    for (size_t length = count - 1; length > 1; length -= length / 2) {
        low += breaks[low + length / 2] <= t ? length / 2 : 0;
    }
    return low;
}

/* The first break on the way from `from` to `to`, in any period; or `to`. */
double wsc_next_break(const wsc_parameter_range *range, double from, double to);

/* The same, but a way longer than the stride is cut into equal steps. */
double wsc_next_step(const wsc_parameter_range *range, double from, double to);

/* Sets parameters that are spread evenly over the steps between the ends, one more a step than the
 * degree, and returns how many. They stay off the ends, where a pole may be. */
size_t wsc_spread_lines(const wsc_parameter_range *range, wsc_interval ends, size_t fewest,
                        size_t most, double *lines);

#endif
