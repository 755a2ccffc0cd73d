/* One item of a part, ready for geometry: evaluators, edges with their parameter ranges, and
 * adjacency. All of it lives in the arena that it was made in; the model is not changed. */
#ifndef WSC_BREP_BREP_H
#define WSC_BREP_BREP_H

#include "adaptor/brep/edge.h"
#include "adaptor/geometry/surface.h"
#include "adaptor/model/model.h"

typedef struct wsc_brep_loop wsc_brep_loop;
typedef struct wsc_brep_face wsc_brep_face;
typedef struct wsc_brep_shell wsc_brep_shell;

/* One use of an edge by a loop. */
struct wsc_coedge {
    wsc_brep_edge *edge;
    bool is_forward; /* from the edge's start, with the bound's orientation applied */
    wsc_brep_loop *loop;
    wsc_coedge *next_of_edge;
    const wsc_oriented_edge *source; /* or NULL */
};

struct wsc_brep_loop {
    const char *id;
    wsc_coedge *coedges; /* in the order in which they are run */
    size_t count;
    const wsc_vertex *vertex; /* of a vertex loop */
    wsc_brep_face *face;
    /* Where the neighbours contradict the file, and the loop is taken to run the other way. */
    bool is_overruled;
    /* Set with the domain: 1 if the face is on the coedges' left, seen against the surface's
     * normal, else -1. The file is right if that is 1 for a face with same_sense. */
    int side;
};

struct wsc_brep_face {
    const char *id;
    const wsc_face *source;               /* NULL for a lone surface */
    const wsc_surface_evaluator *surface; /* never a trimmed one; NULL if it is ill-defined */
    bool same_sense;                      /* with that surface */
    bool is_outward;           /* the surface's normal is the shell's, with every flag applied */
    bool is_undirected;        /* the format leaves open which way its loops run */
    bool has_natural_boundary; /* beside its loops, which are then holes */
    wsc_interval natural[2];
    wsc_torus_sheet sheet;
    wsc_brep_loop *loops;
    size_t loop_count;
    wsc_brep_shell *shell;
    const struct wsc_domain *domain; /* see domain.h */
};

struct wsc_brep_shell {
    const char *id;
    wsc_brep_face *faces;
    size_t face_count;
    wsc_brep_edge *edges; /* the first. An edge that two shells share is here once for each. */
    bool is_void;
    wsc_box box; /* of the vertices and some points of the edges */
};

typedef struct {
    const char *id;
    bool is_solid;
    wsc_brep_shell *shells; /* of a solid, the outer one first */
    size_t shell_count;
} wsc_brep;

/* A solid, a shell or a bounded surface has faces. A path has a shell of edges alone, and any other
 * item, or an endless one, has no shell. The faces have no domains yet. */
wsc_brep wsc_brep_of(wsc_arena *arena, const wsc_item *item);

/* For shells that are not made from the model. A loop is linked once its coedges have their edges
 * and directions, and neither it nor they may move afterwards. */
void wsc_add_edge(wsc_brep_shell *shell, wsc_brep_edge *edge);
void wsc_link_loop(wsc_brep_loop *loop, wsc_brep_face *face, bool is_reversed);

/* In the direction in which the coedge is run. */
static inline wsc_curve_run wsc_coedge_run(const wsc_coedge *coedge) {
    const wsc_curve_run backwards = {coedge->edge->run.to, coedge->edge->run.from};
    return coedge->is_forward ? coedge->edge->run : backwards;
}

/* The other use of a manifold edge; else NULL. */
static inline wsc_coedge *wsc_partner_of(const wsc_coedge *coedge) {
    wsc_coedge *first = coedge->edge->coedges;
    return coedge->edge->coedge_count != 2 ? NULL : first == coedge ? first->next_of_edge : first;
}

#endif
