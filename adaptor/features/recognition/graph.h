/* The face-adjacency graph of one body. Neighbouring faces on one surface are one node, a patch, so
 * it does not matter how a file splits them. */
#ifndef WSC_FEATURES_RECOGNITION_GRAPH_H
#define WSC_FEATURES_RECOGNITION_GRAPH_H

#include "adaptor/features/recognition/edge_curve.h"
#include "adaptor/occt/fit/freeform.h"

typedef enum {
    REC_UNKNOWN,
    REC_CONVEX,
    REC_CONCAVE,
    REC_TANGENT
} rec_bend;

typedef struct rec_patch rec_patch;

/* An edge as one patch has it. Seen from outside, the patch is on its left. */
typedef struct rec_side {
    rec_track *track;
    bool is_forward;
    rec_patch *patch;
    struct rec_side *across; /* the other patch's side at its middle; never NULL in a graph */
    rec_bend bend;
    vec normal;  /* the patch's, at its middle */
    size_t loop; /* the sides of a loop follow each other in their patch */
    bool is_walked;
} rec_side;

struct rec_patch {
    wsc_face sheet; /* its simplest surface, with the sense that points out of the material */
    wsc_surface_kind kind; /* WSC_SURFACE_SPLINE for all that is not elementary */
    vec origin, axis;      /* of a plane, the axis is the outward normal */
    double radius;         /* of a torus, the minor one */
    bool is_hollow;        /* the material is outside that radius */
    const wsc_face **faces;
    size_t face_count;
    rec_side **sides;
    size_t side_count;
    wsc_sample *samples; /* within it, if it can bulge beyond its edges */
    size_t sample_count;
    double slack; /* how far it may bulge beyond those */
    double area;  /* of a plane */
    rec_box box;
    size_t index;

    /* What recognition finds. */
    bool is_stock, is_blend, is_chamfer;
    const rec_side *flanks[2]; /* of a blend or a chamfer: toward the two that it joins */
    unsigned bosses;           /* that all of it is on or in */
    struct rec_finding *owner;
};

typedef struct {
    wsc_arena *arena;
    rec_patch **patches;
    size_t patch_count;
    rec_tree patch_tree, side_tree;
    double size;   /* of the box around it */
    double margin; /* how far edges and vertices may be from where they should */
} rec_graph;

#define REC_EACH_PATCH(patch, graph)                                                               \
    for (rec_patch **patch##_at = (graph)->patches, *(patch);                                      \
         patch##_at < (graph)->patches + (graph)->patch_count && ((patch) = *patch##_at);          \
         patch##_at++)

#define REC_EACH_SIDE(side, of)                                                                    \
    for (rec_side **side##_at = (of)->sides, *(side);                                              \
         side##_at < (of)->sides + (of)->side_count && ((side) = *side##_at); side##_at++)

#endif
