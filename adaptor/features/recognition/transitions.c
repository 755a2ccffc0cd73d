/* Chamfers, rounds and fillets. They are marked first, so that the other features can see the sharp
 * edges behind them, and are claimed last. */
#include "adaptor/features/recognition/body.h"
#include "adaptor/features/recognition/meridian.h"

enum {
    MOST_COEDGES = 64
};

static const double least_slope = 0.17; /* radians between a chamfer and either face */

/* Finds the flanks of a blend or a cone: the longest coedge that runs each way along it. */
static bool find_flanks(rec_patch *patch, rec_convexity convexity) {
    const wsc_transform frame = wsc_frame_about(patch->origin, patch->axis, patch->axis);
    const rec_coedge *flanks[2] = {NULL, NULL};
    REC_EACH_COEDGE(coedge, patch) {
        const double way = patch->kind != WSC_SURFACE_CYLINDER ? rec_sense_of(coedge, &frame)
                           : coedge->edge_curve->type == REC_LINE
                               ? vec3_dot(rec_tangent(coedge), patch->axis)
                               : 0;
        const rec_coedge **flank = &flanks[way > 0];
        if (coedge->convexity == convexity && fabs(way) > 0.999 &&
            (!*flank || coedge->edge_curve->length > (*flank)->edge_curve->length)) {
            *flank = coedge;
        }
    }
    const bool has_both =
        flanks[0] && flanks[1] && rec_neighbour(flanks[0]) != rec_neighbour(flanks[1]);
    patch->flanks[0] = has_both ? flanks[0] : NULL;
    patch->flanks[1] = has_both ? flanks[1] : NULL;
    return has_both;
}

typedef struct {
    wsc_vec3 point, normals[2];
    double offsets[2]; /* of the flanks from the point */
} corner;

static bool corner_of(const rec_patch *patch, corner *found) {
    const rec_patch *faces[] = {rec_neighbour(patch->flanks[0]), rec_neighbour(patch->flanks[1])};
    const rec_coedge *shorter =
        patch->flanks[patch->flanks[1]->edge_curve->length < patch->flanks[0]->edge_curve->length];
    found->point = rec_middle(shorter);
    if (faces[0]->kind == WSC_SURFACE_SPLINE || faces[1]->kind == WSC_SURFACE_SPLINE ||
        !wsc_find_corner((const wsc_face *[]){&faces[0]->geometry, &faces[1]->geometry},
                         &found->point, found->normals)) {
        return false;
    }
    for (size_t i = 0; i < 2; i++) {
        const rec_coedge *flank = patch->flanks[i];
        const wsc_transform frame = wsc_frame_about(patch->origin, patch->axis, patch->axis);
        found->offsets[i] =
            flank->edge_curve->type == REC_LINE
                ? vec3_length(vec3_cross(vec3_subtract(rec_middle(flank), found->point),
                                         rec_tangent(flank)))
                : vec3_distance(rec_meridian_point(&frame, rec_middle(flank)),
                                rec_meridian_point(&frame, found->point));
    }
    return true;
}

static bool is_blend(rec_patch *patch) {
    corner at;
    const wsc_transform frame = wsc_frame_about(patch->origin, patch->axis, patch->axis);
    return find_flanks(patch, REC_TANGENT) && corner_of(patch, &at) &&
           vec3_angle(at.normals[0], at.normals[1]) < M_PI - least_slope &&
           (patch->kind == WSC_SURFACE_TORUS || rec_sector_of(&patch, 1, &frame).sweep < M_PI);
}

/* A sphere where blends meet, or the rest of a fillet that another feature has cut along. */
static bool continues_blends(const rec_patch *patch) {
    size_t count = 0;
    REC_EACH_COEDGE(coedge, patch) {
        const rec_patch *other = rec_neighbour(coedge);
        count += coedge->convexity == REC_TANGENT && other->flanks[0] && other->is_blend &&
                 !rec_far_flank(coedge) && are_same(other->radius, patch->radius);
    }
    return patch->kind == WSC_SURFACE_SPHERE
               ? count >= 2
               : count >= 1 && patch->is_hollow &&
                     (patch->kind == WSC_SURFACE_CYLINDER || patch->kind == WSC_SURFACE_TORUS);
}

