#include "adaptor/brep/arrangement.h"

#include <stdlib.h>

#include "adaptor/brep/containment.h"

static const char no_region[] = "The loops of the face do not enclose a part of its surface.";

typedef struct {
    wsc_ring *ring;
    /* Of a closed ring, the area on its left. Of one that winds, its mean across. */
    double value;
} measured_ring;

typedef struct {
    wsc_arena *arena;
    const wsc_brep_face *face;
    wsc_domain *domain;
    const wsc_parameter_range *along, *across;
    const wsc_pole *poles; /* the two across */
    measured_ring *closed, *winding;
    size_t closed_count, winding_count;
} arranger;

/* Exchanging u and v exchanges left and right. */
static int handedness(const arranger *self) {
    return self->domain->along == 0 ? 1 : -1;
}

static bool has_face_above(const arranger *self, const wsc_ring *ring) {
    return ring->turns[self->domain->along] * ring->side * handedness(self) > 0;
}

static bool is_closed_surface(const arranger *self) {
    return self->along->period > 0 &&
           (self->across->period > 0 || (self->poles[0].exists && self->poles[1].exists));
}

static wsc_ring *add_ring(const arranger *self, int side) {
    wsc_ring *ring = &self->domain->rings[self->domain->ring_count++];
    *ring = (wsc_ring){.side = side};
    return ring;
}

/* Once round the surface, at a pole or at the seam of a torus. */
static void add_line(const arranger *self, int end, bool face_above) {
    const int along = self->domain->along;
    const double level = wsc_interval_end(self->across->ends, end);
    wsc_ring *line = add_ring(self, (face_above ? 1 : -1) * handedness(self));
    wsc_add_join(self->arena, line, uv_with(along, self->along->ends.low, level),
                 uv_with(along, self->along->ends.high, level));
    line->turns[along] = 1;
    wsc_find_ring_range(line);
}

static int compare_values(const void *a, const void *b) {
    const double first = ((const measured_ring *)a)->value;
    const double second = ((const measured_ring *)b)->value;
    return (first > second) - (first < second);
}

/* On a torus, every ring goes within one period above a ring that has the face above it. */
static void stack_rings(const arranger *self) {
    const double period = self->across->period;
    size_t base = 0;
    for (size_t i = self->winding_count; i-- > 0;) {
        base = has_face_above(self, self->winding[i].ring) ? i : base;
    }
    const double floor_level = self->winding[base].value + WSC_RELATIVE_NEGLIGIBLE * period;
    for (size_t i = 0; i < self->winding_count; i++) {
        const double shift =
            i == base ? 0 : -period * floor((self->winding[i].value - floor_level) / period);
        wsc_shift_ring(self->winding[i].ring, 0, uv_with(self->domain->along, 0, shift));
        self->winding[i].value += shift;
    }
}

/* A vertex loop at a pole, or a hole, shows on which side of a lone winding ring the face is. */
static bool is_face_above_ring(const arranger *self, const measured_ring *only) {
    for (size_t i = 0; i < self->face->loop_count; i++) {
        const wsc_vertex *vertex = self->face->loops[i].vertex;
        const bool at_low =
            vertex && vec3_distance(vertex->point, self->poles[0].point) < WSC_SEAM_GAP;
        const bool at_high =
            vertex && vec3_distance(vertex->point, self->poles[1].point) < WSC_SEAM_GAP;
        const wsc_interval reach = only->ring->range[1 - self->domain->along];
        if (at_low != at_high &&
            wsc_interval_end(reach, at_high) != wsc_interval_end(self->across->ends, at_high)) {
            return at_high;
        }
    }
    if (self->closed_count > 0) {
        const wsc_ring_segment *segment =
            &self->closed[0].ring->segments[self->closed[0].ring->count / 2];
        return wsc_winding_number(self->domain, only->ring, segment->middle) != 0;
    }
    self->domain->has_other_side = true;
    return has_face_above(self, only->ring);
}

static const char *arrange_band(const arranger *self) {
    if (self->across->period > 0) {
        /* Loops that agree on no band get the narrower one. */
        const bool agree =
            self->winding_count != 2 || has_face_above(self, self->winding[0].ring) !=
                                            has_face_above(self, self->winding[1].ring);
        stack_rings(self);
        if (!agree &&
            fabs(self->winding[1].value - self->winding[0].value) > self->across->period / 2) {
            self->winding[has_face_above(self, self->winding[0].ring) ? 0 : 1].ring->side *= -1;
            stack_rings(self);
        }
        self->domain->has_other_side = true;
    }
    qsort(self->winding, self->winding_count, sizeof *self->winding, compare_values);
    bool face_above = true;
    if (self->winding_count % 2 == 1) {
        face_above = self->poles[1].exists;
        if (self->poles[0].exists && self->poles[1].exists) {
            face_above = self->winding_count == 1 ? is_face_above_ring(self, self->winding)
                                                  : has_face_above(self, self->winding[0].ring);
        }
        if (!self->poles[face_above].exists) {
            return no_region;
        }
        add_line(self, face_above, !face_above);
    }
    for (size_t i = 0; i < self->winding_count; i++, face_above = !face_above) {
        wsc_ring *ring = self->winding[i].ring;
        ring->side *= has_face_above(self, ring) == face_above ? 1 : -1;
    }
    return NULL;
}

