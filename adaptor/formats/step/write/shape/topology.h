/* Edges, faces, shells and solids as instances of ISO 10303-42. What the model uses the other way
 * round is written again, reversed: receivers drop an oriented_face and ignore the orientation of
 * any shell but a void. */
#ifndef WSC_STEP_WRITE_SHAPE_TOPOLOGY_H
#define WSC_STEP_WRITE_SHAPE_TOPOLOGY_H

#include "adaptor/formats/step/write/output/state.h"

typedef struct {
    wsc_step_refs list;
    bool irregular; /* whether any of them is */
} wsc_step_members;

/* edge.c */
wsc_step_ref wsc_step_put_vertex(wsc_step_writer *writer, const wsc_vertex *vertex);

/* In a loop each use is an oriented_edge; elsewhere only a reversed one, which is irregular. */
wsc_step_members wsc_step_put_edges(wsc_step_writer *writer, const wsc_edge_list *edges,
                                    bool in_loop);

/* face.c. The surface that is written for a face that has one. */
const wsc_surface *wsc_step_face_surface(const wsc_face *face);
wsc_step_written wsc_step_put_face(wsc_step_writer *writer, const wsc_face *face, unsigned form);

/* solid.c */
wsc_step_members wsc_step_put_faces(wsc_step_writer *writer, const wsc_shell *shell, unsigned form);
wsc_step_written wsc_step_put_shell(wsc_step_writer *writer, const wsc_shell *shell, unsigned form);
wsc_step_written wsc_step_put_solid(wsc_step_writer *writer, const wsc_solid *solid, bool *faceted);

#endif
