/* What a lathe makes: grooves about any axis, and the outer rounds of a bar. */
#include "adaptor/features/recognition/meridian.h"
#include "adaptor/features/recognition/profiles.h"

enum {
    LONGEST_GROOVE = 16
};

/* Where a meridian is drawn: x along the axis, and y away from it. */
static wsc_transform plane_of(const wsc_transform *frame) {
    return wsc_frame_about(frame->origin, frame->y, frame->z);
}

static bool goes_on(const rec_coedge *boundary) {
    if (!boundary || !rec_is_free(rec_neighbour(boundary))) {
        return false;
    }
    const rec_patch *next = rec_neighbour(boundary);
    return boundary->convexity == REC_CONCAVE ||
           (boundary->convexity == REC_TANGENT &&
            (next->is_hollow || next->kind < WSC_SURFACE_SPHERE));
}

/* From one convex edge to the next. Empty unless every face of the recess goes around the axis. */
static rec_figure recess_around(rec_body *body, rec_patch *patch, const wsc_transform *frame) {
    for (int i = 0; i < LONGEST_GROOVE && goes_on(rec_boundary(patch, frame, REC_BACK)); i++) {
        patch = rec_neighbour(rec_boundary(patch, frame, REC_BACK));
    }
    rec_figure recess = {NULL, 0};
    for (rec_segment segment;
         recess.count < LONGEST_GROOVE && rec_meridian_of(body->graph, patch, frame, &segment) &&
         (patch->kind == WSC_SURFACE_PLANE || rec_are_all_round(&patch, 1, frame));) {
        if (recess.count > 0) { /* the end of a straight segment is exact */
            rec_segment *last = &recess.segments[recess.count - 1];
            const bool is_exact =
                last->type == REC_LINE &&
                (last->wall->kind != WSC_SURFACE_PLANE || segment.type == REC_ARC);
            last->end = segment.start = is_exact ? last->end : segment.start;
        }
        rec_add_segment(body->scratch, &recess, segment);
        if (!goes_on(rec_boundary(patch, frame, REC_ONWARD))) {
            return recess;
        }
        patch = rec_neighbour(rec_boundary(patch, frame, REC_ONWARD));
    }
    return (rec_figure){NULL, 0};
}

/* The direction that the recess opens toward. Zero unless both ends rise the same way. */
static wsc_vec3 opening_of(rec_figure recess, double margin) {
    static const wsc_vec3 ways[] = {{0, 1, 0}, {0, -1, 0}, {1, 0, 0}, {-1, 0, 0}};
    const rec_curve_point first = rec_segment_at(recess.segments, 0);
    const rec_curve_point last = rec_segment_at(&recess.segments[recess.count - 1], 1);
    const wsc_vec3 chord = vec3_subtract(last.point, first.point);
    for (size_t i = 0; i < 4; i++) {
        /* In a face, anything else is a pocket with a boss. */
        const bool is_plausible = i < 2 || (fabs(chord.x) < margin &&
                                            fabs(chord.y) < 2 * fmin(first.point.y, last.point.y));
        if (is_plausible && vec3_dot(first.tangent, ways[i]) < -0.05 &&
            vec3_dot(last.tangent, ways[i]) > 0.05 && vec3_dot(left_of(chord), ways[i]) > 0) {
            return ways[i];
        }
    }
    return (wsc_vec3){0, 0, 0};
}

/* Both ends are brought to one level, and joined there. */
static rec_figure closed_toward(wsc_arena *arena, rec_figure recess, wsc_vec3 up,
                                bool to_lower_end) {
    rec_figure figure = {NULL, 0};
    REC_EACH_SEGMENT(segment, recess) {
        rec_add_segment(arena, &figure, *segment);
    }
    if (!figure.segments) {
        return figure;
    }
    rec_segment *first = figure.segments;
    rec_segment *last = first + figure.count - 1;
    const double level =
        (to_lower_end ? fmin : fmax)(vec3_dot(first->start, up), vec3_dot(last->end, up));
    const wsc_vec3 across = left_of(up);
    if (first->type == REC_LINE && vec3_dot(first->start, up) > level &&
        vec3_dot(first->end, up) < level) {
        rec_crossing(first->end, rec_segment_at(first, 0).tangent, vec3_scale(up, level), across,
                     &first->start);
    }
    if (last->type == REC_LINE && vec3_dot(last->end, up) > level &&
        vec3_dot(last->start, up) < level) {
        rec_crossing(last->start, rec_segment_at(last, 0).tangent, vec3_scale(up, level), across,
                     &last->end);
    }
    const double top = fmax(vec3_dot(first->start, up), vec3_dot(last->end, up));
    const wsc_vec3 corners[] = {last->end, vec3_along(last->end, up, top - vec3_dot(last->end, up)),
                                vec3_along(first->start, up, top - vec3_dot(first->start, up)),
                                first->start};
    for (size_t i = 0; i < 3; i++) {
        rec_add_line(arena, &figure, corners[i], corners[i + 1]);
    }
    return figure;
}

