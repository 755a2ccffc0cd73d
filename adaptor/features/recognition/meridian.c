#include "adaptor/features/recognition/meridian.h"

#include "adaptor/geometry/tolerance.h"

enum {
    MOST_COEDGES = 64 /* a plane with more is no flank of anything turned */
};

rec_sense rec_sense_of(const rec_coedge *coedge, const wsc_transform *frame) {
    const rec_edge_curve *edge_curve = coedge->edge_curve;
    if (edge_curve->type != REC_ARC ||
        vec3_length(vec3_cross(edge_curve->axis, frame->z)) > 10 * REC_PARALLEL ||
        vec3_length(flattened(wsc_local_point(frame, edge_curve->centre))) > 10 * REC_SAME) {
        return REC_NO_BOUNDARY;
    }
    return (vec3_dot(edge_curve->axis, frame->z) > 0) == coedge->is_forward ? REC_BACK : REC_ONWARD;
}

bool rec_is_closing(const rec_coedge *coedge) {
    const rec_patch *other = rec_neighbour(coedge);
    return coedge->convexity == REC_CONCAVE ||
           (coedge->convexity == REC_TANGENT && other->is_hollow &&
            other->kind >= WSC_SURFACE_SPHERE);
}

rec_coedge *rec_boundary(const rec_patch *patch, const wsc_transform *frame, rec_sense sense) {
    if (patch->kind == WSC_SURFACE_PLANE && patch->coedge_count > MOST_COEDGES) {
        return NULL;
    }
    rec_coedge *best = NULL;
    double best_score = -INFINITY;
    REC_EACH_COEDGE(coedge, patch) {
        if (rec_sense_of(coedge, frame) == sense) {
            const wsc_vec3 outward = vec3_cross(rec_tangent(coedge), coedge->normal);
            const double score =
                (rec_is_closing(coedge) ? 1e9 : 0) +
                vec3_dot(outward, vec3_subtract(rec_middle(coedge), frame->origin)) +
                WSC_RELATIVE_NEGLIGIBLE * coedge->edge_curve->length;
            best = score > best_score ? coedge : best;
            best_score = fmax(score, best_score);
        }
    }
    return best;
}

wsc_vec3 rec_meridian_point(const wsc_transform *frame, wsc_vec3 point) {
    const wsc_vec3 local = wsc_local_point(frame, point);
    return (wsc_vec3){local.z, hypot(local.x, local.y), 0};
}

static double radius_at(const rec_patch *patch, const wsc_transform *frame, double level) {
    const double height = vec3_dot(
        vec3_subtract(vec3_along(frame->origin, frame->z, level), patch->origin), patch->axis);
    return fabs(patch->radius + height * tan(patch->geometry.surface->elementary.semi_angle));
}

static wsc_vec3 end_of(const rec_graph *graph, const rec_patch *patch, const wsc_transform *frame,
                       rec_sense sense) {
    const rec_coedge *boundary = rec_boundary(patch, frame, sense);
    if (patch->kind == WSC_SURFACE_PLANE) {
        const bool runs_outward = (vec3_dot(patch->axis, frame->z) < 0) == (sense == REC_ONWARD);
        return (wsc_vec3){
            wsc_local_point(frame, vec3_along(frame->origin, patch->axis,
                                              -wsc_height_above(&patch->geometry, frame->origin)))
                .z,
            boundary       ? vec3_length(boundary->edge_curve->u)
            : runs_outward ? graph->size
                           : 0,
            0};
    }
    if (patch->kind >= WSC_SURFACE_SPHERE) {
        const bool is_ahead = (sense == REC_ONWARD) != patch->is_hollow;
        return boundary ? rec_meridian_point(frame, rec_middle(boundary))
                        : (wsc_vec3){wsc_local_point(frame, patch->origin).z +
                                         (is_ahead ? patch->radius : -patch->radius),
                                     0, 0};
    }
    const wsc_interval span = rec_patch_span(graph, patch, frame->z, wsc_no_interval());
    const double level = ((sense == REC_ONWARD) != patch->is_hollow ? span.high : span.low) -
                         vec3_dot(frame->origin, frame->z);
    return (wsc_vec3){level, radius_at(patch, frame, level), 0};
}

bool rec_meridian_of(const rec_graph *graph, rec_patch *patch, const wsc_transform *frame,
                     rec_segment *segment) {
    if (!rec_is_coaxial(patch, frame->origin, frame->z) ||
        (patch->kind == WSC_SURFACE_TORUS &&
         !(rec_boundary(patch, frame, REC_BACK) && rec_boundary(patch, frame, REC_ONWARD)))) {
        return false;
    }
    const double major =
        patch->kind == WSC_SURFACE_TORUS ? patch->geometry.surface->elementary.radius : 0;
    *segment = (rec_segment){patch->kind >= WSC_SURFACE_SPHERE ? REC_ARC : REC_LINE,
                             end_of(graph, patch, frame, REC_BACK),
                             end_of(graph, patch, frame, REC_ONWARD),
                             {wsc_local_point(frame, patch->origin).z, major, 0},
                             patch->radius,
                             patch->is_hollow,
                             .wall = patch};
    return vec3_distance(segment->start, segment->end) > WSC_LENGTH_NEGLIGIBLE;
}

bool rec_are_all_round(rec_patch *const *patches, size_t count, const wsc_transform *frame) {
    for (size_t i = 0; i < count; i++) {
        REC_EACH_COEDGE(coedge, patches[i]) {
            const bool runs_on =
                coedge->convexity == REC_TANGENT && coedge->edge_curve->type == REC_LINE;
            if (coedge->convexity == REC_UNKNOWN ||
                ((rec_is_closing(coedge) || runs_on) &&
                 rec_sense_of(coedge, frame) == REC_NO_BOUNDARY)) {
                return false;
            }
        }
    }
    return rec_sector_of(patches, count, frame).sweep > M_PI + 0.1;
}

const rec_coedge *rec_far_flank(const rec_coedge *coedge) {
    const rec_coedge *const *flanks = rec_neighbour(coedge)->flanks;
    for (size_t i = 0; flanks[0] && i < 2; i++) {
        if (rec_neighbour(flanks[i]) == coedge->patch) {
            return flanks[1 - i];
        }
    }
    return NULL;
}

static wsc_interval span_over(const rec_graph *graph, const rec_patch *patch,
                              const wsc_transform *frame, wsc_interval so_far, bool over_fillets) {
    wsc_interval span = rec_patch_span(graph, patch, frame->z, wsc_no_interval());
    REC_EACH_COEDGE(coedge, patch) {
        const rec_coedge *beyond = rec_far_flank(coedge);
        if (beyond &&
            (over_fillets ||
             !(rec_neighbour(coedge)->is_blend && rec_neighbour(coedge)->is_hollow)) &&
            fabs(vec3_dot(beyond->across->normal, frame->z)) > 0.5) {
            span = rec_edge_curve_span(beyond->edge_curve, frame->z, span);
        }
    }
    const double level = vec3_dot(frame->origin, frame->z);
    return wsc_interval_with(wsc_interval_with(so_far, span.low - level), span.high - level);
}

wsc_interval rec_sharp_span(const rec_graph *graph, const rec_patch *patch,
                            const wsc_transform *frame, wsc_interval so_far) {
    return span_over(graph, patch, frame, so_far, true);
}

wsc_interval rec_convex_sharp_span(const rec_graph *graph, const rec_patch *patch,
                                   const wsc_transform *frame, wsc_interval so_far) {
    return span_over(graph, patch, frame, so_far, false);
}
