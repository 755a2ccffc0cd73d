#include "adaptor/brep/containment.h"

enum {
    DEEPEST = 16
};

/* Counts the boundary's crossings of the parameter line through the point, below the point. */
typedef struct {
    const wsc_domain *domain;
    const wsc_ring_segment *segment;
    wsc_uv point;
    double sum;
} ray;

/* The number of the point's copies, one in each period, that the value has passed. */
static double copies_passed(const ray *self, wsc_uv uv, int axis) {
    const double period = self->domain->surface->range[axis].period;
    const double beyond = uv_on(uv, axis) - uv_on(self->point, axis);
    return period > 0 ? floor(beyond / period) : beyond >= 0 ? 0 : -1;
}

static void cross_chord(ray *self, wsc_uv from, wsc_uv to) {
    const int along = self->domain->along;
    const double period = self->domain->surface->range[along].period;
    const double first = copies_passed(self, from, along);
    const double last = copies_passed(self, to, along);
    for (int i = 0; i < fabs(last - first) && i < DEEPEST; i++) {
        const double line = uv_on(self->point, along) + period * (wsc_max(first, last) - i);
        const wsc_uv crossing = uv_between(
            from, to, (line - uv_on(from, along)) / (uv_on(to, along) - uv_on(from, along)));
        self->sum += (last > first ? -1 : 1) * copies_passed(self, crossing, 1 - along);
    }
}

static bool is_near(const ray *self, wsc_uv from, wsc_uv middle, wsc_uv to, wsc_uv twist) {
    const wsc_uv point = wsc_uv_beside(self->domain->surface, self->point, middle);
    const wsc_uv bow = uv_subtract(middle, uv_between(from, to, 0.5));
    for (int axis = 0; axis < 2; axis++) {
        const wsc_interval range = wsc_interval_of(uv_on(from, axis), uv_on(to, axis));
        const double margin =
            2 * fabs(uv_on(bow, axis)) + fabs(uv_on(twist, axis)) + wsc_interval_length(range) / 16;
        if (uv_on(point, axis) < range.low - margin || uv_on(point, axis) > range.high + margin) {
            return false;
        }
    }
    return true;
}

static void cross_stretch(ray *self, wsc_interval fractions, wsc_uv from, wsc_uv to, int depth) {
    const double half = wsc_interval_at(fractions, 0.5);
    wsc_uv middle = self->segment->middle;
    wsc_uv twist = uv_subtract(self->segment->rate, uv_subtract(to, from));
    if (depth > 0) {
        const wsc_projection at =
            wsc_segment_at(self->domain->surface, self->segment, half).on_surface;
        middle = at.uv;
        twist = uv_along(uv_subtract(from, to), at.rate, wsc_interval_length(fractions));
    }
    if (depth < DEEPEST && is_near(self, from, middle, to, twist)) {
        cross_stretch(self, (wsc_interval){fractions.low, half}, from, middle, depth + 1);
        cross_stretch(self, (wsc_interval){half, fractions.high}, middle, to, depth + 1);
    } else {
        cross_chord(self, from, to);
    }
}

int wsc_winding_number(const wsc_domain *domain, const wsc_ring *ring, wsc_uv uv) {
    /* A ring that winds ends a period from its start only within rounding, and queries favour that
     * place. */
    const double nudge = WSC_RELATIVE_SINGULAR * domain->surface->range[domain->along].period;
    ray self = {domain, NULL, uv_along(uv, uv_with(domain->along, 1, 0), nudge), 0};
    for (size_t i = 0; i < ring->count; i++) {
        self.segment = &ring->segments[i];
        if (self.segment->is_straight) {
            cross_chord(&self, self.segment->from, self.segment->to);
        } else {
            cross_stretch(&self, (wsc_interval){0, 1}, self.segment->from, self.segment->to, 0);
        }
    }
    return (int)wsc_clamp(domain->along == 0 ? self.sum : -self.sum,
                          (wsc_interval){INT16_MIN, INT16_MAX});
}

bool wsc_domain_contains(const wsc_domain *domain, wsc_uv uv) {
    int64_t sum = 0;
    for (size_t i = 0; i < domain->ring_count; i++) {
        sum += (int64_t)domain->rings[i].side * wsc_winding_number(domain, &domain->rings[i], uv);
    }
    return sum != 0;
}
