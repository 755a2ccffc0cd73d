#include "adaptor/brep/tracing.h"

#include <stdlib.h>

enum {
    DEEPEST = 26,
    MOST_SEARCHES = 24,   /* of the whole surface, for one loop */
    MOST_STARTS = 4,      /* coedges from which a loop is tried */
    HALVINGS_A_STEP = 160 /* on average, so that a ragged projection takes bounded work */
};

/* A segment's middle and its tangent there may leave its chord by this fraction of it. */
static const double greatest_bow = 0.11;
static const double greatest_twist = 0.16;

typedef struct {
    double t;
    wsc_vec3 point;
    wsc_uv uv, rate; /* the rate is by the curve's parameter */
    double gap;
} sample;

/* Where the ring runs along a pole of a surface that is closed round it. */
typedef struct {
    bool exists;
    bool is_in_seam; /* it comes and leaves by one edge */
    size_t segment;  /* the first after the pole */
} passage;

typedef struct {
    wsc_arena *arena;
    const wsc_surface_evaluator *surface;
    wsc_ring ring;
    wsc_uv start, last;
    bool has_start, has_poles;
    const wsc_coedge *coedge;
    double gap;      /* of the coedge */
    double sure_gap; /* the greatest that a search of the whole surface has confirmed */
    int searches, halvings;
    passage passages[2]; /* one at each end of the axis that has the poles */
    int pole_axis;
} tracer;

/* A pole that a coedge ends at. */
typedef struct {
    bool exists;
    int axis, end;
} pole_visit;

static bool is_much_nearer(const wsc_projection *other, const wsc_projection *found) {
    return vec3_length(other->away) < vec3_length(found->away) / 2;
}

static double plausible_gap(const tracer *self) {
    return wsc_min(WSC_USUAL_GAP, WSC_FILE_GAP + self->coedge->edge->size / 200);
}

/* A jump in the distance means that the descent has ended on the wrong part of the surface.
 * Past a fold the distance grows with no jump, so a wide gap is checked too. */
static sample sample_at(tracer *self, double t, wsc_uv start, double usual_gap) {
    wsc_vec3 d[2];
    wsc_curve_derivatives(self->coedge->edge->curve, t, 1, d);
    wsc_projection found = wsc_surface_project_near(self->surface, d[0], d[1], start);
    const double allowed =
        4 * wsc_min(usual_gap, self->sure_gap + WSC_SEAM_GAP / 4) + plausible_gap(self);
    if (vec3_length(found.away) > allowed && !wsc_is_elementary(self->surface) &&
        self->searches < MOST_SEARCHES) {
        self->searches++;
        const wsc_projection other = wsc_surface_project(self->surface, d[0], allowed);
        if (is_much_nearer(&other, &found)) {
            found = wsc_surface_project_near(self->surface, d[0], d[1],
                                             wsc_uv_beside(self->surface, other.uv, start));
        }
        self->sure_gap = wsc_max(self->sure_gap, vec3_length(found.away));
    }
    return (sample){t, d[0], found.uv, found.rate, vec3_length(found.away)};
}

static void join_to(tracer *self, wsc_uv uv) {
    if (!self->has_start) {
        self->start = self->last = uv;
        self->has_start = true;
    }
    const wsc_uv step = uv_subtract(uv, self->last);
    if (fabs(step.u) + fabs(step.v) > WSC_PARAMETER_NEGLIGIBLE) {
        wsc_surface_point at;
        wsc_surface_derivatives(self->surface, uv_between(self->last, uv, 0.5), 1, &at);
        self->ring.jump =
            wsc_max(self->ring.jump, vec3_length(vec3_combine(at.u, step.u, at.v, step.v)));
    }
    wsc_add_join(self->arena, &self->ring, self->last, uv);
    self->last = uv;
}

/* How far a unit of u and of v goes on the surface. */
static wsc_uv scale_at(const wsc_surface_evaluator *surface, wsc_uv uv) {
    if (surface->kind <= WSC_SURFACE_CYLINDER) {
        return (wsc_uv){surface->kind == WSC_SURFACE_PLANE ? 1 : surface->elementary.radius, 1};
    }
    wsc_surface_point at;
    wsc_surface_derivatives(surface, uv, 1, &at);
    return (wsc_uv){vec3_length(at.u), vec3_length(at.v)};
}

static double weighed(wsc_uv step, wsc_uv scale) {
    return fabs(step.u * scale.u) + fabs(step.v * scale.v);
}

