/* Edges for the sides of a face that is bounded by its surface's own range. */
#ifndef WSC_BREP_NATURAL_BOUNDARY_H
#define WSC_BREP_NATURAL_BOUNDARY_H

#include "adaptor/brep/brep.h"

/* Replaces the natural boundary by a first loop, whose edges have the face's id and are fitted to
 * the parameter lines. Does nothing if the surface is endless, or has only seams and poles there.
 */
void wsc_add_natural_edges(wsc_arena *arena, wsc_brep_face *face);

#endif
