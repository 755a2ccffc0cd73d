#include "adaptor/brep/natural_boundary.h"

#include "adaptor/geometry/curve_preparation.h"

enum {
    DEEPEST = 8
};

/* A parameter line as a chain of cubic Bezier arcs, in the surface's own parameter. */
typedef struct {
    wsc_arena *arena;
    const wsc_surface_evaluator *surface;
    int axis; /* the one that runs */
    double level;
    wsc_spline_curve spline;
    size_t coordinate_count, multiplicity_count;
} line_fit;

static wsc_vec3 point_at(const line_fit *self, double t) {
    return wsc_surface_at(self->surface, uv_with(self->axis, t, self->level));
}

static void add_point(line_fit *self, wsc_vec3 point) {
    const double xyz[] = {point.x, point.y, point.z};
    for (int i = 0; i < 3; i++) {
        *WSC_APPEND(self->arena, self->spline.points, self->coordinate_count) = xyz[i];
    }
    self->spline.basis.point_count++;
}

static void add_knot(line_fit *self, double t) {
    wsc_spline_basis *basis = &self->spline.basis;
    *WSC_APPEND(self->arena, basis->knots, basis->knot_count) = t;
    *WSC_APPEND(self->arena, basis->multiplicities, self->multiplicity_count) = basis->degree;
    add_point(self, point_at(self, t));
}

/* The cubic through four points at equal steps. */
static void add_arc(line_fit *self, wsc_interval arc, int depth) {
    wsc_vec3 at[4];
    for (int i = 0; i < 4; i++) {
        at[i] = point_at(self, wsc_interval_at(arc, i / 3.0));
    }
    const double middle = wsc_interval_at(arc, 0.5);
    const wsc_vec3 fitted =
        vec3_combine(vec3_add(at[1], at[2]), 9.0 / 16, vec3_add(at[0], at[3]), -1.0 / 16);
    if (depth < DEEPEST && vec3_distance(fitted, point_at(self, middle)) > WSC_LENGTH_NEGLIGIBLE) {
        add_arc(self, (wsc_interval){arc.low, middle}, depth + 1);
        add_arc(self, (wsc_interval){middle, arc.high}, depth + 1);
        return;
    }
    for (int near = 1; near <= 2; near++) {
        const int end = near == 1 ? 0 : 3;
        add_point(self, vec3_add(vec3_combine(at[near], 3, at[3 - near], -1.5),
                                 vec3_combine(at[end], -5.0 / 6, at[3 - end], 1.0 / 3)));
    }
    add_knot(self, arc.high);
}

static wsc_brep_edge *edge_along(wsc_arena *arena, wsc_brep_face *face, int axis, int end) {
    const wsc_interval ends = face->natural[axis];
    line_fit fit = {arena, face->surface, axis, wsc_interval_end(face->natural[1 - axis], end),
                    .spline.basis.degree = 3};
    add_knot(&fit, ends.low);
    for (double from = ends.low; from < ends.high;) {
        const double to = wsc_next_step(&face->surface->range[axis], from, ends.high);
        add_arc(&fit, (wsc_interval){from, to}, 0);
        from = to;
    }
    fit.spline.basis.multiplicities[0]++;
    fit.spline.basis.multiplicities[fit.multiplicity_count - 1]++;
    wsc_curve *curve = WSC_NEW(arena, wsc_curve);
    *curve = (wsc_curve){.kind = WSC_CURVE_SPLINE, .spline = fit.spline};
    wsc_brep_edge *edge = WSC_NEW(arena, wsc_brep_edge);
    edge->id = face->id;
    wsc_span_whole_curve(edge, wsc_prepare_curve(arena, curve));
    wsc_add_edge(face->shell, edge);
    return edge;
}

static bool has_seam(const wsc_brep_face *face, int axis) {
    const double period = face->surface->range[axis].period;
    return period > 0 &&
           wsc_interval_length(face->natural[axis]) > period * (1 - WSC_RELATIVE_NEGLIGIBLE);
}

static bool has_border(const wsc_brep_face *face, int axis) {
    const wsc_surface_evaluator *surface = face->surface;
    const bool joins_poles =
        surface->poles[axis][0].exists && surface->poles[axis][1].exists &&
        wsc_interval_length(face->natural[axis]) >
            wsc_interval_length(surface->range[axis].ends) * (1 - WSC_RELATIVE_NEGLIGIBLE);
    return !has_seam(face, axis) && !joins_poles;
}

void wsc_add_natural_edges(wsc_arena *arena, wsc_brep_face *face) {
    if (!face->has_natural_boundary || !face->surface ||
        !isnormal(wsc_interval_length(face->natural[0]) * wsc_interval_length(face->natural[1])) ||
        (!has_border(face, 0) && !has_border(face, 1))) {
        return;
    }
    wsc_brep_loop *loops = WSC_NEW_ARRAY(arena, wsc_brep_loop, face->loop_count + 1);
    for (size_t i = 0; i < face->loop_count; i++) {
        loops[i + 1] = face->loops[i];
        for (size_t k = 0; k < loops[i + 1].count; k++) {
            loops[i + 1].coedges[k].loop = &loops[i + 1];
        }
    }
    wsc_coedge *sides = WSC_NEW_ARRAY(arena, wsc_coedge, 4);
    for (int i = 0; i < 4; i++) {
        sides[i].is_forward = i < 2;
        sides[i].edge = i >= 2 && has_seam(face, 1 - i % 2)
                            ? sides[i - 2].edge
                            : edge_along(arena, face, i % 2, i == 1 || i == 2);
    }
    loops[0] = (wsc_brep_loop){.id = face->id, .coedges = sides, .count = 4};
    wsc_link_loop(loops, face, !face->same_sense);
    face->loops = loops;
    face->loop_count++;
    face->has_natural_boundary = false;
}
