/* A constrained Delaunay triangulation of points on an integer grid. Orientation tests are exact in
 * 64 bits, so it stays valid whatever the input; only the choice of diagonals is in floating point.
 */
#ifndef WSC_MESH_TRIANGULATION_H
#define WSC_MESH_TRIANGULATION_H

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

enum {
    WSC_GRID_SIZE = 1 << 28, /* points are from 0 to this */
    WSC_FRAME_VERTICES = 4   /* the first vertices, which frame all others */
};

#define WSC_NO_INDEX UINT32_MAX

typedef struct {
    int32_t x, y;
} wsc_grid_point;

/* Triangle t has the sides 3 t, 3 t + 1 and 3 t + 2, anticlockwise. */
typedef struct {
    uint32_t start, opposite; /* a vertex, and a side or WSC_NO_INDEX */
    int16_t boundaries;       /* how many run along it, less those that run against it */
    bool is_fixed;
} wsc_side;

typedef struct {
    wsc_grid_point point;
    uint32_t side; /* one that starts here */
} wsc_grid_vertex;

typedef struct {
    int32_t winding; /* of the boundaries round it, once that is found */
    bool has_changed;
} wsc_grid_triangle;

typedef struct {
    wsc_arena *arena;
    double aspect; /* the length of a step in y, if that of a step in x is 1 */
    wsc_grid_vertex *vertices;
    size_t vertex_count;
    wsc_side *sides;
    wsc_grid_triangle *triangles;
    size_t triangle_count, capacity;
    uint32_t *pending; /* sides that may need a flip */
    size_t pending_count, pending_capacity;
    /* The triangles that have changed, in that order, for as long as `lists_changes` is set. */
    bool lists_changes;
    uint32_t *changes;
    size_t change_count;
    int64_t budget; /* steps of walks, and flips; the triangulation is poor once it is used up */
} wsc_triangulation;

static inline uint32_t wsc_next_side(uint32_t side) {
    return side % 3 == 2 ? side - 2 : side + 1;
}

static inline uint32_t wsc_previous_side(uint32_t side) {
    return side % 3 == 0 ? side + 2 : side - 1;
}

/* Twice the area: positive if the three run anticlockwise. */
static inline int64_t wsc_orientation_of(wsc_grid_point a, wsc_grid_point b, wsc_grid_point c) {
    return (int64_t)(b.x - a.x) * (c.y - a.y) - (int64_t)(b.y - a.y) * (c.x - a.x);
}

static inline wsc_grid_point wsc_start_of(const wsc_triangulation *mesh, uint32_t side) {
    return mesh->vertices[mesh->sides[side].start].point;
}

/* The frame alone, with room for so many points. */
wsc_triangulation wsc_start_triangulation(wsc_arena *arena, double aspect, size_t point_count);

/* Returns the new vertex, or the one that is there already. The walk to the point starts in the
 * triangle `near`. WSC_NO_INDEX if it would cross or end on a fixed side. */
uint32_t wsc_insert_point(wsc_triangulation *mesh, wsc_grid_point point, uint32_t near);

/* False if the two triangles make no convex quadrilateral. Afterwards `side` is in one of them, and
 * the new diagonal is the side before it. */
bool wsc_flip_side(wsc_triangulation *mesh, uint32_t side);

void wsc_add_pending(wsc_triangulation *mesh, uint32_t side);

/* Flips the pending sides, and those that this affects, until all are Delaunay's or fixed. */
void wsc_restore_delaunay(wsc_triangulation *mesh);

#endif
