/* The geometry of patches and their coedges. */
#ifndef WSC_FEATURES_RECOGNITION_PATCH_H
#define WSC_FEATURES_RECOGNITION_PATCH_H

#include "adaptor/features/recognition/graph.h"

/* One face as a patch, with no neighbours yet. `edge_curves` is a tsearch tree that caches the
 * curves. NULL if the face's boundary cannot be evaluated. */
rec_patch *rec_patch_of(wsc_arena *arena, wsc_oriented_face face, void **edge_curves);
void rec_reverse_patch(rec_patch *patch);

vec rec_start(const rec_coedge *coedge);
vec rec_end(const rec_coedge *coedge);
vec rec_middle(const rec_coedge *coedge);
vec rec_tangent(const rec_coedge *coedge); /* the tangent at the midpoint */

static inline rec_patch *rec_neighbour(const rec_coedge *coedge) {
    return coedge->across->patch;
}

/* The area vector of the loops that the coedges make. */
vec rec_area_within(rec_coedge *const *coedges, size_t count);

/* Zero on a free-form surface. */
vec rec_normal(const rec_patch *patch, vec point);
bool rec_are_on_one_surface(const rec_patch *a, const rec_patch *b);

/* A surface of revolution about this line, or a plane across it. */
bool rec_is_coaxial(const rec_patch *patch, vec origin, vec axis);

/* Whether a point on the patch's surface is inside the patch, clear of its edges by the margin. */
bool rec_patch_contains(const rec_graph *graph, const rec_patch *patch, vec point);

/* Widens the span by how far the patch reaches along the direction. */
wsc_span rec_patch_span(const rec_graph *graph, const rec_patch *patch, vec direction,
                        wsc_span so_far);

typedef struct {
    double start, sweep;
} rec_sector;

/* The least angle about the frame's z that takes in all the patches. */
rec_sector rec_sector_of(rec_patch *const *patches, size_t count, const wsc_transform *frame);

#endif
