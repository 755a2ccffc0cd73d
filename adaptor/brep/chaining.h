/* Mends loops whose coedges do not follow each other as they are written. */
#ifndef WSC_BREP_CHAINING_H
#define WSC_BREP_CHAINING_H

#include "adaptor/brep/brep.h"

/* Puts coedges in order, and reverses those that run against their loop. Where every face needs an
 * edge reversed, its two vertices were exchanged, and it takes the other arc of a closed curve.
 * Sets `is_mended` for each face that changes, by its place in the shell. */
void wsc_chain_loops(wsc_arena *arena, wsc_brep_shell *shell, bool *is_mended);

#endif
