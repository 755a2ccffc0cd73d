/* The points of a surface that are nearest to given ones. No surface here is a trimmed one. */
#ifndef WSC_GEOMETRY_SURFACE_PROJECTION_H
#define WSC_GEOMETRY_SURFACE_PROJECTION_H

#include "adaptor/geometry/surface.h"

typedef struct {
    wsc_uv uv;
    wsc_uv rate;   /* how fast uv changes as the given point moves with its velocity */
    wsc_vec3 away; /* from the surface to the given point */
} wsc_projection;

/* The nearest point in the neighbourhood of `start`, such as the last result, and in its period. An
 * elementary surface has a closed form, which is global. */
wsc_projection wsc_surface_project_near(const wsc_surface_evaluator *surface, wsc_vec3 point,
                                        wsc_vec3 velocity, wsc_uv start);

/* The nearest point of the whole surface; or the first found that is within `near_enough`. */
wsc_projection wsc_surface_project(const wsc_surface_evaluator *surface, wsc_vec3 point,
                                   double near_enough);

#endif
