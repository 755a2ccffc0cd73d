/* Areas of a plane that are bounded by lines, arcs and curves. */
#ifndef WSC_FEATURES_RECOGNITION_FIGURE_H
#define WSC_FEATURES_RECOGNITION_FIGURE_H

#include "adaptor/features/recognition/graph.h"

/* The area is on its left. */
typedef struct {
    rec_course course;
    vec start, end;
    vec centre; /* of an arc, which is a whole circle if it ends where it starts */
    double radius;
    bool turns_left;
    const rec_track *track; /* of a curve, which is its shadow on the plane */
    vec *points;            /* of a curve, from its start */
    bool follows_track;
    rec_patch *wall; /* NULL where the area is open */
    bool joins_next; /* the two meet, even if a blend keeps their ends apart */
} rec_stroke;

/* One loop after another. */
typedef struct {
    rec_stroke *strokes;
    size_t count;
} rec_figure;

#define REC_EACH_STROKE(stroke, figure)                                                            \
    for (rec_stroke * (stroke) = (figure).strokes; (stroke) < (figure).strokes + (figure).count;   \
         (stroke)++)

void rec_add_stroke(wsc_arena *arena, rec_figure *figure, rec_stroke stroke);
void rec_add_line(wsc_arena *arena, rec_figure *figure, vec start, vec end);
rec_figure rec_polygon(wsc_arena *arena, const vec *corners, size_t count);
rec_figure rec_reversed(wsc_arena *arena, rec_figure figure);

/* The side's shadow on the frame's x-y plane, where an arc has to be parallel to that. */
rec_stroke rec_stroke_under(wsc_arena *arena, const rec_side *side, const wsc_transform *frame);

double rec_sweep(const rec_stroke *arc);
double rec_length(const rec_stroke *stroke);
rec_foot rec_stroke_at(const rec_stroke *stroke, double share);
rec_box rec_figure_box(rec_figure figure);
double rec_figure_area(rec_figure figure); /* negative if it runs clockwise */

/* Whether a stroke that is no wall runs into another, away from its own ends. */
bool rec_touches_itself(rec_figure loop, double margin);

/* Within it by more than the margin; a negative one takes in the boundary. */
bool rec_contains(rec_figure figure, vec point, double margin);

#endif
