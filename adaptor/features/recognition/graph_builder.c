#include "adaptor/features/recognition/graph_builder.h"

#include "adaptor/features/recognition/patch.h"
#include "adaptor/geometry/tolerance.h"

static const double widest_gap = 0.02;

static wsc_box_tree coedge_tree_of(wsc_arena *arena, rec_patch *const *patches, size_t count) {
    wsc_box_node *leaves = NULL;
    size_t leaf_count = 0;
    for (size_t i = 0; i < count; i++) {
        REC_EACH_COEDGE(coedge, patches[i]) {
            *WSC_APPEND(arena, leaves, leaf_count) =
                (wsc_box_node){coedge->edge_curve->box, .item = coedge};
        }
    }
    return wsc_box_tree_of(arena, leaves, leaf_count);
}

/* The other coedge of the same edge; for loose faces, the nearest coedge that runs alongside. */
static rec_coedge *coedge_across(const wsc_box_tree *coedges, const rec_coedge *coedge) {
    const wsc_vec3 middle = rec_middle(coedge);
    wsc_box_search search = wsc_search_near(coedges, middle, widest_gap);
    rec_coedge *best = NULL;
    double least = widest_gap;
    for (rec_coedge *other; (other = wsc_search_next(&search));) {
        if (other != coedge && other->edge_curve == coedge->edge_curve) {
            return other;
        }
        const rec_curve_point projection = rec_project_onto_edge(other->edge_curve, middle);
        const double gap = vec3_distance(projection.point, middle) -
                           (other->edge_curve->type == REC_CURVE ? other->edge_curve->slack : 0);
        if (other != coedge && gap < least &&
            fabs(vec3_dot(projection.tangent, rec_tangent(coedge))) > 0.9) {
            least = gap;
            best = other;
        }
    }
    return best;
}

static bool runs_against_neighbour(const rec_coedge *coedge) {
    const rec_coedge *other = coedge->across;
    return other->edge_curve == coedge->edge_curve
               ? other->is_forward != coedge->is_forward
               : (vec3_dot(rec_project_onto_edge(other->edge_curve, rec_middle(coedge)).tangent,
                           rec_tangent(coedge)) > 0) != other->is_forward;
}

/* Some systems write every edge as a rough B-spline. The adjacent surfaces tell whether the edge is
 * really a line or an arc. */
static void refit_edge_curve(const rec_graph *graph, rec_coedge *coedge) {
    const rec_patch *own = coedge->patch;
    const rec_patch *other = rec_neighbour(coedge);
    const rec_patch *round = own->kind == WSC_SURFACE_PLANE || (own->kind == WSC_SURFACE_SPHERE &&
                                                                other->kind != WSC_SURFACE_PLANE)
                                 ? other
                                 : own;
    const rec_patch *rest = round == own ? other : own;
    if (coedge->edge_curve->is_exact || own->kind == WSC_SURFACE_SPLINE ||
        other->kind == WSC_SURFACE_SPLINE) {
        return;
    }
    const wsc_vec3 axis = round->kind == WSC_SURFACE_SPHERE ? rest->axis : round->axis;
    if (round->kind != WSC_SURFACE_PLANE && rec_is_coaxial(rest, round->origin, axis)) {
        const double level =
            rest->kind == WSC_SURFACE_PLANE
                ? vec3_dot(vec3_subtract(rest->origin, round->origin), rest->axis) /
                      vec3_dot(axis, rest->axis)
                : NAN;
        rec_fit_arc(graph->arena, coedge->edge_curve, wsc_frame_about(round->origin, axis, axis),
                    level, widest_gap);
    }
    const bool is_along = rest->kind == WSC_SURFACE_PLANE ? are_square(rest->axis, axis)
                                                          : rest->kind == WSC_SURFACE_CYLINDER &&
                                                                are_parallel(rest->axis, axis);
    if (!coedge->edge_curve->is_exact &&
        (round->kind == WSC_SURFACE_PLANE || (round->kind == WSC_SURFACE_CYLINDER && is_along))) {
        rec_fit_line(graph->arena, coedge->edge_curve, widest_gap);
    }
    coedge->normal = rec_normal(own, rec_middle(coedge));
    coedge->across->normal = rec_normal(other, rec_middle(coedge->across));
}

