#include "adaptor/features/recognition/edge_curve.h"

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/fit/freeform.h"

enum {
    STEPS_A_QUARTER = 6,
    CURVE_POINTS = 33
};

static const double no_length = WSC_LENGTH_RESOLUTION;
static const double as_good_as_simple = 2 * WSC_JOINT_GAP;

static vec conic_at(const rec_edge_curve *edge_curve, double angle) {
    return along(along(edge_curve->centre, edge_curve->u, cos(angle)), edge_curve->v, sin(angle));
}

static rec_edge_curve *finished(rec_edge_curve *edge_curve) {
    edge_curve->box = REC_NO_BOX;
    for (size_t i = 0; i < edge_curve->count; i++) {
        const vec *at = &edge_curve->points[i];
        edge_curve->box = rec_box_with(edge_curve->box, *at);
        edge_curve->length += i > 0 ? apart(at[-1], *at) : 0;
        if (i > 0 &&
            i + 1 <
                edge_curve->count) { /* one step sags a quarter as much as two; a third is safe */
            const double bulge = norm(cross(minus(*at, at[-1]), unit(minus(at[1], at[-1]))));
            edge_curve->slack = fmax(edge_curve->slack, bulge / 3);
        }
    }
    edge_curve->box = rec_box_widened(edge_curve->box, edge_curve->slack);
    return edge_curve->length > no_length && isfinite(edge_curve->length) ? edge_curve : NULL;
}

rec_edge_curve *rec_edge_curve_between(wsc_arena *arena, vec start, vec end) {
    rec_edge_curve *edge_curve = WSC_NEW(arena, rec_edge_curve);
    *edge_curve =
        (rec_edge_curve){.type = REC_LINE, .points = WSC_NEW_ARRAY(arena, vec, 3), .count = 3};
    for (size_t i = 0; i < 3; i++) {
        edge_curve->points[i] = vec3_between(start, end, (double)i / 2);
    }
    return finished(edge_curve);
}

/* About the frame's z, with its semi-axes along x and y. */
static rec_edge_curve *conic_edge_curve(wsc_arena *arena, wsc_transform frame, double a, double b,
                                        vec start, vec end) {
    const vec from = local_point(&frame, start);
    const vec to = local_point(&frame, end);
    const double first = atan2(from.y / b, from.x / a);
    const double sweep = apart(start, end) < 10 * no_length
                             ? 2 * M_PI
                             : within_turn(atan2(to.y / b, to.x / a) - first);
    if (!isfinite(sweep)) {
        return NULL;
    }
    rec_edge_curve *edge_curve = WSC_NEW(arena, rec_edge_curve);
    *edge_curve = (rec_edge_curve){
        .type = fabs(a - b) < as_good_as_simple ? REC_ARC : REC_CURVE,
        .count = 3 + 2 * (size_t)(sweep / M_PI * STEPS_A_QUARTER),
        .centre = frame.origin,
        .u = plus(scaled(frame.x, a * cos(first)), scaled(frame.y, b * sin(first))),
        .v = plus(scaled(frame.x, -a * sin(first)), scaled(frame.y, b * cos(first))),
        .axis = frame.z,
        .sweep = sweep};
    edge_curve->points = WSC_NEW_ARRAY(arena, vec, edge_curve->count);
    for (size_t i = 0; i < edge_curve->count; i++) {
        edge_curve->points[i] =
            conic_at(edge_curve, sweep * (double)i / (double)(edge_curve->count - 1));
    }
    return finished(edge_curve);
}

/* A line or an arc, if the points lie on one; else NULL. */
static rec_edge_curve *simple_edge_curve(wsc_arena *arena, const vec *points) {
    const vec start = points[0];
    const vec end = points[CURVE_POINTS - 1];
    const vec a = minus(points[CURVE_POINTS / 3], start);
    const vec b = minus(points[2 * CURVE_POINTS / 3], start);
    const vec normal = cross(a, b);
    const vec centre =
        along(start, cross(minus(scaled(b, dot(a, a)), scaled(a, dot(b, b))), normal),
              0.5 / dot(normal, normal));
    const double radius = apart(centre, start);
    bool is_line = apart(start, end) > no_length;
    bool is_arc = true;
    for (const vec *at = points; at < points + CURVE_POINTS; at++) {
        is_line &= norm(cross(minus(*at, start), unit(minus(end, start)))) < as_good_as_simple;
        is_arc &= hypot(apart(*at, centre) - radius, dot(minus(*at, start), unit(normal))) <
                  as_good_as_simple;
    }
    return is_line ? rec_edge_curve_between(arena, start, end)
           : is_arc
               ? conic_edge_curve(arena,
                                  frame_about(centre, unit(normal), unit(minus(start, centre))),
                                  radius, radius, start, apart(start, end) < REC_SAME ? start : end)
               : NULL;
}

static rec_edge_curve *free_edge_curve(wsc_arena *arena, const wsc_edge *edge) {
    vec *points = WSC_NEW_ARRAY(arena, vec, CURVE_POINTS);
    if (!wsc_trace_edge(edge, points, CURVE_POINTS)) {
        return NULL;
    }
    rec_edge_curve *edge_curve = simple_edge_curve(arena, points);
    if (!edge_curve) {
        edge_curve = WSC_NEW(arena, rec_edge_curve);
        *edge_curve = (rec_edge_curve){.type = REC_CURVE, .points = points, .count = CURVE_POINTS};
        edge_curve = finished(edge_curve);
    }
    return edge_curve;
}

