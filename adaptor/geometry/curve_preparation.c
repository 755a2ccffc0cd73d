#include "adaptor/geometry/curve_preparation.h"

#include "adaptor/geometry/curve_projection.h"
#include "adaptor/geometry/tolerance.h"

static const wsc_parameter_range endless = {{-INFINITY, INFINITY}, .stride = INFINITY, .degree = 1};

static bool prepare_conic(const wsc_curve *curve, wsc_curve_evaluator *made) {
    const wsc_transform frame = wsc_transform_of(&curve->conic.position);
    const bool has_one_size = curve->kind == WSC_CURVE_CIRCLE || curve->kind == WSC_CURVE_PARABOLA;
    const double second = has_one_size ? curve->conic.first : curve->conic.second;
    made->conic.origin = frame.origin;
    made->conic.x = vec3_scale(frame.x, curve->conic.first);
    made->conic.y = vec3_scale(frame.y, second);
    made->range = endless;
    made->range.stride = M_PI / 2;
    made->range.degree = 2;
    if (curve->kind <= WSC_CURVE_ELLIPSE) {
        made->range.ends = (wsc_interval){0, 2 * M_PI};
        made->range.period = 2 * M_PI;
    }
    return isnormal(vec3_square(made->conic.x)) && isnormal(vec3_square(made->conic.y));
}

static void find_closure(wsc_curve_evaluator *made) {
    const wsc_interval ends = made->range.ends;
    const wsc_vec3 start = wsc_curve_point(made, ends.low);
    const double gap = vec3_distance(start, wsc_curve_point(made, ends.high));
    if (gap < WSC_FILE_GAP &&
        gap < 0.01 * vec3_distance(start, wsc_curve_point(made, wsc_interval_at(ends, 0.47)))) {
        made->range.period = wsc_interval_length(ends);
    }
}

static bool prepare_spline(wsc_arena *arena, const wsc_spline_curve *spline,
                           wsc_curve_evaluator *made) {
    wsc_spline_spans *spans = &made->spline.spans;
    if (!wsc_spline_spans_of(arena, &spline->basis, spans) ||
        !wsc_are_valid_weights(spline->weights, spline->basis.point_count)) {
        return false;
    }
    const size_t order = spans->order;
    wsc_vec4 *polynomials = WSC_NEW_ARRAY(arena, wsc_vec4, spans->count * order);
    for (size_t span = 0; span < spans->count; span++) {
        double basis[WSC_MAX_ORDER * WSC_MAX_ORDER];
        wsc_span_polynomials(spans, span, basis);
        wsc_vec4 *own = polynomials + span * order;
        for (size_t i = 0; i < order; i++) {
            const wsc_vec4 point =
                vec4_at(spline->points, spline->weights, spans->first_points[span] + i);
            for (size_t power = 0; power < order; power++) {
                own[power] = vec4_along(own[power], point, basis[power * order + i]);
            }
        }
    }
    made->kind = WSC_CURVE_SPLINE;
    made->range = wsc_spline_range(spans);
    made->spline.polynomials = polynomials;
    made->spline.points = spline->points;
    made->spline.weights = spline->weights;
    made->spline.is_rational = spline->weights != NULL;
    find_closure(made);
    return true;
}

static bool prepare_polyline(wsc_arena *arena, const wsc_polyline *line,
                             wsc_curve_evaluator *made) {
    const size_t count = line->point_count;
    const wsc_spline_curve spline = {{1, false, count, count, WSC_NEW_ARRAY(arena, double, count),
                                      WSC_NEW_ARRAY(arena, int, count)},
                                     line->points,
                                     NULL};
    for (size_t i = 0; i < count; i++) {
        spline.basis.knots[i] = (double)i;
        spline.basis.multiplicities[i] = i == 0 || i + 1 == count ? 2 : 1;
    }
    return prepare_spline(arena, &spline, made);
}

typedef struct {
    wsc_arena *arena;
    wsc_curve_evaluator *made;
    wsc_curve_piece *pieces;
    double *starts, *breaks;
} chain;

static chain start_chain(wsc_arena *arena, wsc_curve_evaluator *made, size_t count) {
    chain self = {arena, made, WSC_NEW_ARRAY(arena, wsc_curve_piece, count),
                  WSC_NEW_ARRAY(arena, double, count + 1), NULL};
    made->kind = WSC_CURVE_COMPOSITE;
    made->range.stride = INFINITY;
    *WSC_APPEND(arena, self.breaks, made->range.break_count) = 0;
    return self;
}

static void add_piece(chain *self, const wsc_curve_evaluator *basis, wsc_curve_run run) {
    wsc_curve_evaluator *made = self->made;
    const size_t index = made->composite.count++;
    self->pieces[index] = (wsc_curve_piece){basis, run.from, run.to < run.from ? -1 : 1};
    self->starts[index + 1] = self->starts[index] + fabs(run.to - run.from);
    for (double t = run.from; t != run.to;) {
        t = wsc_next_step(&basis->range, t, run.to);
        *WSC_APPEND(self->arena, self->breaks, made->range.break_count) =
            self->starts[index] + fabs(t - run.from);
    }
    made->offsets = basis->offsets > made->offsets ? basis->offsets : made->offsets;
    made->range.degree =
        basis->range.degree > made->range.degree ? basis->range.degree : made->range.degree;
}

