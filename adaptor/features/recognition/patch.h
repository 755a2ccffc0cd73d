/* The geometry of patches and their sides. */
#ifndef WSC_FEATURES_RECOGNITION_PATCH_H
#define WSC_FEATURES_RECOGNITION_PATCH_H

#include "adaptor/features/recognition/graph.h"

/* One face as a patch, with no neighbours yet. `tracks` holds those of the edges so far. NULL if
 * its boundary cannot be followed. */
rec_patch *rec_patch_of(wsc_arena *arena, wsc_oriented_face face, void **tracks);
void rec_turn_over(rec_patch *patch);

vec rec_start(const rec_side *side);
vec rec_end(const rec_side *side);
vec rec_middle(const rec_side *side);
vec rec_heading(const rec_side *side); /* at its middle */

static inline rec_patch *rec_neighbour(const rec_side *side) {
    return side->across->patch;
}

/* Of the area that the sides enclose, along the normal that they run about. */
vec rec_area_within(rec_side *const *sides, size_t count);

/* Zero on a free form. */
vec rec_normal(const rec_patch *patch, vec point);
bool rec_are_one_sheet(const rec_patch *a, const rec_patch *b);

/* A surface of revolution about this line, or a plane across it. */
bool rec_is_coaxial(const rec_patch *patch, vec origin, vec axis);

/* Whether a point of its surface is within it, and further than the margin from its sides. */
bool rec_holds(const rec_graph *graph, const rec_patch *patch, vec point);

/* Widens the span by how far the patch reaches along the direction. */
wsc_span rec_patch_span(const rec_graph *graph, const rec_patch *patch, vec direction,
                        wsc_span so_far);

typedef struct {
    double start, sweep;
} rec_sector;

/* The least angle about the frame's z that takes in all the patches. */
rec_sector rec_sector_of(rec_patch *const *patches, size_t count, const wsc_transform *frame);

#endif
