/* Cuts a band open along a parameter line, so that one closed ring bounds it. */
#ifndef WSC_BREP_SEAM_H
#define WSC_BREP_SEAM_H

#include "adaptor/brep/half_edge.h"

/* The first ring winds once round the axis `along` as that rises, the second winds back, and the
 * rest are holes. The first takes in the second and each hole that the seam crosses, which are left
 * with no half edges. Vertices within `gap` of the seam are on it. False if no seam is found. */
bool wsc_cut_band(wsc_arena *arena, wsc_cut_ring *rings, size_t count, int along, double gap);

#endif
