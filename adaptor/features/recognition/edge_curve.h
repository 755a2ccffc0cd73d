/* An edge's geometry as a line, an arc or a sampled curve, whatever curve the file has for it. */
#ifndef WSC_FEATURES_RECOGNITION_EDGE_CURVE_H
#define WSC_FEATURES_RECOGNITION_EDGE_CURVE_H

#include "adaptor/brep/edge.h"
#include "adaptor/features/recognition/predicates.h"

typedef enum {
    REC_LINE,
    REC_ARC,
    REC_CURVE
} rec_curve_type;

typedef struct {
    const wsc_edge *edge; /* NULL for a side of a polygon */
    rec_curve_type type;
    const wsc_brep_edge *curved; /* the edge, on the circle if one was fitted; NULL for a line */
    wsc_vec3 *points;            /* an odd number of them, from the start to the end */
    size_t count;
    bool is_exact; /* false for a curve that is only sampled */
    double length;
    double slack; /* the chordal deviation between the points */
    wsc_box box;
    /* A circle or an ellipse is centre + u cos t + v sin t, for t up to the sweep; else 0.
     */
    wsc_vec3 centre, u, v, axis;
    double sweep;
} rec_edge_curve;

/* NULL if the edge has no length, or cannot be evaluated. */
rec_edge_curve *rec_edge_curve_of(wsc_arena *arena, const wsc_brep_edge *edge);

/* These replace the curve by a line, or by an arc about the frame's z, if it is one within the
 * tolerance. The arc is at `level` unless that is NAN. */
void rec_fit_line(wsc_arena *arena, rec_edge_curve *edge_curve, double tolerance);
void rec_fit_arc(wsc_arena *arena, rec_edge_curve *edge_curve, wsc_transform frame, double level,
                 double tolerance);

typedef struct {
    wsc_vec3 point, tangent;
} rec_curve_point;

/* Projects the point onto the curve. */
rec_curve_point rec_project_onto_edge(const rec_edge_curve *edge_curve, wsc_vec3 point);

/* Widens the span by how far the curve reaches along the direction. */
wsc_interval rec_edge_curve_span(const rec_edge_curve *edge_curve, wsc_vec3 direction,
                                 wsc_interval so_far);

#endif
