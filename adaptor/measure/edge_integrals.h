/* Integrals along edges. */
#ifndef WSC_MEASURE_EDGE_INTEGRALS_H
#define WSC_MEASURE_EDGE_INTEGRALS_H

#include "adaptor/brep/edge_matching.h"
#include "adaptor/measure/densities.h"

/* The edge's length and centroid. */
wsc_moments wsc_length_moments(const wsc_brep_edge *edge);

/* Adds the ruled surface that closes a shell beyond a free edge: halfway to the edge that it
 * matches, or to the centre of its hole. That is exact for a flat hole. The faces have their
 * domains and are oriented. */
void wsc_integrate_closure(const wsc_measuring_frame *frame, const wsc_free_edge *free_edge,
                           wsc_integrals *sum);

#endif
