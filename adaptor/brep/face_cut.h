/* Closes the rings of one face with poles, borders and seams, and puts them in one period. */
#ifndef WSC_BREP_FACE_CUT_H
#define WSC_BREP_FACE_CUT_H

#include "adaptor/brep/domain.h"
#include "adaptor/brep/half_edge.h"

/* The rings are those of the face's loops, in an array of WSC_APPEND's. Returns the problem, or
 * NULL. */
const char *wsc_cut_face_open(wsc_arena *arena, const wsc_brep_face *face, wsc_cut_ring **rings,
                              size_t *count);

#endif
