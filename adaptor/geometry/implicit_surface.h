/* An elementary surface with no parameters, given by the signed distance from it. */
#ifndef WSC_GEOMETRY_IMPLICIT_SURFACE_H
#define WSC_GEOMETRY_IMPLICIT_SURFACE_H

#include "adaptor/geometry/geometry.h"

typedef struct {
    wsc_surface_kind kind;
    wsc_vec3 origin, axis;
    double radius; /* at the origin; the major one of a torus */
    double second; /* a cone's semi-angle, of either sign; a torus's minor radius */
} wsc_implicit_surface;

typedef struct {
    double distance;             /* negative behind a plane, and inside the others */
    wsc_vec3 normal;             /* lacks its radial part on the axis */
    double by_radius, by_second; /* derivatives of the distance */
} wsc_surface_distance;

wsc_surface_distance wsc_distance_from(const wsc_implicit_surface *surface, wsc_vec3 point);

#endif
