/* A body as one mesh, in which neighbouring faces share their points. */
#ifndef WSC_PICTURE_WELDING_H
#define WSC_PICTURE_WELDING_H

#include "adaptor/mesh/picture/bodies.h"

#define WSC_NO_SIDE UINT32_MAX

/* Triangles are in the order of the patches. One that has collapsed has a corner twice. */
typedef struct {
    wsc_vec3 *points;
    size_t point_count;
    wsc_triangle *triangles;
    size_t triangle_count;
} wsc_welded;

/* Rounds to WSC_LENGTH_NEGLIGIBLE, which also keeps a number short as text. */
wsc_vec3 wsc_rounded_point(wsc_vec3 point);

/* Points that round to the same become one. */
wsc_welded wsc_weld(const wsc_body *body, wsc_arena *arena);

static inline bool wsc_is_collapsed(wsc_triangle triangle) {
    const uint32_t *corners = triangle.corners;
    return corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0];
}

/* Side 3 t + k runs from corner k of triangle t to the next corner. */
typedef struct {
    const uint32_t *opposites; /* for each side the one that runs back along it, or WSC_NO_SIDE */
    bool is_closed;
    bool is_branched; /* two sides run the same way between two points */
} wsc_side_pairs;

wsc_side_pairs wsc_pair_sides(const wsc_welded *mesh, wsc_arena *arena);

#endif
