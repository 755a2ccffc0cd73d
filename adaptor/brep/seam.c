#include "adaptor/brep/seam.h"

#include <stdlib.h>

enum {
    MOST_VERTICES = 24, /* of a ring, through which a seam is tried */
    SPREAD_LINES = 12   /* tried besides, in case every vertex is a bad place */
};

/* What a seam costs, in edges that it splits. */
static const double cost_of_hole = 2;
static const double cost_of_sliver = 8;    /* it splits an edge near its end, or grazes a ring */
static const double cost_off_border = 0.5; /* the surface's own seam is elsewhere */
static const double gain_of_touch = 3;     /* two rings touch there, and need no seam */

typedef struct {
    wsc_arena *arena;
    const wsc_surface_evaluator *surface;
    wsc_cut_ring *rings;
    wsc_ring_outline *outlines;
    size_t count;
    int along;
    double period;
    wsc_uv winding;
    wsc_uv scale; /* how far a unit of u and of v goes on the surface, at most */
    double gap;
} band;

/* Where a ring meets the parameter line. */
typedef struct {
    size_t ring;
    const wsc_outline_node *node; /* the crossing is there, or on the way to the next */
    bool is_at_vertex;
    double height; /* across, rising from the first ring toward the second */
    double cost;
    wsc_half_edge *leaving; /* once the edge is split */
} crossing;

/* Seams run from the first crossing to the second, from the third to the fourth, and so on. */
typedef struct {
    double line, cost;
    crossing *crossings;
    size_t count;
} path;

/* Exchanging u and v exchanges left and right. */
static double handedness(const band *self) {
    return self->along == 0 ? 1 : -1;
}

/* A whole pole or border, whose vertex may be anywhere. */
static bool is_free_line(const wsc_cut_ring *ring) {
    return ring->first->edge->kind != WSC_CUT_PIECE && ring->first->next == ring->first;
}

static double turns_from(const band *self, double line, wsc_uv uv) {
    return (uv_on(uv, self->along) - line) / self->period;
}

static bool is_on_line(const band *self, double line, wsc_uv uv) {
    const double turns = turns_from(self, line, uv);
    return fabs(turns - round(turns)) * self->period * uv_on(self->scale, self->along) <= self->gap;
}

static double height_of(const band *self, double line, wsc_uv uv) {
    return handedness(self) *
           uv_on(uv_along(uv, self->winding, -round(turns_from(self, line, uv))), 1 - self->along);
}

static double cost_of_slope(const band *self, const wsc_outline_node *node) {
    const wsc_uv step = uv_subtract(node[1].uv, node[0].uv);
    const wsc_uv lengths = {fabs(step.u) * self->scale.u, fabs(step.v) * self->scale.v};
    return 10 * uv_on(lengths, self->along) < uv_on(lengths, 1 - self->along) ? cost_of_sliver : 0;
}

static bool is_end(const wsc_outline_node *node) {
    return node->t == node->half->edge->range.low || node->t == node->half->edge->range.high;
}

/* False if the ring does not meet the line from this node to the next. */
static bool find_crossing(const band *self, double line, const wsc_outline_node *node,
                          const wsc_outline_node *before, crossing *found) {
    const double from = turns_from(self, line, node[0].uv);
    const double to = turns_from(self, line, node[1].uv);
    found->node = node;
    found->is_at_vertex = is_end(node) && is_on_line(self, line, node->uv);
    if (found->is_at_vertex) {
        found->height = height_of(self, line, node->uv);
        found->cost = wsc_max(cost_of_slope(self, node), cost_of_slope(self, before));
        return true;
    }
    if (floor(from) == floor(to) || (is_end(node + 1) && is_on_line(self, line, node[1].uv))) {
        return false;
    }
    const double fraction = (floor(wsc_max(from, to)) - from) / (to - from);
    const wsc_interval range = node->half->edge->range;
    const double t = node[0].t + fraction * (node[1].t - node[0].t);
    const bool is_near_end =
        wsc_min(t - range.low, range.high - t) < 0.01 * (range.high - range.low);
    found->height = height_of(self, line, uv_between(node[0].uv, node[1].uv, fraction));
    found->cost = 1 + (is_near_end ? cost_of_sliver : cost_of_slope(self, node));
    return true;
}

