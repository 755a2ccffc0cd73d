/* Random curves and surfaces, each also written as stock-geometry reads it. */
#ifndef WSC_TESTS_RANDOM_GEOMETRY_H
#define WSC_TESTS_RANDOM_GEOMETRY_H

#include <stdio.h>

#include "adaptor/geometry/geometry.h"
#include "base/arena.h"

typedef struct {
    wsc_arena arena;
    uint64_t state;
    FILE *text;
} generator;

double uniform(generator *self, double low, double high);
wsc_vec3 random_vector(generator *self, double size);

/* Any kind but a polyline and a composite; or but a trimmed or a curve-bounded surface. */
wsc_curve *random_curve(generator *self, wsc_curve_kind kind);
wsc_surface *random_surface(generator *self, wsc_surface_kind kind);

#endif