static bool is_clear(const rec_body *body, const wsc_transform *frame, rec_figure figure) {
    return rec_is_clear(body->graph,
                        &(rec_volume){*frame, figure, .is_turned = true, REC_ALL_BOSSES});
}

static rec_finding *add_drawn(rec_body *body, const wsc_transform *frame, rec_figure figure) {
    rec_finding *finding = rec_begin(body, WSC_KIND_REVOLVED_PROFILE, REC_STAGE_CUTS);
    const wsc_transform plane = plane_of(frame);
    rec_place(body, &finding->feature->own, frame->origin, frame->z, frame->x);
    wsc_component *profile = rec_add(body, finding, WSC_ROLE_PROFILE, WSC_KIND_CLOSED_PATH);
    rec_place(body, profile, plane.origin, plane.z, plane.x);
    rec_draw(body, figure, &plane, &plane, profile);
    return finding;
}

static rec_finding *add_named_groove(rec_body *body, const wsc_transform *frame,
                                     const rec_open_profile *open_profile) {
    rec_finding *finding = rec_begin(body, WSC_KIND_REVOLVED_PROFILE, REC_STAGE_CUTS);
    wsc_component *own = &finding->feature->own;
    wsc_component *profile = rec_add(body, finding, WSC_ROLE_PROFILE, WSC_KIND_NONE);
    const wsc_transform plane = plane_of(frame);
    const bool is_radial = fabs(open_profile->x.y) < REC_PARALLEL;
    const double way = is_radial && open_profile->x.x < 0 ? -1 : 1;
    rec_place(body, own, vec3_along(frame->origin, frame->z, open_profile->origin.x),
              vec3_scale(frame->z, way), frame->x);
    rec_set(body, own, "Radius", open_profile->origin.y);
    if (way < 0) {
        rec_set_vector(body, own, "RemovalDirection", vec3_scale(frame->x, -1));
    }
    if (!is_radial) {
        rec_place(body, profile, wsc_transform_point(&plane, open_profile->origin), plane.z,
                  wsc_transform_direction(&plane, open_profile->x));
    }
    rec_describe_open_profile(body, open_profile, profile);
    return finding;
}

/* A groove at a shoulder that is higher than the groove is wide is a relief, cut from the journal.
 */
static bool is_relief(const rec_body *body, const wsc_transform *frame, rec_figure recess) {
    const rec_segment *ends[] = {recess.segments, &recess.segments[recess.count - 1]};
    const wsc_vec3 chord = vec3_subtract(ends[1]->end, ends[0]->start);
    const rec_coedge *boundary =
        rec_boundary(ends[chord.y < 0]->wall, frame, chord.y < 0 ? REC_ONWARD : REC_BACK);
    const rec_patch *journal = boundary ? rec_neighbour(boundary) : NULL;
    return journal && body->stock.radius > 0 && fabs(chord.y) > fabs(chord.x) &&
           ends[chord.y > 0]->wall->kind == WSC_SURFACE_PLANE &&
           journal->kind == WSC_SURFACE_CYLINDER &&
           rec_is_coaxial(journal, body->stock.frame.origin, body->stock.frame.z);
}

