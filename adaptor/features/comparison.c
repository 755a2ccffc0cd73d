#include "adaptor/features/comparison.h"

#include <math.h>

#include "adaptor/geometry/tolerance.h"

/* A value that has been through a file may have lost its last digits. */
static const double unchanged = WSC_LENGTH_NEGLIGIBLE;

typedef bool (*component_test)(const wsc_component *a, const wsc_component *b, double tolerance);

static bool are_alike(const wsc_component *a, const wsc_component *b, double tolerance) {
    if (!a || !b) {
        return a == b;
    }
    bool all = wsc_have_same_kind(a, b) && a->at == b->at &&
               a->parameter_count == b->parameter_count && a->outline_count == b->outline_count;
    for (const wsc_parameter *own = a->parameters; all && own < a->parameters + a->parameter_count;
         own++) {
        const wsc_parameter *other = wsc_parameter_of(b, own->name);
        all = other && fabs(own->value - other->value) <= tolerance &&
              vec3_distance(own->vector, other->vector) <= tolerance;
    }
    return all;
}

static bool are_near(wsc_vec3 a, wsc_vec3 b) {
    return vec3_distance(a, b) <= unchanged;
}

static bool are_same_numbers(const double *a, const double *b, size_t count) {
    bool all = a && b ? true : a == b;
    for (size_t i = 0; all && a && i < count; i++) {
        all = fabs(a[i] - b[i]) <= unchanged;
    }
    return all;
}

static bool are_same_placements(const wsc_placement *a, const wsc_placement *b) {
    return a && b ? are_near(a->location, b->location) && are_near(a->axis, b->axis) &&
                        are_near(a->ref_direction, b->ref_direction)
                  : a == b;
}

static bool are_same_trims(const wsc_trim *a, const wsc_trim *b) {
    return a->has_point == b->has_point && a->has_parameter == b->has_parameter &&
           (!a->has_point || are_near(a->point, b->point)) &&
           (!a->has_parameter || fabs(a->parameter - b->parameter) <= unchanged);
}

static bool are_same_splines(const wsc_spline_curve *a, const wsc_spline_curve *b) {
    return a->basis.degree == b->basis.degree && a->basis.point_count == b->basis.point_count &&
           a->basis.knot_count == b->basis.knot_count &&
           are_same_numbers(a->basis.knots, b->basis.knots, a->basis.knot_count) &&
           are_same_numbers(a->points, b->points, 3 * a->basis.point_count) &&
           are_same_numbers(a->weights, b->weights, a->basis.point_count);
}

/* Composite and offset curves are in no recognised outline, and count as different. */
static bool are_same_curves(const wsc_curve *a, const wsc_curve *b) {
    if (a->kind != b->kind) {
        return false;
    }
    switch (a->kind) {
    case WSC_CURVE_LINE:
        return are_near(a->line.point, b->line.point) &&
               are_near(a->line.direction.orientation, b->line.direction.orientation);
    case WSC_CURVE_POLYLINE:
        return a->polyline.point_count == b->polyline.point_count &&
               are_same_numbers(a->polyline.points, b->polyline.points,
                                3 * a->polyline.point_count);
    case WSC_CURVE_SPLINE:
        return are_same_splines(&a->spline, &b->spline);
    case WSC_CURVE_TRIMMED:
        return a->trimmed.sense_agreement == b->trimmed.sense_agreement &&
               are_same_trims(&a->trimmed.ends[0], &b->trimmed.ends[0]) &&
               are_same_trims(&a->trimmed.ends[1], &b->trimmed.ends[1]) &&
               are_same_curves(a->trimmed.basis, b->trimmed.basis);
    case WSC_CURVE_COMPOSITE:
    case WSC_CURVE_OFFSET:
        return false;
    default:
        return are_same_placements(&a->conic.position, &b->conic.position) &&
               fabs(a->conic.first - b->conic.first) <= unchanged &&
               (a->kind == WSC_CURVE_CIRCLE ||
                fabs(a->conic.second - b->conic.second) <= unchanged);
    }
}

static bool are_same(const wsc_component *a, const wsc_component *b, double tolerance) {
    bool all =
        are_alike(a, b, tolerance) && (!a || are_same_placements(a->placement, b->placement));
    for (size_t i = 0; all && a && i < a->outline_count; i++) {
        all = a->outline_in_part == b->outline_in_part &&
              are_same_curves(a->outline[i], b->outline[i]);
    }
    return all;
}

static bool all_pass(const wsc_feature *a, const wsc_feature *b, component_test test,
                     double tolerance) {
    bool all = test(&a->own, &b->own, tolerance);
    for (size_t role = 0; all && role < WSC_ROLE_COUNT; role++) {
        all = test(a->components[role], b->components[role], tolerance);
    }
    for (size_t series = 0; all && series < WSC_SERIES_COUNT; series++) {
        all = a->series[series].count == b->series[series].count;
        for (size_t i = 0; all && i < a->series[series].count; i++) {
            all = test(&a->series[series].items[i], &b->series[series].items[i], tolerance);
        }
    }
    return all;
}

bool wsc_have_same_sizes(const wsc_feature *a, const wsc_feature *b, double tolerance) {
    return all_pass(a, b, are_alike, tolerance);
}

bool wsc_are_same_features(const wsc_feature *a, const wsc_feature *b) {
    return a && b
               ? a->suppressed == b->suppressed && !a->body && !b->body &&
                     are_same_placements(a->limit, b->limit) && all_pass(a, b, are_same, unchanged)
               : a == b;
}