static void add_crossings(const band *self, wsc_arena *scratch, size_t ring, path *all) {
    const wsc_ring_outline *outline = &self->outlines[ring];
    crossing found = {.ring = ring};
    if (is_free_line(&self->rings[ring])) {
        found.height = height_of(self, all->line, outline->nodes->uv);
        *WSC_APPEND(scratch, all->crossings, all->count) = found;
        return;
    }
    const size_t before = all->count;
    for (size_t i = 0; i + 1 < outline->count; i++) {
        const wsc_outline_node *node = &outline->nodes[i];
        if (node[0].half == node[1].half &&
            find_crossing(self, all->line, node, &outline->nodes[(i < 2 ? outline->count : i) - 2],
                          &found)) {
            *WSC_APPEND(scratch, all->crossings, all->count) = found;
        }
    }
    /* A hole bulges a little beyond its outline. */
    const wsc_interval range = outline->range[self->along];
    const double off = remainder(all->line - wsc_interval_at(range, 0.5), self->period);
    if (all->count == before && fabs(off) < 0.52 * wsc_interval_length(range)) {
        all->cost += cost_of_sliver;
    }
}

static int compare_heights(const void *a, const void *b) {
    const double first = ((const crossing *)a)->height;
    const double second = ((const crossing *)b)->height;
    return (first > second) - (first < second);
}

static double height_slack(const band *self) {
    return self->gap / uv_on(self->scale, 1 - self->along);
}

/* Keeps the first ring's highest crossing, the second's next one, and those of holes between. */
static bool keep_between_rims(const band *self, path *all) {
    crossing bottom = {.height = -INFINITY};
    crossing top = {.height = INFINITY};
    const double period = self->surface->range[1 - self->along].period;
    size_t kept = 0;
    for (size_t i = 0; i < all->count; i++) {
        crossing each = all->crossings[i];
        if (each.ring == 0) {
            bottom = each.height > bottom.height ? each : bottom;
        } else if (each.ring == 1) {
            const bool is_above = each.height > bottom.height - height_slack(self);
            top = is_above && each.height < top.height ? each : top;
        } else {
            each.height -= period > 0 ? period * floor((each.height - bottom.height) / period) : 0;
            if (each.height >= bottom.height && each.height <= top.height) {
                all->crossings[++kept] = each;
            }
        }
    }
    if (all->count < 2 || !isfinite(top.height - bottom.height)) {
        return false;
    }
    qsort(all->crossings + 1, kept, sizeof *all->crossings, compare_heights);
    all->crossings[0] = bottom;
    all->crossings[kept + 1] = top;
    all->count = kept + 2;
    return true;
}

/* A seam goes to a hole's lowest crossing, and the next starts at its highest. */
static path path_along(const band *self, wsc_arena *scratch, double line) {
    path found = {.line = line};
    for (size_t ring = 0; ring < self->count; ring++) {
        add_crossings(self, scratch, ring, &found);
    }
    if (!keep_between_rims(self, &found)) {
        return (path){.cost = INFINITY};
    }
    crossing *all = found.crossings;
    size_t *highest = WSC_NEW_ARRAY(scratch, size_t, self->count);
    for (size_t i = 0; i < found.count; i++) {
        highest[all[i].ring] = i;
    }
    size_t kept = 1;
    for (size_t i = 1; i + 1 < found.count; i++) {
        if (highest[all[i].ring] == i) {
            return (path){.cost = INFINITY};
        }
        all[kept++] = all[i];
        i = highest[all[i].ring];
        all[kept++] = all[i];
        found.cost += cost_of_hole;
    }
    all[kept++] = all[found.count - 1];
    found.count = kept;
    for (size_t i = 0; i < kept; i += 2) {
        const bool touches = all[i + 1].height - all[i].height < height_slack(self);
        found.cost += touches ? -gain_of_touch : all[i].cost + all[i + 1].cost;
    }
    const wsc_uv border = uv_with(self->along, self->surface->range[self->along].ends.low, 0);
    found.cost += is_on_line(self, line, border) ? 0 : cost_off_border;
    return found;
}

