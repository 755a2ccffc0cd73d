/* Green's theorem: a strip reaches across the parameters from a base line to each point of a ring,
 * and the strips' integrals are summed along the ring. Both sums are cut at the surface's knots. */
#include "adaptor/measure/face_integrals.h"

#include "adaptor/geometry/isoline.h"

enum {
    MOST_NODES = 8,        /* that the quadrature asks for at once */
    BASIC_BUDGET = 400000, /* evaluations, about 0.02 s */
    BUDGET_A_CELL = 2000,
    BUDGET_A_PIECE = 400 /* of a ring, in strips */
};

typedef struct {
    const wsc_measuring_frame *frame;
    const wsc_surface_evaluator *surface;
    int along;
    bool has_straight_strips;
    double base, ranges[2]; /* the lengths of the domain's */
    const wsc_ring_segment *segment;
    bool follows_estimate;      /* of the segment, in place of its projection */
    const wsc_vec3 *viewpoints; /* for solid angles in place of the densities; or NULL */
    size_t viewpoint_count;
    double piece_error; /* allowed */
    wsc_isoline line;
    wsc_quadrature of_strip, of_ring;
} integrator;

wsc_measuring_frame wsc_measuring_frame_of(wsc_box around, bool is_solid) {
    const double size = wsc_max(wsc_box_diagonal(around) / 2, WSC_FILE_GAP);
    return (wsc_measuring_frame){wsc_box_is_empty(around) ? vec3(0, 0, 0) : wsc_box_centre(around),
                                 size, 1 / size, is_solid};
}

static void evaluate_strip(void *context, const double *at, size_t count, wsc_integrals *values) {
    const integrator *self = context;
    wsc_vec3 points[MOST_NODES];
    wsc_vec3 normals[MOST_NODES];
    wsc_isoline_points(&self->line, at, count, points, normals);
    for (size_t i = 0; !self->viewpoints && i < count; i++) {
        wsc_densities_at(self->frame, points[i], normals[i], vec3_length(normals[i]), &values[i]);
    }
    for (size_t i = 0; self->viewpoints && i < count; i++) {
        values[i] = (wsc_integrals){0};
        for (size_t k = 0; k < self->viewpoint_count; k++) {
            const wsc_vec3 ray = vec3_subtract(points[i], self->viewpoints[k]);
            const double distance = vec3_length(ray) + WSC_LENGTH_RESOLUTION;
            values[i].of[k] = vec3_dot(ray, normals[i]) / (distance * distance * distance);
        }
    }
}

static void apply_gauss_rule(void (*evaluate)(void *, const double *, size_t, wsc_integrals *),
                             integrator *self, double from, double to, double weight,
                             wsc_integrals *sum) {
    const double middle = (from + to) / 2;
    const double at[] = {middle - WSC_GAUSS_NODE * (to - from),
                         middle + WSC_GAUSS_NODE * (to - from)};
    wsc_integrals values[2];
    evaluate(self, at, 2, values);
    weight *= (to - from) / 2;
    for (int i = 0; i < WSC_INTEGRANDS; i++) {
        sum->of[i] += weight * (values[0].of[i] + values[1].of[i]);
    }
}

static void add_strip(integrator *self, wsc_uv uv, double width, wsc_integrals *sum) {
    const wsc_parameter_range *range = &self->surface->range[1 - self->along];
    const double end = uv_on(uv, 1 - self->along);
    /* Beside a boundary that is a parameter line but for noise, strips are very thin or short. */
    const double thinness = fabs(width) / self->ranges[self->along];
    if (end == self->base || thinness < WSC_RELATIVE_PRECISION) {
        return;
    }
    wsc_start_isoline(&self->line, self->surface, self->along, uv_on(uv, self->along));
    if (self->has_straight_strips) { /* the densities are cubics */
        apply_gauss_rule(evaluate_strip, self, self->base, end, width, sum);
        return;
    }
    const bool is_slight =
        thinness * fabs(end - self->base) < self->of_ring.relative * self->ranges[1 - self->along];
    wsc_integrals strip = {0};
    for (double from = self->base; from != end;) {
        const double to = wsc_next_step(range, from, end);
        wsc_enter_isoline_piece(&self->line, (from + to) / 2);
        if (is_slight || fabs(to - from) < WSC_RELATIVE_FAITHFUL * self->ranges[1 - self->along]) {
            apply_gauss_rule(evaluate_strip, self, from, to, 1, &strip);
        } else {
            wsc_integrate(&self->of_strip, from, to, &strip);
        }
        from = to;
    }
    wsc_add_integrals(sum, &strip, width);
}

static wsc_segment_point point_of_segment(const integrator *self, double fraction) {
    const wsc_ring_segment *segment = self->segment;
    wsc_segment_point here = wsc_segment_at(self->surface, segment, fraction);
    if (self->follows_estimate) {
        const double step = WSC_RELATIVE_SLIVER;
        const wsc_uv uv = wsc_segment_estimate(segment, fraction);
        const wsc_uv change = uv_subtract(wsc_segment_estimate(segment, fraction + step),
                                          wsc_segment_estimate(segment, fraction - step));
        here.on_surface =
            (wsc_projection){uv,
                             {change.u / (2 * step), change.v / (2 * step)},
                             vec3_subtract(here.point, wsc_surface_at(self->surface, uv))};
    }
    return here;
}

