#include "adaptor/measure/edge_integrals.h"

#include "adaptor/brep/orientation.h"

enum {
    BUDGET_A_STEP = 200
};

typedef struct {
    const wsc_measuring_frame *frame;
    const wsc_free_edge *free_edge;
} closure;

static void integrate_along(const wsc_brep_edge *edge, wsc_quadrature quadrature,
                            wsc_integrals *sum) {
    for (double from = edge->run.from; from != edge->run.to;) {
        const double to = wsc_next_step(&edge->curve->range, from, edge->run.to);
        int64_t budget = BUDGET_A_STEP;
        quadrature.budget = &budget;
        wsc_integrate(&quadrature, from, to, sum);
        from = to;
    }
}

static void evaluate_length(void *context, const double *at, size_t count, wsc_integrals *values) {
    const wsc_brep_edge *edge = context;
    for (size_t i = 0; i < count; i++) {
        wsc_vec3 d[2];
        wsc_curve_derivatives(edge->curve, at[i], 1, d);
        const double speed = vec3_length(d[1]);
        const wsc_vec3 moment = vec3_scale(vec3_subtract(d[0], edge->start), speed / edge->size);
        values[i] = (wsc_integrals){{speed, moment.x, moment.y, moment.z}};
    }
}

wsc_moments wsc_length_moments(const wsc_brep_edge *edge) {
    if (!edge->curve || edge->size == 0) {
        return (wsc_moments){0};
    }
    wsc_integrals sum = {0};
    integrate_along(
        edge, (wsc_quadrature){evaluate_length, (void *)edge, .relative = WSC_RELATIVE_ROUNDING},
        &sum);
    return (wsc_moments){
        .mass = fabs(sum.of[0]),
        .centre = vec3_along(edge->start, wsc_vector_of(&sum, 1), edge->size / sum.of[0])};
}

static void evaluate_closure(void *context, const double *at, size_t count, wsc_integrals *values) {
    const closure *self = context;
    const wsc_brep_edge *match = self->free_edge->match;
    for (size_t i = 0; i < count; i++) {
        wsc_vec3 d[2];
        wsc_curve_derivatives(self->free_edge->edge->curve, at[i], 1, d);
        values[i] = (wsc_integrals){0};
        wsc_vec3 across = vec3_subtract(self->free_edge->hole_centre, d[0]);
        if (match) {
            const double t = wsc_curve_project_within(
                match->curve, d[0], wsc_interval_of(match->run.from, match->run.to));
            across = vec3_scale(vec3_subtract(wsc_curve_point(match->curve, t), d[0]), 0.5);
            /* Past the end of the match, the edge lies along another, about as far. */
            across = vec3_along(across, d[1],
                                -vec3_dot(across, d[1]) / (vec3_square(d[1]) + WSC_LEAST_SQUARE));
            across = vec3_length(across) > 2 * self->free_edge->gap ? vec3(0, 0, 0) : across;
        }
        for (int k = -1; k <= 1; k += 2) {
            const double fraction = 0.5 + k * WSC_GAUSS_NODE;
            wsc_integrals here;
            wsc_densities_at(self->frame, vec3_along(d[0], across, fraction),
                             vec3_cross(across, d[1]), 0, &here);
            wsc_add_integrals(&values[i], &here, match ? 0.5 : (1 - fraction) / 2);
        }
    }
}

void wsc_integrate_closure(const wsc_measuring_frame *frame, const wsc_free_edge *free_edge,
                           wsc_integrals *sum) {
    if (free_edge->match && free_edge->gap < WSC_LENGTH_RESOLUTION) {
        return;
    }
    const wsc_brep_edge *edge = free_edge->edge;
    int sense = 0;
    for (const wsc_coedge *coedge = edge->coedges; coedge; coedge = coedge->next_of_edge) {
        sense += wsc_coedge_sense(coedge);
    }
    closure context = {frame, free_edge};
    wsc_integrals own = {0};
    integrate_along(edge,
                    (wsc_quadrature){evaluate_closure, &context,
                                     .absolute = WSC_RELATIVE_ROUNDING * edge->size * frame->size},
                    &own);
    wsc_add_integrals(sum, &own, sense);
}