static void try_line(const band *self, double line, path *best) {
    wsc_arena scratch = {0};
    const double cost = path_along(self, &scratch, line).cost;
    if (cost < best->cost) {
        *best = (path){.line = line, .cost = cost};
    }
    wsc_arena_free(&scratch);
}

static path choose_path(const band *self) {
    path best = {.cost = INFINITY};
    const wsc_interval ends = self->surface->range[self->along].ends;
    for (size_t ring = 0; ring < 2; ring++) {
        const wsc_half_edge *half = self->rings[ring].first;
        for (int i = 0; i < MOST_VERTICES && (i == 0 || half != self->rings[ring].first); i++) {
            try_line(self, uv_on(wsc_start_uv(half), self->along), &best);
            half = half->next;
        }
    }
    for (int i = 0; i < SPREAD_LINES && best.cost > cost_off_border; i++) {
        try_line(self, wsc_interval_at(ends, i == 0 ? 0 : (i - 0.37) / (SPREAD_LINES - 1)), &best);
    }
    return isfinite(best.cost) ? path_along(self, self->arena, best.line) : best;
}

static double parameter_of(const band *self, double line, const wsc_outline_node *node) {
    const double from = turns_from(self, line, node[0].uv);
    const double to = turns_from(self, line, node[1].uv);
    double t[2] = {node[0].t, node[1].t};
    for (int i = 0; i < 48; i++) {
        const double middle = (t[0] + t[1]) / 2;
        const double turns = turns_from(self, line, wsc_half_edge_at(node->half, middle).uv);
        t[(turns >= floor(wsc_max(from, to))) == (to > from)] = middle;
    }
    return t[0];
}

/* The half edge that leaves at t. Earlier splits may have moved t on to a later piece. */
static wsc_half_edge *split_at(wsc_arena *arena, wsc_half_edge *half, double t) {
    while (t != wsc_clamp(t, half->edge->range)) {
        half = half->next;
    }
    wsc_split_edge(arena, half->edge, t);
    return (t > wsc_interval_at(half->edge->range, 0.5)) == half->is_rising ? half->next : half;
}

static void split_rings(const band *self, const path *seam) {
    double *parameters = WSC_NEW_ARRAY(self->arena, double, seam->count);
    for (size_t i = 0; i < seam->count; i++) {
        const crossing *each = &seam->crossings[i];
        if (each->node) {
            parameters[i] =
                each->is_at_vertex ? each->node->t : parameter_of(self, seam->line, each->node);
        }
    }
    for (size_t i = 0; i < seam->count; i++) {
        crossing *each = &seam->crossings[i];
        if (each->node) {
            each->leaving = split_at(self->arena, each->node->half, parameters[i]);
            continue;
        }
        wsc_half_edge *line = each->leaving = self->rings[each->ring].first;
        const double start = uv_on(wsc_start_uv(line), self->along);
        wsc_shift_half_edges(line, line, uv_with(self->along, seam->line - start, 0));
        wsc_start_vertex(line)->point = wsc_surface_at(self->surface, wsc_start_uv(line));
    }
}

/* `tail` ends a turn beyond the start of `head`. The seam rises from there to `entry`, and comes
 * back from the half edge before `entry`. */
