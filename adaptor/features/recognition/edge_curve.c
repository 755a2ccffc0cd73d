#include "adaptor/features/recognition/edge_curve.h"

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/fit/freeform.h"

enum {
    STEPS_A_QUARTER = 6,
    CURVE_POINTS = 33
};

static const double no_length = WSC_LENGTH_RESOLUTION;
static const double as_good_as_simple = 2 * WSC_JOINT_GAP;

static vec conic_at(const rec_track *track, double angle) {
    return along(along(track->centre, track->u, cos(angle)), track->v, sin(angle));
}

static rec_track *finished(rec_track *track) {
    track->box = REC_NO_BOX;
    for (size_t i = 0; i < track->count; i++) {
        const vec *at = &track->points[i];
        track->box = rec_box_with(track->box, *at);
        track->length += i > 0 ? apart(at[-1], *at) : 0;
        if (i > 0 &&
            i + 1 < track->count) { /* a quarter of that over two steps, and some to spare */
            const double bulge = norm(cross(minus(*at, at[-1]), unit(minus(at[1], at[-1]))));
            track->slack = fmax(track->slack, bulge / 3);
        }
    }
    track->box = rec_box_widened(track->box, track->slack);
    return track->length > no_length && isfinite(track->length) ? track : NULL;
}

rec_track *rec_track_between(wsc_arena *arena, vec start, vec end) {
    rec_track *track = WSC_NEW(arena, rec_track);
    *track = (rec_track){.course = REC_LINE, .points = WSC_NEW_ARRAY(arena, vec, 3), .count = 3};
    for (size_t i = 0; i < 3; i++) {
        track->points[i] = wsc_vec3_between(start, end, (double)i / 2);
    }
    return finished(track);
}

/* About the frame's z, with its semi-axes along x and y. */
static rec_track *conic_track(wsc_arena *arena, wsc_transform frame, double a, double b, vec start,
                              vec end) {
    const vec from = local_point(&frame, start);
    const vec to = local_point(&frame, end);
    const double first = atan2(from.y / b, from.x / a);
    const double sweep = apart(start, end) < 10 * no_length
                             ? 2 * M_PI
                             : within_turn(atan2(to.y / b, to.x / a) - first);
    if (!isfinite(sweep)) {
        return NULL;
    }
    rec_track *track = WSC_NEW(arena, rec_track);
    *track =
        (rec_track){.course = fabs(a - b) < as_good_as_simple ? REC_ARC : REC_CURVE,
                    .count = 3 + 2 * (size_t)(sweep / M_PI * STEPS_A_QUARTER),
                    .centre = frame.origin,
                    .u = plus(scaled(frame.x, a * cos(first)), scaled(frame.y, b * sin(first))),
                    .v = plus(scaled(frame.x, -a * sin(first)), scaled(frame.y, b * cos(first))),
                    .axis = frame.z,
                    .sweep = sweep};
    track->points = WSC_NEW_ARRAY(arena, vec, track->count);
    for (size_t i = 0; i < track->count; i++) {
        track->points[i] = conic_at(track, sweep * (double)i / (double)(track->count - 1));
    }
    return finished(track);
}

/* A line or an arc, if the points keep to one. */
static rec_track *simple_track(wsc_arena *arena, const vec *points) {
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
    return is_line ? rec_track_between(arena, start, end)
           : is_arc
               ? conic_track(arena, frame_about(centre, unit(normal), unit(minus(start, centre))),
                             radius, radius, start, apart(start, end) < REC_SAME ? start : end)
               : NULL;
}

static rec_track *free_track(wsc_arena *arena, const wsc_edge *edge) {
    vec *points = WSC_NEW_ARRAY(arena, vec, CURVE_POINTS);
    if (!wsc_trace_edge(edge, points, CURVE_POINTS)) {
        return NULL;
    }
    rec_track *track = simple_track(arena, points);
    if (!track) {
        track = WSC_NEW(arena, rec_track);
        *track = (rec_track){.course = REC_CURVE, .points = points, .count = CURVE_POINTS};
        track = finished(track);
    }
    return track;
}

