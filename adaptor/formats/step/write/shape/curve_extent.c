#include "adaptor/formats/step/write/shape/curve_extent.h"

#include <math.h>

#include "adaptor/geometry/tolerance.h"

static const double max_end_gap = WSC_JOINT_GAP;

wsc_vec3 wsc_step_nth_point(const double *coordinates, size_t index) {
    return (wsc_vec3){coordinates[3 * index], coordinates[3 * index + 1],
                      coordinates[3 * index + 2]};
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

static wsc_vec3 interpolate(wsc_vec3 a, wsc_vec3 b, double fraction) {
    return vec3_add(vec3_scale(a, 1 - fraction), vec3_scale(b, fraction));
}

/* Counts each knot as often as its multiplicity says. */
static double nth_knot(const wsc_spline_basis *basis, size_t index) {
    size_t distinct = 0;
    while (index >= (size_t)basis->multiplicities[distinct]) {
        index -= (size_t)basis->multiplicities[distinct++];
    }
    return basis->knots[distinct];
}

/* De Boor's algorithm. */
static wsc_vec3 spline_point(const wsc_spline_curve *spline, double u) {
    const wsc_spline_basis *basis = &spline->basis;
    const size_t degree = (size_t)basis->degree;
    const double last = nth_knot(basis, basis->point_count);
    size_t passed = 0;
    for (size_t i = 0; basis->knots[i] <= u && basis->knots[i] < last; i++) {
        passed += (size_t)basis->multiplicities[i];
    }
    const size_t first = passed > degree ? passed - degree - 1 : 0;
    wsc_vec3 points[WSC_STEP_MAX_DEGREE + 1];
    double weights[WSC_STEP_MAX_DEGREE + 1];
    for (size_t i = 0; i <= degree; i++) {
        weights[i] = spline->weights ? spline->weights[first + i] : 1;
        points[i] = vec3_scale(wsc_step_nth_point(spline->points, first + i), weights[i]);
    }
    for (size_t level = 1; level <= degree; level++) {
        for (size_t i = degree; i >= level; i--) {
            const double low = nth_knot(basis, first + i);
            const double high = nth_knot(basis, first + i + degree + 1 - level);
            const double fraction = high > low ? (u - low) / (high - low) : 0;
            points[i] = interpolate(points[i - 1], points[i], fraction);
            weights[i] = weights[i - 1] * (1 - fraction) + weights[i] * fraction;
        }
    }
    return vec3_scale(points[degree], 1 / weights[degree]);
}

static wsc_vec3 polyline_point(const wsc_polyline *polyline, double u) {
    const double side = fmax(0, fmin(floor(u), (double)polyline->point_count - 2));
    return interpolate(wsc_step_nth_point(polyline->points, (size_t)side),
                       wsc_step_nth_point(polyline->points, (size_t)side + 1), u - side);
}

static wsc_vec3 conic_point(const wsc_curve *curve, double u) {
    const double a = curve->conic.first;
    const double b = curve->kind == WSC_CURVE_CIRCLE ? a : curve->conic.second;
    wsc_vec3 local = {a * cos(u), b * sin(u), 0};
    if (curve->kind == WSC_CURVE_HYPERBOLA) {
        local = (wsc_vec3){a * cosh(u), b * sinh(u), 0};
    } else if (curve->kind == WSC_CURVE_PARABOLA) {
        local = (wsc_vec3){a * u * u, 2 * a * u, 0};
    }
    const wsc_transform placed = wsc_transform_of(&curve->conic.position);
    return wsc_transform_point(&placed, local);
}

bool wsc_step_curve_point(const wsc_curve *curve, double parameter, wsc_vec3 *point) {
    switch (curve->kind) {
    case WSC_CURVE_LINE:
        *point =
            vec3_add(curve->line.point, vec3_scale(curve->line.direction.orientation,
                                                   parameter * curve->line.direction.magnitude));
        break;
    case WSC_CURVE_POLYLINE:
        *point = polyline_point(&curve->polyline, parameter);
        break;
    case WSC_CURVE_SPLINE:
        if (curve->spline.basis.degree > WSC_STEP_MAX_DEGREE) {
            return false;
        }
        *point = spline_point(&curve->spline, parameter);
        break;
    case WSC_CURVE_TRIMMED:
    case WSC_CURVE_COMPOSITE:
    case WSC_CURVE_OFFSET:
        return false;
    default:
        *point = conic_point(curve, parameter);
    }
    return isfinite(point->x + point->y + point->z);
}

static bool find_end(const wsc_curve *curve, bool last, wsc_vec3 *point) {
    switch (curve->kind) {
    case WSC_CURVE_CIRCLE:
    case WSC_CURVE_ELLIPSE:
        return wsc_step_curve_point(curve, 0, point);
    case WSC_CURVE_POLYLINE:
        return wsc_step_curve_point(curve, last ? (double)curve->polyline.point_count - 1 : 0,
                                    point);
    case WSC_CURVE_SPLINE: {
        const wsc_spline_basis *basis = &curve->spline.basis;
        return wsc_step_curve_point(
            curve, nth_knot(basis, last ? basis->point_count : (size_t)basis->degree), point);
    }
    case WSC_CURVE_TRIMMED: {
        const wsc_trim *trim = &curve->trimmed.ends[last];
        *point = trim->point;
        return trim->has_point ||
               wsc_step_curve_point(curve->trimmed.basis, trim->parameter, point);
    }
    case WSC_CURVE_COMPOSITE: {
        const wsc_segment *segment =
            &curve->composite.segments[last ? curve->composite.segment_count - 1 : 0];
        return find_end(segment->curve, last == segment->same_sense, point);
    }
    default:
        return false;
    }
}

bool wsc_step_curve_ends(const wsc_curve *curve, bool same_sense, wsc_vec3 ends[2]) {
    return find_end(curve, !same_sense, &ends[0]) && find_end(curve, same_sense, &ends[1]);
}
