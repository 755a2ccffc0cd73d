#include "adaptor/features/recognition/patch.h"

#include <search.h>
#include <stdlib.h>

#include "adaptor/geometry/tolerance.h"

enum {
    FEW_COEDGES = 32
};

vec rec_start(const rec_coedge *coedge) {
    return coedge->edge_curve->points[coedge->is_forward ? 0 : coedge->edge_curve->count - 1];
}

vec rec_end(const rec_coedge *coedge) {
    return coedge->edge_curve->points[coedge->is_forward ? coedge->edge_curve->count - 1 : 0];
}

vec rec_middle(const rec_coedge *coedge) {
    return coedge->edge_curve->points[coedge->edge_curve->count / 2];
}

vec rec_tangent(const rec_coedge *coedge) {
    const vec *middle = &coedge->edge_curve->points[coedge->edge_curve->count / 2];
    return scaled(unit(minus(middle[1], middle[-1])), coedge->is_forward ? 1 : -1);
}

vec rec_area_within(rec_coedge *const *coedges, size_t count) {
    vec area = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        const vec base = rec_start(coedges[0]);
        const rec_edge_curve *edge_curve = coedges[i]->edge_curve;
        for (const vec *at = edge_curve->points; at + 1 < edge_curve->points + edge_curve->count;
             at++) {
            area = along(area, cross(minus(*at, base), minus(at[1], base)),
                         coedges[i]->is_forward ? 0.5 : -0.5);
        }
    }
    return area;
}

static int compare_edge_curves(const void *a, const void *b) {
    const uint32_t first = ((const rec_edge_curve *)a)->edge->entity.index;
    const uint32_t second = ((const rec_edge_curve *)b)->edge->entity.index;
    return (first > second) - (first < second);
}

static rec_edge_curve *shared_edge_curve(wsc_arena *arena, const wsc_edge *edge,
                                         void **edge_curves) {
    rec_edge_curve *const *known =
        tfind(&(rec_edge_curve){.edge = edge}, edge_curves, compare_edge_curves);
    rec_edge_curve *edge_curve = known ? *known : rec_edge_curve_of(arena, edge);
    if (!known && edge_curve && !tsearch(edge_curve, edge_curves, compare_edge_curves)) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    return edge_curve;
}

static vec corner_of(const wsc_polyline *polygon, size_t index) {
    const double *xyz = polygon->points + 3 * (index % polygon->point_count);
    return (vec){xyz[0], xyz[1], xyz[2]};
}

static bool add_loop(wsc_arena *arena, rec_patch *patch, const wsc_loop *loop, bool is_forward,
                     void **edge_curves) {
    const size_t count = loop->kind == WSC_LOOP_EDGES     ? loop->edges.count
                         : loop->kind == WSC_LOOP_POLYGON ? loop->polygon.point_count
                                                          : 0;
    for (size_t i = 0; i < count; i++) {
        const size_t k = is_forward ? i : count - 1 - i;
        const wsc_oriented_edge *use = loop->kind == WSC_LOOP_EDGES ? &loop->edges.items[k] : NULL;
        rec_edge_curve *edge_curve =
            use ? shared_edge_curve(arena, use->edge, edge_curves)
                : rec_edge_curve_between(arena, corner_of(&loop->polygon, k),
                                         corner_of(&loop->polygon, k + 1));
        if (edge_curve) {
            rec_coedge *coedge = WSC_NEW(arena, rec_coedge);
            *coedge = (rec_coedge){edge_curve, use ? use->orientation == is_forward : is_forward,
                                   .patch = patch};
            *WSC_APPEND(arena, patch->coedges, patch->coedge_count) = coedge;
            patch->box = rec_box_of_both(patch->box, edge_curve->box);
        } else if (use && apart(use->edge->start->point, use->edge->end->point) > REC_SAME) {
            return false;
        }
    }
    return patch->coedge_count > 0 || count == 0;
}

static void note_form(rec_patch *patch) {
    const wsc_elementary_surface *shape = &patch->geometry.surface->elementary;
    patch->kind = patch->geometry.surface->kind;
    patch->origin = shape->position.location;
    patch->axis = scaled(shape->position.axis,
                         patch->kind == WSC_SURFACE_PLANE && !patch->geometry.same_sense ? -1 : 1);
    patch->radius = patch->kind == WSC_SURFACE_TORUS ? shape->minor_radius : shape->radius;
    patch->is_hollow = patch->kind != WSC_SURFACE_PLANE && !patch->geometry.same_sense;
    REC_EACH_COEDGE(coedge, patch) {
        coedge->normal = rec_normal(patch, rec_middle(coedge));
    }
}

