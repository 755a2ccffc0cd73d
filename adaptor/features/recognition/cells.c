/* Where two cuts meet, the edge is convex. So faces that meet in concave edges or fillets belong to
 * one feature, as do patches of one surface that bound one convex empty space. Such a set is a
 * cell. */
#include <stdlib.h>

#include "adaptor/features/recognition/sketch.h"

enum {
    MOST_PATCHES = 48
};

typedef struct {
    rec_patches patches;
    bool is_convex;
} cell;

/* Whether none of `others` reaches behind a plane among `patches`. */
static bool are_in_front(rec_patches patches, rec_patches others, double margin) {
    for (size_t i = 0; i < patches.count; i++) {
        const rec_patch *plane = patches.items[i];
        const double level = vec3_dot(plane->origin, plane->axis) - margin;
        for (size_t k = 0; plane->kind == WSC_SURFACE_PLANE && k < others.count; k++) {
            REC_EACH_COEDGE(coedge, others.items[k]) {
                if (vec3_dot(rec_start(coedge), plane->axis) < level) {
                    return false;
                }
            }
        }
    }
    return true;
}

static bool can_be_in_cell(const rec_patch *patch) {
    return rec_is_free(patch) &&
           (patch->kind == WSC_SURFACE_PLANE ||
            (patch->is_hollow && (patch->is_blend || patch->kind == WSC_SURFACE_CYLINDER)));
}

static void gather(const rec_body *body, rec_patch *first, cell **cells) {
    cell *self = cells[first->index] = WSC_NEW(body->scratch, cell);
    self->is_convex = true;
    rec_include(body->scratch, &self->patches, first);
    for (size_t i = 0; i < self->patches.count; i++) {
        REC_EACH_COEDGE(coedge, self->patches.items[i]) {
            rec_patch *other = rec_neighbour(coedge);
            const bool joins = coedge->convexity == REC_CONCAVE ||
                               (coedge->convexity == REC_TANGENT &&
                                (other->is_hollow || coedge->patch->is_hollow));
            self->is_convex &= joins ? can_be_in_cell(other) : coedge->convexity != REC_UNKNOWN;
            if (joins && can_be_in_cell(other) && !cells[other->index]) {
                cells[other->index] = self;
                *WSC_APPEND(body->scratch, self->patches.items, self->patches.count) = other;
            }
        }
    }
    self->is_convex &= self->patches.count <= MOST_PATCHES &&
                       are_in_front(self->patches, self->patches, body->graph->margin);
}

static void try_joining(const rec_body *body, cell *first, cell *second, cell **cells) {
    const double margin = body->graph->margin;
    if (first == second || first->patches.count + second->patches.count > MOST_PATCHES ||
        !are_in_front(first->patches, second->patches, margin) ||
        !are_in_front(second->patches, first->patches, margin)) {
        return;
    }
    for (size_t i = 0; i < second->patches.count; i++) {
        cells[second->patches.items[i]->index] = first;
        rec_include(body->scratch, &first->patches, second->patches.items[i]);
    }
}

typedef struct {
    rec_patch *patch;
    double key;
} keyed;

static int compare_keys(const void *a, const void *b) {
    const double lead = ((const keyed *)a)->key - ((const keyed *)b)->key;
    return (lead > 0) - (lead < 0);
}

/* Pieces of one surface lie near each other when sorted by a mix of its axis and its distance. */
static void join_pieces(const rec_body *body, cell **cells) {
    const rec_graph *graph = body->graph;
    keyed *all = WSC_NEW_ARRAY(body->scratch, keyed, graph->patch_count);
    const wsc_vec3 probe = vec3_add(body->stock.frame.origin, (wsc_vec3){0.37, 0.71, 1.13});
    size_t count = 0;
    REC_EACH_PATCH(patch, graph) {
        if (cells[patch->index] && cells[patch->index]->is_convex &&
            patch->kind <= WSC_SURFACE_CYLINDER) {
            const wsc_vec3 axis =
                patch->kind == WSC_SURFACE_PLANE ? patch->axis : upward(patch->axis);
            all[count++] = (keyed){patch, wsc_height_above(&patch->geometry, probe) +
                                              vec3_dot(axis, (wsc_vec3){7.1, 13.3, 29.7})};
        }
    }
    qsort(all, count, sizeof *all, compare_keys);
    for (size_t i = 0; i < count; i++) {
        for (size_t k = i + 1;
             k < count && k < i + MOST_PATCHES && all[k].key - all[i].key < graph->margin; k++) {
            if (rec_are_on_one_surface(all[i].patch, all[k].patch)) {
                try_joining(body, cells[all[i].patch->index], cells[all[k].patch->index], cells);
            }
        }
    }
}

