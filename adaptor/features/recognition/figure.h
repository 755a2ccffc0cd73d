/* Areas of a plane that are bounded by lines, arcs and curves. */
#ifndef WSC_FEATURES_RECOGNITION_FIGURE_H
#define WSC_FEATURES_RECOGNITION_FIGURE_H

#include "adaptor/features/recognition/graph.h"

/* A piece of a figure's boundary, with the figure's area on its left. */
typedef struct {
    rec_curve_type type;
    wsc_vec3 start, end;
    wsc_vec3 centre; /* of an arc, which is a whole circle if it ends where it starts */
    double radius;
    bool turns_left;
    const rec_edge_curve *edge_curve; /* that a free curve is the projection of */
    wsc_vec3 *points;                 /* of a curve, from its start */
    bool follows_edge_curve;
    rec_patch *wall; /* NULL where the area is open */
    bool joins_next; /* meets the next segment, even if a blend lies between */
} rec_segment;

/* One loop after another. */
typedef struct {
    rec_segment *segments;
    size_t count;
} rec_figure;

#define REC_EACH_SEGMENT(segment, figure)                                                          \
    for (rec_segment * (segment) = (figure).segments;                                              \
         (segment) < (figure).segments + (figure).count; (segment)++)

void rec_add_segment(wsc_arena *arena, rec_figure *figure, rec_segment segment);
void rec_add_line(wsc_arena *arena, rec_figure *figure, wsc_vec3 start, wsc_vec3 end);
rec_figure rec_polygon(wsc_arena *arena, const wsc_vec3 *corners, size_t count);
rec_figure rec_reversed(wsc_arena *arena, rec_figure figure);

/* The coedge projected onto the frame's x-y plane. Only an arc parallel to the plane stays an
 * arc. */
rec_segment rec_projected_segment(wsc_arena *arena, const rec_coedge *coedge,
                                  const wsc_transform *frame);

double rec_sweep(const rec_segment *arc);
double rec_length(const rec_segment *segment);
rec_curve_point rec_segment_at(const rec_segment *segment, double fraction);
wsc_box rec_figure_box(rec_figure figure);
double rec_figure_area(rec_figure figure); /* negative if clockwise */

/* Whether a segment without a wall runs into another segment, away from its own ends. */
bool rec_touches_itself(rec_figure loop, double margin);

/* Whether the point is inside by more than the margin. A negative margin includes the boundary. */
bool rec_contains(rec_figure figure, wsc_vec3 point, double margin);

#endif