static bool finish_chain(const chain *self) {
    wsc_curve_evaluator *made = self->made;
    made->composite.pieces = self->pieces;
    made->composite.starts = self->starts;
    made->range.breaks = self->breaks;
    made->range.ends = (wsc_interval){0, self->starts[made->composite.count]};
    if (!isnormal(made->range.ends.high)) {
        return false;
    }
    find_closure(made);
    return true;
}

static wsc_curve_run trimmed_run(const wsc_trimmed_curve *cut, const wsc_curve_evaluator *basis) {
    const wsc_trim *ends = cut->ends;
    const bool has_parameters = ends[0].has_parameter && ends[1].has_parameter;
    if (ends[0].has_point && ends[1].has_point &&
        (cut->preference != WSC_TRIM_PARAMETER || !has_parameters)) {
        return wsc_curve_run_between(basis, ends[0].point, ends[1].point, cut->sense_agreement);
    }
    double at[2];
    for (int i = 0; i < 2; i++) {
        at[i] = ends[i].has_parameter ? ends[i].parameter : wsc_curve_project(basis, ends[i].point);
    }
    return wsc_curve_run_of(basis, at[0], at[1], cut->sense_agreement);
}

static bool prepare_trimmed(wsc_arena *arena, const wsc_trimmed_curve *cut,
                            wsc_curve_evaluator *made) {
    const wsc_curve_evaluator *basis = wsc_prepare_curve(arena, cut->basis);
    const wsc_curve_run run = basis ? trimmed_run(cut, basis) : (wsc_curve_run){NAN, NAN};
    if (!basis || !isfinite(run.to - run.from)) {
        return false;
    }
    chain self = start_chain(arena, made, 1);
    add_piece(&self, basis, run);
    return finish_chain(&self);
}

static bool prepare_composite(wsc_arena *arena, const wsc_composite_curve *composite,
                              wsc_curve_evaluator *made) {
    chain self = start_chain(arena, made, composite->segment_count);
    for (size_t i = 0; i < composite->segment_count; i++) {
        const wsc_segment *segment = &composite->segments[i];
        const wsc_curve_evaluator *basis = wsc_prepare_curve(arena, segment->curve);
        if (!basis || !isfinite(wsc_interval_length(basis->range.ends))) {
            return false;
        }
        add_piece(&self, basis,
                  (wsc_curve_run){wsc_interval_end(basis->range.ends, !segment->same_sense),
                                  wsc_interval_end(basis->range.ends, segment->same_sense)});
    }
    return finish_chain(&self);
}

static bool prepare_offset(wsc_arena *arena, const wsc_offset_curve *offset,
                           wsc_curve_evaluator *made) {
    const wsc_curve_evaluator *basis = wsc_prepare_curve(arena, offset->basis);
    if (!basis || basis->offsets == WSC_MAX_NESTED_OFFSETS) {
        return false;
    }
    made->range = basis->range;
    made->offsets = basis->offsets + 1;
    made->offset.basis = basis;
    made->offset.direction = offset->ref_direction;
    made->offset.distance = offset->distance;
    return true;
}

static bool prepare(wsc_arena *arena, const wsc_curve *curve, wsc_curve_evaluator *made) {
    made->kind = curve->kind;
    switch (curve->kind) {
    case WSC_CURVE_LINE:
        made->range = endless;
        made->conic.origin = curve->line.point;
        made->conic.x =
            vec3_scale(curve->line.direction.orientation, curve->line.direction.magnitude);
        return isnormal(vec3_square(made->conic.x));
    case WSC_CURVE_POLYLINE:
        return prepare_polyline(arena, &curve->polyline, made);
    case WSC_CURVE_SPLINE:
        return prepare_spline(arena, &curve->spline, made);
    case WSC_CURVE_TRIMMED:
        return prepare_trimmed(arena, &curve->trimmed, made);
    case WSC_CURVE_COMPOSITE:
        return prepare_composite(arena, &curve->composite, made);
    case WSC_CURVE_OFFSET:
        return prepare_offset(arena, &curve->offset, made);
    default:
        return prepare_conic(curve, made);
    }
}

const wsc_curve_evaluator *wsc_prepare_curve(wsc_arena *arena, const wsc_curve *curve) {
    wsc_curve_evaluator *made = WSC_NEW(arena, wsc_curve_evaluator);
    return curve && prepare(arena, curve, made) ? made : NULL;
}

const wsc_curve_evaluator *wsc_prepare_line(wsc_arena *arena, wsc_vec3 start, wsc_vec3 end) {
    const wsc_curve line = {.kind = WSC_CURVE_LINE,
                            .line = {start, {vec3_subtract(end, start), 1}}};
    return wsc_prepare_curve(arena, &line);
}
