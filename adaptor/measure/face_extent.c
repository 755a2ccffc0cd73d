#include <stdlib.h>

#include "adaptor/brep/containment.h"
#include "adaptor/measure/extent.h"

enum {
    FEWEST_LINES = 7,
    MOST_LINES = 300,
    MOST_ASCENT_STEPS = 80
};

/* A sphere or a torus is highest where its meridian's normal has the direction. */
static double reach_of_torus(const wsc_domain *domain, wsc_vec3 direction, double best) {
    const wsc_surface_evaluator *surface = domain->surface;
    const wsc_vec3 local = wsc_local_direction(&surface->elementary.frame, direction);
    const double sign = surface->elementary.is_far_sheet ? -1 : 1;
    const double outward = sign * sqrt(local.x * local.x + local.y * local.y);
    const double top = vec3_dot(surface->elementary.frame.origin, direction) +
                       outward * surface->elementary.radius + surface->elementary.minor_radius;
    if (top <= best) {
        return best;
    }
    const double v = atan2(local.z, outward);
    const wsc_uv uv = {atan2(sign * local.y, sign * local.x), sign < 0 && v < 0 ? v + 2 * M_PI : v};
    return wsc_domain_contains(domain, uv) ? top : best;
}

typedef struct {
    const wsc_domain *domain;
    double lines[2][MOST_LINES];
    size_t counts[2];
    wsc_vec3 *points;
    double *heights;
} grid;

static void sample_grid(grid *self) {
    const wsc_surface_evaluator *surface = self->domain->surface;
    for (int axis = 0; axis < 2; axis++) {
        self->counts[axis] = wsc_spread_lines(&surface->range[axis], self->domain->range[axis],
                                              FEWEST_LINES, MOST_LINES, self->lines[axis]);
    }
    const size_t count = self->counts[0] * self->counts[1];
    self->points = wsc_reallocate(NULL, count, sizeof *self->points);
    self->heights = wsc_reallocate(NULL, count, sizeof *self->heights);
    for (size_t i = 0; i < count; i++) {
        self->points[i] = wsc_surface_at(surface, (wsc_uv){self->lines[0][i / self->counts[1]],
                                                           self->lines[1][i % self->counts[1]]});
    }
}

static double step_uphill(double slope, double curvature, double radius) {
    return curvature < 0 && fabs(slope) < -curvature * radius ? -slope / curvature
                                                              : copysign(radius, slope);
}

/* Newton's method within a radius. Where that fails, as on a ridge or a crease, one parameter moves
 * at a time. */
static double ascend(const wsc_domain *domain, wsc_vec3 direction, wsc_uv *uv, wsc_uv radius) {
    wsc_surface_point at;
    wsc_surface_derivatives(domain->surface, *uv, 2, &at);
    double height = vec3_dot(at.point, direction);
    for (int i = 0; i < MOST_ASCENT_STEPS; i++) {
        const wsc_uv slope = {vec3_dot(at.u, direction), vec3_dot(at.v, direction)};
        const double uu = vec3_dot(at.uu, direction);
        const double twist = vec3_dot(at.uv, direction);
        const double vv = vec3_dot(at.vv, direction);
        const double determinant = uu * vv - twist * twist;
        const wsc_uv own = {step_uphill(slope.u, uu, radius.u), step_uphill(slope.v, vv, radius.v)};
        if (slope.u * own.u + slope.v * own.v < WSC_LENGTH_NOISE) {
            break;
        }
        wsc_uv steps[] = {own, {own.u, 0}, {0, own.v}};
        if (uu < 0 && determinant > WSC_RELATIVE_SINGULAR * uu * vv) {
            const wsc_uv full = {(twist * slope.v - vv * slope.u) / determinant,
                                 (twist * slope.u - uu * slope.v) / determinant};
            steps[0] =
                uv_along((wsc_uv){0, 0}, full,
                         1 / wsc_max(1, wsc_max(fabs(full.u) / radius.u, fabs(full.v) / radius.v)));
        }
        bool has_risen = false;
        for (size_t k = 0; k < 3 && !has_risen; k++) {
            const wsc_uv next = wsc_uv_within(domain->surface, uv_along(*uv, steps[k], 1));
            const double there = vec3_dot(wsc_surface_at(domain->surface, next), direction);
            if (there > height + WSC_LENGTH_NOISE / 10) {
                has_risen = true;
                height = there;
                *uv = next;
                wsc_surface_derivatives(domain->surface, next, 2, &at);
            }
        }
        radius = has_risen ? radius : (wsc_uv){radius.u / 8, radius.v / 8};
    }
    return height;
}

static double spacing_at(const grid *self, int axis, size_t index) {
    return fabs(self->lines[axis][index > 0 ? index - 1 : 1] - self->lines[axis][index]);
}