static void take_samples(wsc_arena *arena, rec_patch *patch, const wsc_sample *grid) {
    for (size_t i = 0; i < WSC_GRID_SIZE; i++) {
        *WSC_APPEND(arena, patch->samples, patch->sample_count) = (wsc_sample){
            grid[i].point, scaled(grid[i].normal, patch->geometry.same_sense ? 1 : -1)};
    }
}

static void classify_surface(wsc_arena *arena, rec_patch *patch) {
    wsc_sample *boundary = WSC_NEW_ARRAY(arena, wsc_sample, 2 * patch->coedge_count);
    for (size_t i = 0; i < patch->coedge_count; i++) {
        boundary[2 * i].point = rec_start(patch->coedges[i]);
        boundary[2 * i + 1].point = rec_middle(patch->coedges[i]);
    }
    wsc_sampled_surface found = {.is_simple = false};
    patch->kind = WSC_SURFACE_SPLINE;
    if (!wsc_sample_surface(patch->geometry.surface, boundary, 2 * patch->coedge_count, &found)) {
        return;
    }
    if (found.is_simple) {
        patch->geometry.surface = WSC_NEW(arena, wsc_surface);
        *patch->geometry.surface = found.simple;
        patch->geometry.same_sense ^= found.is_reversed;
        note_form(patch);
        return;
    }
    for (size_t i = 0; i < patch->coedge_count; i++) {
        patch->coedges[i]->normal =
            scaled(boundary[2 * i + 1].normal, patch->geometry.same_sense ? 1 : -1);
    }
    take_samples(arena, patch, found.grid);
}

/* The points of a torus or a sphere, row by row. */
static void sample_round(wsc_arena *arena, rec_patch *patch) {
    const wsc_transform frame = frame_about(patch->origin, patch->axis, patch->axis);
    const double major =
        patch->kind == WSC_SURFACE_TORUS ? patch->geometry.surface->elementary.radius : 0;
    const double step = 2 * M_PI / (WSC_GRID_SIDE - 1);
    wsc_sample grid[WSC_GRID_SIZE];
    for (size_t row = 0; row < WSC_GRID_SIDE; row++) {
        const vec out =
            along(scaled(frame.x, cos(step * (double)row)), frame.y, sin(step * (double)row));
        for (size_t column = 0; column < WSC_GRID_SIDE; column++) {
            const vec normal =
                along(scaled(out, cos(step * (double)column)), frame.z, sin(step * (double)column));
            grid[row * WSC_GRID_SIDE + column] = (wsc_sample){
                along(along(patch->origin, out, major), normal, patch->radius), normal};
        }
    }
    take_samples(arena, patch, grid);
}

/* The distance from a point to the nearest coedge. `inward` is positive inside the patch; at a
 * vertex it is summed over both coedges. */
typedef struct {
    double distance, inward, slack;
} boundary_distance;

static void approach(boundary_distance *best, const rec_coedge *coedge, vec point) {
    const rec_curve_point projection = rec_project_onto_edge(coedge->edge_curve, point);
    const double distance = apart(projection.point, point);
    const double tie = WSC_RELATIVE_NEGLIGIBLE * distance + WSC_LENGTH_RESOLUTION;
    if (distance < best->distance + tie) {
        const vec normal = coedge->patch->kind == WSC_SURFACE_SPLINE
                               ? coedge->normal
                               : rec_normal(coedge->patch, projection.point);
        const double inward =
            dot(cross(normal, projection.tangent), minus(point, projection.point)) *
            (coedge->is_forward ? 1 : -1);
        *best = (boundary_distance){
            distance, inward + (distance > best->distance - tie ? best->inward : 0),
            coedge->edge_curve->type == REC_CURVE ? coedge->edge_curve->slack : 0};
    }
}

static boundary_distance distance_to_boundary(const rec_patch *patch, vec point) {
    boundary_distance best = {INFINITY, 1, 0};
    REC_EACH_COEDGE(coedge, patch) {
        approach(&best, coedge, point);
    }
    return best;
}

