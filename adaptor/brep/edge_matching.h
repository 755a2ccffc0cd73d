/* Free edges that lie together: the adjacency that a shell with unshared edges lacks. */
#ifndef WSC_BREP_EDGE_MATCHING_H
#define WSC_BREP_EDGE_MATCHING_H

#include "adaptor/brep/brep.h"

/* An edge with an odd number of coedges, and what lies across from it. */
typedef struct {
    const wsc_brep_edge *edge;
    const wsc_brep_edge *match; /* the nearest other at its middle; NULL if it borders a hole */
    bool is_same_way;           /* as the match */
    double gap;
    wsc_vec3 hole_centre; /* of the free boundary that it is in, if it has no match */
} wsc_free_edge;

typedef struct {
    wsc_free_edge *items;
    size_t count, unmatched_count;
} wsc_free_edges;

/* Edges match if they are within `reach` all along. One may lie along several. */
wsc_free_edges wsc_match_free_edges(wsc_arena *arena, const wsc_brep_shell *shell, double reach);

/* Holds the whole edge, with some room. */
wsc_box wsc_edge_box(const wsc_brep_edge *edge);

#endif