static rec_convexity convexity_at(const rec_coedge *coedge) {
    const rec_patch *other = rec_neighbour(coedge);
    const wsc_vec3 normal = other->kind == WSC_SURFACE_SPLINE
                                ? coedge->across->normal
                                : rec_normal(other, rec_middle(coedge));
    const double angle = vec3_angle(coedge->normal, normal);
    /* A plane with a negative area has its sense or its loops the wrong way. */
    if (vec3_length(normal) * vec3_length(coedge->normal) < 0.5 || angle > M_PI - REC_SMOOTH ||
        other->area < 0 || coedge->patch->area < 0 || !runs_against_neighbour(coedge)) {
        return REC_UNKNOWN;
    }
    return angle < REC_SMOOTH                                                      ? REC_TANGENT
           : vec3_dot(vec3_cross(coedge->normal, normal), rec_tangent(coedge)) > 0 ? REC_CONVEX
                                                                                   : REC_CONCAVE;
}

/* Collects the patches connected to `first`. False if one has a free edge, or adjoins an earlier
 * shell. */
static bool gather_shell(rec_graph *graph, rec_patch *first, size_t *shells, bool are_loose) {
    bool is_closed = true;
    const size_t shell = shells[first->index] = first->index + 1;
    *WSC_APPEND(graph->arena, graph->patches, graph->patch_count) = first;
    for (size_t i = 0; i < graph->patch_count; i++) {
        REC_EACH_COEDGE(coedge, graph->patches[i]) {
            const size_t other = coedge->across ? shells[rec_neighbour(coedge)->index] : SIZE_MAX;
            is_closed &= other == 0 || other == shell;
            if (other == 0) {
                shells[rec_neighbour(coedge)->index] = shell;
                if (are_loose && !runs_against_neighbour(coedge)) {
                    rec_reverse_patch(rec_neighbour(coedge));
                }
                *WSC_APPEND(graph->arena, graph->patches, graph->patch_count) =
                    rec_neighbour(coedge);
            }
        }
    }
    return is_closed;
}

/* At its outermost edges, a correctly oriented shell faces outward. */
static bool is_inside_out(const rec_graph *graph) {
    double vote = 0;
    for (int i = 0; i < 8; i++) {
        const wsc_vec3 direction = {i % 2 ? 0.53 : -0.53, i / 2 % 2 ? 0.58 : -0.58,
                                    i / 4 ? 0.62 : -0.62};
        double furthest = -INFINITY;
        double facing = 0;
        REC_EACH_PATCH(patch, graph) {
            REC_EACH_COEDGE(coedge, patch) {
                const double reach =
                    rec_edge_curve_span(coedge->edge_curve, direction, wsc_no_interval()).high;
                if (reach > furthest - widest_gap) {
                    const wsc_vec3 point =
                        rec_project_onto_edge(coedge->edge_curve,
                                              vec3_along(rec_middle(coedge), direction,
                                                         1e3 * coedge->edge_curve->length))
                            .point;
                    const wsc_vec3 normal = patch->kind == WSC_SURFACE_SPLINE
                                                ? coedge->normal
                                                : rec_normal(patch, point);
                    facing =
                        vec3_dot(normal, direction) + (reach > furthest + widest_gap ? 0 : facing);
                    furthest = fmax(furthest, reach);
                }
            }
        }
        vote += facing > 0 ? 1 : -1;
    }
    return vote < -4;
}

static void absorb(wsc_arena *arena, rec_patch *patch, rec_patch *other) {
    REC_EACH_COEDGE(coedge, other) {
        coedge->patch = patch;
        *WSC_APPEND(arena, patch->coedges, patch->coedge_count) = coedge;
    }
    for (size_t i = 0; i < other->inner_edge_count; i++) {
        rec_add_inner_edge(arena, patch, other->inner_edges[i]);
    }
    for (size_t i = 0; i < other->sample_count; i++) {
        *WSC_APPEND(arena, patch->samples, patch->sample_count) = other->samples[i];
    }
    *WSC_APPEND(arena, patch->faces, patch->face_count) = other->faces[0];
    patch->box = wsc_box_of_both(patch->box, other->box);
    patch->area += other->area;
    other->face_count = 0;
}

