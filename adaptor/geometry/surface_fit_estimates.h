/* First guesses at an elementary surface, from points and normals by linear algebra. */
#ifndef WSC_GEOMETRY_SURFACE_FIT_ESTIMATES_H
#define WSC_GEOMETRY_SURFACE_FIT_ESTIMATES_H

#include "adaptor/geometry/fit_samples.h"
#include "adaptor/geometry/implicit_surface.h"

enum {
    WSC_MOST_ESTIMATES = 6
};

/* Sets a cylinder, cones, a sphere and tori, in that order, and returns how many. */
size_t wsc_estimate_curved_surfaces(wsc_samples samples, wsc_implicit_surface *estimates);

#endif