rec_edge_curve *rec_edge_curve_of(wsc_arena *arena, const wsc_edge *edge) {
    const wsc_curve *curve = edge->curve;
    bool forward = edge->same_sense;
    for (; curve && curve->kind == WSC_CURVE_TRIMMED; curve = curve->trimmed.basis) {
        forward = forward == curve->trimmed.sense_agreement;
    }
    rec_edge_curve *edge_curve = NULL;
    if (!curve || curve->kind == WSC_CURVE_LINE) {
        edge_curve = rec_edge_curve_between(arena, edge->start->point, edge->end->point);
    } else if (curve->kind == WSC_CURVE_CIRCLE || curve->kind == WSC_CURVE_ELLIPSE) {
        const wsc_conic *conic = &curve->conic;
        const wsc_placement *at = &conic->position;
        edge_curve = conic_edge_curve(
            arena, frame_about(at->location, scaled(at->axis, forward ? 1 : -1), at->ref_direction),
            conic->first, curve->kind == WSC_CURVE_CIRCLE ? conic->first : conic->second,
            edge->start->point, edge->end->point);
    } else {
        edge_curve = free_edge_curve(arena, edge);
    }
    if (edge_curve) {
        edge_curve->edge = edge;
        edge_curve->is_exact = !curve || curve->kind <= WSC_CURVE_ELLIPSE;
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
    const vec start = edge_curve->points[0];
    const vec end = edge_curve->points[edge_curve->count - 1];
    for (const vec *at = edge_curve->points; at < edge_curve->points + edge_curve->count; at++) {
        if (apart(start, end) < edge_curve->length / 2 ||
            norm(cross(minus(*at, start), unit(minus(end, start)))) > tolerance) {
            return;
        }
    }
    replace(edge_curve, rec_edge_curve_between(arena, start, end));
}

void rec_fit_arc(wsc_arena *arena, rec_edge_curve *edge_curve, wsc_transform frame, double level,
                 double tolerance) {
    const vec start = edge_curve->points[0];
    const vec end = edge_curve->points[edge_curve->count - 1];
    const vec first = local_point(&frame, start);
    const double radius = hypot(first.x, first.y);
    for (const vec *at = edge_curve->points; at < edge_curve->points + edge_curve->count; at++) {
        const vec point = local_point(&frame, *at);
        if (hypot(hypot(point.x, point.y) - radius, point.z - first.z) > tolerance ||
            radius < tolerance) {
            return;
        }
    }
    const double way = cross(first, local_point(&frame, edge_curve->points[1])).z > 0 ? 1 : -1;
    const vec centre = along(frame.origin, frame.z, isnan(level) ? first.z : level);
    replace(edge_curve,
            conic_edge_curve(
                arena, frame_about(centre, scaled(frame.z, way), frame.x), radius, radius, start,
                apart(start, end) < fmin(tolerance, edge_curve->length / 2) ? start : end));
}

rec_curve_point rec_project_onto_edge(const rec_edge_curve *edge_curve, vec point) {
    if (edge_curve->type == REC_ARC) {
        const vec offset = minus(point, edge_curve->centre);
        double angle = within_turn(atan2(dot(offset, edge_curve->v), dot(offset, edge_curve->u)));
        if (angle > edge_curve->sweep) {
            angle = angle > M_PI + edge_curve->sweep / 2 ? 0 : edge_curve->sweep;
        }
        const vec projection = conic_at(edge_curve, angle);
        return (rec_curve_point){
            projection, unit(cross(edge_curve->axis, minus(projection, edge_curve->centre)))};
    }
    rec_curve_point best = {edge_curve->points[0], {0, 0, 0}};
    double least = INFINITY;
    for (const vec *at = edge_curve->points; at + 1 < edge_curve->points + edge_curve->count;
         at++) {
        const vec step = minus(at[1], *at);
        const vec projection =
            along(*at, step, fmin(1, fmax(0, dot(minus(point, *at), step) / dot(step, step))));
        if (apart(projection, point) < least) {
            least = apart(projection, point);
            best = (rec_curve_point){projection, unit(step)};
        }
    }
    return best;
}

wsc_span rec_edge_curve_span(const rec_edge_curve *edge_curve, vec direction, wsc_span so_far) {
    const vec *last = &edge_curve->points[edge_curve->count - 1];
    so_far = rec_span_with(rec_span_with(so_far, dot(edge_curve->points[0], direction)),
                           dot(*last, direction));
    for (int i = 0; edge_curve->sweep > 0 && i < 2; i++) {
        const double angle = within_turn(
            atan2(dot(edge_curve->v, direction), dot(edge_curve->u, direction)) + i * M_PI);
        so_far = angle < edge_curve->sweep
                     ? rec_span_with(so_far, dot(conic_at(edge_curve, angle), direction))
                     : so_far;
    }
    for (const vec *at = edge_curve->points + 1;
         edge_curve->type == REC_CURVE && edge_curve->sweep == 0 && at < last; at++) {
        const double rise = dot(minus(*at, at[-1]), direction);
        const double fall = dot(minus(*at, at[1]), direction);
        /* At an extremum, take the apex of the parabola through the three points. */
        const double beyond =
            rise * fall > 0 ? (rise - fall) * (rise - fall) / (8 * (rise + fall)) : 0;
        so_far = rec_span_with(so_far, dot(*at, direction) + beyond);
    }
    return so_far;
}
