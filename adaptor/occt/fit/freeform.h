/* What only the kernel can tell of the model's curves and surfaces. */
#ifndef WSC_OCCT_FIT_FREEFORM_H
#define WSC_OCCT_FIT_FREEFORM_H

#ifdef __cplusplus
extern "C" {
#endif

#include "adaptor/model/topology.h"

enum {
    WSC_GRID_SIDE = 13,
    WSC_GRID_SIZE = WSC_GRID_SIDE * WSC_GRID_SIDE
};

typedef struct {
    wsc_vec3 point, normal; /* the normal is zero where there is none */
} wsc_sample;

typedef struct {
    wsc_sample grid[WSC_GRID_SIZE]; /* row by row */
    bool is_simple, is_reversed;
    wsc_surface simple; /* the elementary surface that it really is */
} wsc_sampled_surface;

/* Points at even steps of the parameter, from the edge's start to its end. */
bool wsc_trace_edge(const wsc_edge *edge, wsc_vec3 *points, size_t count);

/* The points of the face's `boundary` get their normals, unless the surface is simple. */
bool wsc_sample_surface(const wsc_surface *surface, wsc_sample *boundary, size_t boundary_count,
                        wsc_sampled_surface *sampled);

#ifdef __cplusplus
}
#endif

#endif
