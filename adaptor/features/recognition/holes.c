/* Round holes: bores about one axis, each narrower than the last, from the mouth to the bottom. */
#include <stdlib.h>

#include "adaptor/features/recognition/body.h"
#include "adaptor/features/recognition/meridian.h"
#include "adaptor/geometry/tolerance.h"

enum {
    MOST_STEPS = 8,
    LONGEST_DESCENT = 8
};

/* A counterbore is at most this much wider than the bore that it leads to. */
static const double widest_step = 4;

/* The pieces of one wall. The frame's z points into the hole. */
typedef struct {
    rec_patches pieces;
    wsc_interval span;
    double radius;
} bore;

/* The faces between a bore and the next bore, or the bottom. An absent one has a NULL wall. */
typedef struct {
    rec_segment fillet, taper, floor, lead, sphere;
    rec_patch *next;
} descent;

typedef struct {
    rec_body *body;
    wsc_transform frame;
    bore bores[MOST_STEPS];
    descent descents[MOST_STEPS];
    size_t count;
    rec_segment sink, exit; /* cones at the mouth and at the far end */
    bool is_through;
} hole;

static bool is_wall(const rec_patch *patch) {
    return rec_is_free(patch) && patch->is_hollow && !patch->is_blend && !patch->is_chamfer &&
           (patch->kind == WSC_SURFACE_CYLINDER || patch->kind == WSC_SURFACE_CONE);
}

static bool is_clear_within(const hole *self, double radius, double from, double to) {
    const wsc_vec3 corners[] = {
        {from, -radius, 0}, {to, -radius, 0}, {to, radius, 0}, {from, radius, 0}};
    const rec_graph *graph = self->body->graph;
    return to - from < 3 * graph->margin ||
           rec_is_clear(graph,
                        &(rec_volume){self->frame, rec_polygon(self->body->scratch, corners, 4),
                                      .is_turned = true, REC_ALL_BOSSES});
}

/* REC_BACK is the deep end. */
static rec_coedge *boundary_of(const hole *self, const bore *wall, rec_sense sense) {
    const double end = sense == REC_BACK ? wall->span.high : wall->span.low;
    rec_coedge *best = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < wall->pieces.count; i++) {
        rec_coedge *boundary = rec_boundary(wall->pieces.items[i], &self->frame, sense);
        const double gap = !boundary ? INFINITY
                           : rec_is_closing(boundary)
                               ? -1
                               : fabs(wsc_local_point(&self->frame, rec_middle(boundary)).z - end);
        best = gap < least ? boundary : best;
        least = fmin(least, gap);
    }
    return best;
}

/* Pieces of a wall that other features have cut apart are one bore, unless the gap is longer than
 * the pieces. */
static bore bore_from(const hole *self, rec_patch *first) {
    const rec_graph *graph = self->body->graph;
    bore wall = {.span = rec_sharp_span(graph, first, &self->frame, wsc_no_interval()),
                 .radius = first->radius};
    rec_include(self->body->scratch, &wall.pieces, first);
    for (size_t before = 0; before < wall.pieces.count && first->kind == WSC_SURFACE_CYLINDER;) {
        before = wall.pieces.count;
        const double r = wall.radius;
        wsc_box_search search = {
            &graph->patch_tree, self->frame, {{-r, -r, -INFINITY}, {r, r, INFINITY}}, 0};
        for (rec_patch *other; (other = wsc_search_next(&search));) {
            if (!is_wall(other) || rec_includes(wall.pieces, other) ||
                !rec_are_on_one_surface(first, other)) {
                continue;
            }
            const wsc_interval span = rec_sharp_span(graph, other, &self->frame, wsc_no_interval());
            const double from = fmin(wall.span.high, span.high);
            const double to = fmax(wall.span.low, span.low);
            const double length = wall.span.high - wall.span.low + span.high - span.low;
            if (to < from ||
                (to - from < length &&
                 is_clear_within(self, r, from - 2 * graph->margin, to + 2 * graph->margin))) {
                rec_include(self->body->scratch, &wall.pieces, other);
                wall.span = wsc_interval_with(wsc_interval_with(wall.span, span.low), span.high);
            }
        }
    }
    return wall;
}

/* The meridian, toward the bottom. */
static bool segment_of(const hole *self, rec_patch *patch, rec_segment *segment) {
    if (!rec_meridian_of(self->body->graph, patch, &self->frame, segment)) {
        return false;
    }
    *segment = rec_reversed(self->body->scratch, (rec_figure){segment, 1}).segments[0];
    return true;
}