rec_track *rec_track_of(wsc_arena *arena, const wsc_edge *edge) {
    const wsc_curve *curve = edge->curve;
    bool forward = edge->same_sense;
    for (; curve && curve->kind == WSC_CURVE_TRIMMED; curve = curve->trimmed.basis) {
        forward = forward == curve->trimmed.sense_agreement;
    }
    rec_track *track = NULL;
    if (!curve || curve->kind == WSC_CURVE_LINE) {
        track = rec_track_between(arena, edge->start->point, edge->end->point);
    } else if (curve->kind == WSC_CURVE_CIRCLE || curve->kind == WSC_CURVE_ELLIPSE) {
        const wsc_conic *conic = &curve->conic;
        const wsc_placement *at = &conic->position;
        track = conic_track(
            arena, frame_about(at->location, scaled(at->axis, forward ? 1 : -1), at->ref_direction),
            conic->first, curve->kind == WSC_CURVE_CIRCLE ? conic->first : conic->second,
            edge->start->point, edge->end->point);
    } else {
        track = free_track(arena, edge);
    }
    if (track) {
        track->edge = edge;
        track->is_exact = !curve || curve->kind <= WSC_CURVE_ELLIPSE;
    }
    return track;
}

static void replace(rec_track *track, const rec_track *exact) {
    if (exact) {
        const wsc_edge *edge = track->edge;
        *track = *exact;
        track->edge = edge;
        track->is_exact = true;
    }
}

void rec_straighten(wsc_arena *arena, rec_track *track, double tolerance) {
    const vec start = track->points[0];
    const vec end = track->points[track->count - 1];
    for (const vec *at = track->points; at < track->points + track->count; at++) {
        if (apart(start, end) < track->length / 2 ||
            norm(cross(minus(*at, start), unit(minus(end, start)))) > tolerance) {
            return;
        }
    }
    replace(track, rec_track_between(arena, start, end));
}

void rec_round_off(wsc_arena *arena, rec_track *track, wsc_transform frame, double level,
                   double tolerance) {
    const vec start = track->points[0];
    const vec end = track->points[track->count - 1];
    const vec first = local_point(&frame, start);
    const double radius = hypot(first.x, first.y);
    for (const vec *at = track->points; at < track->points + track->count; at++) {
        const vec point = local_point(&frame, *at);
        if (hypot(hypot(point.x, point.y) - radius, point.z - first.z) > tolerance ||
            radius < tolerance) {
            return;
        }
    }
    const double way = cross(first, local_point(&frame, track->points[1])).z > 0 ? 1 : -1;
    const vec centre = along(frame.origin, frame.z, isnan(level) ? first.z : level);
    replace(track,
            conic_track(arena, frame_about(centre, scaled(frame.z, way), frame.x), radius, radius,
                        start,
                        apart(start, end) < fmin(tolerance, track->length / 2) ? start : end));
}

rec_foot rec_track_nearest(const rec_track *track, vec point) {
    if (track->course == REC_ARC) {
        const vec offset = minus(point, track->centre);
        double angle = within_turn(atan2(dot(offset, track->v), dot(offset, track->u)));
        if (angle > track->sweep) {
            angle = angle > M_PI + track->sweep / 2 ? 0 : track->sweep;
        }
        const vec foot = conic_at(track, angle);
        return (rec_foot){foot, unit(cross(track->axis, minus(foot, track->centre)))};
    }
    rec_foot best = {track->points[0], {0, 0, 0}};
    double least = INFINITY;
    for (const vec *at = track->points; at + 1 < track->points + track->count; at++) {
        const vec step = minus(at[1], *at);
        const vec foot =
            along(*at, step, fmin(1, fmax(0, dot(minus(point, *at), step) / dot(step, step))));
        if (apart(foot, point) < least) {
            least = apart(foot, point);
            best = (rec_foot){foot, unit(step)};
        }
    }
    return best;
}

wsc_span rec_track_span(const rec_track *track, vec direction, wsc_span so_far) {
    const vec *last = &track->points[track->count - 1];
    so_far = rec_span_with(rec_span_with(so_far, dot(track->points[0], direction)),
                           dot(*last, direction));
    for (int i = 0; track->sweep > 0 && i < 2; i++) {
        const double angle =
            within_turn(atan2(dot(track->v, direction), dot(track->u, direction)) + i * M_PI);
        so_far = angle < track->sweep
                     ? rec_span_with(so_far, dot(conic_at(track, angle), direction))
                     : so_far;
    }
    for (const vec *at = track->points + 1;
         track->course == REC_CURVE && track->sweep == 0 && at < last; at++) {
        const double rise = dot(minus(*at, at[-1]), direction);
        const double fall = dot(minus(*at, at[1]), direction);
        /* At a turn, the top of the parabola through the three. */
        const double beyond =
            rise * fall > 0 ? (rise - fall) * (rise - fall) / (8 * (rise + fall)) : 0;
        so_far = rec_span_with(so_far, dot(*at, direction) + beyond);
    }
    return so_far;
}
