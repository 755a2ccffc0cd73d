/* Follows walls from one to the next, over the edges that are parallel to them all. */
#include "adaptor/features/recognition/sketch.h"

/* What a run does at a convex edge. */
typedef enum {
    AT_CONVEX_GO_ON,  /* for a ring */
    AT_CONVEX_BRIDGE, /* over a notch, to the next piece of the same plane */
    AT_CONVEX_ADOPT,  /* a wall that can be in no feature of its own */
    AT_CONVEX_STOP
} convex_rule;

typedef struct {
    const rec_body *body;
    wsc_transform frame;
    wsc_interval level;
    convex_rule convex_rule;
} walk;

typedef struct {
    rec_patch *wall;
    rec_coedge *link; /* that leads to the wall; NULL after a notch */
} step;

typedef struct {
    step *items;
    size_t count;
} steps;

static bool is_level_with(const walk *self, wsc_interval span) {
    return fmin(span.high, self->level.high) - fmax(span.low, self->level.low) > REC_SAME;
}

/* The wall's edge at its end, or at its start. A concave or tangent edge is preferred. */
static rec_coedge *link_of(const walk *self, const rec_patch *wall, bool at_end) {
    rec_coedge *best = NULL;
    REC_EACH_COEDGE(coedge, wall) {
        const wsc_vec3 heading = rec_tangent(coedge);
        if (coedge->edge_curve->type != REC_LINE || coedge->convexity == REC_UNKNOWN ||
            (vec3_dot(heading, self->frame.z) < 0) != at_end ||
            vec3_length(vec3_cross(heading, self->frame.z)) > 10 * REC_PARALLEL) {
            continue;
        }
        if (is_level_with(
                self, rec_edge_curve_span(coedge->edge_curve, self->frame.z, wsc_no_interval())) &&
            rec_is_free(rec_neighbour(coedge)) &&
            rec_is_wall(rec_neighbour(coedge), self->frame.z) &&
            (!best || (best->convexity == REC_CONVEX && coedge->convexity != REC_CONVEX))) {
            best = coedge;
        }
    }
    return best;
}

static bool encloses_material(const rec_patch *patch) {
    bool any = patch->is_hollow;
    REC_EACH_COEDGE(coedge, patch) {
        any |= coedge->convexity == REC_CONCAVE ||
               (coedge->convexity == REC_TANGENT && rec_neighbour(coedge)->is_hollow);
    }
    return any;
}

static bool is_transition(const rec_patch *patch) {
    return (patch->is_blend || patch->is_chamfer) && !encloses_material(patch);
}

static rec_patch *next_piece(const walk *self, const rec_patch *wall, bool at_end) {
    const rec_graph *graph = self->body->graph;
    const wsc_vec3 onward =
        vec3_scale(vec3_unit(vec3_cross(wall->axis, self->frame.z)), at_end ? 1 : -1);
    const double end = rec_patch_span(graph, wall, onward, wsc_no_interval()).high;
    const double past = end - vec3_dot(wall->origin, onward);
    wsc_box_search search = {
        &graph->patch_tree,
        wsc_frame_about(wall->origin, wall->axis, onward),
        {{past, -INFINITY, -graph->margin}, {INFINITY, INFINITY, graph->margin}},
        0};
    rec_patch *best = NULL;
    double nearest = INFINITY;
    for (rec_patch *other; (other = wsc_search_next(&search));) {
        const double start = rec_is_free(other) && rec_are_on_one_surface(wall, other) &&
                                     is_level_with(self, rec_patch_span(graph, other, self->frame.z,
                                                                        wsc_no_interval()))
                                 ? rec_patch_span(graph, other, onward, wsc_no_interval()).low
                                 : INFINITY;
        if (start > end && start < nearest) {
            nearest = start;
            best = other;
        }
    }
    const rec_coedge *entry = best ? link_of(self, best, !at_end) : NULL;
    return entry && entry->convexity != REC_CONVEX && !is_transition(rec_neighbour(entry)) ? NULL
                                                                                           : best;
}