/* The boundary that leads on to the bottom or the next step, past any relief groove. */
static rec_coedge *closing_boundary(const hole *self, const bore *wall, rec_sense sense) {
    rec_coedge *boundary = boundary_of(self, wall, sense);
    const rec_finding *groove = boundary ? rec_neighbour(boundary)->owner : NULL;
    if (groove && wsc_is_kind(&groove->feature->own, WSC_KIND_REVOLVED_PROFILE)) {
        for (int i = 0; boundary && rec_neighbour(boundary)->owner == groove && i < LONGEST_DESCENT;
             i++) {
            boundary = rec_boundary(rec_neighbour(boundary), &self->frame, sense);
        }
    }
    return boundary && (rec_is_closing(boundary) || (groove && boundary->convexity == REC_TANGENT))
               ? boundary
               : NULL;
}

/* A floor that goes on to other walls, or has a boss, belongs to a pocket. */
static bool is_own_floor(const hole *self, const rec_patch *floor) {
    REC_EACH_COEDGE(coedge, floor) {
        const bool rises = coedge->convexity == REC_CONCAVE ||
                           (coedge->convexity == REC_TANGENT && rec_neighbour(coedge)->is_hollow);
        if (rises && rec_sense_of(coedge, &self->frame) != REC_ONWARD) {
            return false;
        }
    }
    return true;
}

static bool descend(const hole *self, const rec_coedge *boundary, descent *way) {
    for (int i = 0; boundary && i < LONGEST_DESCENT;
         i++, boundary = rec_boundary(rec_neighbour(boundary), &self->frame, REC_BACK)) {
        rec_patch *patch = rec_neighbour(boundary);
        rec_segment segment;
        if (!rec_is_free(patch) || !segment_of(self, patch, &segment) ||
            segment.end.x < segment.start.x - REC_SAME ||
            segment.end.y > segment.start.y + REC_SAME) {
            return i > 0 && !rec_is_closing(boundary);
        }
        if (patch->kind == WSC_SURFACE_CYLINDER) {
            way->next = is_wall(patch) ? patch : NULL;
            break;
        }
        if (patch->is_chamfer || (patch->is_blend && !patch->is_hollow)) {
            continue;
        }
        rec_segment *place = patch->kind == WSC_SURFACE_PLANE    ? &way->floor
                             : patch->kind == WSC_SURFACE_SPHERE ? &way->sphere
                             : patch->kind == WSC_SURFACE_TORUS  ? &way->fillet
                             : way->floor.wall                   ? &way->lead
                                                                 : &way->taper;
        if (place->wall || (place == &way->floor && !is_own_floor(self, patch))) {
            return !rec_is_closing(boundary);
        }
        *place = segment;
    }
    return way->floor.wall || way->taper.wall || way->sphere.wall;
}

static bool can_step_down(const hole *self, const descent *way) {
    const bore *wall = &self->bores[self->count - 1];
    if (!way->next || way->sphere.wall || (way->taper.wall && way->floor.wall) ||
        self->count == MOST_STEPS || wall->pieces.items[0]->kind == WSC_SURFACE_CONE ||
        (wall->radius > widest_step * way->next->radius && way->floor.wall)) {
        return false;
    }
    const rec_patch *floor = way->floor.wall;
    return !floor || floor->coedges[floor->coedge_count - 1]->loop <= 1;
}

/* The cone that widens from an open end. */
static rec_segment cone_at(const hole *self, const bore *wall, rec_sense sense) {
    const rec_coedge *boundary = boundary_of(self, wall, sense);
    rec_segment cone;
    const bool is_there = boundary && boundary->convexity == REC_CONVEX &&
                          wall->pieces.items[0]->kind == WSC_SURFACE_CYLINDER &&
                          is_wall(rec_neighbour(boundary)) &&
                          rec_neighbour(boundary)->kind == WSC_SURFACE_CONE &&
                          segment_of(self, rec_neighbour(boundary), &cone);
    return is_there && (cone.end.y > cone.start.y) == (sense == REC_BACK)
               ? cone
               : (rec_segment){.wall = NULL};
}

static bool follow(hole *self) {
    bore *wall = &self->bores[self->count - 1];
    descent *way = &self->descents[self->count - 1];
    const rec_coedge *boundary = closing_boundary(self, wall, REC_BACK);
    if (!boundary) {
        self->is_through = true;
        self->exit = cone_at(self, wall, REC_BACK);
        wall->span.high = self->exit.wall ? self->exit.end.x : wall->span.high;
        return true;
    }
    if (!descend(self, boundary, way)) {
        return false;
    }
    wall->span.high = way->floor.wall   ? way->floor.start.x
                      : way->taper.wall ? way->taper.start.x
                                        : way->sphere.start.x;
    if (!can_step_down(self, way)) {
        return true;
    }
    const bore next = bore_from(self, way->next);
    hole deeper = *self;
    deeper.bores[deeper.count++] = next;
    if (rec_are_all_round(next.pieces.items, next.pieces.count, &self->frame) && follow(&deeper)) {
        *self = deeper;
    }
    return true;
}

