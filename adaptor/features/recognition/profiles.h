/* Tells the schema's profiles from the figures that walls make. */
#ifndef WSC_FEATURES_RECOGNITION_PROFILES_H
#define WSC_FEATURES_RECOGNITION_PROFILES_H

#include "adaptor/features/recognition/drawing.h"

/* An open run of walls that is one of the schema's profiles. */
typedef struct {
    wsc_kind kind; /* square_u, rounded_u or vee */
    wsc_vec3 origin, x;
    double width, depth;
    double angles[2], radii[2],
        lengths[2];    /* the first is at +x; a vee has one angle and one radius */
    rec_figure figure; /* the area that the profile removes */
} rec_open_profile;

/* With `to_lower_end`, the profile is as deep as the lower of its walls. */
bool rec_open_profile_of(wsc_arena *arena, rec_figure walls, bool to_lower_end,
                         rec_open_profile *open_profile);
void rec_lengthen_vee(wsc_arena *arena, rec_figure walls, double length, rec_open_profile *vee);
void rec_describe_open_profile(const rec_body *body, const rec_open_profile *open_profile,
                               wsc_component *profile);

/* A closed loop of walls as one of the schema's profiles. */
typedef struct {
    wsc_kind kind; /* circular, rectangular, ngon, or else closed_path */
    wsc_vec3 centre, x;
    double length, width, radius; /* the width is also a diameter */
    size_t side_count;
} rec_ring;

rec_ring rec_ring_of(rec_figure loop);

/* `from` is the figure's frame, and `to` that of the component. */
void rec_describe_ring(const rec_body *body, const rec_ring *ring, rec_figure figure,
                       const wsc_transform *from, const wsc_transform *to, wsc_component *profile);

/* Intersects two lines, each a point and a direction. False if they are parallel. */
bool rec_crossing(wsc_vec3 a, wsc_vec3 along_a, wsc_vec3 b, wsc_vec3 along_b, wsc_vec3 *crossing);

/* The anticlockwise angle from the end of a segment to the start of the next. */
double rec_turn_between(const rec_segment *segment, const rec_segment *next);

#endif