static step step_from(const walk *self, const rec_patch *wall, bool at_end) {
    rec_coedge *link = link_of(self, wall, at_end);
    rec_patch *next = link ? rec_neighbour(link) : NULL;
    if (!link || self->convex_rule == AT_CONVEX_GO_ON ||
        (link->convexity != REC_CONVEX && !is_transition(next))) {
        return (step){next, link};
    }
    if (self->convex_rule == AT_CONVEX_ADOPT) {
        const bool is_alone = !encloses_material(next) &&
                              !(next->kind == WSC_SURFACE_PLANE &&
                                rec_is_clear_above(self->body->graph, next, REC_ALL_BOSSES));
        return (step){link->convexity != REC_CONVEX || is_alone ? next : NULL, link};
    }
    return (step){self->convex_rule == AT_CONVEX_BRIDGE && wall->kind == WSC_SURFACE_PLANE
                      ? next_piece(self, wall, at_end)
                      : NULL,
                  NULL};
}

/* True if the run comes back to `first`. */
static bool follow(const walk *self, rec_patch *first, bool at_end, steps *found) {
    for (step next = step_from(self, first, at_end); next.wall;
         next = step_from(self, next.wall, at_end)) {
        *WSC_APPEND(self->body->scratch, found->items, found->count) = next;
        if (next.wall == first) {
            return true;
        }
        /* The run has entered a cycle that `first` is not on. */
        if (found->count > 1 && next.wall == found->items[found->count / 2 - 1].wall) {
            found->count = 0;
            return false;
        }
    }
    while (found->count > 0 && is_transition(found->items[found->count - 1].wall)) {
        found->count--;
    }
    return false;
}

static void end_at(const walk *self, rec_coedge *link, wsc_vec3 *end) {
    if (link) {
        *end = flattened(wsc_local_point(&self->frame, rec_middle(link)));
        /* A longer run may fail, and then its parts are needed. */
        link->is_walked = link->across->is_walked = link->is_walked ||
                                                    self->convex_rule == AT_CONVEX_STOP ||
                                                    self->convex_rule == AT_CONVEX_GO_ON;
    }
}

/* `before` and `after` are the steps at the wall's ends, or NULL. */
static bool add_wall(const walk *self, rec_sketch *sketch, rec_patch *wall, const step *before,
                     const step *after) {
    rec_segment segment;
    if (!rec_wall_segment(self->body, (rec_patches){&wall, 1}, &self->frame, &segment)) {
        return false;
    }
    if (segment.type != REC_CURVE) {
        end_at(self, before ? before->link : NULL, &segment.start);
        end_at(self, after ? after->link : NULL, &segment.end);
    }
    segment.joins_next = after != NULL;
    rec_add_segment(self->body->scratch, &sketch->segments, segment);
    rec_include(self->body->scratch, &sketch->walls, wall);
    return true;
}

static void add_run(const walk *self, rec_patch *first, steps back, steps on, bool is_ring,
                    rec_sketches *sketches) {
    rec_sketch sketch = rec_sketch_in(self->frame);
    const step *before = is_ring ? &on.items[on.count - 1] : back.count > 0 ? back.items : NULL;
    bool all = true;
    for (size_t i = back.count; i-- > 0;) {
        all &= add_wall(self, &sketch, back.items[i].wall,
                        i + 1 < back.count ? &back.items[i + 1] : NULL, &back.items[i]);
    }
    all &= add_wall(self, &sketch, first, before, on.count > 0 ? on.items : NULL);
    for (size_t i = 0; i + is_ring < on.count; i++) {
        all &= add_wall(self, &sketch, on.items[i].wall, &on.items[i],
                        i + 1 < on.count ? &on.items[i + 1] : NULL);
    }
    if (all) {
        *WSC_APPEND(self->body->scratch, sketches->items, sketches->count) = sketch;
    }
}

