/* Follows a loop through the parameters of a surface, by projecting its edges. */
#ifndef WSC_BREP_TRACING_H
#define WSC_BREP_TRACING_H

#include "adaptor/brep/ring.h"

/* The loop's edges have curves. The ring has no segments if they are all points. `side` is
 * the one that the file gives the ring. Sets the edges' face gaps. */
wsc_ring wsc_trace_loop(wsc_arena *arena, const wsc_surface_evaluator *surface, wsc_brep_loop *loop,
                        int side);

/* The parameters that the file's pcurve has for about the middle of the coedge. False if it has
 * none that refers to this surface. */
bool wsc_pcurve_hint(const wsc_coedge *coedge, wsc_uv *uv);

#endif