static double cone_angle(const rec_segment *cone) {
    return 2 * fabs(cone->wall->geometry.surface->elementary.semi_angle);
}

static void add_cone_step(const hole *self, rec_finding *finding, const rec_segment *cone) {
    if (cone->wall) {
        wsc_component *step = wsc_extend_series(&self->body->model->arena, finding->feature,
                                                WSC_SERIES_STEPS, WSC_KIND_CONICAL);
        rec_set(self->body, step, "Diameter", 2 * cone->start.y);
        rec_set(self->body, step, "Angle", cone_angle(cone));
        rec_claim(self->body, finding, cone->wall);
    }
}

static void add_bottom(const hole *self, rec_finding *finding) {
    rec_body *body = self->body;
    const descent *way = &self->descents[self->count - 1];
    wsc_component *bottom = rec_add(body, finding, WSC_ROLE_BOTTOM,
                                    self->is_through ? WSC_KIND_THROUGH : WSC_KIND_FLAT);
    const rec_segment *parts[] = {&self->exit, &way->floor, &way->taper, &way->sphere,
                                  &way->fillet};
    size_t claimed = 4;
    if (self->exit.wall) {
        rec_set(body, bottom, "FinalDiameter", 2 * self->exit.end.y);
        rec_set(body, bottom, "Angle", cone_angle(&self->exit));
    } else if (way->floor.wall && way->taper.wall) {
        bottom->kind = WSC_KIND_FLAT_WITH_TAPER;
        rec_set(body, bottom, "FinalDiameter", 2 * way->taper.end.y);
        rec_set(body, bottom, "Angle", cone_angle(&way->taper) / 2);
    } else if (way->floor.wall && way->fillet.wall) {
        bottom->kind = WSC_KIND_FLAT_WITH_RADIUS;
        rec_set(body, bottom, "CornerRadius", way->fillet.radius);
        claimed++;
    } else if (way->taper.wall) {
        bottom->kind = WSC_KIND_CONICAL;
        rec_set(body, bottom, "TipAngle", cone_angle(&way->taper));
        if (way->sphere.wall) {
            rec_set(body, bottom, "TipRadius", way->sphere.radius);
        }
    } else if (way->sphere.wall) {
        bottom->kind = WSC_KIND_SPHERICAL;
        rec_set(body, bottom, "Radius", way->sphere.radius);
    }
    for (size_t i = 0; i < claimed; i++) {
        if (parts[i]->wall) {
            rec_claim(body, finding, parts[i]->wall);
        }
    }
}

static void add_hole(const hole *self) {
    rec_body *body = self->body;
    const bore *last = &self->bores[self->count - 1];
    const bool is_composite = self->count > 1 || self->sink.wall;
    rec_finding *finding = rec_begin(
        body, is_composite ? WSC_KIND_COMPOSITE_HOLE : WSC_KIND_ROUND_HOLE, REC_STAGE_HOLES);
    wsc_component *own = &finding->feature->own;
    const double mouth = self->sink.wall ? self->sink.start.x : self->bores[0].span.low;
    finding->feature->form = self->count > 1 ? WSC_FORM_COUNTERBORE
                             : is_composite  ? WSC_FORM_COUNTERSUNK
                                             : WSC_FORM_NONE;
    finding->rank = -self->bores[0].radius;
    rec_place(body, own, vec3_along(self->frame.origin, self->frame.z, mouth), self->frame.z,
              self->frame.x);
    add_cone_step(self, finding, &self->sink);
    for (size_t i = 0; i < self->count; i++) {
        const descent *way = &self->descents[i];
        rec_claim_all(body, finding, self->bores[i].pieces);
        if (i + 1 < self->count) {
            wsc_component *step = wsc_extend_series(&body->model->arena, finding->feature,
                                                    WSC_SERIES_STEPS, WSC_KIND_CYLINDRICAL);
            rec_set(body, step, "Diameter", 2 * self->bores[i].radius);
            rec_set(body, step, "Depth",
                    self->bores[i].span.high - (i > 0 ? self->bores[i - 1].span.high : mouth));
            add_cone_step(self, finding, way->floor.wall ? &way->lead : &way->taper);
            if (way->floor.wall) {
                rec_claim(body, finding, way->floor.wall);
            }
        }
    }
    rec_segment cone;
    if (last->pieces.items[0]->kind == WSC_SURFACE_CONE &&
        segment_of(self, last->pieces.items[0], &cone)) {
        const double narrowing = tan(cone_angle(&cone) / 2);
        rec_set(body, own, "Diameter", 2 * (cone.start.y + (cone.start.x - mouth) * narrowing));
        rec_set(body, rec_add(body, finding, WSC_ROLE_TAPER, WSC_KIND_DIAMETER), "FinalDiameter",
                2 * fmax(0, cone.end.y + (cone.end.x - last->span.high) * narrowing));
    } else {
        rec_set(body, own, "Diameter", 2 * last->radius);
    }
    rec_set(body, own, "Depth", last->span.high - mouth);
    add_bottom(self, finding);
}

