/* Finds where to start the descent to the nearest point of a whole surface. */
#include <stdlib.h>

#include "adaptor/geometry/surface_projection.h"
#include "adaptor/geometry/tolerance.h"

enum {
    MOST_STARTS = 12,
    FEWEST_LINES = 12,
    MOST_LINES = 160
};

typedef struct {
    const wsc_surface_evaluator *surface;
    wsc_vec3 point;
    double near_enough;
    struct {
        wsc_uv uv;
        double square;
    } starts[MOST_STARTS]; /* the nearest first */
    size_t start_count;
    wsc_projection best;
    double least;
} search;

static bool descend_from(search *self, wsc_uv start) {
    const wsc_projection found =
        wsc_surface_project_near(self->surface, self->point, vec3(0, 0, 0), start);
    if (!(vec3_length(found.away) >= self->least)) {
        self->best = found;
        self->least = vec3_length(found.away);
    }
    return self->least <= self->near_enough;
}

static void propose(search *self, wsc_uv uv, double square) {
    size_t place = self->start_count < MOST_STARTS ? self->start_count++ : MOST_STARTS;
    for (; place > 0 && self->starts[place - 1].square > square; place--) {
        if (place < MOST_STARTS) {
            self->starts[place] = self->starts[place - 1];
        }
    }
    if (place < MOST_STARTS) {
        self->starts[place].uv = uv;
        self->starts[place].square = square;
    }
}

/* The nearest point of the line or circle that this point of the profile sweeps. */
static double sweep_toward(const wsc_surface_evaluator *swept, double t, wsc_vec3 point,
                           wsc_uv *uv) {
    const wsc_vec3 axis = swept->swept.axis;
    const wsc_vec3 profile = wsc_curve_point(swept->swept.curve, t);
    const wsc_vec3 away = vec3_subtract(point, profile);
    const double along = vec3_dot(away, axis) / vec3_square(axis);
    if (swept->kind == WSC_SURFACE_EXTRUSION) {
        *uv = (wsc_uv){t, along};
        return vec3_square(vec3_along(away, axis, -along));
    }
    const wsc_vec3 from = vec3_cross(axis, vec3_subtract(profile, swept->swept.origin));
    const wsc_vec3 to = vec3_cross(axis, vec3_subtract(point, swept->swept.origin));
    *uv = (wsc_uv){atan2(vec3_dot(vec3_cross(from, to), axis), vec3_dot(from, to)), t};
    const double across = vec3_length(to) - vec3_length(from);
    return along * along + across * across;
}

static wsc_interval profile_window(const wsc_surface_evaluator *swept, wsc_vec3 point) {
    const wsc_curve_evaluator *profile = swept->swept.curve;
    const wsc_interval ends = swept->range[swept->kind == WSC_SURFACE_REVOLUTION].ends;
    if (isfinite(wsc_interval_length(ends))) {
        return ends;
    }
    const wsc_vec3 centre =
        swept->kind == WSC_SURFACE_REVOLUTION ? swept->swept.origin : wsc_curve_point(profile, 0);
    const wsc_interval window =
        wsc_curve_window(profile, centre, 2 * vec3_distance(point, centre) + 1);
    return (wsc_interval){wsc_clamp(window.low, ends), wsc_clamp(window.high, ends)};
}

static void propose_on_swept(search *self, const wsc_surface_evaluator *swept) {
    double lines[8 * MOST_LINES];
    const size_t count = wsc_spread_lines(
        &swept->range[swept->kind == WSC_SURFACE_REVOLUTION], profile_window(swept, self->point),
        (size_t)2 * FEWEST_LINES, sizeof lines / sizeof *lines, lines);
    wsc_uv here;
    double before = INFINITY;
    double square = sweep_toward(swept, lines[0], self->point, &here);
    for (size_t i = 1; i <= count; i++) {
        wsc_uv next = here;
        const double after =
            i < count ? sweep_toward(swept, lines[i], self->point, &next) : INFINITY;
        if (square <= before && square <= after) {
            propose(self, here, square);
        }
        before = square;
        square = after;
        here = next;
    }
}

static wsc_uv at_nearest_control_point(const wsc_spline_net *net, wsc_vec3 point) {
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < net->counts[0] * net->counts[1]; i++) {
        const double square = vec3_square(vec3_subtract(vec3_at(net->cartesian_points, i), point));
        nearest = square < least ? i : nearest;
        least = wsc_min(square, least);
    }
    return (wsc_uv){wsc_control_parameter(&net->spans[0], nearest / net->counts[1]),
                    wsc_control_parameter(&net->spans[1], nearest % net->counts[1])};
}

/* Each turn of a coiled surface has a node that is nearer than its neighbours. Those come first,
 * and then the nearest of the others, for a thin surface whose two sides share a node. */
static void propose_on_grid(search *self) {
    const wsc_parameter_range *range = self->surface->range;
    double lines[2][MOST_LINES];
    const size_t rows =
        wsc_spread_lines(&range[0], range[0].ends, FEWEST_LINES, MOST_LINES, lines[0]);
    const size_t columns =
        wsc_spread_lines(&range[1], range[1].ends, FEWEST_LINES, MOST_LINES, lines[1]);
    double *squares = wsc_reallocate(NULL, rows * columns, sizeof *squares);
    double most = 0;
    for (size_t i = 0; i < rows * columns; i++) {
        const wsc_uv uv = {lines[0][i / columns], lines[1][i % columns]};
        squares[i] = vec3_square(vec3_subtract(wsc_surface_at(self->surface, uv), self->point));
        most = wsc_max(most, squares[i]);
    }
    for (size_t i = 0; i < rows * columns; i++) {
        const bool is_beaten =
            (i >= columns && squares[i - columns] < squares[i]) ||
            (i + columns < rows * columns && squares[i + columns] < squares[i]) ||
            (i % columns > 0 && squares[i - 1] < squares[i]) ||
            ((i + 1) % columns > 0 && squares[i + 1] < squares[i]);
        propose(self, (wsc_uv){lines[0][i / columns], lines[1][i % columns]},
                squares[i] + (is_beaten ? most : 0));
    }
    free(squares);
}

wsc_projection wsc_surface_project(const wsc_surface_evaluator *surface, wsc_vec3 point,
                                   double near_enough) {
    search self = {surface, point, near_enough, .least = INFINITY};
    /* An offset surface has the normals of its basis, and so nearly the same nearest points. */
    const wsc_surface_evaluator *basis =
        surface->kind == WSC_SURFACE_OFFSET ? surface->offset.basis : surface;
    if (wsc_is_elementary(basis)) {
        self.best = wsc_surface_project_near(basis, point, vec3(0, 0, 0), (wsc_uv){M_PI, M_PI});
        if (basis != surface) {
            propose(&self, self.best.uv, 0);
        }
    } else if (basis->kind != WSC_SURFACE_SPLINE) {
        propose_on_swept(&self, basis);
    } else if (!descend_from(&self, at_nearest_control_point(&basis->spline, point))) {
        propose_on_grid(&self);
    }
    for (size_t i = 0; i < self.start_count && !descend_from(&self, self.starts[i].uv); i++) {
    }
    self.best.uv = wsc_uv_within(surface, self.best.uv);
    return self.best;
}
