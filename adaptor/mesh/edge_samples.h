/* The points along an edge. Each edge is sampled once and shared by its faces, so their meshes meet
 * in the same points. */
#ifndef WSC_MESH_EDGE_SAMPLES_H
#define WSC_MESH_EDGE_SAMPLES_H

#include "adaptor/brep/half_edge.h"

typedef struct {
    double deflection; /* how far a mesh may be from its face */
    double angle; /* by which one segment of an edge may turn, so that small holes stay round */
    double size;  /* of the part */
} wsc_mesh_limits;

typedef struct {
    double t;
    wsc_vec3 point;
    bool is_too_coarse; /* the segment that starts here has crossed another */
} wsc_edge_sample;

/* Rising, with both ends. */
typedef struct {
    wsc_edge_sample *items;
    size_t count;
    bool has_changed;
} wsc_edge_samples;

/* Fine enough for the curve, and for each surface that the edge is on. */
wsc_edge_samples wsc_sample_edge(wsc_arena *arena, const wsc_cut_edge *edge,
                                 const wsc_mesh_limits *limits);

/* Halves the segments that are too coarse, unless they are straight. Sets `has_changed`. */
void wsc_refine_edge(wsc_arena *arena, const wsc_cut_edge *edge, wsc_edge_samples *samples);

/* Digits that an approximation has no use for would double the size of the answer. */
static inline void wsc_put_mesh_point(double *to, wsc_vec3 v) {
    const double steps = 1e7;
    to[0] = rint(v.x * steps) / steps + 0.0;
    to[1] = rint(v.y * steps) / steps + 0.0;
    to[2] = rint(v.z * steps) / steps + 0.0;
}

#endif
