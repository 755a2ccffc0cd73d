/* Decides on which side of each ring its face is, and closes a domain that its loops leave open. */
#ifndef WSC_BREP_ARRANGEMENT_H
#define WSC_BREP_ARRANGEMENT_H

#include "adaptor/brep/domain.h"

enum {
    WSC_MOST_CLOSING_RINGS = 3
};

/* The domain has its surface, its traced rings with the sides that the file gives them, and room
 * for the closing ones. Sets the rest. Returns the problem, or NULL. */
const char *wsc_arrange_rings(wsc_arena *arena, const wsc_brep_face *face, wsc_domain *domain);

#endif