static void try_groove(rec_body *body, rec_patch *patch) {
    const wsc_transform frame = rec_frame(body, patch->origin, upward(patch->axis));
    const rec_figure recess = recess_around(body, patch, &frame);
    if (!recess.segments) {
        return;
    }
    const wsc_vec3 up = opening_of(recess, body->graph->margin);
    if (vec3_length(up) == 0) {
        return;
    }
    /* The bottom of a bore, or a shoulder that is not round, goes on past the groove. */
    const double ends[] = {recess.segments->start.y, recess.segments[recess.count - 1].end.y};
    const bool to_lower_end = up.y < 0 || fmax(ends[0], ends[1]) >= body->graph->size ||
                              (up.y > 0 && is_relief(body, &frame, recess));
    rec_open_profile open_profile;
    const rec_figure drawn = closed_toward(body->scratch, recess, up, to_lower_end);
    const bool is_named = rec_open_profile_of(body->scratch, recess, to_lower_end, &open_profile) &&
                          rec_figure_box(open_profile.figure).low.y > 0 &&
                          is_clear(body, &frame, open_profile.figure);
    if (rec_figure_box(drawn).low.y < REC_SAME || (!is_named && !is_clear(body, &frame, drawn))) {
        return;
    }
    rec_finding *finding =
        is_named ? add_named_groove(body, &frame, &open_profile) : add_drawn(body, &frame, drawn);
    finding->feature->form = WSC_FORM_GROOVE;
    for (size_t i = 0; i < recess.count; i++) {
        const double beyond = i == 0                  ? ends[0] - ends[1]
                              : i + 1 == recess.count ? ends[1] - ends[0]
                                                      : 0;
        if (!to_lower_end || recess.count == 1 || beyond * up.y < body->graph->margin) {
            rec_claim(body, finding, recess.segments[i].wall);
        }
    }
}

void rec_find_grooves(rec_body *body) {
    REC_EACH_PATCH(patch, body->graph) {
        if (rec_is_free(patch) && patch->kind != WSC_SURFACE_PLANE &&
            patch->kind != WSC_SURFACE_SPHERE && patch->kind != WSC_SURFACE_SPLINE) {
            try_groove(body, patch);
        }
    }
}

static void claim_shoulders(rec_body *body, rec_finding *finding, const rec_patch *round) {
    REC_EACH_COEDGE(coedge, round) {
        const rec_coedge *foot = coedge->convexity == REC_TANGENT && rec_far_flank(coedge)
                                     ? rec_far_flank(coedge)
                                     : coedge;
        rec_patch *shoulder = rec_neighbour(foot);
        if (rec_is_closing(coedge) && rec_is_free(shoulder) &&
            shoulder->kind == WSC_SURFACE_PLANE && are_parallel(shoulder->axis, round->axis)) {
            rec_claim(body, finding, shoulder);
        }
    }
}

static void claim_relieved_shoulders(rec_body *body, rec_finding *finding, const rec_patch *round) {
    for (rec_sense sense = REC_ONWARD; sense <= REC_BACK; sense += 2) {
        const rec_coedge *boundary = rec_boundary(round, &body->stock.frame, sense);
        const rec_finding *groove = boundary ? rec_neighbour(boundary)->owner : NULL;
        for (int i = 0;
             groove && boundary && rec_neighbour(boundary)->owner == groove && i < LONGEST_GROOVE;
             i++) {
            boundary = rec_boundary(rec_neighbour(boundary), &body->stock.frame, sense);
        }
        if (groove && boundary && rec_is_closing(boundary) &&
            rec_is_free(rec_neighbour(boundary)) &&
            rec_neighbour(boundary)->kind == WSC_SURFACE_PLANE) {
            rec_claim(body, finding, rec_neighbour(boundary));
        }
    }
}

/* A taper is placed at its wide end. */
static rec_finding *add_outer_round(rec_body *body, const rec_segment *line) {
    const wsc_transform *frame = &body->stock.frame;
    const bool widens = line->end.y > line->start.y + REC_SAME;
    const wsc_vec3 wide = widens ? line->end : line->start;
    rec_finding *finding = rec_begin(body, WSC_KIND_OUTER_ROUND, REC_STAGE_CUTS);
    wsc_component *own = &finding->feature->own;
    rec_place(body, own, vec3_along(frame->origin, frame->z, wide.x),
              vec3_scale(frame->z, widens ? -1 : 1), frame->x);
    rec_set(body, own, "Diameter", 2 * wide.y);
    rec_set(body, own, "Length", line->end.x - line->start.x);
    if (line->wall->kind == WSC_SURFACE_CONE) {
        rec_set(body, rec_add(body, finding, WSC_ROLE_TAPER, WSC_KIND_DIAMETER), "FinalDiameter",
                2 * (widens ? line->start.y : line->end.y));
    }
    return finding;
}

