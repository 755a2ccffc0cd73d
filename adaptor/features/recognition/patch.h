/* The geometry of patches and their coedges. */
#ifndef WSC_FEATURES_RECOGNITION_PATCH_H
#define WSC_FEATURES_RECOGNITION_PATCH_H

#include "adaptor/features/recognition/graph.h"
#include "base/table.h"

/* One face as a patch, with no neighbours yet. A free-form face that is really elementary is put on
 * that surface. `edge_curves` caches the curves. NULL if the face cannot be evaluated. */
rec_patch *rec_patch_of(wsc_arena *arena, wsc_brep_face *face, wsc_table *edge_curves);
void rec_reverse_patch(rec_patch *patch);
void rec_add_inner_edge(wsc_arena *arena, rec_patch *patch, const rec_edge_curve *edge_curve);

wsc_vec3 rec_start(const rec_coedge *coedge);
wsc_vec3 rec_end(const rec_coedge *coedge);
wsc_vec3 rec_middle(const rec_coedge *coedge);
wsc_vec3 rec_tangent(const rec_coedge *coedge); /* the tangent at the midpoint */

static inline rec_patch *rec_neighbour(const rec_coedge *coedge) {
    return coedge->across->patch;
}

/* The area vector of the loops that the coedges make. */
wsc_vec3 rec_area_within(rec_coedge *const *coedges, size_t count);

/* Zero on a free-form surface. */
wsc_vec3 rec_normal(const rec_patch *patch, wsc_vec3 point);
bool rec_are_on_one_surface(const rec_patch *a, const rec_patch *b);

/* A surface of revolution about this line, or a plane across it. */
bool rec_is_coaxial(const rec_patch *patch, wsc_vec3 origin, wsc_vec3 axis);

/* Whether a point on the patch's surface is inside the patch, clear of its edges by the margin. A
 * face whose domain cannot be found contains no point. */
bool rec_patch_contains(const rec_graph *graph, const rec_patch *patch, wsc_vec3 point);

/* These widen the span by how far the patch reaches along the direction: its edges, the rest of it,
 * and both. */
wsc_interval rec_boundary_span(const rec_patch *patch, wsc_vec3 direction, wsc_interval so_far);
wsc_interval rec_interior_span(const rec_graph *graph, const rec_patch *patch, wsc_vec3 direction,
                               wsc_interval so_far);
wsc_interval rec_patch_span(const rec_graph *graph, const rec_patch *patch, wsc_vec3 direction,
                            wsc_interval so_far);

typedef struct {
    double start, sweep;
} rec_sector;

/* The least angle about the frame's z that takes in all the patches. */
rec_sector rec_sector_of(rec_patch *const *patches, size_t count, const wsc_transform *frame);

#endif
