/* Distances from the model's elementary surfaces, and their normals, which need no evaluator. */
#ifndef WSC_BREP_ELEMENTARY_H
#define WSC_BREP_ELEMENTARY_H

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

/* The point a fraction of the way from the edge's start to its end, and the direction of travel.
 * False if the edge is ill-defined, or has no direction there. */
bool wsc_edge_point(const wsc_edge *edge, double fraction, wsc_vec3 *point, wsc_vec3 *tangent);

#endif