static bool has_chamfer_slopes(const rec_patch *patch, corner *at) {
    const double turn = corner_of(patch, at) ? vec3_angle(at->normals[0], at->normals[1]) : 0;
    bool all = turn > M_PI / 4 && turn < 3 * M_PI / 4;
    for (size_t i = 0; all && i < 2; i++) {
        const rec_coedge *flank = patch->flanks[i];
        const double slope =
            vec3_angle(flank->normal, rec_normal(rec_neighbour(flank), rec_middle(flank)));
        all = slope > least_slope && slope < turn - least_slope;
    }
    return all;
}

/* Whether a chamfer takes less of the adjacent face than it leaves, or that face is the stock's. */
static bool is_slight_beside(const rec_graph *graph, const rec_coedge *flank, double offset) {
    const rec_patch *face = rec_neighbour(flank);
    if (face->is_stock || face->coedge_count > MOST_COEDGES) {
        return true;
    }
    const wsc_vec3 away = vec3_cross(rec_tangent(flank), rec_normal(face, rec_middle(flank)));
    return rec_patch_span(graph, face, away, wsc_no_interval()).high -
               vec3_dot(rec_middle(flank), away) >
           offset * 0.99;
}

static bool is_flat_chamfer(const rec_graph *graph, rec_patch *patch) {
    for (size_t i = 0;
         patch->coedge_count <= MOST_COEDGES && i < patch->coedge_count * patch->coedge_count;
         i++) {
        const rec_coedge *first = patch->flanks[0] = patch->coedges[i / patch->coedge_count];
        const rec_coedge *second = patch->flanks[1] = patch->coedges[i % patch->coedge_count];
        corner at;
        if (i / patch->coedge_count < i % patch->coedge_count && first->convexity == REC_CONVEX &&
            second->convexity == REC_CONVEX && rec_neighbour(first)->kind == WSC_SURFACE_PLANE &&
            rec_neighbour(second)->kind == WSC_SURFACE_PLANE &&
            vec3_length(vec3_add(rec_tangent(first), rec_tangent(second))) < 10 * REC_PARALLEL &&
            has_chamfer_slopes(patch, &at) && is_slight_beside(graph, first, at.offsets[0]) &&
            is_slight_beside(graph, second, at.offsets[1])) {
            return true;
        }
    }
    return false;
}

/* On a hole, a wider cone is a countersink. On a shaft, it is a taper. */
static bool is_round_chamfer(const rec_graph *graph, rec_patch *patch) {
    corner at;
    if (!find_flanks(patch, REC_CONVEX) || !has_chamfer_slopes(patch, &at)) {
        return false;
    }
    const size_t flat = rec_neighbour(patch->flanks[1])->kind == WSC_SURFACE_PLANE;
    const rec_patch *round = rec_neighbour(patch->flanks[1 - flat]);
    bool is_corner = false;
    REC_EACH_COEDGE(coedge, patch) {
        is_corner |= coedge->convexity == REC_TANGENT;
    }
    return rec_neighbour(patch->flanks[flat])->kind == WSC_SURFACE_PLANE &&
           round->kind == WSC_SURFACE_CYLINDER &&
           (is_corner ||
            (at.offsets[flat] < round->radius / (round->is_hollow ? 4 : 2) + REC_SAME &&
             is_slight_beside(graph, patch->flanks[1 - flat], at.offsets[1 - flat] / 2)));
}

void rec_mark_transitions(rec_body *body) {
    REC_EACH_PATCH(patch, body->graph) {
        if (!patch->is_stock) {
            patch->is_blend =
                (patch->kind == WSC_SURFACE_CYLINDER || patch->kind == WSC_SURFACE_TORUS) &&
                is_blend(patch);
            patch->is_chamfer =
                patch->kind == WSC_SURFACE_PLANE
                    ? is_flat_chamfer(body->graph, patch)
                    : patch->kind == WSC_SURFACE_CONE && is_round_chamfer(body->graph, patch);
        }
        if (!patch->is_blend && !patch->is_chamfer) {
            patch->flanks[0] = patch->flanks[1] = NULL;
        }
    }
    REC_EACH_PATCH(patch, body->graph) {
        patch->is_blend |= continues_blends(patch);
    }
}

