/* The plane, cylinder, cone, sphere or torus that samples of a surface lie on. */
#ifndef WSC_GEOMETRY_SURFACE_FIT_H
#define WSC_GEOMETRY_SURFACE_FIT_H

#include "adaptor/geometry/fit_samples.h"
#include "adaptor/geometry/implicit_surface.h"

typedef struct {
    wsc_implicit_surface surface;
    double deviation; /* of the furthest sample */
    bool is_reversed; /* the samples' normals point to the other side */
} wsc_surface_fit;

/* The least-squares plane. Ignores the normals. */
wsc_surface_fit wsc_fit_plane(wsc_samples samples);

/* Finds the simplest surface within the tolerance of the `dense` samples, with their normals all on
 * one side; but an exact fit wins over a simpler one that is only near. A few dozen `coarse`
 * samples tell what is worth trying. */
bool wsc_fit_surface(wsc_samples coarse, wsc_samples dense, double tolerance, wsc_surface_fit *fit);

/* False if wsc_fit_surface would be, so that no dense samples need be taken. */
bool wsc_may_fit_surface(wsc_samples coarse, double tolerance);

#endif
