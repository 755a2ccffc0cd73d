/* Adds points inside a face until its triangles keep to the surface. */
#ifndef WSC_MESH_REFINEMENT_H
#define WSC_MESH_REFINEMENT_H

#include "adaptor/mesh/creases.h"
#include "adaptor/mesh/edge_samples.h"
#include "adaptor/mesh/triangulation.h"

typedef struct {
    wsc_uv uv;
    wsc_vec3 point;      /* on the boundary, the edge's */
    wsc_vec3 on_surface; /* not set on a plane */
    wsc_vec3 normal;
    int pole_axis; /* the axis across the pole that it is on, or -1 */
} wsc_mesh_node;

/* A face's triangulation, with a node for each vertex of it. */
typedef struct {
    const wsc_surface_evaluator *surface;
    wsc_interval range[2]; /* that the grid spans */
    wsc_triangulation triangulation;
    wsc_mesh_node *nodes;
    size_t node_count;
    wsc_creases creases;
} wsc_surface_mesh;

wsc_grid_point wsc_grid_point_of(const wsc_surface_mesh *mesh, wsc_uv uv);

wsc_mesh_node wsc_mesh_node_at(const wsc_surface_evaluator *surface, wsc_uv uv);

/* A corner of the triangle with these three nodes. False unless it is on a crease, and then has the
 * normal of the triangle's side of the crease. */
bool wsc_corner_on_crease(const wsc_surface_mesh *mesh, const uint32_t nodes[3], int corner,
                          wsc_mesh_node *node);

/* The aspect for the triangulation at which its triangles are longest where the surface bends
 * least: along a cylinder, or a fillet. */
double wsc_grid_aspect(const wsc_surface_mesh *mesh, const wsc_mesh_limits *limits);

/* The triangles have their windings. False if the work had to be cut short. */
bool wsc_refine_mesh(wsc_surface_mesh *mesh, const wsc_mesh_limits *limits);

#endif