bool rec_patch_contains(const rec_graph *graph, const rec_patch *patch, vec point) {
    boundary_distance best = patch->coedge_count <= FEW_COEDGES
                                 ? distance_to_boundary(patch, point)
                                 : (boundary_distance){INFINITY, 0, 0};
    for (int step = 0; patch->coedge_count > FEW_COEDGES && step < 16; step++) {
        const double reach = ldexp(4 * graph->margin, 2 * step);
        rec_search search = rec_search_near(&graph->coedge_tree, point, reach);
        best = (boundary_distance){INFINITY, 0, 0};
        for (const rec_coedge *coedge; (coedge = rec_search_next(&search));) {
            if (coedge->patch == patch) {
                approach(&best, coedge, point);
            }
        }
        if (best.distance < reach) {
            break;
        }
    }
    return best.inward > 0 && best.distance > best.slack + graph->margin / 2;
}

static void keep_inner_samples(rec_patch *patch) {
    const size_t count = patch->sample_count;
    bool is_inner[WSC_GRID_SIZE] = {false};
    for (size_t i = 0; i < count; i++) {
        const wsc_sample *at = &patch->samples[i];
        const boundary_distance found = distance_to_boundary(patch, at->point);
        is_inner[i] = found.inward > 0.05 * found.distance || isinf(found.distance);
        for (size_t step = 1; is_inner[i] && step <= WSC_GRID_SIDE; step *= WSC_GRID_SIDE) {
            const size_t place = step == 1 ? i % WSC_GRID_SIDE : i / WSC_GRID_SIDE;
            if (place > 0 && place < WSC_GRID_SIDE - 1) {
                const vec between = scaled(plus((at - step)->point, (at + step)->point), 0.5);
                patch->slack =
                    fmax(patch->slack, fabs(dot(minus(at->point, between), at->normal)) / 2);
            }
        }
    }
    patch->sample_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_inner[i]) {
            patch->samples[patch->sample_count++] = patch->samples[i];
            patch->box = rec_box_of_both(
                patch->box,
                rec_box_widened((rec_box){patch->samples[i].point, patch->samples[i].point},
                                patch->slack));
        }
    }
}

static void drop_seams(rec_patch *patch) {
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
        }
    }
    patch->coedge_count = kept;
}

rec_patch *rec_patch_of(wsc_arena *arena, wsc_oriented_face face, void **edge_curves) {
    rec_patch *patch = WSC_NEW(arena, rec_patch);
    patch->geometry = (wsc_face){.surface = face.face->surface,
                                 .same_sense = face.face->same_sense == face.orientation};
    patch->box = REC_NO_BOX;
    *WSC_APPEND(arena, patch->faces, patch->face_count) = face.face;
    for (size_t i = 0; i < face.face->bound_count; i++) {
        const wsc_bound *bound = &face.face->bounds[i];
        if (!add_loop(arena, patch, bound->loop, bound->orientation == face.orientation,
                      edge_curves)) {
            return NULL;
        }
    }
    const vec area = rec_area_within(patch->coedges, patch->coedge_count);
    if (!patch->geometry.surface) {
        if (patch->coedge_count == 0) {
            return NULL;
        }
        const rec_coedge *first = patch->coedges[0];
        patch->geometry = (wsc_face){.surface = WSC_NEW(arena, wsc_surface), .same_sense = true};
        patch->geometry.surface->elementary.position =
            (wsc_placement){rec_start(first), unit(area), rec_tangent(first)};
    }
    if (wsc_elementary_of(patch->geometry.surface)) {
        note_form(patch);
    } else {
        classify_surface(arena, patch);
    }
    patch->area = patch->kind == WSC_SURFACE_PLANE ? dot(area, patch->axis) : 0;
    if (patch->kind == WSC_SURFACE_SPHERE || patch->kind == WSC_SURFACE_TORUS) {
        sample_round(arena, patch);
    }
    drop_seams(patch);
    keep_inner_samples(patch);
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
        coedge->normal = scaled(coedge->normal, -1);
    }
    for (size_t i = 0; i < patch->sample_count; i++) {
        patch->samples[i].normal = scaled(patch->samples[i].normal, -1);
    }
    if (patch->kind != WSC_SURFACE_SPLINE) {
        note_form(patch);
    }
}

vec rec_normal(const rec_patch *patch, vec point) {
    vec normal;
    return patch->kind == WSC_SURFACE_PLANE ? patch->axis
           : patch->kind != WSC_SURFACE_SPLINE && wsc_face_normal(&patch->geometry, point, &normal)
               ? normal
               : (vec){0, 0, 0};
}

