#include "adaptor/features/recognition/patch.h"

#include <stdlib.h>

#include "adaptor/brep/containment.h"
#include "adaptor/brep/face_domain.h"
#include "adaptor/features/recognition/face_sampling.h"
#include "adaptor/measure/extent.h"

enum {
    FEW_COEDGES = 32
};

wsc_vec3 rec_start(const rec_coedge *coedge) {
    return coedge->edge_curve->points[coedge->is_forward ? 0 : coedge->edge_curve->count - 1];
}

wsc_vec3 rec_end(const rec_coedge *coedge) {
    return coedge->edge_curve->points[coedge->is_forward ? coedge->edge_curve->count - 1 : 0];
}

wsc_vec3 rec_middle(const rec_coedge *coedge) {
    return coedge->edge_curve->points[coedge->edge_curve->count / 2];
}

wsc_vec3 rec_tangent(const rec_coedge *coedge) {
    const wsc_vec3 *middle = &coedge->edge_curve->points[coedge->edge_curve->count / 2];
    return vec3_scale(vec3_unit(vec3_subtract(middle[1], middle[-1])), coedge->is_forward ? 1 : -1);
}

wsc_vec3 rec_area_within(rec_coedge *const *coedges, size_t count) {
    wsc_vec3 area = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        const wsc_vec3 base = rec_start(coedges[0]);
        const rec_edge_curve *edge_curve = coedges[i]->edge_curve;
        for (const wsc_vec3 *at = edge_curve->points;
             at + 1 < edge_curve->points + edge_curve->count; at++) {
            area =
                vec3_along(area, vec3_cross(vec3_subtract(*at, base), vec3_subtract(at[1], base)),
                           coedges[i]->is_forward ? 0.5 : -0.5);
        }
    }
    return area;
}

static bool add_loop(wsc_arena *arena, rec_patch *patch, const wsc_brep_loop *loop,
                     wsc_table *edge_curves) {
    const bool is_as_written = loop->face->is_outward == loop->face->same_sense;
    for (size_t i = 0; i < loop->count; i++) {
        const wsc_coedge *use = &loop->coedges[is_as_written ? i : loop->count - 1 - i];
        const wsc_brep_edge *edge = use->edge;
        /* Loose faces are in shells of their own, which may yet share an edge of the model. */
        const void *key = edge->source ? (const void *)edge->source : edge;
        rec_edge_curve **shared = WSC_RECORD(edge_curves, key, rec_edge_curve *);
        *shared = *shared ? *shared : rec_edge_curve_of(arena, edge);
        if (*shared) {
            rec_coedge *coedge = WSC_NEW(arena, rec_coedge);
            *coedge = (rec_coedge){*shared, use->is_forward == is_as_written, .patch = patch};
            *WSC_APPEND(arena, patch->coedges, patch->coedge_count) = coedge;
            patch->box = wsc_box_of_both(patch->box, (*shared)->box);
        } else if (vec3_distance(edge->start, edge->end) > REC_SAME) {
            return false;
        }
    }
    return patch->coedge_count > 0 || loop->count == 0;
}

static void note_form(rec_patch *patch) {
    const wsc_elementary_surface *shape = &patch->geometry.surface->elementary;
    patch->kind = patch->geometry.surface->kind;
    patch->origin = shape->position.location;
    patch->axis =
        vec3_scale(shape->position.axis,
                   patch->kind == WSC_SURFACE_PLANE && !patch->geometry.same_sense ? -1 : 1);
    patch->radius = patch->kind == WSC_SURFACE_TORUS ? shape->minor_radius : shape->radius;
    patch->is_hollow = patch->kind != WSC_SURFACE_PLANE && !patch->geometry.same_sense;
    REC_EACH_COEDGE(coedge, patch) {
        coedge->normal = rec_normal(patch, rec_middle(coedge));
    }
}