/* Offset by a radian, so that the angle wraps at a direction that walls seldom have. */
static double tangent_angle_of(const rec_segment *segment) {
    const wsc_vec3 heading = rec_segment_at(segment, 0.5).tangent;
    return within_turn(atan2(heading.y, heading.x) + 1);
}

static int compare_tangent_angles(const void *a, const void *b) {
    return (tangent_angle_of(a) > tangent_angle_of(b)) -
           (tangent_angle_of(a) < tangent_angle_of(b));
}

/* One segment for all the pieces of a wall. */
static void add_wall(const rec_body *body, rec_sketch *sketch, rec_patches patches,
                     rec_patch *wall) {
    rec_patches pieces = {NULL, 0};
    for (size_t i = 0; i < patches.count; i++) {
        if (patches.items[i] == wall || rec_are_on_one_surface(wall, patches.items[i])) {
            rec_include(body->scratch, &pieces, patches.items[i]);
            rec_include(body->scratch, &sketch->walls, patches.items[i]);
        }
    }
    rec_segment segment;
    rec_wall_segment(body, pieces, &sketch->frame, &segment);
    rec_add_segment(body->scratch, &sketch->segments, segment);
}

static double common_fillet_radius(const rec_sketch *sketch) {
    double radius = sketch->fillets.count > 0 ? sketch->fillets.items[0]->radius : 0;
    for (size_t i = 0; i < sketch->fillets.count; i++) {
        radius = are_same(radius, sketch->fillets.items[i]->radius) ? radius : 0;
    }
    for (size_t i = 0; i < sketch->floors.count; i++) {
        REC_EACH_COEDGE(coedge, sketch->floors.items[i]) {
            radius = coedge->convexity == REC_CONCAVE ? 0 : radius;
        }
    }
    return radius;
}

static void try_view(const rec_body *body, rec_patches patches, const rec_patch *floor, wsc_vec3 up,
                     rec_sketches *sketches) {
    for (size_t i = 0; i < patches.count; i++) {
        const rec_patch *patch = patches.items[i];
        if (!rec_is_wall(patch, up) &&
            !(floor && (patch->is_blend || rec_are_on_one_surface(floor, patch)))) {
            return;
        }
    }
    rec_sketch sketch =
        rec_sketch_in(rec_frame(body, floor ? floor->origin : patches.items[0]->box.low, up));
    for (size_t i = 0; i < patches.count; i++) {
        rec_patch *patch = patches.items[i];
        if (rec_is_wall(patch, up)) {
            if (!rec_includes(sketch.walls, patch)) {
                add_wall(body, &sketch, patches, patch);
            }
        } else if (patch->is_blend) {
            rec_include(body->scratch, &sketch.fillets, patch);
        } else {
            rec_add_floor(body, &sketch, patch);
        }
    }
    sketch.fillet_radius = common_fillet_radius(&sketch);
    if (sketch.segments.count > (floor ? 0 : 1)) {
        qsort(sketch.segments.segments, sketch.segments.count, sizeof(rec_segment),
              compare_tangent_angles);
        *WSC_APPEND(body->scratch, sketches->items, sketches->count) = sketch;
    }
}

static void add_views(const rec_body *body, rec_patches patches, rec_sketches *sketches) {
    wsc_vec3 common = {0, 0, 0};
    for (size_t i = 0; i < patches.count; i++) {
        const rec_patch *patch = patches.items[i];
        const wsc_vec3 both = patch->kind == WSC_SURFACE_PLANE
                                  ? vec3_cross(patches.items[0]->axis, patch->axis)
                                  : vec3_scale(patch->axis, 2);
        bool is_new = patch->kind == WSC_SURFACE_PLANE;
        for (size_t k = 0; is_new && k < i; k++) {
            is_new = !rec_are_on_one_surface(patches.items[k], patch);
        }
        if (is_new) {
            try_view(body, patches, patch, patch->axis, sketches);
        }
        common = vec3_length(both) > vec3_length(common) ? both : common;
    }
    if (vec3_length(common) > REC_SMOOTH) {
        try_view(body, patches, NULL, upward(vec3_unit(common)), sketches);
    }
}

void rec_sketch_cells(const rec_body *body, rec_sketches *sketches) {
    cell **cells = WSC_NEW_ARRAY(body->scratch, cell *, body->graph->patch_count);
    REC_EACH_PATCH(patch, body->graph) {
        if (can_be_in_cell(patch) && !cells[patch->index]) {
            gather(body, patch, cells);
        }
    }
    join_pieces(body, cells);
    REC_EACH_PATCH(patch, body->graph) {
        const cell *own = cells[patch->index];
        if (own && own->is_convex && own->patches.items[0] == patch) {
            add_views(body, own->patches, sketches);
        }
    }
}