static bool turns_too_far(const wsc_surface_evaluator *surface, wsc_uv chord) {
    return (surface->range[0].period > 0 && fabs(chord.u) > 0.26 * surface->range[0].period) ||
           (surface->range[1].period > 0 && fabs(chord.v) > 0.26 * surface->range[1].period);
}

/* A horn torus has both its poles at one point, so the parameter chooses between them. */
static wsc_uv on_pole(const wsc_surface_evaluator *surface, pole_visit *visit, wsc_uv near) {
    const int axis = visit->axis;
    const wsc_interval ends = surface->range[axis].ends;
    if (surface->poles[axis][0].exists && surface->poles[axis][1].exists) {
        visit->end = uv_on(near, axis) > wsc_interval_at(ends, 0.5);
    }
    return uv_with(axis, wsc_interval_end(ends, visit->end), uv_on(near, 1 - axis));
}

static double distance_to_pole(const wsc_surface_evaluator *surface, wsc_vec3 point,
                               pole_visit *nearest) {
    double least = INFINITY;
    for (int side = 0; side < 4; side++) {
        const wsc_pole *pole = &surface->poles[side / 2][side % 2];
        if (pole->exists && vec3_distance(pole->point, point) < least) {
            least = vec3_distance(pole->point, point);
            *nearest = (pole_visit){true, side / 2, side % 2};
        }
    }
    return least;
}

/* Goes along the pole that the ring has reached, to where it leaves for `uv`. */
static void leave_pole(tracer *self, pole_visit *pole, wsc_uv uv, bool is_in_seam) {
    join_to(self, on_pole(self->surface, pole, uv));
    if (self->surface->range[1 - pole->axis].period > 0 && !self->passages[pole->end].is_in_seam) {
        self->passages[pole->end] = (passage){true, is_in_seam, self->ring.count};
        self->pole_axis = pole->axis;
    }
}

static bool is_near_pole(const tracer *self, const sample *from, const sample *to, double reach) {
    pole_visit pole = {0};
    return wsc_min(distance_to_pole(self->surface, from->point, &pole),
                   distance_to_pole(self->surface, to->point, &pole)) < reach;
}

/* Beside a pole, the parameter round it turns all at once. */
static bool turns_at_pole(const tracer *self, const sample *from, const sample *to, wsc_uv rate) {
    pole_visit pole = {0};
    const double nearest = wsc_min(distance_to_pole(self->surface, from->point, &pole),
                                   distance_to_pole(self->surface, to->point, &pole));
    const int axis = 1 - pole.axis;
    const double chord = uv_on(uv_subtract(to->uv, from->uv), axis);
    return pole.exists && nearest < vec3_distance(from->point, to->point) / 4 &&
           fabs(uv_on(rate, axis) - chord) > greatest_twist * fabs(chord) + WSC_PARAMETER_ROUNDING;
}

/* For a stretch too short to follow: the edge passes through a pole, or the projection jumps. */
static void jump_to(tracer *self, const sample *to, double reach) {
    pole_visit pole = {0};
    if (distance_to_pole(self->surface, to->point, &pole) < 2 * reach + to->gap) {
        join_to(self, on_pole(self->surface, &pole, self->last));
        leave_pole(self, &pole, to->uv, false);
    }
    join_to(self, to->uv);
}