/* Two rings that wind round a torus both ways are joined by a cut, as by a seam. */
static const char *arrange_slanted_band(const arranger *self) {
    wsc_ring *one = self->winding[0].ring;
    wsc_ring *other = self->winding[self->winding_count - 1].ring;
    const int sign = one->turns[0] == other->turns[0] ? -1 : 1;
    if (self->winding_count != 2 || one->turns[0] != -sign * other->turns[0] ||
        one->turns[1] != -sign * other->turns[1] ||
        (abs(one->turns[0]) != 1 && abs(one->turns[1]) != 1)) {
        return no_region;
    }
    other->side = sign * one->side;
    const wsc_surface_evaluator *surface = self->domain->surface;
    const wsc_uv way = {one->turns[0] * surface->range[0].period,
                        one->turns[1] * surface->range[1].period};
    const wsc_uv start = one->segments[0].from;
    const wsc_uv facing = sign > 0 ? other->segments[other->count - 1].to : other->segments[0].from;
    /* Moving the other ring by a period changes the area by that of the whole torus. */
    const wsc_uv cut = uv_subtract(facing, start);
    const double area =
        wsc_ring_area(surface, one, 0) + sign * wsc_ring_area(surface, other, 0) - way.v * cut.u;
    const double whole = surface->range[0].period * surface->range[1].period;
    const int axis = abs(one->turns[0]) == 1 ? 1 : 0;
    const wsc_uv step = uv_with(axis, surface->range[axis].period, 0);
    const double count =
        floor(one->side * area / whole) * whole / (one->side * uv_cross(way, step));
    wsc_shift_ring(other, 0, uv_along((wsc_uv){0, 0}, step, -count));
    const wsc_uv end = uv_along(facing, step, -count);
    wsc_ring *cuts = add_ring(self, one->side);
    wsc_add_join(self->arena, cuts, uv_along(start, way, 1), uv_along(end, way, 1));
    wsc_add_join(self->arena, cuts, end, start);
    wsc_find_ring_range(cuts);
    self->domain->has_other_side = true;
    return NULL;
}

static bool is_inside(const wsc_domain *domain, const wsc_ring *ring, const wsc_ring *outer) {
    int votes = 0;
    for (size_t third = 0; third < 3; third++) {
        const wsc_ring_segment *segment = &ring->segments[third * ring->count / 3];
        const wsc_uv uv = wsc_segment_at(domain->surface, segment, 0.37).on_surface.uv;
        votes += wsc_winding_number(domain, outer, uv) != 0;
    }
    return votes >= 2;
}

/* Whether the ring is so thin that its edges' distance from the surface could have turned it. */
static bool is_sliver(const wsc_domain *domain, const measured_ring *closed) {
    const wsc_ring *ring = closed->ring;
    wsc_surface_point at;
    wsc_surface_derivatives(
        domain->surface,
        (wsc_uv){wsc_interval_at(ring->range[0], 0.5), wsc_interval_at(ring->range[1], 0.5)}, 1,
        &at);
    const double length = wsc_interval_length(ring->range[0]) * vec3_length(at.u) +
                          wsc_interval_length(ring->range[1]) * vec3_length(at.v);
    return fabs(closed->value) * vec3_length(vec3_cross(at.u, at.v)) <=
           (2 * ring->gap + WSC_LENGTH_RESOLUTION) * length;
}

/* NULL if the rings are all holes in a closed surface. */
static const measured_ring *outer_ring(const arranger *self) {
    const measured_ring *largest = NULL;
    bool are_all_outer = self->closed_count > 0;
    for (size_t i = 0; i < self->closed_count; i++) {
        const measured_ring *each = &self->closed[i];
        largest = !largest || fabs(each->value) > fabs(largest->value) ? each : largest;
        are_all_outer = are_all_outer && each->value * each->ring->side > 0;
    }
    if (!largest || !is_closed_surface(self) || largest->ring->has_seam) {
        return largest;
    }
    for (size_t i = 0; i < self->closed_count && i < 8; i++) {
        if (&self->closed[i] != largest &&
            is_inside(self->domain, self->closed[i].ring, largest->ring)) {
            return largest;
        }
    }
    if (is_sliver(self->domain, largest) || self->face->is_undirected) {
        return largest;
    }
    self->domain->has_other_side = true;
    return are_all_outer ? largest : NULL;
}

