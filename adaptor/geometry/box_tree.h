/* Finds the things that are near a place, in logarithmic time. */
#ifndef WSC_GEOMETRY_BOX_TREE_H
#define WSC_GEOMETRY_BOX_TREE_H

#include "adaptor/geometry/box.h"
#include "adaptor/geometry/space.h"
#include "base/arena.h"

typedef struct {
    wsc_box box;
    void *item; /* NULL but in a leaf */
    size_t end; /* the first node that is not below this one */
} wsc_box_node;

/* In depth-first order: a node's first child follows it, and the second is at the first's end. */
typedef struct {
    wsc_box_node *nodes;
    size_t count;
} wsc_box_tree;

/* The leaves need only their boxes and items, and are reordered. */
wsc_box_tree wsc_box_tree_of(wsc_arena *arena, wsc_box_node *leaves, size_t count);

/* For the leaves that may reach into a box, which is given in the coordinates of a frame. */
typedef struct {
    const wsc_box_tree *tree;
    wsc_transform frame;
    wsc_box zone;
    size_t next;
} wsc_box_search;

wsc_box_search wsc_search_box(const wsc_box_tree *tree, wsc_box zone);
wsc_box_search wsc_search_near(const wsc_box_tree *tree, wsc_vec3 point, double reach);

/* The next leaf's item; NULL at the end. */
void *wsc_search_next(wsc_box_search *search);

#endif