static void add_segment(tracer *self, sample from, sample to, int depth) {
    const wsc_surface_evaluator *surface = self->surface;
    const wsc_brep_edge *edge = self->coedge->edge;
    from.uv = self->last;
    to.uv = wsc_uv_beside(surface, to.uv, from.uv);
    const double length = to.t - from.t;
    wsc_ring_segment segment = {from.uv,
                                to.uv,
                                uv_between(from.uv, to.uv, 0.5),
                                uv_subtract(to.uv, from.uv),
                                self->coedge,
                                {from.t, to.t},
                                true,
                                0};
    double gap = wsc_max(from.gap, to.gap);
    bool is_chord = false;
    if (surface->kind != WSC_SURFACE_PLANE || edge->curve->kind != WSC_CURVE_LINE) {
        const sample middle = sample_at(self, from.t + length / 2, segment.middle, gap);
        const wsc_uv rate = {middle.rate.u * length, middle.rate.v * length};
        const wsc_uv scale = scale_at(surface, middle.uv);
        const double bow = weighed(uv_subtract(middle.uv, segment.middle), scale);
        const double twist = weighed(uv_subtract(rate, segment.rate), scale);
        const double chord = weighed(segment.rate, scale);
        const double reach =
            vec3_distance(from.point, middle.point) + vec3_distance(middle.point, to.point);
        gap = wsc_max(gap, middle.gap);
        const double noise = WSC_RELATIVE_SINGULAR * edge->size + WSC_LENGTH_ROUNDING;
        /* Beside a pole the projection is ill-conditioned, and a chord is as good as the edge. */
        const bool is_by_pole = self->has_poles && reach < edge->size / 100 &&
                                is_near_pole(self, &from, &to, 4 * reach);
        is_chord = is_by_pole && bow + twist < 10 * noise + 2 * gap && chord < 2 * reach;
        if (!is_chord &&
            (turns_too_far(surface, segment.rate) || chord > 3 * reach + 4 * gap ||
             bow > greatest_bow * 2 * chord + gap || twist > greatest_twist * chord + gap ||
             (self->has_poles && turns_at_pole(self, &from, &to, rate)))) {
            if (depth < DEEPEST && self->halvings-- > 0 &&
                reach > WSC_RELATIVE_NEGLIGIBLE * edge->size + gap / 8) {
                add_segment(self, from, middle, depth + 1);
                add_segment(self, middle, to, depth + 1);
            } else {
                jump_to(self, &to, reach);
            }
            return;
        }
        segment.is_straight = edge->curve->kind <= WSC_CURVE_CIRCLE && bow + twist < noise;
        segment.middle = middle.uv;
        segment.rate = rate;
    }
    segment.is_straight =
        is_chord ||
        (segment.is_straight && gap < WSC_RELATIVE_ROUNDING * edge->size + WSC_LENGTH_ROUNDING);
    segment.gap = gap;
    self->gap = wsc_max(self->gap, gap);
    *WSC_APPEND(self->arena, self->ring.segments, self->ring.count) = segment;
    self->last = to.uv;
}

/* Any parameter round a pole is as near as another. So the coedge is cut short of the pole, at the
 * returned parameter, and joined to it. */
static double step_off_pole(const tracer *self, double t, double toward, pole_visit *visit) {
    const wsc_brep_edge *edge = self->coedge->edge;
    *visit = (pole_visit){0};
    const double miss =
        self->has_poles ? distance_to_pole(self->surface, wsc_curve_point(edge->curve, t), visit)
                        : INFINITY;
    visit->exists =
        miss < wsc_min(WSC_RELATIVE_SLIVER * edge->size + 2 * edge->vertex_gap, edge->size / 100);
    if (!visit->exists) {
        return t;
    }
    const wsc_vec3 pole = self->surface->poles[visit->axis][visit->end].point;
    const double wanted = WSC_RELATIVE_SLIVER * edge->size + 10 * miss;
    double fraction = wanted / edge->size;
    /* A curve may start with no speed. */
    while (fraction < 0.1 &&
           vec3_distance(pole, wsc_curve_point(edge->curve, t + fraction * (toward - t))) <
               wanted / 2) {
        fraction *= 2;
    }
    return t + fraction * (toward - t);
}

bool wsc_pcurve_hint(const wsc_coedge *coedge, wsc_uv *uv) {
    if (!coedge->source || coedge->source->pcurve_count == 0) {
        return false;
    }
    const wsc_pcurve *pcurve = coedge->source->pcurves;
    if (pcurve->is_line) {
        const wsc_uv_line *line = &pcurve->line;
        *uv = uv_along((wsc_uv){line->u, line->v}, (wsc_uv){line->delta_u, line->delta_v},
                       wsc_edge_parameter(coedge->edge, 0.5));
    } else {
        const size_t count = pcurve->spline.basis.point_count;
        const double *early = pcurve->spline.points + 2 * ((count - 1) / 2);
        const double *late = pcurve->spline.points + 2 * (count / 2);
        *uv = uv_between((wsc_uv){early[0], early[1]}, (wsc_uv){late[0], late[1]}, 0.5);
    }
    return isfinite(uv->u + uv->v);
}

/* A corner can belong to two places of a surface, and the middle of an edge seldom does. So a
 * coedge with nothing to follow is found there, and walked back to its start. */
