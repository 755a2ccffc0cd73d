/* The interval that edges cover along one direction, which has length 1. */
#ifndef WSC_MEASURE_SPAN_H
#define WSC_MEASURE_SPAN_H

#include "adaptor/brep/edge.h"

/* Widens an interval that already holds the edge's ends. */
wsc_interval wsc_span_between_ends(const wsc_brep_edge *edge, wsc_vec3 direction,
                                   wsc_interval so_far);

/* Widens the interval by how far the face's edges reach from the origin. */
wsc_interval wsc_span_of(const wsc_face *face, wsc_vec3 origin, wsc_vec3 direction,
                         wsc_interval so_far);

#endif
