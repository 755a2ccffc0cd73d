#include "adaptor/features/recognition/drawing.h"

#include <string.h>

#include "adaptor/geometry/tolerance.h"

typedef struct {
    wsc_model *model;
    const wsc_transform *from, *to;
} drawing;

static const wsc_curve *basis_of(const wsc_edge *edge, bool *is_forward) {
    const wsc_curve *curve = edge->curve;
    *is_forward = edge->same_sense;
    for (; curve->kind == WSC_CURVE_TRIMMED; curve = curve->trimmed.basis) {
        *is_forward = *is_forward == curve->trimmed.sense_agreement;
    }
    return curve;
}

bool rec_can_draw(const rec_segment *segment, const wsc_transform *frame) {
    bool is_forward = true;
    const wsc_curve *curve =
        segment->type == REC_CURVE ? basis_of(segment->edge_curve->edge, &is_forward) : NULL;
    return !curve || curve->kind == WSC_CURVE_SPLINE ||
           (curve->kind == WSC_CURVE_ELLIPSE && are_parallel(curve->conic.position.axis, frame->z));
}

static wsc_vec3 projected(const drawing *self, wsc_vec3 point) {
    const wsc_vec3 at = wsc_local_point(self->to, point);
    return (wsc_vec3){round(at.x * 1e9) / 1e9 + 0.0, round(at.y * 1e9) / 1e9 + 0.0, 0};
}

static wsc_vec3 moved(const drawing *self, wsc_vec3 point) {
    return projected(self, wsc_transform_point(self->from, point));
}

static wsc_curve *new_curve(const drawing *self, wsc_curve_kind kind) {
    wsc_curve *curve = WSC_NEW_ENTITY(self->model, wsc_curve);
    curve->kind = kind;
    return curve;
}

static wsc_curve *trimmed(const drawing *self, wsc_curve *basis, const rec_segment *segment,
                          bool is_forward) {
    if (vec3_distance(segment->start, segment->end) < WSC_LENGTH_NEGLIGIBLE) {
        return basis;
    }
    wsc_trim *ends = WSC_NEW_ARRAY(&self->model->arena, wsc_trim, 2);
    ends[0] = (wsc_trim){.has_point = true, .point = moved(self, segment->start)};
    ends[1] = (wsc_trim){.has_point = true, .point = moved(self, segment->end)};
    wsc_curve *curve = new_curve(self, WSC_CURVE_TRIMMED);
    curve->trimmed = (wsc_trimmed_curve){basis, ends, is_forward, WSC_TRIM_CARTESIAN};
    return curve;
}

static wsc_curve *line_of(const drawing *self, const rec_segment *segment) {
    const wsc_vec3 start = moved(self, segment->start);
    const wsc_vec3 end = moved(self, segment->end);
    wsc_curve *curve = new_curve(self, WSC_CURVE_POLYLINE);
    curve->polyline = (wsc_polyline){WSC_NEW_ARRAY(&self->model->arena, double, 6), 2};
    memcpy(curve->polyline.points, (const double[]){start.x, start.y, 0, end.x, end.y, 0},
           6 * sizeof(double));
    return curve;
}

/* The ends must meet the neighbouring curves, so the centre is moved to be equidistant from
 * them. */
static wsc_curve *arc_of(const drawing *self, const rec_segment *segment) {
    const wsc_vec3 chord = vec3_unit(vec3_subtract(segment->end, segment->start));
    const wsc_vec3 centre = vec3_along(
        segment->centre, chord,
        vec3_dot(vec3_subtract(vec3_between(segment->start, segment->end, 0.5), segment->centre),
                 chord));
    wsc_curve *circle = new_curve(self, WSC_CURVE_CIRCLE);
    circle->conic = (wsc_conic){{moved(self, centre), {0, 0, 1}, {1, 0, 0}},
                                .first = round(vec3_distance(centre, segment->start) * 1e9) / 1e9};
    return trimmed(self, circle, segment,
                   segment->turns_left == (vec3_dot(self->from->z, self->to->z) > 0));
}

static wsc_curve *curve_of(const drawing *self, const rec_segment *segment) {
    bool is_forward = true;
    const wsc_curve *basis = basis_of(segment->edge_curve->edge, &is_forward);
    wsc_curve *copy = new_curve(self, basis->kind);
    if (basis->kind == WSC_CURVE_ELLIPSE) {
        const wsc_placement *at = &basis->conic.position;
        copy->conic =
            (wsc_conic){{projected(self, at->location),
                         {0, 0, vec3_dot(at->axis, self->to->z) > 0 ? 1 : -1},
                         vec3_unit(flattened(wsc_local_direction(self->to, at->ref_direction)))},
                        basis->conic.first,
                        basis->conic.second};
    } else {
        const size_t count = basis->spline.basis.point_count;
        copy->entity.id =
            wsc_model_id(self->model, WSC_ID_OUTLINE, (wsc_origin){.number = copy->entity.index});
        copy->spline = basis->spline;
        copy->spline.points = WSC_NEW_ARRAY(&self->model->arena, double, 3 * count);
        for (size_t i = 0; i < count; i++) {
            const double *xyz = basis->spline.points + 3 * i;
            const wsc_vec3 point = projected(self, (wsc_vec3){xyz[0], xyz[1], xyz[2]});
            copy->spline.points[3 * i] = point.x;
            copy->spline.points[3 * i + 1] = point.y;
        }
    }
    return trimmed(self, copy, segment, is_forward == segment->follows_edge_curve);
}

void rec_draw(const rec_body *body, rec_figure figure, const wsc_transform *from,
              const wsc_transform *to, wsc_component *component) {
    const drawing self = {body->model, from, to};
    REC_EACH_SEGMENT(segment, figure) {
        *WSC_APPEND(&body->model->arena, component->outline, component->outline_count) =
            (segment->type == REC_LINE  ? line_of
             : segment->type == REC_ARC ? arc_of
                                        : curve_of)(&self, segment);
    }
}
