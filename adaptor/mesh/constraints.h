/* Puts a face's boundary into a triangulation, and finds the triangles within it.
 *
 * A boundary that touches or crosses itself makes a detour through a vertex, and a triangle that
 * the triangulation lacks makes up the difference. Those, with each other triangle taken as often
 * as the boundary winds round it, always have exactly the given boundary. So the meshes of a closed
 * shell close, whatever its gaps have done to the loops. */
#ifndef WSC_MESH_CONSTRAINTS_H
#define WSC_MESH_CONSTRAINTS_H

#include "adaptor/mesh/triangulation.h"
#include "adaptor/model/mesh.h"

/* Start with {mesh}. */
typedef struct {
    wsc_triangulation *mesh;
    wsc_triangle *detours;
    size_t detour_count;
    uint32_t *crossed; /* the two vertices of each boundary segment that has crossed another */
    size_t crossed_count;
    bool has_flipped; /* so the triangulation may no longer be Delaunay's */
    bool has_failed;
} wsc_constraints;

/* With the face on its left. Call it once all of the boundary's points are inserted. */
void wsc_add_boundary_segment(wsc_constraints *constraints, uint32_t from, uint32_t to);

/* Sets each triangle's winding. Returns whether all are 0 or 1. */
bool wsc_find_windings(wsc_triangulation *mesh);

#endif
