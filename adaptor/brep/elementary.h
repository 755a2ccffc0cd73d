/* Points and normals of elementary geometry, without a kernel. */
#ifndef WSC_BREP_ELEMENTARY_H
#define WSC_BREP_ELEMENTARY_H

#include <math.h>

#include "adaptor/model/topology.h"

/* A point as seen from an axis. */
typedef struct {
    double along, across;
    wsc_vec3 outward; /* from the axis toward the point; zero on the axis */
} wsc_axial_offset;

wsc_axial_offset wsc_offset_from(wsc_vec3 origin, wsc_vec3 axis, wsc_vec3 point);

/* NULL unless it is a plane, a cylinder, a cone, a sphere or a torus. */
const wsc_elementary_surface *wsc_elementary_of(const wsc_surface *surface);

/* 0 for a surface that is not elementary. */
double wsc_distance_to_surface(const wsc_surface *surface, wsc_vec3 point);

/* The face's normal near the point. False if its surface is not elementary, or has none there. */
bool wsc_face_normal(const wsc_face *face, wsc_vec3 point, wsc_vec3 *normal);

/* The distance from the face's surface, negative behind it. */
double wsc_height_above(const wsc_face *face, wsc_vec3 point);

/* Moves the point to the nearest one of both surfaces, and gives the faces' normals there. False
 * if they do not cross. */
bool wsc_find_corner(const wsc_face *const faces[2], wsc_vec3 *point, wsc_vec3 normals[2]);

/* The point a share of the way from the edge's start to its end, and the direction of travel. On a
 * B-spline the share is of the whole curve. False for a curve that takes a kernel. */
bool wsc_edge_point(const wsc_edge *edge, double share, wsc_vec3 *point, wsc_vec3 *tangent);

typedef struct {
    double low, high;
} wsc_span;

#define WSC_NO_SPAN ((wsc_span){INFINITY, -INFINITY})

/* Widens the span by how far the face's edges reach from the origin along the direction. Curved
 * edges are sampled. */
wsc_span wsc_span_of(const wsc_face *face, wsc_vec3 origin, wsc_vec3 direction, wsc_span so_far);

#endif