/* The first face is the one that loses more. */
static void add_edge(rec_body *body, rec_finding *finding, const corner *at) {
    const size_t first = at->offsets[1] > at->offsets[0] + REC_SAME;
    wsc_feature *feature = finding->feature;
    wsc_component *edge =
        wsc_extend_series(&body->model->arena, feature, WSC_SERIES_EDGES, WSC_KIND_NONE);
    rec_set_vector(body, edge, "Location", at->point);
    rec_set_vector(body, edge, "FirstNormal", at->normals[first]);
    rec_set_vector(body, edge, "SecondNormal", at->normals[1 - first]);
    if (feature->series[WSC_SERIES_EDGES].count > 1 ||
        !wsc_is_kind(&feature->own, WSC_KIND_CHAMFER)) {
        return;
    }
    rec_set(body, &feature->own, "FirstOffset", at->offsets[first]);
    if (are_same(at->offsets[0], at->offsets[1]) && are_square(at->normals[0], at->normals[1])) {
        rec_set(body, &feature->own, "Angle", M_PI / 4);
    } else {
        rec_set(body, &feature->own, "SecondOffset", at->offsets[1 - first]);
    }
}

/* Blends of one radius are one feature where they meet, and chamfers where they run on smoothly. */
static bool continues(const rec_coedge *coedge, const corner *first) {
    const rec_patch *patch = coedge->patch;
    const rec_patch *next = rec_neighbour(coedge);
    corner at;
    if (!rec_is_free(next) || patch->is_blend != next->is_blend ||
        patch->is_chamfer != next->is_chamfer) {
        return false;
    }
    return patch->is_blend
               ? patch->is_hollow == next->is_hollow && are_same(patch->radius, next->radius)
               : coedge->convexity == REC_TANGENT && corner_of(next, &at) &&
                     are_same(fmin(at.offsets[0], at.offsets[1]),
                              fmin(first->offsets[0], first->offsets[1])) &&
                     are_same(at.offsets[0] + at.offsets[1], first->offsets[0] + first->offsets[1]);
}

static void add_chain(rec_body *body, rec_patch *first, const corner *at) {
    rec_finding *finding = rec_begin(body,
                                     first->is_chamfer  ? WSC_KIND_CHAMFER
                                     : first->is_hollow ? WSC_KIND_FILLET
                                                        : WSC_KIND_EDGE_ROUND,
                                     REC_STAGE_BLENDS);
    finding->rank = first->is_chamfer ? -fmax(at->offsets[0], at->offsets[1]) : -first->radius;
    if (first->is_blend) {
        rec_set(body, &finding->feature->own, "Radius", first->radius);
    }
    rec_patches chain = {NULL, 0};
    rec_include(body->scratch, &chain, first);
    rec_claim(body, finding, first);
    for (size_t i = 0; i < chain.count; i++) {
        const rec_patch *patch = chain.items[i];
        corner here;
        if (patch->flanks[0] && corner_of(patch, &here)) {
            add_edge(body, finding, &here);
        }
        REC_EACH_COEDGE(coedge, patch) {
            if (continues(coedge, at)) {
                *WSC_APPEND(body->scratch, chain.items, chain.count) = rec_neighbour(coedge);
                rec_claim(body, finding, rec_neighbour(coedge));
            }
        }
    }
}

/* Where a plane cuts off a whole edge of a block, whatever is left of the faces beside it. */
static bool stock_corner_under(const rec_body *body, const rec_patch *patch, corner *at) {
    const rec_stock *stock = &body->stock;
    const wsc_vec3 axes[] = {stock->frame.x, stock->frame.y, stock->frame.z};
    const double sizes[] = {stock->size.x, stock->size.y, stock->size.z};
    size_t k = 0;
    while (k < 3 && !are_square(patch->axis, axes[k])) {
        k++;
    }
    if (k == 3 || stock->radius > 0) {
        return false;
    }
    const wsc_interval span = rec_patch_span(body->graph, patch, axes[k], wsc_no_interval());
    const wsc_vec3 middle = vec3_along(stock->frame.origin, stock->frame.z, stock->size.z / 2);
    at->point = vec3_along(middle, axes[k], (span.low + span.high) / 2 - vec3_dot(middle, axes[k]));
    for (size_t i = 0; i < 2; i++) {
        const size_t way = (k + 1 + i) % 3;
        at->normals[i] = vec3_scale(axes[way], vec3_dot(patch->axis, axes[way]) > 0 ? 1 : -1);
        at->point = vec3_along(at->point, at->normals[i], sizes[way] / 2);
    }
    bool fits = true;
    for (size_t i = 0; fits && i < 2; i++) {
        const double fraction = vec3_dot(patch->axis, at->normals[1 - i]);
        at->offsets[i] = wsc_height_above(&patch->geometry, at->point) / fraction;
        fits = fraction > sin(least_slope) &&
               at->offsets[i] < sizes[(k + 2 - i) % 3] - body->graph->margin;
    }
    return fits && rec_is_clear_above(body->graph, patch, REC_ALL_BOSSES);
}

