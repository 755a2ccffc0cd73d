/* A loop in the parameters of its face's surface. */
#ifndef WSC_BREP_RING_H
#define WSC_BREP_RING_H

#include "adaptor/brep/brep.h"
#include "adaptor/geometry/surface_projection.h"

/* A stretch of a coedge that bends little in (u, v), and crosses no knot of its curve. Or, with no
 * coedge, a straight join: across a gap at a vertex, along a pole, or along a natural boundary. */
typedef struct {
    wsc_uv from, to;
    wsc_uv middle, rate; /* halfway through the run; the rate is for the whole run */
    const wsc_coedge *coedge;
    wsc_curve_run run; /* on the edge's curve */
    bool is_straight;  /* uv is linear in the curve's parameter, and the edge is on the surface */
    double gap;        /* between the edge and the surface */
} wsc_ring_segment;

/* The segments follow each other with no jump across a seam, so a ring may leave the surface's own
 * range, and one that winds round the surface ends whole periods from its start. */
typedef struct {
    wsc_ring_segment *segments;
    size_t count;
    wsc_brep_loop *loop; /* NULL for one that the domain has added to close itself */
    int side;            /* 1 if the face is on its left, as u and v are drawn; else -1 */
    int turns[2];
    wsc_interval range[2];
    bool has_seam; /* it runs an edge twice, a period apart, so it encloses its face */
    double gap;    /* the furthest that an edge is from the surface */
    double jump;   /* the longest way across the surface that a join stands for */
} wsc_ring;

/* The cubic through a segment's ends and middle: close to the coedge, with no evaluation. */
static inline wsc_uv wsc_segment_estimate(const wsc_ring_segment *segment, double fraction) {
    const double s = fraction - 0.5;
    const wsc_uv bow = uv_subtract(uv_between(segment->from, segment->to, 0.5), segment->middle);
    const wsc_uv twist = uv_subtract(uv_subtract(segment->to, segment->from), segment->rate);
    return uv_along(segment->middle,
                    uv_along(uv_along(segment->rate, bow, 4 * s), twist, 4 * s * s), s);
}

typedef struct {
    wsc_projection on_surface; /* with its rate for the segment's whole run */
    wsc_vec3 point, velocity;  /* of the edge; not set on a straight segment */
} wsc_segment_point;

/* The exact pcurve: the projection of the edge's point a fraction of the way along the segment. */
wsc_segment_point wsc_segment_at(const wsc_surface_evaluator *surface,
                                 const wsc_ring_segment *segment, double fraction);

/* Appends a straight join, unless it has no length. The first sets the ring's start. */
void wsc_add_join(wsc_arena *arena, wsc_ring *ring, wsc_uv from, wsc_uv to);

/* Sets the ring's range from its segments. */
void wsc_find_ring_range(wsc_ring *ring);

/* Moves the segments from the `first` on. */
void wsc_shift_ring(wsc_ring *ring, size_t first, wsc_uv shift);

/* Whether the tangent of a ring that is closed in (u, v) plainly does not turn once round, as that
 * of a figure of eight. False too where cusps or gaps leave that open. */
bool wsc_crosses_itself(const wsc_ring *ring);

/* Green's theorem in the plane of u and v: the integral of -v du, or of u dv along axis 1. For a
 * closed ring, both are the area on its left. */
double wsc_ring_area(const wsc_surface_evaluator *surface, const wsc_ring *ring, int axis);

#endif
