/* What a lathe makes: grooves about any axis, and the outer rounds of a bar. */
#include "adaptor/features/recognition/meridian.h"
#include "adaptor/features/recognition/profiles.h"

enum {
    LONGEST_GROOVE = 16
};

/* Where a meridian is drawn: x along the axis, and y away from it. */
static wsc_transform plane_of(const wsc_transform *frame) {
    return frame_about(frame->origin, frame->y, frame->z);
}

static bool goes_on(const rec_side *rim) {
    if (!rim || !rec_is_free(rec_neighbour(rim))) {
        return false;
    }
    const rec_patch *next = rec_neighbour(rim);
    return rim->bend == REC_CONCAVE ||
           (rim->bend == REC_TANGENT && (next->is_hollow || next->kind < WSC_SURFACE_SPHERE));
}

/* From one convex edge to the next. Empty unless all of it is round. */
static rec_figure dip_around(rec_body *body, rec_patch *patch, const wsc_transform *frame) {
    for (int i = 0; i < LONGEST_GROOVE && goes_on(rec_rim(patch, frame, REC_BACK)); i++) {
        patch = rec_neighbour(rec_rim(patch, frame, REC_BACK));
    }
    rec_figure dip = {NULL, 0};
    for (rec_stroke stroke;
         dip.count < LONGEST_GROOVE && rec_meridian_of(body->graph, patch, frame, &stroke) &&
         (patch->kind == WSC_SURFACE_PLANE || rec_are_all_round(&patch, 1, frame));) {
        if (dip.count > 0) { /* a straight one knows its end exactly */
            rec_stroke *last = &dip.strokes[dip.count - 1];
            const bool is_exact =
                last->course == REC_LINE &&
                (last->wall->kind != WSC_SURFACE_PLANE || stroke.course == REC_ARC);
            last->end = stroke.start = is_exact ? last->end : stroke.start;
        }
        rec_add_stroke(body->scratch, &dip, stroke);
        if (!goes_on(rec_rim(patch, frame, REC_ONWARD))) {
            return dip;
        }
        patch = rec_neighbour(rec_rim(patch, frame, REC_ONWARD));
    }
    return (rec_figure){NULL, 0};
}

/* Zero unless both ends rise the same way. */
static vec opening_of(rec_figure dip, double margin) {
    static const vec ways[] = {{0, 1, 0}, {0, -1, 0}, {1, 0, 0}, {-1, 0, 0}};
    const rec_foot first = rec_stroke_at(dip.strokes, 0);
    const rec_foot last = rec_stroke_at(&dip.strokes[dip.count - 1], 1);
    const vec chord = minus(last.point, first.point);
    for (size_t i = 0; i < 4; i++) {
        /* In a face, anything else is a pocket with a boss. */
        const bool is_plausible = i < 2 || (fabs(chord.x) < margin &&
                                            fabs(chord.y) < 2 * fmin(first.point.y, last.point.y));
        if (is_plausible && dot(first.tangent, ways[i]) < -0.05 &&
            dot(last.tangent, ways[i]) > 0.05 && dot(left_of(chord), ways[i]) > 0) {
            return ways[i];
        }
    }
    return (vec){0, 0, 0};
}

