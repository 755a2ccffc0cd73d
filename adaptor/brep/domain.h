/* The part of its surface's parameters that a face covers. */
#ifndef WSC_BREP_DOMAIN_H
#define WSC_BREP_DOMAIN_H

#include "adaptor/brep/ring.h"

/* The rings, each run with the face on its left, wind once round every point of the face. Where the
 * surface is closed, that holds for the point in one of its periods. */
typedef struct wsc_domain {
    const wsc_surface_evaluator *surface; /* the sheet that the face is on */
    wsc_ring *rings;
    size_t ring_count;
    int along;             /* the axis round which rings wind, if any does */
    wsc_interval range[2]; /* holds the face, but for the bulge of a segment beyond its estimate */
    double area;           /* in the parameters, roughly */
    /* The rest of the surface would be a face too, so only the loops' direction chose this one. */
    bool has_other_side;
    double gap, jump;    /* the greatest of the rings */
    const char *problem; /* why there are no rings, as a sentence; or NULL */
} wsc_domain;

/* Only for a plane or a cylinder, whose parameters keep the tangents of a loop apart. */
static inline bool wsc_has_crossed_loop(const wsc_domain *domain) {
    for (size_t i = 0; i < domain->ring_count && domain->surface->kind <= WSC_SURFACE_CYLINDER;
         i++) {
        if (wsc_crosses_itself(&domain->rings[i])) {
            return true;
        }
    }
    return false;
}

/* Whether the loop bounds the face in the direction that the file gives it. */
static inline bool wsc_is_as_directed(const wsc_brep_loop *loop) {
    return loop->side == 0 || loop->face->is_undirected ||
           (loop->side > 0) == loop->face->same_sense;
}

#endif
