#include "adaptor/features/recognition/graph_builder.h"

#include <search.h>
#include <stdlib.h>

#include "adaptor/features/recognition/patch.h"
#include "adaptor/geometry/tolerance.h"

static const double widest_gap = 0.02;

static rec_tree side_tree_of(wsc_arena *arena, rec_patch *const *patches, size_t count) {
    rec_node *leaves = NULL;
    size_t leaf_count = 0;
    for (size_t i = 0; i < count; i++) {
        REC_EACH_SIDE(side, patches[i]) {
            *WSC_APPEND(arena, leaves, leaf_count) = (rec_node){side->track->box, .item = side};
        }
    }
    return rec_tree_of(arena, leaves, leaf_count);
}

/* The same edge if the file says so, else the nearest that runs along it. */
static rec_side *side_across(const rec_tree *sides, const rec_side *side) {
    const vec middle = rec_middle(side);
    rec_search search = rec_search_near(sides, middle, widest_gap);
    rec_side *best = NULL;
    double least = widest_gap;
    for (rec_side *other; (other = rec_search_next(&search));) {
        if (other != side && other->track == side->track) {
            return other;
        }
        const rec_foot foot = rec_track_nearest(other->track, middle);
        const double gap = apart(foot.point, middle) -
                           (other->track->course == REC_CURVE ? other->track->slack : 0);
        if (other != side && gap < least && fabs(dot(foot.tangent, rec_heading(side))) > 0.9) {
            least = gap;
            best = other;
        }
    }
    return best;
}

static bool runs_against_neighbour(const rec_side *side) {
    const rec_side *other = side->across;
    return other->track == side->track
               ? other->is_forward != side->is_forward
               : (dot(rec_track_nearest(other->track, rec_middle(side)).tangent,
                      rec_heading(side)) > 0) != other->is_forward;
}

/* Some systems write every edge as a rough B-spline. The two surfaces say what it really is. */
static void sharpen(const rec_graph *graph, rec_side *side) {
    const rec_patch *own = side->patch;
    const rec_patch *other = rec_neighbour(side);
    const rec_patch *round = own->kind == WSC_SURFACE_PLANE || (own->kind == WSC_SURFACE_SPHERE &&
                                                                other->kind != WSC_SURFACE_PLANE)
                                 ? other
                                 : own;
    const rec_patch *rest = round == own ? other : own;
    if (side->track->is_exact || own->kind == WSC_SURFACE_SPLINE ||
        other->kind == WSC_SURFACE_SPLINE) {
        return;
    }
    const vec axis = round->kind == WSC_SURFACE_SPHERE ? rest->axis : round->axis;
    if (round->kind != WSC_SURFACE_PLANE && rec_is_coaxial(rest, round->origin, axis)) {
        const double level =
            rest->kind == WSC_SURFACE_PLANE
                ? dot(minus(rest->origin, round->origin), rest->axis) / dot(axis, rest->axis)
                : NAN;
        rec_round_off(graph->arena, side->track, frame_about(round->origin, axis, axis), level,
                      widest_gap);
    }
    const bool is_along = rest->kind == WSC_SURFACE_PLANE ? are_square(rest->axis, axis)
                                                          : rest->kind == WSC_SURFACE_CYLINDER &&
                                                                are_parallel(rest->axis, axis);
    if (!side->track->is_exact &&
        (round->kind == WSC_SURFACE_PLANE || (round->kind == WSC_SURFACE_CYLINDER && is_along))) {
        rec_straighten(graph->arena, side->track, widest_gap);
    }
    side->normal = rec_normal(own, rec_middle(side));
    side->across->normal = rec_normal(other, rec_middle(side->across));
}

static rec_bend bend_at(const rec_side *side) {
    const rec_patch *other = rec_neighbour(side);
    const vec normal = other->kind == WSC_SURFACE_SPLINE ? side->across->normal
                                                         : rec_normal(other, rec_middle(side));
    const double angle = angle_between(side->normal, normal);
    /* A plane with a negative area has its sense or its loops the wrong way. */
    if (norm(normal) * norm(side->normal) < 0.5 || angle > M_PI - REC_SMOOTH || other->area < 0 ||
        side->patch->area < 0 || !runs_against_neighbour(side)) {
        return REC_UNKNOWN;
    }
    return angle < REC_SMOOTH                                        ? REC_TANGENT
           : dot(cross(side->normal, normal), rec_heading(side)) > 0 ? REC_CONVEX
                                                                     : REC_CONCAVE;
}

/* All that can be reached from the first. False if one of them has a free edge, or leans on an
 * earlier skin. */
static bool gather_skin(rec_graph *graph, rec_patch *first, size_t *skins, bool are_loose) {
    bool is_closed = true;
    const size_t skin = skins[first->index] = first->index + 1;
    *WSC_APPEND(graph->arena, graph->patches, graph->patch_count) = first;
    for (size_t i = 0; i < graph->patch_count; i++) {
        REC_EACH_SIDE(side, graph->patches[i]) {
            const size_t other = side->across ? skins[rec_neighbour(side)->index] : SIZE_MAX;
            is_closed &= other == 0 || other == skin;
            if (other == 0) {
                skins[rec_neighbour(side)->index] = skin;
                if (are_loose && !runs_against_neighbour(side)) {
                    rec_turn_over(rec_neighbour(side));
                }
                *WSC_APPEND(graph->arena, graph->patches, graph->patch_count) = rec_neighbour(side);
            }
        }
    }
    return is_closed;
}

