#include "adaptor/features/recognition/edge_curve.h"

#include "adaptor/geometry/curve_fit.h"
#include "adaptor/geometry/curve_preparation.h"
#include "adaptor/measure/span.h"

enum {
    STEPS_A_QUARTER = 6,
    CURVE_POINTS = 33 /* more than a conic gets */
};

static const double no_length = WSC_LENGTH_RESOLUTION;
static const double as_good_as_simple = 2 * WSC_JOINT_GAP;

static rec_edge_curve *finished(rec_edge_curve *edge_curve) {
    edge_curve->box = wsc_no_box();
    for (size_t i = 0; i < edge_curve->count; i++) {
        const wsc_vec3 *at = &edge_curve->points[i];
        edge_curve->box = wsc_box_with(edge_curve->box, *at);
        edge_curve->length += i > 0 ? vec3_distance(at[-1], *at) : 0;
        /* One step sags a quarter as much as two; a third is safe. */
        if (i > 0 && i + 1 < edge_curve->count) {
            const double bulge = vec3_length(
                vec3_cross(vec3_subtract(*at, at[-1]), vec3_unit(vec3_subtract(at[1], at[-1]))));
            edge_curve->slack = fmax(edge_curve->slack, bulge / 3);
        }
    }
    edge_curve->box = wsc_box_widened(edge_curve->box, edge_curve->slack);
    return edge_curve->length > no_length && isfinite(edge_curve->length) ? edge_curve : NULL;
}

static rec_edge_curve *line_between(wsc_arena *arena, wsc_vec3 start, wsc_vec3 end) {
    rec_edge_curve *edge_curve = WSC_NEW(arena, rec_edge_curve);
    *edge_curve =
        (rec_edge_curve){.type = REC_LINE, .points = WSC_NEW_ARRAY(arena, wsc_vec3, 3), .count = 3};
    for (size_t i = 0; i < 3; i++) {
        edge_curve->points[i] = vec3_between(start, end, (double)i / 2);
    }
    return finished(edge_curve);
}

static rec_edge_curve *sampled(wsc_arena *arena, const wsc_brep_edge *edge, size_t count) {
    rec_edge_curve *edge_curve = WSC_NEW(arena, rec_edge_curve);
    *edge_curve = (rec_edge_curve){.type = REC_CURVE,
                                   .curved = edge,
                                   .points = WSC_NEW_ARRAY(arena, wsc_vec3, count),
                                   .count = count};
    for (size_t i = 0; i < count; i++) {
        edge_curve->points[i] =
            wsc_curve_point(edge->curve, wsc_edge_parameter(edge, (double)i / (double)(count - 1)));
    }
    return edge_curve;
}

static rec_edge_curve *conic_edge_curve(wsc_arena *arena, const wsc_brep_edge *edge) {
    const double sweep = fabs(edge->run.to - edge->run.from);
    const double sense = edge->run.to < edge->run.from ? -1 : 1;
    const wsc_vec3 x = edge->curve->conic.x;
    const wsc_vec3 y = edge->curve->conic.y;
    /* The rounding of a half or a whole turn must not change the count. */
    const size_t pairs = (size_t)(sweep / M_PI * STEPS_A_QUARTER + WSC_ANGLE_NEGLIGIBLE);
    rec_edge_curve *edge_curve = sampled(arena, edge, 3 + 2 * pairs);
    edge_curve->type =
        fabs(vec3_length(x) - vec3_length(y)) < as_good_as_simple ? REC_ARC : REC_CURVE;
    edge_curve->centre = edge->curve->conic.origin;
    edge_curve->u = vec3_combine(x, cos(edge->run.from), y, sin(edge->run.from));
    edge_curve->v = vec3_combine(x, -sense * sin(edge->run.from), y, sense * cos(edge->run.from));
    edge_curve->axis = vec3_scale(vec3_unit(vec3_cross(x, y)), sense);
    edge_curve->sweep = sweep;
    return finished(edge_curve);
}

/* Anticlockwise about the circle's axis. */
static rec_edge_curve *arc_between(wsc_arena *arena, wsc_conic circle, wsc_vec3 start,
                                   wsc_vec3 end) {
    wsc_curve *curve = WSC_NEW(arena, wsc_curve);
    *curve = (wsc_curve){.kind = WSC_CURVE_CIRCLE, .conic = circle};
    wsc_brep_edge *edge = WSC_NEW(arena, wsc_brep_edge);
    *edge = (wsc_brep_edge){.start = start, .end = end};
    wsc_find_edge_range(edge, wsc_prepare_curve(arena, curve), true);
    return edge->curve ? conic_edge_curve(arena, edge) : NULL;
}

static wsc_curve_fit fit_as(wsc_curve_kind kind, const rec_edge_curve *edge_curve) {
    wsc_sample samples[CURVE_POINTS];
    double parameters[CURVE_POINTS];
    for (size_t i = 0; i < edge_curve->count; i++) {
        samples[i] = (wsc_sample){.point = edge_curve->points[i]};
    }
    return wsc_fit_curve_of_kind(kind, (wsc_samples){samples, edge_curve->count}, false,
                                 parameters);
}

