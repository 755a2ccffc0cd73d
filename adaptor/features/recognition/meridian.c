#include "adaptor/features/recognition/meridian.h"

#include "adaptor/geometry/tolerance.h"

enum {
    MOST_SIDES = 64 /* a plane with more is no flank of anything turned */
};

rec_sense rec_sense_of(const rec_side *side, const wsc_transform *frame) {
    const rec_track *track = side->track;
    if (track->course != REC_ARC || norm(cross(track->axis, frame->z)) > 10 * REC_PARALLEL ||
        norm(flattened(local_point(frame, track->centre))) > 10 * REC_SAME) {
        return REC_NO_RIM;
    }
    return (dot(track->axis, frame->z) > 0) == side->is_forward ? REC_BACK : REC_ONWARD;
}

bool rec_is_closing(const rec_side *side) {
    const rec_patch *other = rec_neighbour(side);
    return side->bend == REC_CONCAVE ||
           (side->bend == REC_TANGENT && other->is_hollow && other->kind >= WSC_SURFACE_SPHERE);
}

rec_side *rec_rim(const rec_patch *patch, const wsc_transform *frame, rec_sense sense) {
    if (patch->kind == WSC_SURFACE_PLANE && patch->side_count > MOST_SIDES) {
        return NULL;
    }
    rec_side *best = NULL;
    double best_score = -INFINITY;
    REC_EACH_SIDE(side, patch) {
        if (rec_sense_of(side, frame) == sense) {
            const vec outward = cross(rec_heading(side), side->normal);
            const double score = (rec_is_closing(side) ? 1e9 : 0) +
                                 dot(outward, minus(rec_middle(side), frame->origin)) +
                                 WSC_RELATIVE_NEGLIGIBLE * side->track->length;
            best = score > best_score ? side : best;
            best_score = fmax(score, best_score);
        }
    }
    return best;
}

vec rec_meridian_point(const wsc_transform *frame, vec point) {
    const vec local = local_point(frame, point);
    return (vec){local.z, hypot(local.x, local.y), 0};
}

static double radius_at(const rec_patch *patch, const wsc_transform *frame, double level) {
    const double height =
        dot(minus(along(frame->origin, frame->z, level), patch->origin), patch->axis);
    return fabs(patch->radius + height * tan(patch->sheet.surface->elementary.semi_angle));
}

static vec end_of(const rec_graph *graph, const rec_patch *patch, const wsc_transform *frame,
                  rec_sense sense) {
    const rec_side *rim = rec_rim(patch, frame, sense);
    if (patch->kind == WSC_SURFACE_PLANE) {
        const bool runs_outward = (dot(patch->axis, frame->z) < 0) == (sense == REC_ONWARD);
        return (vec){local_point(frame, along(frame->origin, patch->axis,
                                              -wsc_height_above(&patch->sheet, frame->origin)))
                         .z,
                     rim            ? norm(rim->track->u)
                     : runs_outward ? graph->size
                                    : 0,
                     0};
    }
    if (patch->kind >= WSC_SURFACE_SPHERE) {
        const bool is_ahead = (sense == REC_ONWARD) != patch->is_hollow;
        return rim ? rec_meridian_point(frame, rec_middle(rim))
                   : (vec){local_point(frame, patch->origin).z +
                               (is_ahead ? patch->radius : -patch->radius),
                           0, 0};
    }
    const wsc_span span = rec_patch_span(graph, patch, frame->z, WSC_NO_SPAN);
    const double level = ((sense == REC_ONWARD) != patch->is_hollow ? span.high : span.low) -
                         dot(frame->origin, frame->z);
    return (vec){level, radius_at(patch, frame, level), 0};
}

bool rec_meridian_of(const rec_graph *graph, rec_patch *patch, const wsc_transform *frame,
                     rec_stroke *stroke) {
    if (!rec_is_coaxial(patch, frame->origin, frame->z) ||
        (patch->kind == WSC_SURFACE_TORUS &&
         !(rec_rim(patch, frame, REC_BACK) && rec_rim(patch, frame, REC_ONWARD)))) {
        return false;
    }
    const double major =
        patch->kind == WSC_SURFACE_TORUS ? patch->sheet.surface->elementary.radius : 0;
    *stroke = (rec_stroke){patch->kind >= WSC_SURFACE_SPHERE ? REC_ARC : REC_LINE,
                           end_of(graph, patch, frame, REC_BACK),
                           end_of(graph, patch, frame, REC_ONWARD),
                           {local_point(frame, patch->origin).z, major, 0},
                           patch->radius,
                           patch->is_hollow,
                           .wall = patch};
    return apart(stroke->start, stroke->end) > WSC_LENGTH_NEGLIGIBLE;
}

bool rec_are_all_round(rec_patch *const *patches, size_t count, const wsc_transform *frame) {
    for (size_t i = 0; i < count; i++) {
        REC_EACH_SIDE(side, patches[i]) {
            const bool runs_on = side->bend == REC_TANGENT && side->track->course == REC_LINE;
            if (side->bend == REC_UNKNOWN ||
                ((rec_is_closing(side) || runs_on) && rec_sense_of(side, frame) == REC_NO_RIM)) {
                return false;
            }
        }
    }
    return rec_sector_of(patches, count, frame).sweep > M_PI + 0.1;
}

const rec_side *rec_far_flank(const rec_side *side) {
    const rec_side *const *flanks = rec_neighbour(side)->flanks;
    for (size_t i = 0; flanks[0] && i < 2; i++) {
        if (rec_neighbour(flanks[i]) == side->patch) {
            return flanks[1 - i];
        }
    }
    return NULL;
}

static wsc_span span_over(const rec_graph *graph, const rec_patch *patch,
                          const wsc_transform *frame, wsc_span so_far, bool over_fillets) {
    wsc_span span = rec_patch_span(graph, patch, frame->z, WSC_NO_SPAN);
    REC_EACH_SIDE(side, patch) {
        const rec_side *beyond = rec_far_flank(side);
        if (beyond &&
            (over_fillets || !(rec_neighbour(side)->is_blend && rec_neighbour(side)->is_hollow)) &&
            fabs(dot(beyond->across->normal, frame->z)) > 0.5) {
            span = rec_track_span(beyond->track, frame->z, span);
        }
    }
    const double level = dot(frame->origin, frame->z);
    return rec_span_with(rec_span_with(so_far, span.low - level), span.high - level);
}

wsc_span rec_sharp_span(const rec_graph *graph, const rec_patch *patch, const wsc_transform *frame,
                        wsc_span so_far) {
    return span_over(graph, patch, frame, so_far, true);
}

wsc_span rec_convex_sharp_span(const rec_graph *graph, const rec_patch *patch,
                               const wsc_transform *frame, wsc_span so_far) {
    return span_over(graph, patch, frame, so_far, false);
}
