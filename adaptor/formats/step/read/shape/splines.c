#include "adaptor/formats/step/read/shape/splines.h"

#include "adaptor/formats/step/read/shape/placements.h"

typedef enum {
    KNOTS_LISTED,
    KNOTS_UNIFORM,
    KNOTS_QUASI_UNIFORM,
    KNOTS_BEZIER
} knot_form;

static void list_knots(step_reader *reader, const p21_record *record, p21_value multiplicities,
                       p21_value knots, wsc_spline_basis *basis) {
    wsc_arena *arena = &reader->model->arena;
    basis->knot_count = p21_count(record, multiplicities);
    basis->multiplicities = WSC_NEW_ARRAY(arena, int, basis->knot_count);
    basis->knots = WSC_NEW_ARRAY(arena, double, basis->knot_count);
    int *next = basis->multiplicities;
    P21_EACH(value, record, multiplicities) {
        *next++ = p21_integer(record, value);
    }
    p21_reals(record, knots, basis->knots, basis->knot_count);
}

/* Part 42's defaults: knots one apart, from 0, or from -degree where the ends are not clamped. */
static void imply_knots(step_reader *reader, knot_form form, wsc_spline_basis *basis) {
    if (basis->degree < 1 || basis->point_count <= (size_t)basis->degree) {
        return;
    }
    const size_t degree = (size_t)basis->degree;
    basis->knot_count = form == KNOTS_UNIFORM  ? basis->point_count + degree + 1
                        : form == KNOTS_BEZIER ? (basis->point_count - 1) / degree + 1
                                               : basis->point_count - degree + 1;
    basis->multiplicities = WSC_NEW_ARRAY(&reader->model->arena, int, basis->knot_count);
    basis->knots = WSC_NEW_ARRAY(&reader->model->arena, double, basis->knot_count);
    for (size_t i = 0; i < basis->knot_count; i++) {
        const bool clamped = form != KNOTS_UNIFORM && (i == 0 || i + 1 == basis->knot_count);
        basis->knots[i] = (double)i - (form == KNOTS_UNIFORM ? basis->degree : 0);
        basis->multiplicities[i] = clamped                ? basis->degree + 1
                                   : form == KNOTS_BEZIER ? basis->degree
                                                          : 1;
    }
}

/* Not what Part 42 allows, but some systems write their own periodic form. */
static bool is_periodic_form(const wsc_spline_basis *basis) {
    int64_t sum = 0;
    for (size_t i = 1; i < basis->knot_count; i++) {
        sum += basis->multiplicities[i];
    }
    return basis->knot_count > 1 && basis->degree >= 1 &&
           basis->multiplicities[0] <= basis->degree &&
           (size_t)basis->degree <= basis->point_count && sum == (int64_t)basis->point_count &&
           basis->multiplicities[0] == basis->multiplicities[basis->knot_count - 1];
}

static bool check_basis(const p21_record *record, const wsc_spline_basis *basis) {
    const char *flaw = p21_ok(record->file) ? wsc_spline_basis_flaw(basis) : NULL;
    if (flaw) {
        p21_flag(record->file, is_periodic_form(basis) ? P21_UNSUPPORTED : P21_MALFORMED,
                 record->instance, "is no B-spline by Part 42: %s", flaw);
    }
    return p21_ok(record->file);
}

static void read_weights(const p21_record *record, p21_value list, double *weights, size_t count) {
    p21_reals(record, list, weights, count);
    for (size_t i = 0; i < count; i++) {
        if (weights[i] <= 0) {
            p21_flag(record->file, P21_MALFORMED, record->instance,
                     "has a weight that is not positive");
        }
    }
}

static knot_form form_of(const p21_record *record, p21_type uniform, p21_type quasi_uniform,
                         p21_type bezier) {
    const uint8_t *is = record->kind->place;
    return is[uniform]         ? KNOTS_UNIFORM
           : is[quasi_uniform] ? KNOTS_QUASI_UNIFORM
           : is[bezier]        ? KNOTS_BEZIER
                               : KNOTS_LISTED;
}

bool step_complete_spline_curve(step_reader *reader, const p21_record *record,
                                wsc_spline_curve *spline) {
    wsc_spline_basis *basis = &spline->basis;
    basis->degree = p21_integer(record, p21_attribute(record, P21_B_SPLINE_CURVE, 0));
    basis->closed = p21_is_enumeration(p21_attribute(record, P21_B_SPLINE_CURVE, 3), "T");
    const knot_form form =
        form_of(record, P21_UNIFORM_CURVE, P21_QUASI_UNIFORM_CURVE, P21_BEZIER_CURVE);
    if (form == KNOTS_LISTED) {
        list_knots(reader, record, p21_attribute(record, P21_B_SPLINE_CURVE_WITH_KNOTS, 0),
                   p21_attribute(record, P21_B_SPLINE_CURVE_WITH_KNOTS, 1), basis);
    } else {
        imply_knots(reader, form, basis);
    }
    if (record->kind->place[P21_RATIONAL_B_SPLINE_CURVE]) {
        spline->weights = WSC_NEW_ARRAY(&reader->model->arena, double, basis->point_count);
        read_weights(record, p21_attribute(record, P21_RATIONAL_B_SPLINE_CURVE, 0), spline->weights,
                     basis->point_count);
    }
    return check_basis(record, basis);
}