/* A line or an arc, if the curve is one. */
static rec_edge_curve *free_edge_curve(wsc_arena *arena, const wsc_brep_edge *edge) {
    rec_edge_curve *given = sampled(arena, edge, CURVE_POINTS);
    const wsc_vec3 start = given->points[0];
    const wsc_vec3 end = given->points[CURVE_POINTS - 1];
    if (fit_as(WSC_CURVE_LINE, given).deviation < as_good_as_simple) {
        return line_between(arena, start, end);
    }
    const wsc_curve_fit circle = fit_as(WSC_CURVE_CIRCLE, given);
    return circle.deviation < as_good_as_simple
               ? arc_between(arena, circle.conic, start,
                             vec3_distance(start, end) < REC_SAME ? start : end)
               : finished(given);
}

rec_edge_curve *rec_edge_curve_of(wsc_arena *arena, const wsc_brep_edge *edge) {
    if (!edge->curve) {
        return NULL;
    }
    const wsc_curve_kind kind = edge->curve->kind;
    rec_edge_curve *edge_curve = kind == WSC_CURVE_LINE
                                     ? line_between(arena, edge->start, edge->end)
                                 : kind <= WSC_CURVE_ELLIPSE ? conic_edge_curve(arena, edge)
                                                             : free_edge_curve(arena, edge);
    if (edge_curve) {
        edge_curve->edge = edge->source;
        edge_curve->is_exact = kind <= WSC_CURVE_ELLIPSE;
    }
    return edge_curve;
}

static void replace(rec_edge_curve *edge_curve, const rec_edge_curve *exact) {
    if (exact) {
        const wsc_edge *edge = edge_curve->edge;
        *edge_curve = *exact;
        edge_curve->edge = edge;
        edge_curve->is_exact = true;
    }
}

void rec_fit_line(wsc_arena *arena, rec_edge_curve *edge_curve, double tolerance) {
    const wsc_vec3 start = edge_curve->points[0];
    const wsc_vec3 end = edge_curve->points[edge_curve->count - 1];
    if (vec3_distance(start, end) >= edge_curve->length / 2 &&
        fit_as(WSC_CURVE_LINE, edge_curve).deviation <= tolerance) {
        replace(edge_curve, line_between(arena, start, end));
    }
}

void rec_fit_arc(wsc_arena *arena, rec_edge_curve *edge_curve, wsc_transform frame, double level,
                 double tolerance) {
    const wsc_vec3 start = edge_curve->points[0];
    const wsc_vec3 end = edge_curve->points[edge_curve->count - 1];
    const wsc_vec3 first = wsc_local_point(&frame, start);
    const double radius = hypot(first.x, first.y);
    for (const wsc_vec3 *at = edge_curve->points; at < edge_curve->points + edge_curve->count;
         at++) {
        const wsc_vec3 point = wsc_local_point(&frame, *at);
        if (hypot(hypot(point.x, point.y) - radius, point.z - first.z) > tolerance ||
            radius < tolerance) {
            return;
        }
    }
    const double way =
        vec3_cross(first, wsc_local_point(&frame, edge_curve->points[1])).z > 0 ? 1 : -1;
    const wsc_vec3 centre = vec3_along(frame.origin, frame.z, isnan(level) ? first.z : level);
    replace(edge_curve,
            arc_between(
                arena, (wsc_conic){{centre, vec3_scale(frame.z, way), frame.x}, radius, radius},
                start,
                vec3_distance(start, end) < fmin(tolerance, edge_curve->length / 2) ? start : end));
}

rec_curve_point rec_project_onto_edge(const rec_edge_curve *edge_curve, wsc_vec3 point) {
    if (edge_curve->type == REC_ARC) {
        const wsc_vec3 offset = vec3_subtract(point, edge_curve->centre);
        double angle =
            within_turn(atan2(vec3_dot(offset, edge_curve->v), vec3_dot(offset, edge_curve->u)));
        if (angle > edge_curve->sweep) {
            angle = angle > M_PI + edge_curve->sweep / 2 ? 0 : edge_curve->sweep;
        }
        const wsc_vec3 projection = vec3_add(
            edge_curve->centre, vec3_combine(edge_curve->u, cos(angle), edge_curve->v, sin(angle)));
        return (rec_curve_point){
            projection,
            vec3_unit(vec3_cross(edge_curve->axis, vec3_subtract(projection, edge_curve->centre)))};
    }
    rec_curve_point best = {edge_curve->points[0], {0, 0, 0}};
    double least = INFINITY;
    for (const wsc_vec3 *at = edge_curve->points; at + 1 < edge_curve->points + edge_curve->count;
         at++) {
        const wsc_vec3 step = vec3_subtract(at[1], *at);
        const wsc_vec3 projection = vec3_along(
            *at, step,
            fmin(1, fmax(0, vec3_dot(vec3_subtract(point, *at), step) / vec3_dot(step, step))));
        if (vec3_distance(projection, point) < least) {
            least = vec3_distance(projection, point);
            best = (rec_curve_point){projection, vec3_unit(step)};
        }
    }
    return best;
}

wsc_interval rec_edge_curve_span(const rec_edge_curve *edge_curve, wsc_vec3 direction,
                                 wsc_interval so_far) {
    const wsc_vec3 end = edge_curve->points[edge_curve->count - 1];
    so_far = wsc_interval_with(so_far, vec3_dot(edge_curve->points[0], direction));
    so_far = wsc_interval_with(so_far, vec3_dot(end, direction));
    return edge_curve->curved && rec_reaches_beyond(edge_curve->box, direction, so_far)
               ? wsc_span_between_ends(edge_curve->curved, direction, so_far)
               : so_far;
}
