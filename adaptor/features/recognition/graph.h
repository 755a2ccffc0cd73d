/* The face-adjacency graph of one body. Neighbouring faces on one surface are one node, a patch, so
 * it does not matter how a file splits them. */
#ifndef WSC_FEATURES_RECOGNITION_GRAPH_H
#define WSC_FEATURES_RECOGNITION_GRAPH_H

#include "adaptor/brep/brep.h"
#include "adaptor/brep/elementary.h"
#include "adaptor/features/recognition/edge_curve.h"
#include "adaptor/geometry/box_tree.h"
#include "adaptor/geometry/fit_samples.h"

typedef enum {
    REC_UNKNOWN,
    REC_CONVEX,
    REC_CONCAVE,
    REC_TANGENT
} rec_convexity;

typedef struct rec_patch rec_patch;

/* One patch's use of an edge. Seen from outside, the patch is on the coedge's left. */
typedef struct rec_coedge {
    rec_edge_curve *edge_curve;
    bool is_forward;
    rec_patch *patch;
    struct rec_coedge *across; /* the neighbour's coedge; never NULL in a graph */
    rec_convexity convexity;
    wsc_vec3 normal; /* of the patch, at the edge's midpoint */
    size_t loop;     /* the coedges of a loop are consecutive in their patch */
    bool is_walked;
} rec_coedge;

struct rec_patch {
    wsc_face geometry;     /* the simplest surface, oriented out of the material */
    wsc_surface_kind kind; /* WSC_SURFACE_SPLINE for all that is not elementary */
    wsc_vec3 origin, axis; /* of a plane, the axis is the outward normal */
    double radius;         /* of a torus, the minor one */
    bool is_hollow;        /* concave: the material is outside the radius */
    wsc_brep_face *
        *faces; /* on the simplest surface; a plane or a cylinder gets its domain on demand */
    size_t face_count;
    rec_coedge **coedges;
    size_t coedge_count;
    const rec_edge_curve **inner_edges; /* seams, and the edges between the patch's own faces */
    size_t inner_edge_count;
    wsc_sample *samples; /* interior points, if the patch can bulge beyond its edges */
    size_t sample_count;
    double area; /* of a plane */
    wsc_box box;
    size_t index;

    /* What recognition finds. */
    bool is_stock, is_blend, is_chamfer;
    const rec_coedge *flanks[2]; /* of a blend or a chamfer: the two long edges */
    unsigned bosses;             /* how many bosses the whole patch is on or in */
    struct rec_finding *owner;
};

typedef struct {
    wsc_arena *arena;
    rec_patch **patches;
    size_t patch_count;
    wsc_box_tree patch_tree, coedge_tree;
    double size;   /* the diagonal of the bounding box */
    double margin; /* how far edges and vertices may be from their exact place */
} rec_graph;

#define REC_EACH_PATCH(patch, graph)                                                               \
    for (rec_patch **patch##_at = (graph)->patches, *(patch);                                      \
         patch##_at < (graph)->patches + (graph)->patch_count && ((patch) = *patch##_at);          \
         patch##_at++)

#define REC_EACH_COEDGE(coedge, of)                                                                \
    for (rec_coedge **coedge##_at = (of)->coedges, *(coedge);                                      \
         coedge##_at < (of)->coedges + (of)->coedge_count && ((coedge) = *coedge##_at);            \
         coedge##_at++)

#endif
