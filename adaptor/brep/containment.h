/* Whether a point of a surface is in a face. */
#ifndef WSC_BREP_CONTAINMENT_H
#define WSC_BREP_CONTAINMENT_H

#include "adaptor/brep/domain.h"

/* The point may be given in any period. Near the boundary, the edges themselves decide, not their
 * segments' chords. The time is linear in the number of segments. */
bool wsc_domain_contains(const wsc_domain *domain, wsc_uv uv);

/* How often the ring, run as it is traced, goes anticlockwise round the point. For a ring that
 * winds round the surface, it is 0 below the ring, and 1 or -1 above it. */
int wsc_winding_number(const wsc_domain *domain, const wsc_ring *ring, wsc_uv uv);

#endif
