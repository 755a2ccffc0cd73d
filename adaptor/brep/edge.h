/* An edge with the stretch of its curve that it uses, and its tolerance. */
#ifndef WSC_BREP_EDGE_H
#define WSC_BREP_EDGE_H

#include "adaptor/geometry/curve_projection.h"
#include "adaptor/model/topology.h"

typedef struct wsc_coedge wsc_coedge;

typedef struct wsc_brep_edge {
    const char *id;         /* of its holder, if the model has no edge for it */
    const wsc_edge *source; /* NULL for a side of a poly loop, or a segment of a boundary curve */
    const wsc_curve_evaluator *curve; /* NULL if it is ill-defined; a trimmed curve's basis */
    wsc_curve_run run;                /* from its start to its end */
    wsc_vec3 start, end;              /* the vertices */
    double size;                      /* roughly its length; 0 if it is a point */
    double vertex_gap;                /* how far a vertex is from the curve's end */
    double face_gap;     /* how far it is from its faces' surfaces, once they are traced */
    wsc_coedge *coedges; /* the first; a seam has two of one face */
    size_t coedge_count;
    struct wsc_brep_edge *next; /* in the shell */
} wsc_brep_edge;

/* Sets the curve, the run, the size and the vertex gap of an edge that has its vertices. */
void wsc_find_edge_range(wsc_brep_edge *edge, const wsc_curve_evaluator *curve, bool same_sense);

/* Likewise for the whole of a bounded curve, whose ends become the vertices. */
void wsc_span_whole_curve(wsc_brep_edge *edge, const wsc_curve_evaluator *curve);

/* Likewise where the run is known. */
void wsc_set_edge_run(wsc_brep_edge *edge, const wsc_curve_evaluator *curve, wsc_curve_run run);

/* An edge on its own, with no coedges. */
wsc_brep_edge wsc_brep_edge_of(wsc_arena *arena, const wsc_edge *edge);

/* Within this distance, the edge meets its vertices and the faces that have domains. */
static inline double wsc_edge_tolerance(const wsc_brep_edge *edge) {
    return wsc_max(WSC_LENGTH_RESOLUTION, wsc_max(edge->vertex_gap, edge->face_gap));
}

static inline double wsc_edge_parameter(const wsc_brep_edge *edge, double fraction) {
    return edge->run.from + fraction * (edge->run.to - edge->run.from);
}

#endif