static sample first_sample(tracer *self, wsc_curve_run run) {
    const wsc_surface_evaluator *surface = self->surface;
    const wsc_curve_evaluator *curve = self->coedge->edge->curve;
    if (wsc_is_elementary(surface)) {
        return sample_at(self, run.from, (wsc_uv){M_PI, M_PI}, 0);
    }
    const double middle = (run.from + run.to) / 2;
    wsc_uv uv;
    if (!wsc_pcurve_hint(self->coedge, &uv)) {
        uv = wsc_surface_project(surface, wsc_curve_point(curve, middle), plausible_gap(self)).uv;
    }
    sample found = sample_at(self, middle, wsc_uv_within(surface, uv), 0);
    while (found.t != run.from) {
        const double t = wsc_next_step(&curve->range, found.t, run.from);
        const sample halfway = sample_at(self, (found.t + t) / 2, found.uv, found.gap);
        found = sample_at(self, t, halfway.uv, halfway.gap);
    }
    return found;
}

/* Where a free-form surface's descent starts: ahead along the tangent, but not far. */
static wsc_uv predict(const wsc_surface_evaluator *surface, const sample *from, double t) {
    const wsc_uv step = {from->rate.u * (t - from->t), from->rate.v * (t - from->t)};
    return turns_too_far(surface, step) || !isfinite(step.u + step.v) ? from->uv
                                                                      : uv_along(from->uv, step, 1);
}

static void add_coedge(tracer *self, const wsc_coedge *coedge, const wsc_coedge *previous) {
    const wsc_surface_evaluator *surface = self->surface;
    const wsc_parameter_range *range = &coedge->edge->curve->range;
    const wsc_curve_run whole = wsc_coedge_run(coedge);
    self->coedge = coedge;
    self->gap = 0;
    pole_visit poles[2];
    const wsc_curve_run run = {step_off_pole(self, whole.from, whole.to, &poles[0]),
                               step_off_pole(self, whole.to, whole.from, &poles[1])};
    sample from = self->has_start && !poles[0].exists
                      ? sample_at(self, run.from, self->last, self->ring.gap)
                      : first_sample(self, run);
    from.uv = self->has_start ? wsc_uv_beside(surface, from.uv, self->last) : from.uv;
    if (poles[0].exists) {
        leave_pole(self, &poles[0], from.uv, previous->edge == coedge->edge);
    }
    join_to(self, from.uv);
    while (from.t != run.to) {
        const double step_end = wsc_next_step(range, from.t, run.to);
        /* A closed span, or one of a high degree, could hide its turns between three samples. */
        const bool is_long = range->break_count > 0 && range->break_count < 4 && range->degree > 1;
        const int pieces = (range->degree + 2) / 4 + (is_long || range->degree < 2);
        const double step_start = from.t;
        self->halvings += HALVINGS_A_STEP;
        for (int i = 1; i <= pieces; i++) {
            const double t =
                i == pieces ? step_end : step_start + (step_end - step_start) * i / pieces;
            sample to = sample_at(self, t, predict(surface, &from, t), from.gap);
            add_segment(self, from, to, 0);
            to.uv = self->last;
            from = to;
        }
    }
    if (poles[1].exists) {
        join_to(self, on_pole(surface, &poles[1], from.uv));
    }
    self->ring.gap = wsc_max(self->ring.gap, self->gap);
    coedge->edge->face_gap = wsc_max(coedge->edge->face_gap, self->gap);
}

/* Puts a join of whole periods along the pole, and moves what follows it. */
static void widen_pole(tracer *self, int end, int turns) {
    wsc_ring *ring = &self->ring;
    const passage *pole = &self->passages[end];
    const int along = 1 - self->pole_axis;
    if (turns == 0 || pole->segment >= ring->count) {
        return;
    }
    const wsc_uv shift = uv_with(along, turns * self->surface->range[along].period, 0);
    const wsc_uv at = ring->segments[pole->segment].from;
    wsc_shift_ring(ring, pole->segment, shift);
    wsc_add_join(self->arena, ring, at, uv_along(at, shift, 1));
    const wsc_ring_segment join = ring->segments[ring->count - 1];
    for (size_t i = ring->count - 1; i > pole->segment; i--) {
        ring->segments[i] = ring->segments[i - 1];
    }
    ring->segments[pole->segment] = join;
    ring->turns[along] += turns;
    self->passages[!end].segment += self->passages[!end].segment > pole->segment;
}

/* How far a ring goes along a pole is open by whole turns. A seam that ends there has the face all
 * round that pole, and a ring through both poles encloses what is on its side. */
