#include "adaptor/geometry/spline_surface.h"

static const double binomials[4][4] = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}};

/* Sets the basis functions and their derivatives, and returns the first control point's index. */
static inline size_t basis_at(const wsc_spline_net *net, int axis, double t, int highest,
                              double basis[][WSC_MAX_ORDER]) {
    const wsc_spline_spans *spans = &net->spans[axis];
    const size_t order = spans->order;
    const size_t span = wsc_span_at(spans->breaks, spans->count + 1, t);
    const double rate = 2 / (spans->breaks[span + 1] - spans->breaks[span]);
    const double s = (t - spans->breaks[span]) * rate - 1;
    const double *coefficients = net->polynomials[axis] + span * order * order;
    const double factors[4] = {1, rate, 2 * rate * rate, 6 * rate * rate * rate};
    for (size_t i = 0; i < order; i++) {
        double terms[4] = {0};
        for (size_t power = order; power-- > 0;) {
            for (int k = highest; k > 0; k--) {
                terms[k] = terms[k] * s + terms[k - 1];
            }
            terms[0] = terms[0] * s + coefficients[power * order + i];
        }
        for (int k = 0; k <= highest; k++) {
            basis[k][i] = terms[k] * factors[k];
        }
    }
    return spans->first_points[span] * net->steps[axis];
}

/* Leibniz's rule for point = numerator / weight. */
static inline void divide_by_weight(wsc_vec4 sums[4][4], int highest, wsc_surface_jet *jet) {
    const double inverse = 1 / sums[0][0].w;
#pragma GCC unroll 4
    for (int i = 0; i <= highest; i++) {
#pragma GCC unroll 4
        for (int k = 0; i + k <= highest; k++) {
            wsc_vec3 rest = jet->d[i][k];
            for (int a = 0; a <= i; a++) {
                for (int b = a == 0; b <= k; b++) {
                    rest = vec3_along(rest, jet->d[i - a][k - b],
                                      -binomials[i][a] * binomials[k][b] * sums[a][b].w);
                }
            }
            jet->d[i][k] = vec3_scale(rest, inverse);
        }
    }
}

static inline __attribute__((always_inline)) void jet_up_to(const wsc_spline_net *net, wsc_uv uv,
                                                            int highest, wsc_surface_jet *jet) {
    double of_u[4][WSC_MAX_ORDER];
    double of_v[4][WSC_MAX_ORDER];
    const wsc_vec4 *row =
        net->points + basis_at(net, 0, uv.u, highest, of_u) + basis_at(net, 1, uv.v, highest, of_v);
    wsc_vec4 sums[4][4];
    for (int i = 0; i <= highest; i++) {
        for (int k = 0; i + k <= highest; k++) {
            sums[i][k] = (wsc_vec4){0};
        }
    }
    for (size_t a = 0; a < net->spans[0].order; a++, row += net->steps[0]) {
        wsc_vec4 along[4] = {{0}};
        for (size_t b = 0; b < net->spans[1].order; b++) {
            for (int k = 0; k <= highest; k++) {
                along[k] = vec4_along(along[k], row[b], of_v[k][b]);
            }
        }
        for (int i = 0; i <= highest; i++) {
            for (int k = 0; i + k <= highest; k++) {
                sums[i][k] = vec4_along(sums[i][k], along[k], of_u[i][a]);
            }
        }
    }
    for (int i = 0; i <= highest; i++) {
        for (int k = 0; i + k <= highest; k++) {
            jet->d[i][k] = vec4_xyz(sums[i][k]);
        }
    }
    if (net->is_rational) {
        divide_by_weight(sums, highest, jet);
    }
}

void wsc_spline_jet(const wsc_spline_net *net, wsc_uv uv, int highest, wsc_surface_jet *jet) {
    switch (highest) { /* a constant lets the loops unroll */
    case 0:
        jet_up_to(net, uv, 0, jet);
        break;
    case 1:
        jet_up_to(net, uv, 1, jet);
        break;
    case 2:
        jet_up_to(net, uv, 2, jet);
        break;
    default:
        jet_up_to(net, uv, 3, jet);
    }
}

void wsc_start_spline_isoline(wsc_spline_isoline *line, const wsc_spline_net *net, int axis,
                              double value) {
    line->net = net;
    line->axis = axis;
    line->first_point = basis_at(net, axis, value, 1, line->basis);
}

void wsc_enter_spline_span(wsc_spline_isoline *line, double within, double shift) {
    const wsc_spline_net *net = line->net;
    const int running = 1 - line->axis;
    const wsc_spline_spans *spans = &net->spans[running];
    const size_t order = spans->order;
    const size_t span = wsc_span_at(spans->breaks, spans->count + 1, within);
    line->rate = 2 / (spans->breaks[span + 1] - spans->breaks[span]);
    line->middle = (spans->breaks[span] + spans->breaks[span + 1]) / 2 + shift;
    wsc_vec4 points[WSC_MAX_ORDER];
    wsc_vec4 sideways[WSC_MAX_ORDER];
    for (size_t i = 0; i < order; i++) {
        const wsc_vec4 *column =
            net->points + line->first_point + (spans->first_points[span] + i) * net->steps[running];
        wsc_vec4 point = {0};
        wsc_vec4 side = {0};
        for (size_t k = 0; k < net->spans[line->axis].order;
             k++, column += net->steps[line->axis]) {
            point = vec4_along(point, *column, line->basis[0][k]);
            side = vec4_along(side, *column, line->basis[1][k]);
        }
        points[i] = point;
        sideways[i] = side;
    }
    const double *coefficients = net->polynomials[running] + span * order * order;
    for (size_t power = 0; power < order; power++) {
        wsc_vec4 point = {0};
        wsc_vec4 side = {0};
        for (size_t i = 0; i < order; i++) {
            point = vec4_along(point, points[i], coefficients[power * order + i]);
            side = vec4_along(side, sideways[i], coefficients[power * order + i]);
        }
        line->polynomial[power] = point;
        line->sideways[power] = side;
    }
}

void wsc_spline_isoline_points(const wsc_spline_isoline *line, const double *at, size_t count,
                               wsc_vec3 *points, wsc_vec3 *normals) {
    const size_t degree = line->net->spans[1 - line->axis].order - 1;
    const double factor = line->axis == 0 ? line->rate : -line->rate;
    for (size_t i = 0; i < count; i++) {
        const double s = (at[i] - line->middle) * line->rate;
        wsc_vec4 point = line->polynomial[degree];
        wsc_vec4 side = line->sideways[degree];
        wsc_vec4 ahead = {0};
        for (size_t power = degree; power-- > 0;) {
            ahead = vec4_along(point, ahead, s);
            point = vec4_along(line->polynomial[power], point, s);
            side = vec4_along(line->sideways[power], side, s);
        }
        if (line->net->is_rational) {
            const double inverse = 1 / point.w;
            points[i] = vec3_scale(vec4_xyz(point), inverse);
            normals[i] = vec3_scale(vec3_cross(vec3_along(vec4_xyz(side), points[i], -side.w),
                                               vec3_along(vec4_xyz(ahead), points[i], -ahead.w)),
                                    factor * inverse * inverse);
        } else {
            points[i] = vec4_xyz(point);
            normals[i] = vec3_scale(vec3_cross(vec4_xyz(side), vec4_xyz(ahead)), factor);
        }
    }
}
