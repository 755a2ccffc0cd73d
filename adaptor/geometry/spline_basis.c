#include "adaptor/geometry/spline_basis.h"

#include <string.h>

bool wsc_spline_spans_of(wsc_arena *arena, const wsc_spline_basis *basis, wsc_spline_spans *spans) {
    if (basis->degree > WSC_MAX_DEGREE || wsc_spline_basis_flaw(basis)) {
        return false;
    }
    const size_t degree = (size_t)basis->degree;
    double *knots = WSC_NEW_ARRAY(arena, double, basis->point_count + degree + 1);
    double *next = knots;
    for (size_t i = 0; i < basis->knot_count; i++) {
        for (int k = 0; k < basis->multiplicities[i]; k++) {
            *next++ = basis->knots[i];
        }
    }
    double *breaks = WSC_NEW_ARRAY(arena, double, basis->knot_count);
    size_t *first_points = WSC_NEW_ARRAY(arena, size_t, basis->knot_count);
    size_t count = 0;
    for (size_t i = degree; i < basis->point_count; i++) {
        if (isnormal(knots[i + 1] - knots[i])) {
            breaks[count] = knots[i];
            first_points[count++] = i - degree;
        }
    }
    breaks[count] = knots[basis->point_count];
    *spans = (wsc_spline_spans){degree + 1, count, knots, breaks, first_points};
    return count > 0;
}

wsc_parameter_range wsc_spline_range(const wsc_spline_spans *spans) {
    return (wsc_parameter_range){.ends = {spans->breaks[0], spans->breaks[spans->count]},
                                 .breaks = spans->breaks,
                                 .break_count = spans->count + 1,
                                 .stride = INFINITY,
                                 .degree = (int)spans->order - 1};
}

/* The recurrence of Cox and de Boor, on polynomials. */
static inline void raise_degrees(const double *knots, size_t order, double middle, double half,
                                 double *coefficients) {
    memset(coefficients, 0, order * order * sizeof *coefficients);
    coefficients[0] = 1;
    for (size_t degree = 1; degree < order; degree++) {
        for (size_t i = degree; i-- > 0;) {
            const double low = knots[order - degree + i];
            const double inverse = 1 / (knots[order + i] - low);
            const double constant = (middle - low) * inverse;
            const double slope = half * inverse;
            for (size_t power = degree + 1; power-- > 0;) {
                double *own = &coefficients[power * order + i];
                const double passed_on = constant * *own + (power > 0 ? slope * *(own - order) : 0);
                own[1] += passed_on;
                *own -= passed_on;
            }
        }
    }
}

void wsc_span_polynomials(const wsc_spline_spans *spans, size_t span, double *coefficients) {
    const double half = (spans->breaks[span + 1] - spans->breaks[span]) / 2;
    const double middle = spans->breaks[span] + half;
    const double *knots = spans->knots + spans->first_points[span];
    if (spans->order == 4) { /* most splines are cubic, and a constant order unrolls */
        raise_degrees(knots, 4, middle, half, coefficients);
    } else {
        raise_degrees(knots, spans->order, middle, half, coefficients);
    }
}

double wsc_control_parameter(const wsc_spline_spans *spans, size_t index) {
    double sum = 0;
    for (size_t k = 1; k < spans->order; k++) {
        sum += spans->knots[index + k];
    }
    return wsc_clamp(sum / (double)(spans->order - 1),
                     (wsc_interval){spans->breaks[0], spans->breaks[spans->count]});
}

bool wsc_are_valid_weights(const double *weights, size_t count) {
    for (size_t i = 0; weights && i < count; i++) {
        if (!(weights[i] > 0)) {
            return false;
        }
    }
    return true;
}
