/* Points and normals along a parameter line of any surface, with the shared work done once. */
#ifndef WSC_GEOMETRY_ISOLINE_H
#define WSC_GEOMETRY_ISOLINE_H

#include "adaptor/geometry/surface.h"

typedef struct {
    const wsc_surface_evaluator *surface;
    int axis; /* the fixed one */
    double value;
    union {
        wsc_spline_isoline spline;
        wsc_vec3 outward; /* from the axis, on a meridian of an elementary surface */
        struct {
            wsc_vec3 origin, direction, normal;
        } straight;
    };
} wsc_isoline;

/* Whether the lines on which that axis is fixed are straight, with a normal that keeps its
 * direction. Point and normal are then linear in the other parameter. */
bool wsc_has_straight_isolines(const wsc_surface_evaluator *surface, int axis);

void wsc_start_isoline(wsc_isoline *line, const wsc_surface_evaluator *surface, int axis,
                       double value);

/* Readies the line for the piece between two breaks that holds `at`. */
void wsc_enter_isoline_piece(wsc_isoline *line, double at);

/* The normals are the derivative by u cross that by v, whose length is the density of area. */
void wsc_isoline_points(const wsc_isoline *line, const double *at, size_t count, wsc_vec3 *points,
                        wsc_vec3 *normals);

#endif