static void arrange_closed_rings(const arranger *self, const measured_ring *outer) {
    for (size_t i = 0; i < self->closed_count; i++) {
        const measured_ring *each = &self->closed[i];
        wsc_ring *ring = each->ring;
        /* A second outer loop runs like the first, and lies outside it. */
        const bool encloses = each == outer || (outer && each->value * outer->value > 0 &&
                                                !is_inside(self->domain, ring, outer->ring));
        const int side = (each->value >= 0) == encloses ? 1 : -1;
        ring->side = side == ring->side || is_sliver(self->domain, each) ? ring->side : side;
    }
}

static int winding_axis(const wsc_domain *domain) {
    const wsc_parameter_range *range = domain->surface->range;
    for (size_t i = 0; i < domain->ring_count; i++) {
        if (domain->rings[i].turns[0] != 0 || domain->rings[i].turns[1] != 0) {
            return domain->rings[i].turns[0] == 0;
        }
    }
    return range[0].period == 0 && range[1].period > 0;
}

static void set_range_and_area(const arranger *self) {
    wsc_domain *domain = self->domain;
    domain->range[0] = domain->range[1] = wsc_no_interval();
    for (size_t i = 0; i < self->closed_count; i++) {
        domain->area += self->closed[i].ring->side * self->closed[i].value;
    }
    for (size_t i = 0, closed = 0; i < domain->ring_count; i++) {
        const wsc_ring *ring = &domain->rings[i];
        const bool is_closed = closed < self->closed_count && self->closed[closed].ring == ring;
        /* A hole may have been traced in any period. */
        const bool is_hole =
            is_closed && self->closed[closed].value * ring->side < 0 && domain->ring_count > 1;
        closed += is_closed;
        domain->area +=
            is_closed ? 0 : ring->side * wsc_ring_area(domain->surface, ring, domain->along);
        for (int axis = 0; axis < 2; axis++) {
            const wsc_parameter_range *range = &domain->surface->range[axis];
            const wsc_interval own = ring->turns[axis] != 0 ? range->ends : ring->range[axis];
            if (!is_hole || range->period == 0) {
                domain->range[axis] =
                    wsc_interval_with(wsc_interval_with(domain->range[axis], own.low), own.high);
            }
        }
    }
    for (int axis = 0; axis < 2; axis++) {
        domain->range[axis] = domain->range[axis].low <= domain->range[axis].high
                                  ? domain->range[axis]
                                  : domain->rings[0].range[axis];
    }
}

const char *wsc_arrange_rings(wsc_arena *arena, const wsc_brep_face *face, wsc_domain *domain) {
    const int along = domain->along = winding_axis(domain);
    const wsc_surface_evaluator *surface = domain->surface;
    arranger self = {arena,
                     face,
                     domain,
                     &surface->range[along],
                     &surface->range[1 - along],
                     surface->poles[1 - along],
                     WSC_NEW_ARRAY(arena, measured_ring, domain->ring_count),
                     WSC_NEW_ARRAY(arena, measured_ring, domain->ring_count),
                     0,
                     0};
    bool is_slanted = false;
    for (size_t i = 0; i < domain->ring_count; i++) {
        wsc_ring *ring = &domain->rings[i];
        const int turns = ring->turns[along];
        const double area = wsc_ring_area(surface, ring, along);
        is_slanted = is_slanted || ring->turns[1 - along] != 0;
        if (turns == 0 && ring->turns[1 - along] == 0) {
            self.closed[self.closed_count++] = (measured_ring){ring, area};
        } else if (turns == 0 || (abs(turns) > 1 && ring->turns[1 - along] == 0)) {
            return "A loop of the face winds round its surface in a way that bounds nothing.";
        } else {
            self.winding[self.winding_count++] =
                (measured_ring){ring, -handedness(&self) * area / (turns * self.along->period)};
        }
    }
    const measured_ring *outer = self.winding_count == 0 ? outer_ring(&self) : NULL;
    const char *problem = is_slanted               ? arrange_slanted_band(&self)
                          : self.winding_count > 0 ? arrange_band(&self)
                                                   : NULL;
    if (self.winding_count == 0 && !outer) {
        if (!is_closed_surface(&self)) {
            return no_region;
        }
        add_line(&self, 0, true);
        add_line(&self, 1, false);
    }
    if (!problem) {
        arrange_closed_rings(&self, outer);
        set_range_and_area(&self);
    }
    return problem;
}