static void evaluate_ring(void *context, const double *at, size_t count, wsc_integrals *values) {
    integrator *self = context;
    for (size_t i = 0; i < count; i++) {
        const wsc_segment_point here = point_of_segment(self, at[i]);
        const wsc_projection *on = &here.on_surface;
        if (self->frame->is_solid && vec3_square(on->away) > WSC_SQUARE_NOISE) {
            wsc_densities_at(self->frame, vec3_along(here.point, on->away, -0.5),
                             vec3_cross(on->away, here.velocity), 0, &values[i]);
        } else {
            values[i] = (wsc_integrals){0};
        }
        add_strip(self, on->uv, self->along == 0 ? -on->rate.u : on->rate.v, &values[i]);
    }
}

/* Where the segment crosses a parameter line, between two fractions that are on either side. */
static double find_crossing(const integrator *self, int axis, double line, wsc_interval between,
                            double guess, wsc_uv *uv) {
    for (int i = 0; i < 6; i++) {
        const wsc_projection at = point_of_segment(self, guess).on_surface;
        const double step = (line - uv_on(at.uv, axis)) / uv_on(at.rate, axis);
        *uv = uv_with(axis, line, uv_on(at.uv, 1 - axis));
        if (!(guess + step > between.low && guess + step < between.high)) {
            break;
        }
        guess += step;
        *uv = uv_with(axis, line, uv_on(uv_along(at.uv, at.rate, step), 1 - axis));
        if (fabs(step) < WSC_RELATIVE_SLIVER * wsc_interval_length(between)) {
            break;
        }
    }
    return guess;
}

/* The fraction at which the segment next meets a knot line. `uv` moves on to there. */
static double next_knot_crossing(const integrator *self, double from, wsc_uv *uv) {
    const wsc_uv start = *uv;
    double to = 1;
    *uv = self->segment->to;
    for (int axis = 0; axis < 2; axis++) {
        const double first = uv_on(start, axis);
        const double last = uv_on(*uv, axis);
        const double margin = copysign(WSC_RELATIVE_RESOLUTION * self->ranges[axis], last - first);
        if (fabs(last - first) > 2 * fabs(margin)) {
            const double line =
                wsc_next_break(&self->surface->range[axis], first + margin, last - margin);
            if (line != last - margin) {
                to = find_crossing(self, axis, line, (wsc_interval){from, to},
                                   from + (to - from) * (line - first) / (last - first), uv);
            }
        }
    }
    return to;
}

static void integrate_pieces(integrator *self, wsc_integrals *sum) {
    wsc_uv uv = self->segment->from;
    for (double from = 0; from < 1;) {
        const double to =
            wsc_is_elementary(self->surface) ? 1 : next_knot_crossing(self, from, &uv);
        *self->of_ring.budget = self->viewpoints ? BASIC_BUDGET : BUDGET_A_PIECE;
        wsc_integrate(&self->of_ring, from, to, sum);
        from = to;
    }
}

static void add_segment(integrator *self, const wsc_ring_segment *segment, wsc_integrals *sum) {
    self->segment = segment;
    const int along = self->along;
    const double width = fabs(uv_on(segment->rate, along)) / self->ranges[along];
    if (segment->is_straight) {
        const double height = fabs(uv_on(segment->from, 1 - along) - self->base) +
                              fabs(uv_on(segment->to, 1 - along) - self->base);
        if (width * height < WSC_RELATIVE_PRECISION * self->ranges[1 - along]) {
            return;
        }
    }
    if (self->surface->kind == WSC_SURFACE_PLANE && self->has_straight_strips &&
        (!segment->coedge || segment->coedge->edge->curve->kind == WSC_CURVE_LINE)) {
        apply_gauss_rule(evaluate_ring, self, 0, 1, 1, sum);
        return;
    }
    if (!segment->coedge && width < WSC_RELATIVE_FAITHFUL) { /* across the gap at a vertex */
        apply_gauss_rule(evaluate_ring, self, 0, 1, 1, sum);
        return;
    }
    if (!segment->coedge || segment->is_straight) {
        integrate_pieces(self, sum);
        return;
    }
    /* Where an edge lies off its surface, the boundary itself is that uncertain. And where the
     * surface all but collapses there, the projection is too ragged to integrate. */
    const wsc_brep_edge *edge = segment->coedge->edge;
    const double doubt =
        segment->gap * edge->size *
        fabs((segment->run.to - segment->run.from) / (edge->run.to - edge->run.from));
    const double error = self->of_ring.error;
    self->of_ring.absolute = self->piece_error + WSC_RELATIVE_FAITHFUL * doubt;
    wsc_integrals own = {0};
    integrate_pieces(self, &own);
    if (self->of_ring.error - error > 100 * self->of_ring.absolute &&
        !wsc_is_elementary(self->surface)) {
        own = (wsc_integrals){0};
        self->of_ring.error = error;
        self->follows_estimate = true;
        integrate_pieces(self, &own);
        self->follows_estimate = false;
    }
    self->of_ring.absolute = self->piece_error;
    wsc_add_integrals(sum, &own, 1);
}