static void settle_poles(tracer *self, int side) {
    const wsc_surface_evaluator *surface = self->surface;
    const passage *passages = self->passages;
    const int along = 1 - self->pole_axis;
    const int turns = self->ring.turns[along];
    const int end = passages[1].is_in_seam || !passages[0].exists;
    const bool has_both = passages[0].exists && passages[1].exists;
    if (passages[end].exists && (has_both || passages[end].is_in_seam || abs(turns) > 1)) {
        widen_pole(self, end, -turns);
    }
    if (has_both) {
        /* With no area, it is a seam round the whole surface. */
        const double whole =
            surface->range[along].period * wsc_interval_length(surface->range[1 - along].ends);
        const double fraction = side * wsc_ring_area(surface, &self->ring, along) / whole;
        const double excess =
            wsc_clamp(floor(fraction - WSC_RELATIVE_FAITHFUL), (wsc_interval){-8, 8});
        const int widening = (int)excess * (along == 0 ? side : -side);
        widen_pole(self, 0, -widening);
        widen_pole(self, 1, widening);
    }
}

static bool has_seam(const wsc_surface_evaluator *surface, const wsc_ring *ring) {
    const wsc_coedge *seam = NULL;
    wsc_uv start = {0, 0};
    for (size_t i = 0; i < ring->count; i++) {
        const wsc_ring_segment *segment = &ring->segments[i];
        const wsc_coedge *partner = segment->coedge ? wsc_partner_of(segment->coedge) : NULL;
        if (!seam && partner && partner->loop == ring->loop) {
            seam = partner;
            start = segment->from;
        } else if (seam && segment->coedge == seam &&
                   (i + 1 == ring->count || segment[1].coedge != seam)) {
            const wsc_uv beside = wsc_uv_beside(surface, segment->to, start);
            return beside.u != segment->to.u || beside.v != segment->to.v;
        }
    }
    return false;
}

static bool is_point(const wsc_surface_evaluator *surface, const wsc_brep_edge *edge) {
    for (int side = 0; side < 4 && edge->size < 2 * WSC_FILE_GAP; side++) {
        const wsc_pole *pole = &surface->poles[side / 2][side % 2];
        if (pole->exists && vec3_distance(pole->point, edge->start) < WSC_FILE_GAP) {
            return true;
        }
    }
    return edge->size < WSC_LENGTH_ROUNDING;
}

static wsc_ring trace_from(wsc_arena *arena, const wsc_surface_evaluator *surface,
                           wsc_brep_loop *loop, size_t first, int side) {
    tracer self = {arena, surface, .ring = {.loop = loop, .side = side}};
    self.has_poles = distance_to_pole(surface, vec3(0, 0, 0), &(pole_visit){0}) < INFINITY;
    const wsc_coedge *previous = NULL;
    for (size_t i = 0; i < loop->count; i++) {
        const wsc_coedge *coedge = &loop->coedges[(first + i) % loop->count];
        previous = is_point(surface, coedge->edge) ? previous : coedge;
    }
    for (size_t i = 0; previous && i < loop->count; i++) {
        const wsc_coedge *coedge = &loop->coedges[(first + i) % loop->count];
        if (!is_point(surface, coedge->edge)) {
            add_coedge(&self, coedge, previous);
            previous = coedge;
        }
    }
    if (self.ring.count == 0) {
        return self.ring;
    }
    const wsc_uv end = wsc_uv_beside(surface, self.start, self.last);
    join_to(&self, end);
    for (int axis = 0; axis < 2; axis++) {
        const double period = surface->range[axis].period;
        const double turns = period > 0 ? uv_on(uv_subtract(end, self.start), axis) / period : 0;
        self.ring.turns[axis] = fabs(turns) < INT16_MAX ? (int)lround(turns) : INT16_MAX;
    }
    settle_poles(&self, side);
    self.ring.has_seam = has_seam(surface, &self.ring);
    wsc_find_ring_range(&self.ring);
    return self.ring;
}

wsc_ring wsc_trace_loop(wsc_arena *arena, const wsc_surface_evaluator *surface, wsc_brep_loop *loop,
                        int side) {
    wsc_ring best = trace_from(arena, surface, loop, 0, side);
    /* Where a surface touches itself, the first coedge may be found on the wrong side. */
    const size_t starts = loop->count < MOST_STARTS ? loop->count : MOST_STARTS;
    for (size_t i = 1;
         i < starts && !wsc_is_elementary(surface) && best.jump > 10 * best.gap + WSC_USUAL_GAP;
         i++) {
        const wsc_ring other = trace_from(arena, surface, loop, i * loop->count / starts, side);
        best = other.jump + other.gap < best.jump + best.gap ? other : best;
    }
    return best;
}
