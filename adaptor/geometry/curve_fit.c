#include "adaptor/geometry/curve_fit.h"

#include "adaptor/geometry/fit_algebra.h"

static const double exact = WSC_LENGTH_RESOLUTION;

static bool line_through(wsc_samples samples, wsc_conic *line) {
    const wsc_vec3 start = samples.items[0].point;
    const wsc_vec3 run = vec3_subtract(samples.items[samples.count - 1].point, start);
    *line = (wsc_conic){{start, {0, 0, 0}, vec3_unit(run)}, 1, 1};
    return vec3_length(run) > exact;
}

/* A frame in the samples' plane, at their centroid, in which they run anticlockwise. */
static wsc_transform frame_of(wsc_samples samples) {
    const wsc_implicit_surface plane = wsc_fit_plane(samples).surface;
    double swept = 0;
    for (size_t i = 1; i < samples.count; i++) {
        swept += vec3_dot(vec3_cross(vec3_subtract(samples.items[i - 1].point, plane.origin),
                                     vec3_subtract(samples.items[i].point, plane.origin)),
                          plane.axis);
    }
    return wsc_frame_about(plane.origin, vec3_scale(plane.axis, swept < 0 ? -1 : 1), vec3(1, 0, 0));
}

/* x^2 + y^2 = a + b x + c y + d (x^2 - y^2) + 2 e x y, where a circle has only the first three. */
static bool conic_through(wsc_samples samples, bool is_circle, wsc_conic *conic) {
    wsc_transform frame = frame_of(samples);
    const double unit = wsc_max(vec3_distance(samples.items[0].point, frame.origin), exact);
    wsc_least_squares system = {.count = is_circle ? 3 : 5};
    for (size_t i = 0; i < samples.count; i++) {
        const wsc_vec3 at = vec3_scale(wsc_local_point(&frame, samples.items[i].point), 1 / unit);
        const double row[] = {1, at.x, at.y, at.x * at.x - at.y * at.y, 2 * at.x * at.y};
        wsc_add_equation(&system, row, at.x * at.x + at.y * at.y);
    }
    double found[5] = {0};
    if (!wsc_solve_least_squares(system, 0, found)) {
        return false;
    }
    const double d = found[3];
    const double e = found[4];
    const double oval = hypot(d, e);
    const double x = ((1 + d) * found[1] + e * found[2]) / (2 * (1 - oval * oval));
    const double y = (e * found[1] + (1 - d) * found[2]) / (2 * (1 - oval * oval));
    const double square = found[0] + (x * found[1] + y * found[2]) / 2;
    if (!(oval < 1 && square > 0 && square < 1e10)) {
        return false;
    }
    const wsc_vec3 centre = vec3_along(frame.origin, vec3_combine(frame.x, x, frame.y, y), unit);
    const double turn = atan2(e, d) / 2;
    frame = wsc_frame_about(centre, frame.z,
                            is_circle ? vec3_unit(vec3_subtract(samples.items[0].point, centre))
                                      : vec3_combine(frame.x, cos(turn), frame.y, sin(turn)));
    *conic = (wsc_conic){{centre, frame.z, frame.x},
                         unit * sqrt(square / (1 - oval)),
                         unit * sqrt(square / (1 + oval))};
    return true;
}

static void find_parameters(wsc_curve_fit *fit, wsc_samples samples, bool is_closed,
                            double *parameters) {
    const wsc_transform frame = wsc_transform_of(&fit->conic.position);
    const bool is_line = fit->kind == WSC_CURVE_LINE;
    fit->is_simple = true;
    for (size_t i = 0; i < samples.count; i++) {
        const wsc_vec3 at = wsc_local_point(&frame, samples.items[i].point);
        const double near = i == 0 ? M_PI - WSC_ANGLE_ROUNDING : parameters[i - 1];
        parameters[i] =
            is_line
                ? at.x
                : near + remainder(atan2(at.y / fit->conic.second, at.x / fit->conic.first) - near,
                                   2 * M_PI);
        fit->is_simple &= i == 0 || parameters[i] > near;
    }
    double *last = &parameters[samples.count - 1];
    const double excess = *last - parameters[0] - 2 * M_PI;
    fit->is_simple &= is_line     ? !is_closed
                      : is_closed ? fabs(excess) <= 0.01
                                  : excess <= WSC_ANGLE_ROUNDING;
    *last -= is_closed && fit->is_simple ? excess : 0;
}

wsc_curve_fit wsc_fit_curve_of_kind(wsc_curve_kind kind, wsc_samples samples, bool is_closed,
                                    double *parameters) {
    wsc_curve_fit fit = {kind, .deviation = INFINITY};
    if (kind == WSC_CURVE_LINE ? !line_through(samples, &fit.conic)
                               : !conic_through(samples, kind == WSC_CURVE_CIRCLE, &fit.conic)) {
        return fit;
    }
    find_parameters(&fit, samples, is_closed, parameters);
    const wsc_transform frame = wsc_transform_of(&fit.conic.position);
    fit.deviation = 0;
    for (size_t i = 0; i < samples.count; i++) {
        const double t = parameters[i];
        const wsc_vec3 offset = kind == WSC_CURVE_LINE
                                    ? vec3_scale(frame.x, t)
                                    : vec3_combine(frame.x, fit.conic.first * cos(t), frame.y,
                                                   fit.conic.second * sin(t));
        const double miss = vec3_distance(vec3_add(frame.origin, offset), samples.items[i].point);
        fit.deviation = isnan(miss) ? INFINITY : wsc_max(miss, fit.deviation);
    }
    return fit;
}

bool wsc_fit_curve(wsc_samples samples, bool is_closed, double tolerance, wsc_curve_fit *fit,
                   double *parameters) {
    static const double least_ellipse_sweep = 3; /* nearly any short arc is close to an ellipse */
    bool is_found = false;
    for (wsc_curve_kind kind = WSC_CURVE_LINE; kind <= WSC_CURVE_ELLIPSE; kind++) {
        const wsc_curve_fit next = wsc_fit_curve_of_kind(kind, samples, is_closed, parameters);
        if (!next.is_simple || next.deviation > tolerance) {
            continue;
        }
        const bool is_short = kind == WSC_CURVE_ELLIPSE &&
                              parameters[samples.count - 1] - parameters[0] < least_ellipse_sweep;
        if (next.deviation <= exact && !(is_short && is_found)) {
            *fit = next;
            return true;
        }
        if (!is_found && !is_short) {
            *fit = next;
            is_found = true;
        }
    }
    if (is_found) { /* later kinds have overwritten the parameters */
        find_parameters(fit, samples, is_closed, parameters);
    }
    return is_found;
}
