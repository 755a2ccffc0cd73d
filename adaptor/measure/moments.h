/* Mass, centroid and second moments of a volume, an area or a length. */
#ifndef WSC_MEASURE_MOMENTS_H
#define WSC_MEASURE_MOMENTS_H

#include "adaptor/geometry/space.h"

typedef struct {
    double mass;
    wsc_vec3 centre;
    wsc_vec3 second[3]; /* rows of the integral of p p, with p from the centre */
} wsc_moments;

void wsc_add_moments(wsc_moments *sum, const wsc_moments *more);

/* `dimension` is 3 for a volume, 2 for an area and 1 for a length. */
wsc_moments wsc_placed_moments(const wsc_moments *moments, const wsc_transform *by, int dimension);

#endif
