#include "adaptor/brep/ring.h"

#include "adaptor/geometry/quadrature.h"

wsc_segment_point wsc_segment_at(const wsc_surface_evaluator *surface,
                                 const wsc_ring_segment *segment, double fraction) {
    if (segment->is_straight) {
        return (wsc_segment_point){
            .on_surface = {.uv = uv_between(segment->from, segment->to, fraction),
                           .rate = uv_subtract(segment->to, segment->from)}};
    }
    const double length = segment->run.to - segment->run.from;
    wsc_vec3 d[2];
    wsc_curve_derivatives(segment->coedge->edge->curve, segment->run.from + fraction * length, 1,
                          d);
    d[1] = vec3_scale(d[1], length);
    return (wsc_segment_point){
        wsc_surface_project_near(surface, d[0], d[1], wsc_segment_estimate(segment, fraction)),
        d[0], d[1]};
}

void wsc_add_join(wsc_arena *arena, wsc_ring *ring, wsc_uv from, wsc_uv to) {
    if (from.u != to.u || from.v != to.v) {
        *WSC_APPEND(arena, ring->segments, ring->count) = (wsc_ring_segment){
            from, to, uv_between(from, to, 0.5), uv_subtract(to, from), .is_straight = true};
    }
}

static void widen(wsc_ring *ring, wsc_uv uv) {
    ring->range[0] = wsc_interval_with(ring->range[0], uv.u);
    ring->range[1] = wsc_interval_with(ring->range[1], uv.v);
}

void wsc_find_ring_range(wsc_ring *ring) {
    ring->range[0] = ring->range[1] = wsc_no_interval();
    for (size_t i = 0; i < ring->count; i++) {
        const wsc_ring_segment *segment = &ring->segments[i];
        widen(ring, segment->from);
        widen(ring, segment->to);
        for (int k = 1; !segment->is_straight && k < 4; k++) {
            widen(ring, wsc_segment_estimate(segment, k / 4.0));
        }
    }
}

void wsc_shift_ring(wsc_ring *ring, size_t first, wsc_uv shift) {
    for (size_t i = first; i < ring->count; i++) {
        wsc_ring_segment *segment = &ring->segments[i];
        segment->from = uv_along(segment->from, shift, 1);
        segment->middle = uv_along(segment->middle, shift, 1);
        segment->to = uv_along(segment->to, shift, 1);
    }
    wsc_find_ring_range(ring);
}

/* The area between a segment and its chord. */
typedef struct {
    const wsc_surface_evaluator *surface;
    const wsc_ring_segment *segment;
} bulge;

static void evaluate_bulge(void *context, const double *at, size_t count, wsc_integrals *values) {
    const bulge *self = context;
    for (size_t i = 0; i < count; i++) {
        const wsc_projection here = wsc_segment_at(self->surface, self->segment, at[i]).on_surface;
        values[i] =
            (wsc_integrals){{uv_cross(uv_subtract(here.uv, self->segment->from), here.rate) / 2}};
    }
}

double wsc_ring_area(const wsc_surface_evaluator *surface, const wsc_ring *ring, int axis) {
    /* A closed ring is measured from its own start, which keeps a sliver's digits. */
    const bool winds = ring->turns[0] != 0 || ring->turns[1] != 0;
    const double base = winds || ring->count == 0 ? 0 : uv_on(ring->segments[0].from, 1 - axis);
    double chords = 0;
    double bulges = 0;
    double doubt = 0;
    for (size_t i = 0; i < ring->count; i++) {
        const wsc_ring_segment *segment = &ring->segments[i];
        const wsc_uv chord = uv_subtract(segment->to, segment->from);
        const wsc_uv centre = uv_between(segment->from, segment->to, 0.5);
        const double parabola = 2 * uv_cross(uv_subtract(segment->middle, centre), chord) / 3;
        chords += (axis == 0 ? -1 : 1) * (uv_on(centre, 1 - axis) - base) * uv_on(chord, axis);
        bulges += parabola;
        doubt += fabs(parabola) + fabs(uv_cross(segment->rate, chord));
    }
    if (fabs(chords + bulges) >= doubt / 4) {
        return chords + bulges;
    }
    /* A crescent may be thinner than the parabolas are off. */
    int64_t budget = 100 * (int64_t)ring->count;
    wsc_integrals exact = {0};
    for (size_t i = 0; i < ring->count; i++) {
        bulge context = {surface, &ring->segments[i]};
        wsc_quadrature quadrature = {
            evaluate_bulge, &context, WSC_RELATIVE_NEGLIGIBLE, WSC_RELATIVE_ROUNDING * doubt,
            &budget,        0};
        wsc_integrate(&quadrature, 0, !context.segment->is_straight, &exact);
    }
    return chords + exact.of[0];
}

static double turn_between(wsc_uv from, wsc_uv to) {
    return atan2(uv_cross(from, to), from.u * to.u + from.v * to.v);
}

static wsc_uv tangent_at(const wsc_ring_segment *segment, double fraction) {
    return segment->is_straight
               ? uv_subtract(segment->to, segment->from)
               : uv_subtract(wsc_segment_estimate(segment, fraction + WSC_RELATIVE_SMALL),
                             wsc_segment_estimate(segment, fraction));
}

bool wsc_crosses_itself(const wsc_ring *ring) {
    const double sharpest = M_PI - 0.35; /* a sharper corner may turn either way */
    const wsc_ring_segment *first = NULL;
    wsc_uv last = {0, 0};
    double turning = 0;
    for (size_t i = 0; i < ring->count; i++) {
        const wsc_ring_segment *segment = &ring->segments[i];
        const wsc_brep_edge *edge = segment->coedge ? segment->coedge->edge : NULL;
        if (!edge) {
            continue;
        }
        const double corner = first ? turn_between(last, tangent_at(segment, 0)) : 0;
        if (fabs(corner) > sharpest ||
            edge->size < WSC_FILE_GAP + 20 * wsc_max(ring->jump, ring->gap)) {
            return false;
        }
        first = first ? first : segment;
        last = tangent_at(segment, 1);
        turning += corner + turn_between(tangent_at(segment, 0), last);
    }
    const double corner = first ? turn_between(last, tangent_at(first, 0)) : M_PI;
    return ring->turns[0] == 0 && ring->turns[1] == 0 && fabs(corner) <= sharpest &&
           fabs(fabs(turning + corner) - 2 * M_PI) > M_PI;
}