static bool has_rows(const p21_record *record, p21_value rows, size_t row_count, size_t row_size) {
    size_t found = 0;
    P21_EACH(row, record, rows) {
        found += p21_count(record, row) == row_size ? 1 : row_count + 1;
    }
    return found == row_count ||
           p21_flag(record->file, P21_MALFORMED, record->instance,
                    "has rows of control points or weights that differ in number or length");
}

static bool count_net(const p21_record *record, wsc_spline_surface *spline) {
    const p21_value rows = p21_attribute(record, P21_B_SPLINE_SURFACE, 2);
    const p21_value first_row = p21_first(record, rows);
    spline->u.point_count = p21_count(record, rows);
    spline->v.point_count = first_row ? p21_count(record, first_row) : 0;
    return has_rows(record, rows, spline->u.point_count, spline->v.point_count);
}

static void read_net(step_reader *reader, const p21_record *record, wsc_spline_surface *spline) {
    const p21_value rows = p21_attribute(record, P21_B_SPLINE_SURFACE, 2);
    const size_t count = spline->u.point_count * spline->v.point_count;
    double *next = spline->points = WSC_NEW_ARRAY(&reader->model->arena, double, 3 * count);
    P21_EACH(row, record, rows) {
        P21_EACH(value, record, row) {
            const wsc_vec3 point = step_point(reader, p21_reference(record, value));
            *next++ = point.x;
            *next++ = point.y;
            *next++ = point.z;
        }
    }
}

static bool complete_surface(step_reader *reader, const p21_record *record,
                             wsc_spline_surface *spline) {
    const size_t row_size = spline->v.point_count;
    const p21_value weights = p21_attribute(record, P21_RATIONAL_B_SPLINE_SURFACE, 0);
    if (record->kind->place[P21_RATIONAL_B_SPLINE_SURFACE] &&
        has_rows(record, weights, spline->u.point_count, row_size)) {
        const size_t count = spline->u.point_count * row_size;
        double *next = spline->weights = WSC_NEW_ARRAY(&reader->model->arena, double, count);
        P21_EACH(row, record, weights) {
            read_weights(record, row, next, row_size);
            next += row_size;
        }
    }
    const knot_form form =
        form_of(record, P21_UNIFORM_SURFACE, P21_QUASI_UNIFORM_SURFACE, P21_BEZIER_SURFACE);
    for (unsigned i = 0; i < 2; i++) {
        wsc_spline_basis *basis = i == 0 ? &spline->u : &spline->v;
        basis->degree = p21_integer(record, p21_attribute(record, P21_B_SPLINE_SURFACE, i));
        basis->closed = p21_is_enumeration(p21_attribute(record, P21_B_SPLINE_SURFACE, 4 + i), "T");
        if (form == KNOTS_LISTED) {
            list_knots(reader, record, p21_attribute(record, P21_B_SPLINE_SURFACE_WITH_KNOTS, i),
                       p21_attribute(record, P21_B_SPLINE_SURFACE_WITH_KNOTS, 2 + i), basis);
        } else {
            imply_knots(reader, form, basis);
        }
        check_basis(record, basis);
    }
    return p21_ok(record->file);
}

bool step_spline_surface(step_reader *reader, const p21_record *record,
                         wsc_spline_surface *spline) {
    if (!count_net(record, spline)) {
        return false;
    }
    read_net(reader, record, spline);
    return complete_surface(reader, record, spline);
}

bool step_check_spline(step_reader *reader, const p21_record *record) {
    wsc_spline_curve curve = {0};
    wsc_spline_surface surface = {0};
    if (record->kind->place[P21_B_SPLINE_CURVE]) {
        curve.basis.point_count = p21_count(record, p21_attribute(record, P21_B_SPLINE_CURVE, 1));
        step_complete_spline_curve(reader, record, &curve);
    } else if (record->kind->place[P21_B_SPLINE_SURFACE] && count_net(record, &surface)) {
        complete_surface(reader, record, &surface);
    }
    if (record->file->problem.kind == P21_UNSUPPORTED) {
        record->file->problem.kind = P21_NO_PROBLEM;
    }
    return p21_ok(record->file);
}