/* At its outermost edges, a skin faces outward. */
static bool is_inside_out(const rec_graph *graph) {
    double vote = 0;
    for (int i = 0; i < 8; i++) {
        const vec direction = {i % 2 ? 0.53 : -0.53, i / 2 % 2 ? 0.58 : -0.58,
                               i / 4 ? 0.62 : -0.62};
        double furthest = -INFINITY;
        double facing = 0;
        REC_EACH_PATCH(patch, graph) {
            REC_EACH_SIDE(side, patch) {
                const double reach = rec_track_span(side->track, direction, WSC_NO_SPAN).high;
                if (reach > furthest - widest_gap) {
                    const vec point =
                        rec_track_nearest(side->track, along(rec_middle(side), direction,
                                                             1e3 * side->track->length))
                            .point;
                    const vec normal =
                        patch->kind == WSC_SURFACE_SPLINE ? side->normal : rec_normal(patch, point);
                    facing = dot(normal, direction) + (reach > furthest + widest_gap ? 0 : facing);
                    furthest = fmax(furthest, reach);
                }
            }
        }
        vote += facing > 0 ? 1 : -1;
    }
    return vote < -4;
}

static void absorb(wsc_arena *arena, rec_patch *patch, rec_patch *other) {
    REC_EACH_SIDE(side, other) {
        side->patch = patch;
        *WSC_APPEND(arena, patch->sides, patch->side_count) = side;
    }
    for (size_t i = 0; i < other->sample_count; i++) {
        *WSC_APPEND(arena, patch->samples, patch->sample_count) = other->samples[i];
    }
    *WSC_APPEND(arena, patch->faces, patch->face_count) = other->faces[0];
    patch->box = rec_box_of_both(patch->box, other->box);
    patch->area += other->area;
    other->face_count = 0;
}

/* Puts the sides in the order of their loops, which a file's faces mostly have already. */
static void number_loops(rec_patch *patch, double gap) {
    rec_side **sides = patch->sides;
    size_t first = 0;
    for (size_t i = 0, loop = 0; i < patch->side_count; i++) {
        const vec end = rec_end(sides[i]);
        double least = apart(end, rec_start(sides[first]));
        size_t next = i;
        for (size_t k = i + 1; k < patch->side_count && least > gap / 10; k++) {
            if (apart(end, rec_start(sides[k])) < least) {
                least = apart(end, rec_start(sides[k]));
                next = k;
            }
        }
        sides[i]->loop = loop;
        if (next == i) {
            first = i + 1;
            loop++;
        } else {
            rec_side *side = sides[next];
            sides[next] = sides[i + 1];
            sides[i + 1] = side;
        }
    }
}

static void merge_patches(rec_graph *graph) {
    size_t count = 0;
    REC_EACH_PATCH(patch, graph) {
        for (size_t i = 0; patch->face_count > 0 && i < patch->side_count; i++) {
            rec_patch *other = rec_neighbour(patch->sides[i]);
            if (other != patch && other->index == SIZE_MAX &&
                patch->sides[i]->bend == REC_TANGENT && rec_are_one_sheet(patch, other)) {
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
        REC_EACH_SIDE(side, patch) {
            if (rec_neighbour(side) != patch) {
                patch->sides[kept++] = side;
            }
        }
        patch->side_count = kept;
        number_loops(patch, graph->margin);
    }
}

static void complete(rec_graph *graph) {
    const bool turns = is_inside_out(graph);
    rec_box all = REC_NO_BOX;
    REC_EACH_PATCH(patch, graph) {
        if (turns) {
            rec_turn_over(patch);
        }
        all = rec_box_of_both(all, patch->box);
        patch->index = SIZE_MAX;
    }
    graph->size = apart(all.low, all.high);
    graph->margin = fmin(widest_gap, fmax(2 * REC_SAME, WSC_RELATIVE_FAITHFUL * graph->size));
    REC_EACH_PATCH(patch, graph) {
        REC_EACH_SIDE(side, patch) {
            sharpen(graph, side);
            side->bend = bend_at(side);
        }
    }
    merge_patches(graph);
    rec_node *leaves = WSC_NEW_ARRAY(graph->arena, rec_node, graph->patch_count);
    REC_EACH_PATCH(patch, graph) {
        leaves[patch->index] = (rec_node){patch->box, .item = patch};
    }
    graph->patch_tree = rec_tree_of(graph->arena, leaves, graph->patch_count);
    graph->side_tree = side_tree_of(graph->arena, graph->patches, graph->patch_count);
}

static void keep_track(void *track) {
    (void)track;
}

rec_graph *rec_graphs_of(wsc_arena *arena, const wsc_oriented_face *faces, size_t face_count,
                         bool are_loose, size_t *count) {
    rec_patch **patches = WSC_NEW_ARRAY(arena, rec_patch *, face_count);
    size_t patch_count = 0;
    void *tracks = NULL;
    for (size_t i = 0; i < face_count; i++) {
        rec_patch *patch = rec_patch_of(arena, faces[i], &tracks);
        if (patch) {
            patch->index = patch_count;
            patches[patch_count++] = patch;
        }
    }
    tdestroy(tracks, keep_track);
    const rec_tree sides = side_tree_of(arena, patches, patch_count);
    for (size_t i = 0; i < patch_count; i++) {
        REC_EACH_SIDE(side, patches[i]) {
            side->across = side_across(&sides, side);
        }
    }
    size_t *skins = WSC_NEW_ARRAY(arena, size_t, patch_count);
    rec_graph *graphs = NULL;
    *count = 0;
    for (size_t i = 0; i < patch_count; i++) {
        rec_graph graph = {.arena = arena};
        if (skins[i] == 0 && gather_skin(&graph, patches[i], skins, are_loose)) {
            *WSC_APPEND(arena, graphs, *count) = graph;
        }
    }
    for (size_t i = 0; i < *count; i++) {
        complete(&graphs[i]);
    }
    return graphs;
}
