/* Finds a face's domain, from its loops as they are written. */
#ifndef WSC_BREP_FACE_DOMAIN_H
#define WSC_BREP_FACE_DOMAIN_H

#include "adaptor/brep/domain.h"

/* Sets the face's domain, and the side of each of its loops. A loop's direction counts only where
 * the surface leaves a choice; elsewhere a side that differs from it shows that the file
 * contradicts itself. */
const wsc_domain *wsc_find_domain(wsc_arena *arena, wsc_brep_face *face);

#endif