/* A groove is cut from the higher of the surfaces beside it, which therefore goes on over it. */
static wsc_interval span_over_grooves(const rec_body *body, const rec_patch *round) {
    const wsc_transform *frame = &body->stock.frame;
    wsc_interval span = rec_sharp_span(body->graph, round, frame, wsc_no_interval());
    for (rec_sense sense = REC_ONWARD; round->kind == WSC_SURFACE_CYLINDER && sense <= REC_BACK;
         sense += 2) {
        const rec_coedge *boundary = rec_boundary(round, frame, sense);
        boundary = boundary && rec_far_flank(boundary) ? rec_far_flank(boundary) : boundary;
        const rec_finding *groove = boundary ? rec_neighbour(boundary)->owner : NULL;
        wsc_interval wider = span;
        bool is_higher = groove && groove->feature->form == WSC_FORM_GROOVE &&
                         wsc_is_kind(&groove->feature->own, WSC_KIND_REVOLVED_PROFILE);
        for (int i = 0; is_higher && boundary && rec_neighbour(boundary)->owner == groove &&
                        i < LONGEST_GROOVE;
             i++) {
            wider = rec_sharp_span(body->graph, rec_neighbour(boundary), frame, wider);
            boundary = rec_boundary(rec_neighbour(boundary), frame, sense);
            is_higher = boundary && vec3_length(boundary->edge_curve->u) < round->radius + REC_SAME;
        }
        span = is_higher ? wider : span;
    }
    return span;
}

/* The pieces that keyways and cross holes leave of one surface go together. */
static rec_patches pieces_of(rec_body *body, rec_patch *first, wsc_interval *span) {
    rec_patches pieces = {NULL, 0};
    rec_include(body->scratch, &pieces, first);
    *span = span_over_grooves(body, first);
    for (size_t before = 0; before < pieces.count;) {
        before = pieces.count;
        REC_EACH_PATCH(other, body->graph) {
            const wsc_interval more = rec_is_free(other) && rec_are_on_one_surface(first, other)
                                          ? span_over_grooves(body, other)
                                          : wsc_no_interval();
            if (more.low < span->high && more.high > span->low) {
                rec_include(body->scratch, &pieces, other);
                *span = wsc_interval_with(wsc_interval_with(*span, more.low), more.high);
            }
        }
    }
    return pieces;
}

static void try_outer_round(rec_body *body, rec_patch *patch, rec_segment segment) {
    wsc_interval span;
    const rec_patches pieces = pieces_of(body, patch, &span);
    if (segment.type == REC_LINE) {
        const wsc_vec3 step = vec3_scale(vec3_subtract(segment.end, segment.start),
                                         1 / (segment.end.x - segment.start.x));
        segment.end = vec3_along(segment.start, step, span.high - segment.start.x);
        segment.start = vec3_along(segment.start, step, span.low - segment.start.x);
        segment.start.y = fmax(segment.start.y, 0);
        segment.end.y = fmax(segment.end.y, 0);
    }
    const double outside = 1.25 * body->stock.radius; /* past the corners of a polygonal bar */
    const wsc_vec3 corners[] = {
        segment.end, {segment.end.x, outside, 0}, {segment.start.x, outside, 0}, segment.start};
    rec_figure ring = {NULL, 0};
    rec_add_segment(body->scratch, &ring, segment);
    for (size_t i = 0; i < 3; i++) {
        rec_add_line(body->scratch, &ring, corners[i], corners[i + 1]);
    }
    const wsc_box box = rec_figure_box(ring);
    const bool hangs_over =
        box.low.x < segment.start.x - REC_SAME || box.high.x > segment.end.x + REC_SAME;
    if (!hangs_over && is_clear(body, &body->stock.frame, ring)) {
        const bool is_plain = segment.type == REC_LINE;
        rec_finding *finding =
            is_plain ? add_outer_round(body, &segment) : add_drawn(body, &body->stock.frame, ring);
        rec_claim_all(body, finding, pieces);
        for (size_t i = 0; i < pieces.count; i++) {
            claim_shoulders(body, finding, pieces.items[i]);
            claim_relieved_shoulders(body, finding, pieces.items[i]);
        }
    }
}

void rec_find_outer_rounds(rec_body *body) {
    REC_EACH_PATCH(patch, body->graph) {
        rec_segment segment;
        if (body->stock.radius > 0 && rec_is_free(patch) && !patch->is_blend &&
            !patch->is_chamfer && patch->kind != WSC_SURFACE_PLANE &&
            rec_meridian_of(body->graph, patch, &body->stock.frame, &segment) &&
            segment.end.x > segment.start.x + REC_SAME) {
            try_outer_round(body, patch, segment);
        }
    }
}
