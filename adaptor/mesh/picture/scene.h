/* A model as the mesh formats and the renderer need it: bodies, colours and the assembly tree. */
#ifndef WSC_PICTURE_SCENE_H
#define WSC_PICTURE_SCENE_H

#include "adaptor/mesh/picture/bodies.h"

/* With every occurrence expanded. Doubles, because nesting multiplies past any integer. */
typedef struct {
    double parts, bodies, points, triangles, curve_points;
} wsc_scene_totals;

/* A part in the colour that it gets from above. Nodes of one part share their bodies. */
typedef struct wsc_scene_node {
    const wsc_part *part;
    const wsc_part_bodies *own;
    const struct wsc_scene_node **children; /* one for each occurrence of the part */
    size_t number;                          /* in the scene's list */
    uint32_t colour;
    bool overrides; /* the colour is an occurrence's, and also holds for patches that have one */
    wsc_scene_totals totals;
    double reach; /* no placed point is farther from the part's origin */
} wsc_scene_node;

/* Zero-initialise it and keep it at one address. Free its arena after a fault too. */
typedef struct {
    wsc_arena arena;
    wsc_model *model;
    wsc_palette palette;
    const wsc_scene_node *root;
    const wsc_scene_node **nodes; /* each after its children */
    size_t node_count;
} wsc_scene;

bool wsc_build_scene(wsc_scene *scene, wsc_model *model, wsc_fault *fault);

static inline uint32_t wsc_colour_in(const wsc_scene_node *node, const wsc_patch *patch) {
    return node->overrides || patch->colour == WSC_NO_COLOUR ? node->colour : patch->colour;
}

/* Of the part, or else its part number or its id. */
const char *wsc_node_name(const wsc_scene_node *node);

/* The part's name, unless the part has several bodies and this one has a name. */
const char *wsc_body_name(const wsc_scene_node *node, const wsc_body *body);

typedef struct {
    const wsc_scene_node *node;
    wsc_transform transform; /* to the model's coordinates */
    bool is_mirrored;
} wsc_placed_node;

/* Visits each placed part that has bodies, or with `takes_curves` also curves. */
void wsc_visit_placed(const wsc_scene *scene, bool takes_curves,
                      void (*visit)(void *context, const wsc_placed_node *placed), void *context);

#endif
