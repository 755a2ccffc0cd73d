/* Gives a shell's faces their domains, and decides by their neighbours where the file contradicts
 * itself. */
#ifndef WSC_BREP_ORIENTATION_H
#define WSC_BREP_ORIENTATION_H

#include "adaptor/brep/domain.h"
#include "adaptor/brep/edge_matching.h"

typedef struct {
    wsc_free_edges free_edges;
    /* The faces with a loop or a sense that was mended or overruled. */
    const wsc_brep_face **overruled;
    size_t overruled_count;
    const wsc_brep_edge *conflict; /* its faces disagree whichever way they are turned; or NULL */
} wsc_orientation;

/* Afterwards, neighbours agree in `is_outward`, and most of each connected piece is as written.
 * Whether that is inside out takes the volume to tell. With `matches_edges`, faces are also
 * neighbours across edges that are not shared but lie together. */
wsc_orientation wsc_orient_shell(wsc_arena *arena, wsc_brep_shell *shell, bool matches_edges);

/* Whether the face's sense has chosen the rest of its closed surface, which folds back on its
 * neighbours. The shell's faces have their domains. */
bool wsc_is_complement(const wsc_brep_face *face);

/* 1 if the face's outside is on the left of the edge as it runs from its start, else -1. Two sound
 * neighbours differ in this. 0 if the face has no domain. */
static inline int wsc_coedge_sense(const wsc_coedge *coedge) {
    return coedge->loop->side * (coedge->is_forward == coedge->loop->face->is_outward ? 1 : -1);
}

#endif
