/* Vectors, coordinate systems and the maps between them. */
#ifndef WSC_GEOMETRY_SPACE_H
#define WSC_GEOMETRY_SPACE_H

#include <stdbool.h>

typedef struct {
    double x, y, z;
} wsc_vec3;

/* The directions have length 1 and are perpendicular. */
typedef struct {
    wsc_vec3 location, axis, ref_direction;
} wsc_placement;

/* p -> origin + scale (p.x x + p.y y + p.z z), with perpendicular axes of length 1. */
typedef struct {
    wsc_vec3 origin, x, y, z;
    double scale;
} wsc_transform;

wsc_vec3 wsc_vec3_add(wsc_vec3 a, wsc_vec3 b);
wsc_vec3 wsc_vec3_subtract(wsc_vec3 a, wsc_vec3 b);
wsc_vec3 wsc_vec3_scale(wsc_vec3 v, double factor);
wsc_vec3 wsc_vec3_cross(wsc_vec3 a, wsc_vec3 b);
double wsc_vec3_dot(wsc_vec3 a, wsc_vec3 b);
double wsc_vec3_length(wsc_vec3 v);
double wsc_vec3_distance(wsc_vec3 a, wsc_vec3 b);
wsc_vec3 wsc_vec3_along(wsc_vec3 from, wsc_vec3 direction, double distance);
wsc_vec3 wsc_vec3_between(wsc_vec3 from, wsc_vec3 to, double share);

/* False if it has no length. One that has length 1 to twelve digits keeps its exact values. */
bool wsc_vec3_normalise(wsc_vec3 *v);

/* Makes the directions unit and perpendicular as Part 42's build_axes does. False if either has no
 * length or they are parallel. */
bool wsc_placement_normalise(wsc_placement *placement);

/* The sum of the distances between their locations and between their directions. */
double wsc_placement_distance(const wsc_placement *a, const wsc_placement *b);

wsc_transform wsc_transform_identity(void);
wsc_transform wsc_transform_of(const wsc_placement *placement);
wsc_transform wsc_transform_invert(const wsc_transform *transform);

/* The map that applies inner, then outer. */
wsc_transform wsc_transform_compose(const wsc_transform *outer, const wsc_transform *inner);
wsc_vec3 wsc_transform_point(const wsc_transform *transform, wsc_vec3 point);
wsc_vec3 wsc_transform_direction(const wsc_transform *transform, wsc_vec3 direction);
wsc_placement wsc_transform_placement(const wsc_transform *transform, wsc_placement placement);

/* Neither scaled nor mirrored. */
bool wsc_transform_is_rigid(const wsc_transform *transform);
bool wsc_transform_is_identity(const wsc_transform *transform);

#endif