static bool encloses_a_cavity(const walk *self, steps ring) {
    double area = 0;
    for (size_t i = 0; i < ring.count; i++) {
        area += vec3_cross(wsc_local_point(&self->frame, rec_middle(ring.items[i].link)),
                           wsc_local_point(&self->frame,
                                           rec_middle(ring.items[(i + 1) % ring.count].link)))
                    .z;
    }
    return area > 0 || ring.count < 3;
}

static void sketch_from(const rec_body *body, rec_patch *first, wsc_vec3 up, wsc_interval level,
                        rec_sketches *sketches) {
    walk self = {body, rec_frame(body, first->box.low, up), level, AT_CONVEX_GO_ON};
    steps ring = {NULL, 0};
    if (follow(&self, first, true, &ring) && encloses_a_cavity(&self, ring)) {
        add_run(&self, first, (steps){NULL, 0}, ring, true, sketches);
        return;
    }
    size_t plain_length = SIZE_MAX;
    for (self.convex_rule = AT_CONVEX_STOP; self.convex_rule > AT_CONVEX_GO_ON;
         self.convex_rule--) {
        steps on = {NULL, 0};
        steps back = {NULL, 0};
        if (!follow(&self, first, true, &on) && !follow(&self, first, false, &back) &&
            on.count + back.count != plain_length) {
            plain_length =
                self.convex_rule == AT_CONVEX_STOP ? on.count + back.count : plain_length;
            add_run(&self, first, back, on, false, sketches);
        }
    }
}

/* The direction that a free-form surface may be swept along. */
static wsc_vec3 sweep_of(const rec_patch *patch) {
    wsc_vec3 best = {0, 0, 0};
    for (size_t i = 1; i < patch->sample_count; i++) {
        const wsc_vec3 both = vec3_cross(patch->samples[0].normal, patch->samples[i].normal);
        best = vec3_length(both) > vec3_length(best) ? both : best;
    }
    return vec3_unit(best);
}

/* The edge's direction, from the adjacent surfaces where possible: they are more exact. */
static wsc_vec3 direction_of(const rec_coedge *link) {
    const rec_patch *own = link->patch;
    const rec_patch *other = rec_neighbour(link);
    return upward(own->kind == WSC_SURFACE_CYLINDER     ? own->axis
                  : other->kind == WSC_SURFACE_CYLINDER ? other->axis
                  : own->kind == WSC_SURFACE_PLANE && other->kind == WSC_SURFACE_PLANE
                      ? vec3_unit(vec3_cross(own->axis, other->axis))
                      : rec_tangent(link));
}

void rec_sketch_runs(const rec_body *body, rec_sketches *sketches) {
    REC_EACH_PATCH(patch, body->graph) {
        const bool may_be_hollow = patch->is_hollow || patch->kind == WSC_SURFACE_SPLINE;
        bool is_linked = false;
        REC_EACH_COEDGE(coedge, patch) {
            if (coedge->edge_curve->type != REC_LINE ||
                !(coedge->convexity == REC_CONCAVE ||
                  (coedge->convexity == REC_TANGENT && may_be_hollow))) {
                continue;
            }
            const wsc_vec3 up = direction_of(coedge);
            is_linked = true;
            if (!coedge->is_walked && rec_is_free(patch) && rec_is_free(rec_neighbour(coedge)) &&
                rec_is_wall(patch, up) && rec_is_wall(rec_neighbour(coedge), up)) {
                sketch_from(body, patch, up,
                            rec_edge_curve_span(coedge->edge_curve, up, wsc_no_interval()),
                            sketches);
            }
        }
        const wsc_vec3 up =
            upward(patch->kind == WSC_SURFACE_SPLINE ? sweep_of(patch) : patch->axis);
        if (!is_linked && may_be_hollow && rec_is_free(patch) && vec3_length(up) > 0 &&
            rec_is_wall(patch, up)) {
            sketch_from(body, patch, up, rec_patch_span(body->graph, patch, up, wsc_no_interval()),
                        sketches);
        }
    }
}
