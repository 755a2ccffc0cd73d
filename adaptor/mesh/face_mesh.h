/* The triangles of one face, between the samples of its edges. */
#ifndef WSC_MESH_FACE_MESH_H
#define WSC_MESH_FACE_MESH_H

#include "adaptor/brep/cut.h"
#include "adaptor/mesh/edge_samples.h"

/* Its arrays are one allocation, which starts at the points and which the caller frees. */
typedef struct {
    wsc_mesh mesh;
    bool has_failed;
    bool is_coarse; /* the deflection does not hold everywhere */
    /* The samples at which a segment starts that has crossed another; finer ones might not. */
    wsc_edge_sample **crossed;
    size_t crossed_count;
} wsc_face_mesh;

/* `samples` has a wsc_edge_samples for each cut edge. With `may_give_up`, a face whose boundary
 * crosses itself gets no triangles. Nothing is changed but `scratch`, so faces can be meshed at the
 * same time. */
wsc_face_mesh wsc_mesh_face(wsc_arena *scratch, const wsc_cut_face *face, const wsc_table *samples,
                            const wsc_mesh_limits *limits, bool may_give_up);

void wsc_turn_mesh_over(const wsc_mesh *mesh);

void wsc_free_face_mesh(wsc_face_mesh *mesh);

#endif