/* Both ends are brought to one level, and joined there. */
static rec_figure closed_toward(wsc_arena *arena, rec_figure dip, vec up, bool to_lower_end) {
    rec_figure figure = {NULL, 0};
    REC_EACH_STROKE(stroke, dip) {
        rec_add_stroke(arena, &figure, *stroke);
    }
    if (!figure.strokes) {
        return figure;
    }
    rec_stroke *first = figure.strokes;
    rec_stroke *last = first + figure.count - 1;
    const double level = (to_lower_end ? fmin : fmax)(dot(first->start, up), dot(last->end, up));
    const vec across = left_of(up);
    if (first->course == REC_LINE && dot(first->start, up) > level && dot(first->end, up) < level) {
        rec_crossing(first->end, rec_stroke_at(first, 0).tangent, scaled(up, level), across,
                     &first->start);
    }
    if (last->course == REC_LINE && dot(last->end, up) > level && dot(last->start, up) < level) {
        rec_crossing(last->start, rec_stroke_at(last, 0).tangent, scaled(up, level), across,
                     &last->end);
    }
    const double top = fmax(dot(first->start, up), dot(last->end, up));
    const vec corners[] = {last->end, along(last->end, up, top - dot(last->end, up)),
                           along(first->start, up, top - dot(first->start, up)), first->start};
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

static rec_finding *add_trough(rec_body *body, const wsc_transform *frame,
                               const rec_trough *trough) {
    rec_finding *finding = rec_begin(body, WSC_KIND_REVOLVED_PROFILE, REC_STAGE_CUTS);
    wsc_component *own = &finding->feature->own;
    wsc_component *profile = rec_add(body, finding, WSC_ROLE_PROFILE, WSC_KIND_NONE);
    const wsc_transform plane = plane_of(frame);
    const bool is_radial = fabs(trough->x.y) < REC_PARALLEL;
    const double way = is_radial && trough->x.x < 0 ? -1 : 1;
    rec_place(body, own, along(frame->origin, frame->z, trough->origin.x), scaled(frame->z, way),
              frame->x);
    rec_set(body, own, "Radius", trough->origin.y);
    if (way < 0) {
        rec_set_vector(body, own, "RemovalDirection", scaled(frame->x, -1));
    }
    if (!is_radial) {
        rec_place(body, profile, wsc_transform_point(&plane, trough->origin), plane.z,
                  wsc_transform_direction(&plane, trough->x));
    }
    rec_describe_trough(body, trough, profile);
    return finding;
}

/* At a shoulder that is higher than it is wide, it is cut from the journal, which goes on over it.
 */
static bool is_relief(const rec_body *body, const wsc_transform *frame, rec_figure dip) {
    const rec_stroke *ends[] = {dip.strokes, &dip.strokes[dip.count - 1]};
    const vec chord = minus(ends[1]->end, ends[0]->start);
    const rec_side *rim =
        rec_rim(ends[chord.y < 0]->wall, frame, chord.y < 0 ? REC_ONWARD : REC_BACK);
    const rec_patch *journal = rim ? rec_neighbour(rim) : NULL;
    return journal && body->stock.radius > 0 && fabs(chord.y) > fabs(chord.x) &&
           ends[chord.y > 0]->wall->kind == WSC_SURFACE_PLANE &&
           journal->kind == WSC_SURFACE_CYLINDER &&
           rec_is_coaxial(journal, body->stock.frame.origin, body->stock.frame.z);
}

static void try_groove(rec_body *body, rec_patch *patch) {
    const wsc_transform frame = rec_frame(body, patch->origin, upward(patch->axis));
    const rec_figure dip = dip_around(body, patch, &frame);
    if (!dip.strokes) {
        return;
    }
    const vec up = opening_of(dip, body->graph->margin);
    if (norm(up) == 0) {
        return;
    }
    /* The bottom of a bore, or a shoulder that is not round, goes on past the groove. */
    const double ends[] = {dip.strokes->start.y, dip.strokes[dip.count - 1].end.y};
    const bool to_lower_end = up.y < 0 || fmax(ends[0], ends[1]) >= body->graph->size ||
                              (up.y > 0 && is_relief(body, &frame, dip));
    rec_trough trough;
    const rec_figure drawn = closed_toward(body->scratch, dip, up, to_lower_end);
    const bool is_named = rec_trough_of(body->scratch, dip, to_lower_end, &trough) &&
                          rec_figure_box(trough.figure).low.y > 0 &&
                          is_clear(body, &frame, trough.figure);
    if (rec_figure_box(drawn).low.y < REC_SAME || (!is_named && !is_clear(body, &frame, drawn))) {
        return;
    }
    rec_finding *finding =
        is_named ? add_trough(body, &frame, &trough) : add_drawn(body, &frame, drawn);
    finding->feature->form = WSC_FORM_GROOVE;
    for (size_t i = 0; i < dip.count; i++) {
        const double beyond = i == 0               ? ends[0] - ends[1]
                              : i + 1 == dip.count ? ends[1] - ends[0]
                                                   : 0;
        if (!to_lower_end || dip.count == 1 || beyond * up.y < body->graph->margin) {
            rec_claim(body, finding, dip.strokes[i].wall);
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
    REC_EACH_SIDE(side, round) {
        const rec_side *foot =
            side->bend == REC_TANGENT && rec_far_flank(side) ? rec_far_flank(side) : side;
        rec_patch *shoulder = rec_neighbour(foot);
        if (rec_is_closing(side) && rec_is_free(shoulder) && shoulder->kind == WSC_SURFACE_PLANE &&
            are_parallel(shoulder->axis, round->axis)) {
            rec_claim(body, finding, shoulder);
        }
    }
}

static void claim_relieved_shoulders(rec_body *body, rec_finding *finding, const rec_patch *round) {
    for (rec_sense sense = REC_ONWARD; sense <= REC_BACK; sense += 2) {
        const rec_side *rim = rec_rim(round, &body->stock.frame, sense);
        const rec_finding *groove = rim ? rec_neighbour(rim)->owner : NULL;
        for (int i = 0; groove && rim && rec_neighbour(rim)->owner == groove && i < LONGEST_GROOVE;
             i++) {
            rim = rec_rim(rec_neighbour(rim), &body->stock.frame, sense);
        }
        if (groove && rim && rec_is_closing(rim) && rec_is_free(rec_neighbour(rim)) &&
            rec_neighbour(rim)->kind == WSC_SURFACE_PLANE) {
            rec_claim(body, finding, rec_neighbour(rim));
        }
    }
}

/* A taper is placed at its wide end. */
static rec_finding *add_outer_round(rec_body *body, const rec_stroke *line) {
    const wsc_transform *frame = &body->stock.frame;
    const bool widens = line->end.y > line->start.y + REC_SAME;
    const vec wide = widens ? line->end : line->start;
    rec_finding *finding = rec_begin(body, WSC_KIND_OUTER_ROUND, REC_STAGE_CUTS);
    wsc_component *own = &finding->feature->own;
    rec_place(body, own, along(frame->origin, frame->z, wide.x), scaled(frame->z, widens ? -1 : 1),
              frame->x);
    rec_set(body, own, "Diameter", 2 * wide.y);
    rec_set(body, own, "Length", line->end.x - line->start.x);
    if (line->wall->kind == WSC_SURFACE_CONE) {
        rec_set(body, rec_add(body, finding, WSC_ROLE_TAPER, WSC_KIND_DIAMETER), "FinalDiameter",
                2 * (widens ? line->start.y : line->end.y));
    }
    return finding;
}

/* A groove is cut from the higher of the surfaces beside it, which therefore goes on over it. */
static wsc_span span_over_grooves(const rec_body *body, const rec_patch *round) {
    const wsc_transform *frame = &body->stock.frame;
    wsc_span span = rec_sharp_span(body->graph, round, frame, WSC_NO_SPAN);
    for (rec_sense sense = REC_ONWARD; round->kind == WSC_SURFACE_CYLINDER && sense <= REC_BACK;
         sense += 2) {
        const rec_side *rim = rec_rim(round, frame, sense);
        rim = rim && rec_far_flank(rim) ? rec_far_flank(rim) : rim;
        const rec_finding *groove = rim ? rec_neighbour(rim)->owner : NULL;
        wsc_span wider = span;
        bool is_higher = groove && groove->feature->form == WSC_FORM_GROOVE &&
                         wsc_is_kind(&groove->feature->own, WSC_KIND_REVOLVED_PROFILE);
        for (int i = 0;
             is_higher && rim && rec_neighbour(rim)->owner == groove && i < LONGEST_GROOVE; i++) {
            wider = rec_sharp_span(body->graph, rec_neighbour(rim), frame, wider);
            rim = rec_rim(rec_neighbour(rim), frame, sense);
            is_higher = rim && norm(rim->track->u) < round->radius + REC_SAME;
        }
        span = is_higher ? wider : span;
    }
    return span;
}

/* The pieces that keyways and cross holes leave of one surface go together. */
static rec_patches pieces_of(rec_body *body, rec_patch *first, wsc_span *span) {
    rec_patches pieces = {NULL, 0};
    rec_include(body->scratch, &pieces, first);
    *span = span_over_grooves(body, first);
    for (size_t before = 0; before < pieces.count;) {
        before = pieces.count;
        REC_EACH_PATCH(other, body->graph) {
            const wsc_span more = rec_is_free(other) && rec_are_one_sheet(first, other)
                                      ? span_over_grooves(body, other)
                                      : WSC_NO_SPAN;
            if (more.low < span->high && more.high > span->low) {
                rec_include(body->scratch, &pieces, other);
                *span = rec_span_with(rec_span_with(*span, more.low), more.high);
            }
        }
    }
    return pieces;
}

static void try_outer_round(rec_body *body, rec_patch *patch, rec_stroke stroke) {
    wsc_span span;
    const rec_patches pieces = pieces_of(body, patch, &span);
    if (stroke.course == REC_LINE) {
        const vec step =
            scaled(minus(stroke.end, stroke.start), 1 / (stroke.end.x - stroke.start.x));
        stroke.end = along(stroke.start, step, span.high - stroke.start.x);
        stroke.start = along(stroke.start, step, span.low - stroke.start.x);
        stroke.start.y = fmax(stroke.start.y, 0);
        stroke.end.y = fmax(stroke.end.y, 0);
    }
    const double outside = 1.25 * body->stock.radius; /* past the corners of a polygonal bar */
    const vec corners[] = {
        stroke.end, {stroke.end.x, outside, 0}, {stroke.start.x, outside, 0}, stroke.start};
    rec_figure ring = {NULL, 0};
    rec_add_stroke(body->scratch, &ring, stroke);
    for (size_t i = 0; i < 3; i++) {
        rec_add_line(body->scratch, &ring, corners[i], corners[i + 1]);
    }
    const rec_box box = rec_figure_box(ring);
    const bool hangs_over =
        box.low.x < stroke.start.x - REC_SAME || box.high.x > stroke.end.x + REC_SAME;
    if (!hangs_over && is_clear(body, &body->stock.frame, ring)) {
        const bool is_plain = stroke.course == REC_LINE;
        rec_finding *finding =
            is_plain ? add_outer_round(body, &stroke) : add_drawn(body, &body->stock.frame, ring);
        rec_claim_all(body, finding, pieces);
        for (size_t i = 0; i < pieces.count; i++) {
            claim_shoulders(body, finding, pieces.items[i]);
            claim_relieved_shoulders(body, finding, pieces.items[i]);
        }
    }
}

void rec_find_outer_rounds(rec_body *body) {
    REC_EACH_PATCH(patch, body->graph) {
        rec_stroke stroke;
        if (body->stock.radius > 0 && rec_is_free(patch) && !patch->is_blend &&
            !patch->is_chamfer && patch->kind != WSC_SURFACE_PLANE &&
            rec_meridian_of(body->graph, patch, &body->stock.frame, &stroke) &&
            stroke.end.x > stroke.start.x + REC_SAME) {
            try_outer_round(body, patch, stroke);
        }
    }
}
