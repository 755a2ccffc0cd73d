/* A bounding-box tree: finds the items near a place in logarithmic time. */
#ifndef WSC_FEATURES_RECOGNITION_BOX_TREE_H
#define WSC_FEATURES_RECOGNITION_BOX_TREE_H

#include "adaptor/features/recognition/vectors.h"
#include "base/arena.h"

typedef struct {
    vec low, high;
} rec_box;

#define REC_NO_BOX ((rec_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

rec_box rec_box_with(rec_box box, vec point);
rec_box rec_box_of_both(rec_box box, rec_box other);
rec_box rec_box_widened(rec_box box, double margin);

typedef struct {
    rec_box box;
    void *item;
    size_t end; /* the first node that is not below this one */
} rec_node;

typedef struct {
    rec_node *nodes;
    size_t count;
} rec_tree;

/* The leaves need only their boxes and items, and are reordered. */
rec_tree rec_tree_of(wsc_arena *arena, rec_node *leaves, size_t count);

/* Iterates over the items that may overlap `zone`, a box in the coordinates of `frame`. */
typedef struct {
    const rec_tree *tree;
    wsc_transform frame;
    rec_box zone;
    size_t next;
} rec_search;

rec_search rec_search_near(const rec_tree *tree, vec point, double reach);

/* NULL at the end. */
void *rec_search_next(rec_search *search);

#endif