static void note_free_form(rec_patch *patch, const wsc_brep_face *face) {
    patch->kind = WSC_SURFACE_SPLINE;
    REC_EACH_COEDGE(coedge, patch) {
        const wsc_uv uv = wsc_surface_project(face->surface, rec_middle(coedge), WSC_USUAL_GAP).uv;
        coedge->normal =
            vec3_scale(wsc_surface_normal(face->surface, uv), face->is_outward ? 1 : -1);
    }
}

static const wsc_domain *domain_of(wsc_arena *arena, wsc_brep_face *face) {
    return face->domain ? face->domain : wsc_find_domain(arena, face);
}

static void note_interior(wsc_arena *arena, rec_patch *patch, wsc_brep_face *face) {
    static const wsc_vec3 axes[] = {{1, 0, 0},  {0, 1, 0},  {0, 0, 1},
                                    {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
    const wsc_box box = patch->box;
    double reach[] = {box.high.x, box.high.y, box.high.z, -box.low.x, -box.low.y, -box.low.z};
    wsc_extend_by_face(&(wsc_extent){axes, reach, 6}, domain_of(arena, face));
    patch->box = (wsc_box){vec3_scale(vec3_at(reach, 1), -1), vec3_at(reach, 0)};
    if (patch->kind != WSC_SURFACE_CONE) {
        patch->samples = rec_inner_samples(arena, face, &patch->sample_count);
    }
}

static bool is_near_boundary(const rec_graph *graph, const rec_patch *patch, wsc_vec3 point) {
    wsc_box_search search = wsc_search_near(&graph->coedge_tree, point, graph->margin / 2);
    for (const rec_coedge *coedge; (coedge = wsc_search_next(&search));) {
        const rec_edge_curve *curve = coedge->edge_curve;
        if (coedge->patch == patch &&
            vec3_distance(rec_project_onto_edge(curve, point).point, point) <=
                graph->margin / 2 + (curve->type == REC_CURVE ? curve->slack : 0)) {
            return true;
        }
    }
    return false;
}

static bool is_in_a_face(const rec_graph *graph, const rec_patch *patch, wsc_vec3 point) {
    for (size_t i = 0; i < patch->face_count; i++) {
        const wsc_domain *domain = domain_of(graph->arena, patch->faces[i]);
        if (domain->problem) {
            continue;
        }
        const wsc_projection at = wsc_surface_project(domain->surface, point, graph->margin);
        if (vec3_length(at.away) < 2 * graph->margin && wsc_domain_contains(domain, at.uv)) {
            return true;
        }
    }
    return false;
}

bool rec_patch_contains(const rec_graph *graph, const rec_patch *patch, wsc_vec3 point) {
    /* Rounding can put a point on the edge between two faces in neither. */
    const wsc_vec3 beside = vec3_along(point, (wsc_vec3){0.53, 0.58, 0.62}, graph->margin / 4);
    return !is_near_boundary(graph, patch, point) &&
           (is_in_a_face(graph, patch, point) ||
            (patch->face_count > 1 && is_in_a_face(graph, patch, beside)));
}

/* A plane or a cylinder reaches furthest on its boundary, and so needs no inner edges. */
void rec_add_inner_edge(wsc_arena *arena, rec_patch *patch, const rec_edge_curve *edge_curve) {
    if (patch->kind > WSC_SURFACE_CYLINDER) {
        *WSC_APPEND(arena, patch->inner_edges, patch->inner_edge_count) = edge_curve;
    }
}

static void drop_seams(wsc_arena *arena, rec_patch *patch) {
    bool is_seam[FEW_COEDGES] = {false};
    for (size_t i = 0; patch->coedge_count <= FEW_COEDGES && i < patch->coedge_count; i++) {
        for (size_t k = 0; k < i; k++) {
            if (patch->coedges[i]->edge_curve == patch->coedges[k]->edge_curve) {
                is_seam[i] = is_seam[k] = true;
            }
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < patch->coedge_count; i++) {
        if (i >= FEW_COEDGES || !is_seam[i]) {
            patch->coedges[kept++] = patch->coedges[i];
        } else {
            rec_add_inner_edge(arena, patch, patch->coedges[i]->edge_curve);
        }
    }
    patch->coedge_count = kept;
}

rec_patch *rec_patch_of(wsc_arena *arena, wsc_brep_face *face, wsc_table *edge_curves) {
    rec_patch *patch = WSC_NEW(arena, rec_patch);
    patch->box = wsc_no_box();
    *WSC_APPEND(arena, patch->faces, patch->face_count) = face;
    for (size_t i = 0; i < face->loop_count; i++) {
        if (!add_loop(arena, patch, &face->loops[i], edge_curves)) {
            return NULL;
        }
    }
    if (!face->surface) {
        return NULL;
    }
    wsc_surface *surface = rec_simplify_surface(arena, face);
    patch->geometry = (wsc_face){.surface = surface, .same_sense = face->is_outward};
    if (wsc_elementary_of(surface)) {
        note_form(patch);
    } else {
        note_free_form(patch, face);
    }
    if (patch->kind == WSC_SURFACE_PLANE) {
        patch->area = vec3_dot(rec_area_within(patch->coedges, patch->coedge_count), patch->axis);
    } else if (patch->kind != WSC_SURFACE_CYLINDER) {
        note_interior(arena, patch, face);
    }
    drop_seams(arena, patch);
    return patch;
}

void rec_reverse_patch(rec_patch *patch) {
    patch->geometry.same_sense ^= true;
    for (size_t i = 0; i < patch->coedge_count / 2; i++) {
        rec_coedge *coedge = patch->coedges[i];
        patch->coedges[i] = patch->coedges[patch->coedge_count - 1 - i];
        patch->coedges[patch->coedge_count - 1 - i] = coedge;
    }
    REC_EACH_COEDGE(coedge, patch) {
        coedge->is_forward ^= true;
        coedge->normal = vec3_scale(coedge->normal, -1);
    }
    for (size_t i = 0; i < patch->sample_count; i++) {
        patch->samples[i].normal = vec3_scale(patch->samples[i].normal, -1);
    }
    if (patch->kind != WSC_SURFACE_SPLINE) {
        note_form(patch);
    }
}

wsc_vec3 rec_normal(const rec_patch *patch, wsc_vec3 point) {
    wsc_vec3 normal;
    return patch->kind == WSC_SURFACE_PLANE ? patch->axis
           : patch->kind != WSC_SURFACE_SPLINE && wsc_face_normal(&patch->geometry, point, &normal)
               ? normal
               : (wsc_vec3){0, 0, 0};
}

bool rec_is_coaxial(const rec_patch *patch, wsc_vec3 origin, wsc_vec3 axis) {
    if (patch->kind == WSC_SURFACE_SPLINE ||
        (patch->kind != WSC_SURFACE_SPHERE && !are_parallel(patch->axis, axis))) {
        return false;
    }
    /* An origin may be far from its face, where a slight tilt would count for much. */
    const wsc_vec3 on_axis =
        patch->kind == WSC_SURFACE_SPHERE
            ? patch->origin
            : vec3_along(patch->origin, patch->axis,
                         vec3_dot(vec3_subtract(patch->box.low, patch->origin), patch->axis));
    return patch->kind == WSC_SURFACE_PLANE ||
           wsc_offset_from(origin, axis, on_axis).across < 2 * REC_SAME;
}

bool rec_are_on_one_surface(const rec_patch *a, const rec_patch *b) {
    if (a->kind != b->kind || a->kind == WSC_SURFACE_SPLINE || a->is_hollow != b->is_hollow ||
        b->coedge_count == 0) {
        return false;
    }
    const wsc_elementary_surface *first = &a->geometry.surface->elementary;
    const wsc_elementary_surface *second = &b->geometry.surface->elementary;
    const wsc_vec3 near = rec_middle(b->coedges[0]);
    const wsc_vec3 point =
        vec3_along(near, b->coedges[0]->normal, -wsc_height_above(&b->geometry, near));
    if (wsc_distance_to_surface(a->geometry.surface, point) > REC_SAME) {
        return false;
    }
    switch (a->kind) {
    case WSC_SURFACE_PLANE:
        return vec3_distance(a->axis, b->axis) < REC_PARALLEL;
    case WSC_SURFACE_CYLINDER:
    case WSC_SURFACE_CONE:
        return rec_is_coaxial(b, a->origin, a->axis) &&
               vec3_distance(rec_normal(a, point), rec_normal(b, point)) < 10 * REC_PARALLEL;
    default:
        return vec3_distance(a->origin, b->origin) < REC_SAME &&
               are_same(first->radius, second->radius) && rec_is_coaxial(b, a->origin, a->axis);
    }
}

wsc_interval rec_boundary_span(const rec_patch *patch, wsc_vec3 direction, wsc_interval so_far) {
    REC_EACH_COEDGE(coedge, patch) {
        so_far = rec_edge_curve_span(coedge->edge_curve, direction, so_far);
    }
    return so_far;
}

wsc_interval rec_interior_span(const rec_graph *graph, const rec_patch *patch, wsc_vec3 direction,
                               wsc_interval so_far) {
    if (patch->kind == WSC_SURFACE_PLANE || patch->kind == WSC_SURFACE_CYLINDER ||
        !rec_reaches_beyond(patch->box, direction, so_far)) {
        return so_far;
    }
    for (size_t i = 0; i < patch->inner_edge_count; i++) {
        so_far = rec_edge_curve_span(patch->inner_edges[i], direction, so_far);
    }
    const wsc_vec3 ways[] = {vec3_scale(direction, -1), direction};
    double reach[] = {-so_far.low, so_far.high};
    for (size_t i = 0; i < patch->face_count; i++) {
        wsc_extend_by_face(&(wsc_extent){ways, reach, 2}, domain_of(graph->arena, patch->faces[i]));
    }
    return (wsc_interval){-reach[0], reach[1]};
}

wsc_interval rec_patch_span(const rec_graph *graph, const rec_patch *patch, wsc_vec3 direction,
                            wsc_interval so_far) {
    return rec_interior_span(graph, patch, direction, rec_boundary_span(patch, direction, so_far));
}

static int compare_sectors(const void *a, const void *b) {
    const double lead = ((const rec_sector *)a)->start - ((const rec_sector *)b)->start;
    return (lead > 0) - (lead < 0);
}

rec_sector rec_sector_of(rec_patch *const *patches, size_t count, const wsc_transform *frame) {
    size_t point_count = 0;
    for (size_t i = 0; i < count; i++) {
        REC_EACH_COEDGE(coedge, patches[i]) {
            point_count += coedge->edge_curve->count;
        }
    }
    rec_sector *steps = wsc_reallocate(NULL, point_count, sizeof *steps);
    size_t step_count = 0;
    for (size_t i = 0; i < count; i++) {
        REC_EACH_COEDGE(coedge, patches[i]) {
            for (size_t k = 1; k < coedge->edge_curve->count; k++) {
                const wsc_vec3 from =
                    flattened(wsc_local_point(frame, coedge->edge_curve->points[k - 1]));
                const wsc_vec3 to =
                    flattened(wsc_local_point(frame, coedge->edge_curve->points[k]));
                const wsc_vec3 first = vec3_cross(from, to).z > 0 ? from : to;
                if (vec3_length(from) > REC_SAME && vec3_length(to) > REC_SAME) {
                    steps[step_count++] =
                        (rec_sector){within_turn(atan2(first.y, first.x)), vec3_angle(from, to)};
                }
            }
        }
    }
    rec_sector best = {0, 2 * M_PI};
    qsort(steps, step_count, sizeof *steps, compare_sectors);
    double reached = -INFINITY;
    for (size_t i = 0; i < step_count; i++) {
        reached = fmax(reached, steps[i].start + steps[i].sweep - 2 * M_PI);
    }
    for (size_t i = 0; i < step_count; i++) {
        const double rest = 2 * M_PI - (steps[i].start - reached);
        best = rest < fmin(best.sweep, 2 * M_PI - REC_SMOOTH) ? (rec_sector){steps[i].start, rest}
                                                              : best;
        reached = fmax(reached, steps[i].start + steps[i].sweep);
    }
    free(steps);
    return best;
}
