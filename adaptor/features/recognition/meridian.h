/* Follows surfaces of revolution from boundary to boundary; a boundary here is a circular coedge
 * about the axis. A point of a meridian has its place on the axis as x, and its radius as y. */
#ifndef WSC_FEATURES_RECOGNITION_MERIDIAN_H
#define WSC_FEATURES_RECOGNITION_MERIDIAN_H

#include "adaptor/features/recognition/figure.h"
#include "adaptor/features/recognition/patch.h"

/* The sense of a boundary about the axis. A meridian that leaves each patch by its REC_ONWARD
 * boundary has the empty space on its left. */
typedef enum {
    REC_ONWARD = -1,
    REC_NO_BOUNDARY = 0,
    REC_BACK = 1
} rec_sense;

rec_sense rec_sense_of(const rec_coedge *coedge, const wsc_transform *frame);

/* The patch's boundary of that sense, or NULL. A concave one is preferred, then the outermost.
 */
rec_coedge *rec_boundary(const rec_patch *patch, const wsc_transform *frame, rec_sense sense);

/* Whether the coedge is concave, or leads tangentially into a fillet. */
bool rec_is_closing(const rec_coedge *coedge);

wsc_vec3 rec_meridian_point(const wsc_transform *frame, wsc_vec3 point);

/* A plane that lacks a boundary ends on the axis, or beyond the body. False if the patch is no
 * surface of revolution about the frame's z. */
bool rec_meridian_of(const rec_graph *graph, rec_patch *patch, const wsc_transform *frame,
                     rec_segment *segment);

/* Whether the patches go more than half way around, and are concave only at circular boundaries. */
bool rec_are_all_round(rec_patch *const *patches, size_t count, const wsc_transform *frame);

/* The patch's span along the frame's z, extended to the sharp edges that its chamfers and blends
 * have replaced. */
wsc_interval rec_sharp_span(const rec_graph *graph, const rec_patch *patch,
                            const wsc_transform *frame, wsc_interval so_far);

/* The same, but not over fillets. */
wsc_interval rec_convex_sharp_span(const rec_graph *graph, const rec_patch *patch,
                                   const wsc_transform *frame, wsc_interval so_far);

/* If a chamfer or a blend lies across the coedge, its opposite long edge; else NULL. */
const rec_coedge *rec_far_flank(const rec_coedge *coedge);

#endif