static void try_stock_chamfer(rec_body *body, rec_patch *patch) {
    corner at;
    bool is_alone = !patch->is_chamfer || (rec_neighbour(patch->flanks[0])->is_stock &&
                                           rec_neighbour(patch->flanks[1])->is_stock);
    REC_EACH_COEDGE(coedge, patch) {
        is_alone &= coedge->convexity == REC_CONVEX || !rec_neighbour(coedge)->is_chamfer;
    }
    if (!is_alone || !stock_corner_under(body, patch, &at)) {
        return;
    }
    rec_finding *finding = rec_begin(body, WSC_KIND_CHAMFER, REC_STAGE_STOCK_EDGES);
    finding->rank = -fmax(at.offsets[0], at.offsets[1]);
    add_edge(body, finding, &at);
    rec_claim_coplanar(body, finding, patch);
}

/* Two rounds that have used up a side of the stock between them. */
static void try_full_round(rec_body *body, rec_patch *patch) {
    const wsc_transform frame = rec_frame(body, patch->origin, patch->axis);
    const rec_sector sector = rec_sector_of(&patch, 1, &frame);
    const double middle = sector.start + sector.sweep / 2;
    const wsc_vec3 ahead = wsc_transform_direction(&frame, (wsc_vec3){cos(middle), sin(middle), 0});
    const wsc_interval span = rec_patch_span(body->graph, patch, frame.z, wsc_no_interval());
    const wsc_vec3 tip =
        vec3_along(vec3_along(frame.origin, frame.z,
                              (span.low + span.high) / 2 - vec3_dot(frame.origin, frame.z)),
                   ahead, patch->radius);
    if (fabs(sector.sweep - M_PI) < 10 * REC_PARALLEL && rec_is_along_stock(body, ahead) &&
        !rec_stock_contains(&body->stock, vec3_along(tip, ahead, body->graph->margin), REC_SAME) &&
        find_flanks(patch, REC_TANGENT) &&
        rec_neighbour(patch->flanks[0])->kind == WSC_SURFACE_PLANE &&
        rec_neighbour(patch->flanks[1])->kind == WSC_SURFACE_PLANE) {
        rec_finding *finding = rec_begin(body, WSC_KIND_EDGE_ROUND, REC_STAGE_BLENDS);
        finding->rank = -patch->radius;
        rec_set(body, &finding->feature->own, "Radius", patch->radius);
        rec_claim(body, finding, patch);
        for (size_t i = 0; i < 2; i++) {
            const wsc_vec3 aside = rec_neighbour(patch->flanks[i])->axis;
            add_edge(body, finding,
                     &(corner){vec3_along(tip, aside, patch->radius), .normals = {aside, ahead}});
        }
    }
    patch->flanks[0] = patch->flanks[1] = NULL;
}

void rec_find_transitions(rec_body *body) {
    REC_EACH_PATCH(patch, body->graph) {
        if (rec_is_free(patch) && patch->kind == WSC_SURFACE_PLANE) {
            try_stock_chamfer(body, patch);
        } else if (rec_is_free(patch) && patch->kind == WSC_SURFACE_CYLINDER && !patch->is_hollow &&
                   !patch->is_blend) {
            try_full_round(body, patch);
        }
    }
    REC_EACH_PATCH(patch, body->graph) {
        corner at;
        if (rec_is_free(patch) && patch->flanks[0] && corner_of(patch, &at)) {
            add_chain(body, patch, &at);
        }
    }
}
