#include "adaptor/geometry/curve.h"

#include "adaptor/geometry/tolerance.h"

enum {
    MOST_TERMS = WSC_MAX_CURVE_DERIVATIVE + WSC_MAX_NESTED_OFFSETS + 1
};

static const double factorials[MOST_TERMS] = {1, 1, 2, 6, 24, 120, 720, 5040};

static void conic_derivatives(const wsc_curve_evaluator *curve, double t, int highest,
                              wsc_vec3 *d) {
    const wsc_vec3 x = curve->conic.x;
    const wsc_vec3 y = curve->conic.y;
    if (curve->kind == WSC_CURVE_LINE) {
        for (int k = 0; k <= highest; k++) {
            d[k] = vec3_scale(x, k == 0 ? t : k == 1);
        }
    } else if (curve->kind == WSC_CURVE_PARABOLA) {
        const double of_x[] = {t * t, 2 * t, 2};
        const double of_y[] = {2 * t, 2, 0};
        for (int k = 0; k <= highest; k++) {
            d[k] = k < 3 ? vec3_combine(x, of_x[k], y, of_y[k]) : vec3(0, 0, 0);
        }
    } else {
        const bool is_hyperbola = curve->kind == WSC_CURVE_HYPERBOLA;
        double a = is_hyperbola ? cosh(t) : cos(t);
        double b = is_hyperbola ? sinh(t) : sin(t);
        for (int k = 0; k <= highest; k++) {
            d[k] = vec3_combine(x, a, y, b);
            const double next = is_hyperbola ? b : -b;
            b = a;
            a = next;
        }
    }
    d[0] = vec3_add(d[0], curve->conic.origin);
}

/* Horner's rule gives the Taylor coefficients, which are then divided by those of the weight. */
static inline void spline_derivatives(const wsc_curve_evaluator *curve, double t, int highest,
                                      wsc_vec3 *d) {
    const wsc_spline_spans *spans = &curve->spline.spans;
    const size_t span = wsc_span_at(spans->breaks, spans->count + 1, t);
    const double rate = 2 / (spans->breaks[span + 1] - spans->breaks[span]);
    const double s = (t - spans->breaks[span]) * rate - 1;
    const wsc_vec4 *polynomial = curve->spline.polynomials + span * spans->order;
    wsc_vec4 terms[MOST_TERMS];
    for (int k = 0; k <= highest; k++) {
        terms[k] = (wsc_vec4){0};
    }
    for (size_t power = spans->order; power-- > 0;) {
        for (int k = highest; k > 0; k--) {
            terms[k] = vec4_along(terms[k - 1], terms[k], s);
        }
        terms[0] = vec4_along(polynomial[power], terms[0], s);
    }
    for (int k = 0; k <= highest; k++) {
        d[k] = vec4_xyz(terms[k]);
    }
    const double inverse = curve->spline.is_rational ? 1 / terms[0].w : 1;
    for (int k = 0; curve->spline.is_rational && k <= highest; k++) {
        for (int i = 1; i <= k; i++) {
            d[k] = vec3_along(d[k], d[k - i], -terms[i].w);
        }
        d[k] = vec3_scale(d[k], inverse);
    }
    double factor = 1;
    for (int k = 1; k <= highest; k++) {
        factor *= rate * k;
        d[k] = vec3_scale(d[k], factor);
    }
}

static void composite_derivatives(const wsc_curve_evaluator *curve, double t, int highest,
                                  wsc_vec3 *d) {
    const size_t index = wsc_span_at(curve->composite.starts, curve->composite.count + 1, t);
    const wsc_curve_piece *piece = &curve->composite.pieces[index];
    wsc_curve_derivatives(piece->basis,
                          piece->start + piece->sense * (t - curve->composite.starts[index]),
                          highest, d);
    for (int k = 1; k <= highest; k += 2) {
        d[k] = vec3_scale(d[k], piece->sense);
    }
}

/* The side vector is its length times its direction, and so are their Taylor series. */
static void offset_derivatives(const wsc_curve_evaluator *curve, double t, int highest,
                               wsc_vec3 *d) {
    wsc_vec3 basis[MOST_TERMS + 1];
    wsc_vec3 side[MOST_TERMS];
    wsc_vec3 direction[MOST_TERMS];
    double length[MOST_TERMS];
    wsc_curve_derivatives(curve->offset.basis, t, highest + 1, basis);
    for (int k = 0; k <= highest && k < MOST_TERMS; k++) {
        side[k] = vec3_scale(vec3_cross(curve->offset.direction, basis[k + 1]), 1 / factorials[k]);
        double square = 0;
        for (int i = 0; i <= k; i++) {
            square +=
                vec3_dot(side[i], side[k - i]) - (i > 0 && i < k ? length[i] * length[k - i] : 0);
        }
        length[k] = k == 0 ? sqrt(square + WSC_LEAST_DIVISOR) : square / (2 * length[0]);
        direction[k] = side[k];
        for (int i = 1; i <= k; i++) {
            direction[k] = vec3_along(direction[k], direction[k - i], -length[i]);
        }
        direction[k] = vec3_scale(direction[k], 1 / length[0]);
        d[k] = vec3_along(basis[k], direction[k], curve->offset.distance * factorials[k]);
    }
}

void wsc_curve_derivatives(const wsc_curve_evaluator *curve, double t, int highest,
                           wsc_vec3 *derivatives) {
    if (curve->kind <= WSC_CURVE_PARABOLA) {
        conic_derivatives(curve, t, highest, derivatives);
        return;
    }
    if (t < curve->range.ends.low || t > curve->range.ends.high) {
        t = wsc_parameter_within(&curve->range, t);
    }
    if (curve->kind == WSC_CURVE_COMPOSITE) {
        composite_derivatives(curve, t, highest, derivatives);
    } else if (curve->kind == WSC_CURVE_OFFSET) {
        offset_derivatives(curve, t, highest, derivatives);
    } else if (highest == 1) { /* the usual case, which a constant unrolls */
        spline_derivatives(curve, t, 1, derivatives);
    } else {
        spline_derivatives(curve, t, highest, derivatives);
    }
}

wsc_vec3 wsc_curve_point(const wsc_curve_evaluator *curve, double t) {
    wsc_vec3 derivatives[1];
    wsc_curve_derivatives(curve, t, 0, derivatives);
    return derivatives[0];
}

wsc_interval wsc_curve_window(const wsc_curve_evaluator *curve, wsc_vec3 point, double reach) {
    if (isfinite(wsc_interval_length(curve->range.ends))) {
        return curve->range.ends;
    }
    if (curve->kind == WSC_CURVE_OFFSET) {
        return wsc_curve_window(curve->offset.basis, point, reach + fabs(curve->offset.distance));
    }
    /* Along this axis, the coordinate grows with the parameter. */
    const wsc_vec3 axis = curve->kind == WSC_CURVE_LINE       ? curve->conic.x
                          : curve->kind == WSC_CURVE_PARABOLA ? vec3_scale(curve->conic.y, 2)
                                                              : curve->conic.y;
    const double middle =
        vec3_dot(vec3_subtract(point, curve->conic.origin), axis) / vec3_square(axis);
    const double half = reach / vec3_length(axis);
    return curve->kind == WSC_CURVE_HYPERBOLA
               ? (wsc_interval){asinh(middle - half), asinh(middle + half)}
               : (wsc_interval){middle - half, middle + half};
}