static void add_seam(const band *self, wsc_half_edge *tail, wsc_half_edge *head,
                     wsc_half_edge *entry, bool has_length) {
    wsc_half_edge *last = entry->previous;
    if (has_length) {
        const wsc_uv ends[2] = {uv_along(wsc_start_uv(head), self->winding, 1),
                                wsc_start_uv(entry)};
        wsc_half_edge *up = wsc_new_parameter_line(self->arena, WSC_CUT_SEAM, self->surface, ends,
                                                   wsc_start_vertex(head), wsc_start_vertex(entry));
        wsc_half_edge *down =
            wsc_use_again(self->arena, up, uv_subtract((wsc_uv){0, 0}, self->winding));
        wsc_link_half_edges(tail, up);
        wsc_link_half_edges(last, down);
        tail = up;
        last = down;
    } else {
        wsc_merge_vertices(wsc_start_vertex(head), wsc_start_vertex(entry));
    }
    wsc_link_half_edges(tail, entry);
    wsc_link_half_edges(last, head);
}

static void join_rings(const band *self, const path *seam) {
    wsc_cut_ring *outer = self->rings;
    wsc_restart_ring(outer, seam->crossings[0].leaving);
    wsc_half_edge *tail = outer->first->previous;
    for (size_t i = 0; i < seam->count; i += 2) {
        const crossing *from = &seam->crossings[i];
        const crossing *to = from + 1;
        wsc_cut_ring *ring = &self->rings[to->ring];
        const double rise = to->height - from->height;
        const wsc_uv target = uv_along(uv_along(wsc_start_uv(from->leaving), self->winding, 1),
                                       uv_with(self->along, 0, handedness(self)), rise);
        wsc_restart_ring(ring, to->leaving);
        const wsc_uv start = wsc_start_uv(ring->first);
        wsc_shift_half_edges(ring->first, ring->first,
                             uv_subtract(wsc_uv_beside(self->surface, start, target), start));
        wsc_half_edge *next_tail = NULL;
        if (to->ring > 1) {
            next_tail = to[1].leaving->previous;
            wsc_shift_half_edges(to[1].leaving, to->leaving,
                                 uv_subtract((wsc_uv){0, 0}, self->winding));
        }
        add_seam(self, tail, from->leaving, to->leaving, rise >= height_slack(self));
        tail = next_tail;
        outer->loop = outer->loop ? outer->loop : ring->loop;
        ring->first = NULL;
    }
    outer->winding = (wsc_uv){0, 0};
}

static wsc_uv scale_of(const band *self) {
    wsc_uv scale = {WSC_LEAST_NORM, WSC_LEAST_NORM};
    const wsc_uv low = self->outlines[0].nodes[self->outlines[0].count / 3].uv;
    const wsc_uv high = self->outlines[1].nodes[self->outlines[1].count / 3].uv;
    for (int i = 0; i <= 2; i++) {
        wsc_surface_point at;
        wsc_surface_derivatives(self->surface, uv_between(low, high, i / 2.0), 1, &at);
        scale = (wsc_uv){wsc_max(scale.u, vec3_length(at.u)), wsc_max(scale.v, vec3_length(at.v))};
    }
    return scale;
}

bool wsc_cut_band(wsc_arena *arena, wsc_cut_ring *rings, size_t count, int along, double gap) {
    const wsc_surface_evaluator *surface = rings->first->surface;
    band self = {arena,
                 surface,
                 rings,
                 WSC_NEW_ARRAY(arena, wsc_ring_outline, count),
                 count,
                 along,
                 surface->range[along].period,
                 rings->winding,
                 .gap = gap};
    for (size_t i = 0; i < count; i++) {
        self.outlines[i] = wsc_ring_outline_of(arena, &rings[i]);
    }
    self.scale = scale_of(&self);
    const path seam = choose_path(&self);
    if (!isfinite(seam.cost)) {
        return false;
    }
    split_rings(&self, &seam);
    for (size_t i = 1; i + 1 < seam.count; i += 2) {
        if (seam.crossings[i].leaving == seam.crossings[i + 1].leaving) {
            return false; /* the seam only touches a hole */
        }
    }
    join_rings(&self, &seam);
    return true;
}
