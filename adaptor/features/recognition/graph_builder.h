/* Builds the face-adjacency graphs of a set of faces. */
#ifndef WSC_FEATURES_RECOGNITION_GRAPH_BUILDER_H
#define WSC_FEATURES_RECOGNITION_GRAPH_BUILDER_H

#include "adaptor/features/recognition/graph.h"

/* A graph for each closed shell that the faces make up; other faces are left out. `are_loose`
 * if nothing says which side of a face is out. */
rec_graph *rec_graphs_of(wsc_arena *arena, wsc_brep_face *const *faces, size_t face_count,
                         bool are_loose, size_t *count);

#endif
