/* The course of an edge, whatever curve the file has for it. */
#ifndef WSC_FEATURES_RECOGNITION_EDGE_CURVE_H
#define WSC_FEATURES_RECOGNITION_EDGE_CURVE_H

#include "adaptor/brep/elementary.h"
#include "adaptor/features/recognition/box_tree.h"

typedef enum {
    REC_LINE,
    REC_ARC,
    REC_CURVE
} rec_course;

typedef struct {
    const wsc_edge *edge; /* NULL for a side of a polygon */
    rec_course course;
    vec *points; /* an odd number of them, from the start to the end */
    size_t count;
    bool is_exact; /* if not, it is known only by points of a B-spline */
    double length;
    double slack; /* how far it strays from the lines between its points */
    rec_box box;
    /* A circle or an ellipse is centre + u cos t + v sin t, for t up to the sweep. Else that is 0.
     */
    vec centre, u, v, axis;
    double sweep;
} rec_track;

/* NULL if it has no length, or cannot be followed. */
rec_track *rec_track_of(wsc_arena *arena, const wsc_edge *edge);
rec_track *rec_track_between(wsc_arena *arena, vec start, vec end);

/* Each makes it a line, or an arc about the frame's z, if it keeps to one within the tolerance. The
 * arc is at `level` unless that is NAN. */
void rec_straighten(wsc_arena *arena, rec_track *track, double tolerance);
void rec_round_off(wsc_arena *arena, rec_track *track, wsc_transform frame, double level,
                   double tolerance);

typedef struct {
    vec point, tangent;
} rec_foot;

/* The track's point that is nearest, and its direction there. */
rec_foot rec_track_nearest(const rec_track *track, vec point);

/* Widens the span by how far the track reaches along the direction. */
wsc_span rec_track_span(const rec_track *track, vec direction, wsc_span so_far);

static inline wsc_span rec_span_with(wsc_span span, double value) {
    return (wsc_span){fmin(span.low, value), fmax(span.high, value)};
}

#endif