bool rec_is_coaxial(const rec_patch *patch, vec origin, vec axis) {
    if (patch->kind == WSC_SURFACE_SPLINE ||
        (patch->kind != WSC_SURFACE_SPHERE && !are_parallel(patch->axis, axis))) {
        return false;
    }
    /* An origin may be far from its face, where a slight tilt would count for much. */
    const vec on_axis = patch->kind == WSC_SURFACE_SPHERE
                            ? patch->origin
                            : along(patch->origin, patch->axis,
                                    dot(minus(patch->box.low, patch->origin), patch->axis));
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
    const vec near = rec_middle(b->coedges[0]);
    const vec point = along(near, b->coedges[0]->normal, -wsc_height_above(&b->geometry, near));
    if (wsc_distance_to_surface(a->geometry.surface, point) > REC_SAME) {
        return false;
    }
    switch (a->kind) {
    case WSC_SURFACE_PLANE:
        return apart(a->axis, b->axis) < REC_PARALLEL;
    case WSC_SURFACE_CYLINDER:
    case WSC_SURFACE_CONE:
        return rec_is_coaxial(b, a->origin, a->axis) &&
               apart(rec_normal(a, point), rec_normal(b, point)) < 10 * REC_PARALLEL;
    default:
        return apart(a->origin, b->origin) < REC_SAME && are_same(first->radius, second->radius) &&
               rec_is_coaxial(b, a->origin, a->axis);
    }
}

wsc_span rec_patch_span(const rec_graph *graph, const rec_patch *patch, vec direction,
                        wsc_span so_far) {
    REC_EACH_COEDGE(coedge, patch) {
        so_far = rec_edge_curve_span(coedge->edge_curve, direction, so_far);
    }
    for (size_t i = 0; patch->kind == WSC_SURFACE_SPLINE && i < patch->sample_count; i++) {
        const wsc_sample *at = &patch->samples[i];
        const double facing = dot(at->normal, direction);
        so_far = rec_span_with(so_far, dot(at->point, direction) +
                                           (fabs(facing) > 0.9 ? facing * patch->slack : 0));
    }
    if (patch->kind == WSC_SURFACE_PLANE || patch->kind == WSC_SURFACE_CYLINDER ||
        patch->kind == WSC_SURFACE_SPLINE) {
        return so_far;
    }
    /* The apex of a cone; or where a torus or a sphere faces the direction, either way. */
    const wsc_elementary_surface *shape = &patch->geometry.surface->elementary;
    const vec aside = are_parallel(direction, patch->axis) && patch->coedge_count > 0
                          ? minus(rec_middle(patch->coedges[0]), patch->origin)
                          : direction;
    const vec out = frame_about(patch->origin, patch->axis,
                                unit(along(aside, patch->axis, -dot(aside, patch->axis))))
                        .x;
    for (int way = -1; way <= 1; way += 2) {
        const double major = patch->kind == WSC_SURFACE_TORUS
                                 ? shape->radius * (are_parallel(direction, patch->axis) ? 1 : way)
                                 : 0;
        const vec tip =
            patch->kind == WSC_SURFACE_CONE
                ? along(patch->origin, patch->axis, -shape->radius / tan(shape->semi_angle))
                : along(along(patch->origin, out, major), direction, way * patch->radius);
        const double reach = dot(tip, direction);
        if ((reach < so_far.low || reach > so_far.high) && rec_patch_contains(graph, patch, tip)) {
            so_far = rec_span_with(so_far, reach);
        }
    }
    return so_far;
}

static int compare_sectors(const void *a, const void *b) {
    const double lead = ((const rec_sector *)a)->start - ((const rec_sector *)b)->start;
    return (lead > 0) - (lead < 0);
}

rec_sector rec_sector_of(rec_patch *const *patches, size_t count, const wsc_transform *frame) {
    wsc_arena arena = {0};
    rec_sector *steps = NULL;
    size_t step_count = 0;
    for (size_t i = 0; i < count; i++) {
        REC_EACH_COEDGE(coedge, patches[i]) {
            for (size_t k = 1; k < coedge->edge_curve->count; k++) {
                const vec from = flattened(local_point(frame, coedge->edge_curve->points[k - 1]));
                const vec to = flattened(local_point(frame, coedge->edge_curve->points[k]));
                const vec first = cross(from, to).z > 0 ? from : to;
                if (norm(from) > REC_SAME && norm(to) > REC_SAME) {
                    *WSC_APPEND(&arena, steps, step_count) =
                        (rec_sector){within_turn(atan2(first.y, first.x)), angle_between(from, to)};
                }
            }
        }
    }
    rec_sector best = {0, 2 * M_PI};
    if (step_count > 0) {
        qsort(steps, step_count, sizeof *steps, compare_sectors);
    }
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
    wsc_arena_free(&arena);
    return best;
}
