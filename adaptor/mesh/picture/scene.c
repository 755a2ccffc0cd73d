#include "adaptor/mesh/picture/scene.h"

#include <float.h>

enum {
    MOST_RECOLOURED = 1 << 22 /* occurrences that are repeated for the sake of a colour */
};

typedef struct {
    wsc_scene *scene;
    wsc_part_bodies **bodies;
    wsc_table nodes;
    size_t room; /* for occurrences; 0 once there are too many */
} builder;

static void add_totals(wsc_scene_totals *sum, const wsc_scene_totals *more) {
    sum->parts += more->parts;
    sum->bodies += more->bodies;
    sum->points += more->points;
    sum->triangles += more->triangles;
    sum->curve_points += more->curve_points;
}

static double reach_of(wsc_box box) {
    return wsc_box_is_empty(box) ? 0 : vec3_length(wsc_box_centre(box)) + wsc_box_diagonal(box) / 2;
}

static const wsc_scene_node *node_of(builder *self, const wsc_part *part, uint32_t colour,
                                     bool overrides) {
    wsc_scene *scene = self->scene;
    if (!overrides) {
        colour = wsc_palette_number(&scene->palette, part->entity.colour, colour);
    }
    const uint64_t key[] = {part->entity.index, colour, overrides};
    wsc_scene_node *node = WSC_RECORD(&self->nodes, key, wsc_scene_node);
    if (node->part) {
        return node;
    }
    const wsc_part_bodies *own = self->bodies[part->entity.index];
    *node = (wsc_scene_node){
        .part = part,
        .own = own,
        .children = WSC_NEW_ARRAY(&scene->arena, const wsc_scene_node *, part->occurrence_count),
        .colour = colour,
        .overrides = overrides,
        .totals = {1, (double)own->body_count, (double)own->point_count,
                   (double)own->triangle_count, (double)own->curve_point_count},
        .reach = reach_of(own->box)};
    for (size_t i = 0; i < part->occurrence_count && self->room > 0; i++) {
        self->room--;
        const wsc_occurrence *occurrence = &part->occurrences[i];
        const wsc_colour *override = overrides ? NULL : occurrence->entity.colour;
        const wsc_scene_node *child =
            node_of(self, occurrence->part, wsc_palette_number(&scene->palette, override, colour),
                    overrides || override);
        node->children[i] = child;
        add_totals(&node->totals, &child->totals);
        node->reach = wsc_max(node->reach, vec3_length(occurrence->transform.origin) +
                                               fabs(occurrence->transform.scale) * child->reach);
    }
    node->number = scene->node_count;
    *WSC_APPEND(&scene->arena, scene->nodes, scene->node_count) = node;
    return node;
}

bool wsc_build_scene(wsc_scene *scene, wsc_model *model, wsc_fault *fault) {
    scene->model = model;
    scene->palette = wsc_new_palette(&scene->arena);
    builder self = {scene,
                    wsc_gather_bodies(model, &scene->palette),
                    {.arena = &scene->arena},
                    (size_t)model->entity_count + MOST_RECOLOURED};
    scene->root = node_of(&self, model->root, WSC_NO_COLOUR, false);
    if (self.room == 0) {
        return wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                        "The assembly repeats more than %d occurrences in other colours. Convert "
                        "its subassemblies one by one.",
                        MOST_RECOLOURED);
    }
    return scene->root->reach < FLT_MAX ||
           wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                    "The placed model is too large for the numbers of a mesh file. Check the "
                    "scales of its occurrences.");
}

const char *wsc_node_name(const wsc_scene_node *node) {
    const wsc_part *part = node->part;
    return part->entity.name && *part->entity.name   ? part->entity.name
           : part->part_number && *part->part_number ? part->part_number
                                                     : part->entity.id;
}

const char *wsc_body_name(const wsc_scene_node *node, const wsc_body *body) {
    return node->own->body_count > 1 && body->name ? body->name : wsc_node_name(node);
}

typedef struct {
    bool takes_curves;
    void (*visit)(void *context, const wsc_placed_node *placed);
    void *context;
} visitor;

static void visit_below(const visitor *self, const wsc_scene_node *node, wsc_transform transform) {
    if (node->own->body_count > 0 || (self->takes_curves && node->own->curve_count > 0)) {
        const double hand = vec3_dot(vec3_cross(transform.x, transform.y), transform.z);
        self->visit(self->context, &(wsc_placed_node){node, transform, hand < 0});
    }
    for (size_t i = 0; i < node->part->occurrence_count; i++) {
        const wsc_scene_node *child = node->children[i];
        if (child->totals.bodies > 0 || (self->takes_curves && child->totals.curve_points > 0)) {
            visit_below(self, child,
                        wsc_transform_compose(&transform, &node->part->occurrences[i].transform));
        }
    }
}

void wsc_visit_placed(const wsc_scene *scene, bool takes_curves,
                      void (*visit)(void *context, const wsc_placed_node *placed), void *context) {
    visit_below(&(visitor){takes_curves, visit, context}, scene->root, wsc_transform_identity());
}
