#include "adaptor/brep/hatching.h"

#include <stdlib.h>

enum {
    CHORDS = 4, /* of a curved segment */
    NEWTON_STEPS = 2
};

typedef struct {
    double at;
    int change; /* of the winding number */
} crossing;

typedef struct {
    wsc_arena *arena;
    const wsc_domain *domain;
    double value;
    int initial; /* the winding number at the low end of the line */
    crossing *crossings;
    size_t count;
} hatcher;

/* The last of the line's copies, one in each period, that the point has passed. */
static double copy_passed(const hatcher *self, wsc_uv uv) {
    const double period = self->domain->surface->range[self->domain->along].period;
    const double beyond = uv_on(uv, self->domain->along) - self->value;
    return period > 0 ? floor(beyond / period) : beyond >= 0 ? 0 : -1;
}

/* A sliver may be thinner than its segments' estimates are off, so the edge itself decides. */
static double level_at(const wsc_domain *domain, const wsc_ring_segment *segment, double line,
                       double fraction) {
    wsc_uv uv = {0, 0};
    for (int i = 0; i < NEWTON_STEPS; i++) {
        const wsc_projection at = wsc_segment_at(domain->surface, segment, fraction).on_surface;
        const double step = (line - uv_on(at.uv, domain->along)) / uv_on(at.rate, domain->along);
        const bool is_local = fabs(step) < 1.0 / CHORDS;
        uv = is_local ? uv_along(at.uv, at.rate, step) : at.uv;
        fraction = wsc_clamp(fraction + (is_local ? step : 0), (wsc_interval){0, 1});
    }
    return uv_on(uv, 1 - domain->along);
}

/* A hole may have been traced in any period, and may reach over the seam. */
static void add_crossing(hatcher *self, double at, int change) {
    const int across = 1 - self->domain->along;
    const double period = self->domain->surface->range[across].period;
    const double start = self->domain->range[across].low - WSC_RELATIVE_SMALL * period;
    const double turns =
        period > 0 ? wsc_clamp(floor((at - start) / period), (wsc_interval){-8, 8}) : 0;
    self->initial -= change * (int)turns;
    *WSC_APPEND(self->arena, self->crossings, self->count) =
        (crossing){at - turns * period, change};
}

static void cross_segment(hatcher *self, const wsc_ring_segment *segment, int side) {
    const int along = self->domain->along;
    const double period = self->domain->surface->range[along].period;
    const int chords = segment->is_straight ? 1 : CHORDS;
    wsc_uv from = segment->from;
    for (int i = 1; i <= chords; i++) {
        const wsc_uv to =
            i == chords ? segment->to : wsc_segment_estimate(segment, (double)i / chords);
        const double first = copy_passed(self, from);
        const double last = copy_passed(self, to);
        if (first != last) {
            const double line = self->value + period * wsc_max(first, last);
            const double back = (uv_on(to, along) - line) / uv_on(uv_subtract(to, from), along);
            add_crossing(self, level_at(self->domain, segment, line, (i - back) / chords),
                         (last > first) == (along == 0) ? side : -side);
        }
        from = to;
    }
}

static int compare_crossings(const void *a, const void *b) {
    const double lead = ((const crossing *)a)->at - ((const crossing *)b)->at;
    return (lead > 0) - (lead < 0);
}

wsc_hatches wsc_hatch_domain(wsc_arena *arena, const wsc_domain *domain, double value) {
    hatcher self = {arena, domain, .value = value};
    for (size_t i = 0; i < domain->ring_count; i++) {
        for (size_t k = 0; k < domain->rings[i].count; k++) {
            cross_segment(&self, &domain->rings[i].segments[k], domain->rings[i].side);
        }
    }
    wsc_hatches found = {0};
    if (self.count == 0) {
        return found;
    }
    qsort(self.crossings, self.count, sizeof *self.crossings, compare_crossings);
    const wsc_interval range = domain->range[1 - domain->along];
    const double period = domain->surface->range[1 - domain->along].period;
    double from = range.low - WSC_RELATIVE_SMALL * period;
    const double end = from + period;
    int winding = self.initial;
    for (size_t i = 0; i < self.count + (period > 0); i++) {
        const double to = i < self.count ? self.crossings[i].at : end;
        if (winding != 0 && from < to) {
            *WSC_APPEND(arena, found.items, found.count) = (wsc_hatch){{from, to}, winding};
        }
        winding += i < self.count ? self.crossings[i].change : 0;
        from = to;
    }
    return found;
}