/* Puts the coedges in the order of their loops, which a file's faces mostly have already. */
static void number_loops(rec_patch *patch, double gap) {
    rec_coedge **coedges = patch->coedges;
    size_t first = 0;
    for (size_t i = 0, loop = 0; i < patch->coedge_count; i++) {
        const wsc_vec3 end = rec_end(coedges[i]);
        double least = vec3_distance(end, rec_start(coedges[first]));
        size_t next = i;
        for (size_t k = i + 1; k < patch->coedge_count && least > gap / 10; k++) {
            if (vec3_distance(end, rec_start(coedges[k])) < least) {
                least = vec3_distance(end, rec_start(coedges[k]));
                next = k;
            }
        }
        coedges[i]->loop = loop;
        if (next == i) {
            first = i + 1;
            loop++;
        } else {
            rec_coedge *coedge = coedges[next];
            coedges[next] = coedges[i + 1];
            coedges[i + 1] = coedge;
        }
    }
}

static void merge_patches(rec_graph *graph) {
    size_t count = 0;
    REC_EACH_PATCH(patch, graph) {
        for (size_t i = 0; patch->face_count > 0 && i < patch->coedge_count; i++) {
            rec_patch *other = rec_neighbour(patch->coedges[i]);
            if (other != patch && other->index == SIZE_MAX &&
                patch->coedges[i]->convexity == REC_TANGENT &&
                rec_are_on_one_surface(patch, other)) {
                absorb(graph->arena, patch, other);
            }
        }
        if (patch->face_count > 0) {
            patch->index = count;
            graph->patches[count++] = patch;
        }
    }
    graph->patch_count = count;
    REC_EACH_PATCH(patch, graph) {
        size_t kept = 0;
        REC_EACH_COEDGE(coedge, patch) {
            if (rec_neighbour(coedge) != patch) {
                patch->coedges[kept++] = coedge;
            } else {
                rec_add_inner_edge(graph->arena, patch, coedge->edge_curve);
            }
        }
        patch->coedge_count = kept;
        number_loops(patch, graph->margin);
    }
}

static void complete(rec_graph *graph) {
    const bool turns = is_inside_out(graph);
    wsc_box all = wsc_no_box();
    REC_EACH_PATCH(patch, graph) {
        if (turns) {
            rec_reverse_patch(patch);
        }
        all = wsc_box_of_both(all, patch->box);
        patch->index = SIZE_MAX;
    }
    graph->size = vec3_distance(all.low, all.high);
    graph->margin = fmin(widest_gap, fmax(2 * REC_SAME, WSC_RELATIVE_FAITHFUL * graph->size));
    REC_EACH_PATCH(patch, graph) {
        REC_EACH_COEDGE(coedge, patch) {
            refit_edge_curve(graph, coedge);
            coedge->convexity = convexity_at(coedge);
        }
    }
    merge_patches(graph);
    wsc_box_node *leaves = WSC_NEW_ARRAY(graph->arena, wsc_box_node, graph->patch_count);
    REC_EACH_PATCH(patch, graph) {
        leaves[patch->index] = (wsc_box_node){patch->box, .item = patch};
    }
    graph->patch_tree = wsc_box_tree_of(graph->arena, leaves, graph->patch_count);
    graph->coedge_tree = coedge_tree_of(graph->arena, graph->patches, graph->patch_count);
}

rec_graph *rec_graphs_of(wsc_arena *arena, wsc_brep_face *const *faces, size_t face_count,
                         bool are_loose, size_t *count) {
    rec_patch **patches = WSC_NEW_ARRAY(arena, rec_patch *, face_count);
    size_t patch_count = 0;
    wsc_table edge_curves = {.arena = arena};
    for (size_t i = 0; i < face_count; i++) {
        rec_patch *patch = rec_patch_of(arena, faces[i], &edge_curves);
        if (patch) {
            patch->index = patch_count;
            patches[patch_count++] = patch;
        }
    }
    const wsc_box_tree coedges = coedge_tree_of(arena, patches, patch_count);
    for (size_t i = 0; i < patch_count; i++) {
        REC_EACH_COEDGE(coedge, patches[i]) {
            coedge->across = coedge_across(&coedges, coedge);
        }
    }
    size_t *shells = WSC_NEW_ARRAY(arena, size_t, patch_count);
    rec_graph *graphs = NULL;
    *count = 0;
    for (size_t i = 0; i < patch_count; i++) {
        rec_graph graph = {.arena = arena};
        if (shells[i] == 0 && gather_shell(&graph, patches[i], shells, are_loose)) {
            *WSC_APPEND(arena, graphs, *count) = graph;
        }
    }
    for (size_t i = 0; i < *count; i++) {
        complete(&graphs[i]);
    }
    return graphs;
}