static bool is_clear(const hole *self) {
    const double margin = self->body->graph->margin;
    bool all = true;
    for (size_t i = 0; i < self->count; i++) {
        const bore *wall = &self->bores[i];
        const descent *way = &self->descents[i];
        const double end = way->taper.wall    ? way->taper.start.x
                           : way->fillet.wall ? way->fillet.start.x
                                              : wall->span.high;
        all &= wall->pieces.items[0]->kind == WSC_SURFACE_CONE ||
               is_clear_within(self, wall->radius, wall->span.low - 3 * margin,
                               end + (i + 1 == self->count && self->is_through ? 3 * margin : 0));
    }
    return all;
}

static hole hole_along(rec_body *body, rec_patch *wall, wsc_vec3 inward) {
    const wsc_vec3 near = vec3_along(
        wall->origin, wall->axis, vec3_dot(vec3_subtract(wall->box.low, wall->origin), wall->axis));
    hole self = {body, rec_frame(body, near, inward), .count = 1};
    self.bores[0] = bore_from(&self, wall);
    self.sink = cone_at(&self, &self.bores[0], REC_ONWARD);
    return self;
}

/* A hole that is alike at both ends is taken to be drilled downward. */
static void try_hole(rec_body *body, rec_patch *wall) {
    const bool is_cone = wall->kind == WSC_SURFACE_CONE;
    hole self = hole_along(
        body, wall,
        is_cone ? vec3_scale(wall->axis, wall->geometry.surface->elementary.semi_angle > 0 ? -1 : 1)
                : vec3_scale(upward(wall->axis), -1));
    const bore *first = &self.bores[0];
    if (!rec_are_all_round(first->pieces.items, first->pieces.count, &self.frame)) {
        return;
    }
    const rec_segment exit = cone_at(&self, first, REC_BACK);
    if (!is_cone &&
        (closing_boundary(&self, first, REC_ONWARD) ||
         (exit.wall && (!self.sink.wall || exit.end.y > self.sink.start.y + REC_SAME)))) {
        self = hole_along(body, wall, vec3_scale(self.frame.z, -1));
    }
    rec_segment cone;
    if (!closing_boundary(&self, first, REC_ONWARD) && follow(&self) && is_clear(&self)) {
        self.is_through &= !(is_cone && segment_of(&self, wall, &cone) && cone.end.y < REC_SAME);
        add_hole(&self);
    }
}

/* The widest bores first, as they lead to the others; then the cones that are left. */
static int compare_walls(const void *a, const void *b) {
    const rec_patch *first = *(rec_patch *const *)a;
    const rec_patch *second = *(rec_patch *const *)b;
    const wsc_vec3 up = upward(first->axis);
    const double lead =
        first->kind != second->kind ? (double)first->kind - (double)second->kind
        : fabs(first->radius - second->radius) > WSC_LENGTH_NEGLIGIBLE
            ? second->radius - first->radius
            : vec3_dot(vec3_add(second->box.low, second->box.high), upward(second->axis)) -
                  vec3_dot(vec3_add(first->box.low, first->box.high), up);
    return (lead > 0) - (lead < 0);
}

void rec_find_holes(rec_body *body) {
    rec_patch **walls = WSC_NEW_ARRAY(body->scratch, rec_patch *, body->graph->patch_count);
    size_t count = 0;
    REC_EACH_PATCH(patch, body->graph) {
        if (is_wall(patch)) {
            walls[count++] = patch;
        }
    }
    qsort(walls, count, sizeof *walls, compare_walls);
    for (size_t i = 0; i < count; i++) {
        if (is_wall(walls[i])) {
            try_hole(body, walls[i]);
        }
    }
}
