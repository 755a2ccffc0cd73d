/* The points of a curve or a surface that a fit is made to. */
#ifndef WSC_GEOMETRY_FIT_SAMPLES_H
#define WSC_GEOMETRY_FIT_SAMPLES_H

#include "adaptor/geometry/vector.h"

typedef struct {
    wsc_vec3 point, normal; /* the normal has length 1, or is zero where there is none */
} wsc_sample;

typedef struct {
    const wsc_sample *items;
    size_t count;
} wsc_samples;

#endif