static size_t count_spans(const wsc_domain *domain, int axis) {
    const wsc_parameter_range *range = &domain->surface->range[axis];
    size_t count = 0;
    for (double t = domain->range[axis].low; t < domain->range[axis].high; count++) {
        t = wsc_next_break(range, t, domain->range[axis].high);
    }
    return count;
}

static bool winds(const wsc_ring *ring) {
    return ring->turns[0] != 0 || ring->turns[1] != 0;
}

/* The errors that are allowed are fractions of this: roughly the area, and more for a sliver. */
static double magnitude_of(const wsc_domain *domain) {
    wsc_surface_point at;
    wsc_surface_derivatives(
        domain->surface,
        (wsc_uv){wsc_interval_at(domain->range[0], 0.47), wsc_interval_at(domain->range[1], 0.53)},
        1, &at);
    const double size = vec3_length(at.u) * wsc_interval_length(domain->range[0]) +
                        vec3_length(at.v) * wsc_interval_length(domain->range[1]);
    return fabs(domain->area) * vec3_length(vec3_cross(at.u, at.v)) +
           size * (WSC_RELATIVE_SMALL * size + domain->gap);
}

/* The integrator has its frame and its viewpoints. */
static double integrate_face(integrator *self, const wsc_domain *domain, wsc_integrals *sum) {
    const wsc_surface_evaluator *surface = domain->surface;
    const size_t spans[2] = {count_spans(domain, 0), count_spans(domain, 1)};
    size_t segments = 0;
    const wsc_ring *winding = NULL;
    for (size_t i = 0; i < domain->ring_count; i++) {
        segments += domain->rings[i].count;
        winding = winds(&domain->rings[i]) ? &domain->rings[i] : winding;
    }
    self->follows_estimate = false;
    self->surface = surface;
    /* A strip crosses as few knots as it can. */
    self->along =
        winding ? domain->along : surface->kind == WSC_SURFACE_SPLINE && spans[1] > spans[0];
    self->has_straight_strips =
        !self->viewpoints && wsc_has_straight_isolines(surface, self->along);
    for (int axis = 0; axis < 2; axis++) {
        self->ranges[axis] = wsc_interval_length(domain->range[axis]) + WSC_LEAST_NORM;
    }
    const double magnitude = self->viewpoints ? 1 : magnitude_of(domain);
    const double aim = (self->viewpoints             ? WSC_RELATIVE_SLIVER
                        : wsc_is_elementary(surface) ? WSC_RELATIVE_ROUNDING
                                                     : WSC_RELATIVE_RESOLUTION) /
                       2;
    const double pieces = (double)(segments + spans[self->along]);
    int64_t budget = BASIC_BUDGET + BUDGET_A_CELL * (int64_t)((segments + spans[self->along]) *
                                                              spans[1 - self->along]);
    int64_t of_piece = 0;
    self->piece_error = aim * magnitude / pieces;
    self->of_ring = (wsc_quadrature){evaluate_ring, self, aim, self->piece_error, &of_piece, 0};
    self->of_strip = (wsc_quadrature){
        evaluate_strip,
        self,
        aim,
        aim * magnitude / (self->ranges[self->along] * (double)(spans[1 - self->along] + 1)),
        &budget,
        0};
    *sum = (wsc_integrals){0};
    for (size_t i = 0; i < domain->ring_count; i++) {
        const wsc_ring *ring = &domain->rings[i];
        /* A closed ring has the same sum from any base line, so it gets the nearest. */
        self->base =
            (winding && (winds(ring) || !ring->loop) ? winding : ring)->range[1 - self->along].low;
        wsc_integrals of_ring = {0};
        for (size_t k = 0; k < ring->count; k++) {
            add_segment(self, &ring->segments[k], &of_ring);
        }
        wsc_add_integrals(sum, &of_ring, ring->side);
    }
    return (self->of_ring.error + self->of_strip.error * self->ranges[self->along] / (7 * pieces)) /
           (magnitude + WSC_LEAST_NORM);
}

double wsc_integrate_face(const wsc_measuring_frame *frame, const wsc_domain *domain,
                          wsc_integrals *sum) {
    integrator self; /* large, so not zeroed */
    self.frame = frame;
    self.viewpoints = NULL;
    return integrate_face(&self, domain, sum);
}

void wsc_find_solid_angles(const wsc_domain *domain, const wsc_vec3 *viewpoints, size_t count,
                           wsc_integrals *angles) {
    integrator self = {.frame = &(wsc_measuring_frame){.is_solid = false},
                       .viewpoints = viewpoints,
                       .viewpoint_count = count};
    integrate_face(&self, domain, angles);
}
