/* The measures of a shape. */
#ifndef WSC_MODEL_PROPERTIES_H
#define WSC_MODEL_PROPERTIES_H

#include <stdint.h>

#include "adaptor/geometry/space.h"

typedef struct {
    double volume, area;
    uint64_t solid_count, face_count;
    bool has_extent; /* whether centroid, min and max hold */
    wsc_vec3 centroid, min, max;
    bool has_inertia;
    double ixx, iyy, izz, ixy, ixz, iyz;
} wsc_properties;

#endif