/* Climbs from each node that is higher than its neighbours, if its top could beat the best. */
static double reach_of_grid(const grid *self, wsc_vec3 direction, double best) {
    const size_t columns = self->counts[1];
    const size_t count = self->counts[0] * columns;
    double *heights = self->heights;
    for (size_t i = 0; i < count; i++) {
        heights[i] = vec3_dot(self->points[i], direction);
    }
    for (size_t i = 0; i < count; i++) {
        const size_t column = i % columns;
        const size_t around[] = {i >= columns ? i - columns : i,
                                 i + columns < count ? i + columns : i, column > 0 ? i - 1 : i,
                                 column + 1 < columns ? i + 1 : i};
        bool is_highest = true;
        double cell = 0;
        for (size_t k = 0; k < 4 && is_highest; k++) {
            is_highest = heights[around[k]] <= heights[i];
            cell =
                wsc_max(cell, vec3_square(vec3_subtract(self->points[around[k]], self->points[i])));
        }
        if (is_highest && heights[i] + sqrt(cell) > best) {
            wsc_uv uv = {self->lines[0][i / columns], self->lines[1][column]};
            const double top =
                ascend(self->domain, direction, &uv,
                       (wsc_uv){spacing_at(self, 0, i / columns), spacing_at(self, 1, column)});
            best = top > best + WSC_LENGTH_ROUNDING && wsc_domain_contains(self->domain, uv) ? top
                                                                                             : best;
        }
    }
    return best;
}

static void extend_by_free_form(const wsc_extent *extent, const wsc_domain *domain) {
    const wsc_surface_evaluator *surface = domain->surface;
    const bool is_offset = surface->kind == WSC_SURFACE_OFFSET;
    const wsc_surface_evaluator *basis = is_offset ? surface->offset.basis : surface;
    wsc_box hull = wsc_no_box();
    for (size_t i = 0;
         basis->kind == WSC_SURFACE_SPLINE && i < basis->spline.counts[0] * basis->spline.counts[1];
         i++) {
        hull = wsc_box_with(hull, vec3_at(basis->spline.cartesian_points, i));
    }
    hull = wsc_box_widened(hull, is_offset ? fabs(surface->offset.distance) : 0);
    grid self;
    self.domain = domain;
    self.points = NULL;
    self.heights = NULL;
    for (size_t i = 0; i < extent->count; i++) {
        if (wsc_box_is_empty(hull) ||
            wsc_box_reach(hull, extent->directions[i]) > extent->reach[i] + WSC_LENGTH_ROUNDING) {
            if (!self.points) {
                sample_grid(&self);
            }
            extent->reach[i] = reach_of_grid(&self, extent->directions[i], extent->reach[i]);
        }
    }
    free(self.points);
    free(self.heights);
}

/* A boundary with no edges is a parameter line, and so is climbed on the surface itself. */
static void extend_by_natural_boundary(const wsc_extent *extent, const wsc_domain *domain,
                                       const wsc_ring_segment *side) {
    enum {
        SAMPLES = 64
    };
    for (size_t i = 0; i < extent->count; i++) {
        double best = 0;
        double most = -INFINITY;

        for (int round = 0, reach = SAMPLES; round < 12; round++, reach = 4) {
            const double step = ldexp(1.0 / SAMPLES, -2 * round);
            const double centre = best;
            for (int k = round == 0 ? 0 : -reach; k <= reach; k++) {
                const double fraction = wsc_clamp(centre + k * step, (wsc_interval){0, 1});
                const double height = vec3_dot(
                    wsc_surface_at(domain->surface, uv_between(side->from, side->to, fraction)),
                    extent->directions[i]);
                best = height > most ? fraction : best;
                most = wsc_max(height, most);
            }
        }
        extent->reach[i] = wsc_max(most, extent->reach[i]);
    }
}

void wsc_extend_by_face(const wsc_extent *extent, const wsc_domain *domain) {
    const wsc_surface_evaluator *surface = domain->surface;
    if (domain->problem) {
        return;
    }
    for (size_t i = 0; !domain->rings->loop && domain->rings->has_seam && i < domain->rings->count;
         i++) {
        extend_by_natural_boundary(extent, domain, &domain->rings->segments[i]);
    }
    for (int side = 0; side < 4; side++) {
        const wsc_pole *pole = &surface->poles[side / 2][side % 2];
        if (pole->exists && wsc_interval_end(domain->range[side / 2], side % 2) ==
                                wsc_interval_end(surface->range[side / 2].ends, side % 2)) {
            wsc_extend_by_point(extent, pole->point);
        }
    }
    if (surface->kind == WSC_SURFACE_SPHERE || surface->kind == WSC_SURFACE_TORUS) {
        for (size_t i = 0; i < extent->count; i++) {
            extent->reach[i] = reach_of_torus(domain, extent->directions[i], extent->reach[i]);
        }
    } else if (surface->kind > WSC_SURFACE_EXTRUSION) { /* a straight line is highest at an end */
        extend_by_free_form(extent, domain);
    }
}

void wsc_extend_by_shell(const wsc_extent *extent, const wsc_brep_shell *shell) {
    for (const wsc_brep_edge *edge = shell->edges; edge; edge = edge->next) {
        wsc_extend_by_edge_ends(extent, edge);
    }
    for (const wsc_brep_edge *edge = shell->edges; edge; edge = edge->next) {
        wsc_extend_by_edge(extent, edge);
    }
    for (size_t i = 0; i < shell->face_count; i++) {
        wsc_extend_by_face(extent, shell->faces[i].domain);
    }
}
