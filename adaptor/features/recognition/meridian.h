/* Follows surfaces of revolution from rim to rim. A point of a meridian has its place on the axis
 * as x, and its radius as y. */
#ifndef WSC_FEATURES_RECOGNITION_MERIDIAN_H
#define WSC_FEATURES_RECOGNITION_MERIDIAN_H

#include "adaptor/features/recognition/figure.h"
#include "adaptor/features/recognition/patch.h"

/* The way that a rim runs about the axis. Leaving each patch by a REC_ONWARD rim, the void is on
 * the left. */
typedef enum {
    REC_ONWARD = -1,
    REC_NO_RIM = 0,
    REC_BACK = 1
} rec_sense;

rec_sense rec_sense_of(const rec_side *side, const wsc_transform *frame);

/* Of several, one that encloses material goes first, and then the outermost. NULL if it has none.
 */
rec_side *rec_rim(const rec_patch *patch, const wsc_transform *frame, rec_sense sense);

/* Whether the surface turns toward the void there, sharply or by a fillet. */
bool rec_is_closing(const rec_side *side);

vec rec_meridian_point(const wsc_transform *frame, vec point);

/* A plane that lacks a rim ends on the axis, or beyond the body. False if it is not round. */
bool rec_meridian_of(const rec_graph *graph, rec_patch *patch, const wsc_transform *frame,
                     rec_stroke *stroke);

/* They go more than half way around, and nothing but their rims encloses material. */
bool rec_are_all_round(rec_patch *const *patches, size_t count, const wsc_transform *frame);

/* Along the frame's z, and on to the sharp edges that its chamfers and blends have replaced. */
wsc_span rec_sharp_span(const rec_graph *graph, const rec_patch *patch, const wsc_transform *frame,
                        wsc_span so_far);

/* The same, but not over fillets. */
wsc_span rec_convex_sharp_span(const rec_graph *graph, const rec_patch *patch,
                               const wsc_transform *frame, wsc_span so_far);

/* The side by which a chamfer or a blend that is entered here is left; else NULL. */
const rec_side *rec_far_flank(const rec_side *side);

#endif
