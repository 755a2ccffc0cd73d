/* Closes the walls of a sketch into a figure. */
#include "adaptor/features/recognition/sketch.h"

#include "adaptor/geometry/tolerance.h"

enum {
    MOST_ITERATIONS = 8
};

typedef struct {
    const rec_body *body;
    const rec_sketch *sketch;
    wsc_interval height;
    double margin;
} closing;

static rec_curve_point project_onto(const rec_segment *segment, wsc_vec3 point) {
    if (segment->type == REC_LINE) {
        const wsc_vec3 heading = vec3_unit(vec3_subtract(segment->end, segment->start));
        return (rec_curve_point){
            vec3_along(segment->start, heading,
                       vec3_dot(vec3_subtract(point, segment->start), heading)),
            heading};
    }
    const wsc_vec3 out = vec3_unit(vec3_subtract(point, segment->centre));
    return (rec_curve_point){vec3_along(segment->centre, out, segment->radius), left_of(out)};
}

static bool find_joint(const closing *self, const rec_segment *a, const rec_segment *b,
                       wsc_vec3 *joint) {
    if (a->type == REC_CURVE || b->type == REC_CURVE) {
        *joint = a->type == REC_CURVE ? a->end : b->start;
        return vec3_distance(a->end, b->start) < 3 * self->margin;
    }
    *joint = vec3_between(a->end, b->start, 0.5);
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        const rec_curve_point first = project_onto(a, *joint);
        const rec_curve_point second = project_onto(b, *joint);
        if (fabs(vec3_cross(first.tangent, second.tangent).z) < REC_SMOOTH) {
            const rec_segment *arc = a->type == REC_ARC ? a : b;
            const rec_segment *other = arc == a ? b : a;
            const wsc_vec3 touch =
                arc->type == REC_ARC
                    ? project_onto(arc, project_onto(other, arc->centre).point).point
                    : first.point;
            *joint = vec3_distance(touch, *joint) < 10 * self->margin
                         ? touch
                         : project_onto(arc, *joint).point;
            break;
        }
        rec_crossing(first.point, first.tangent, second.point, second.tangent, joint);
    }
    return vec3_distance(project_onto(a, *joint).point, project_onto(b, *joint).point) <
           self->margin;
}

static bool is_one_segment(const closing *self, const rec_segment *a, const rec_segment *b,
                           bool over_gaps) {
    if (!a->wall || !b->wall || a->type == REC_CURVE || a->type != b->type ||
        !rec_are_on_one_surface(a->wall, b->wall)) {
        return false;
    }
    return a->joins_next ||
           (over_gaps && (a->type == REC_ARC ||
                          vec3_dot(vec3_subtract(b->start, a->end),
                                   vec3_unit(vec3_subtract(a->end, a->start))) > -self->margin));
}

static rec_figure merged(const closing *self, bool keeps_floor) {
    rec_figure all = {NULL, 0};
    REC_EACH_SEGMENT(segment, self->sketch->segments) {
        rec_segment *last = all.count > 0 ? &all.segments[all.count - 1] : NULL;
        if (last && is_one_segment(self, last, segment, !keeps_floor)) {
            last->end = segment->end;
            last->joins_next = segment->joins_next;
        } else if (segment->wall || keeps_floor) {
            rec_add_segment(self->body->scratch, &all, *segment);
        }
    }
    if (all.count > 1 &&
        is_one_segment(self, &all.segments[all.count - 1], all.segments, !keeps_floor)) {
        all.segments->start = all.segments[--all.count].start;
    }
    return all;
}

/* Where two straight walls would meet, if another feature has only taken their corner. */
static bool lost_corner(const closing *self, const rec_segment *a, const rec_segment *b,
                        wsc_vec3 *corner) {
    const wsc_vec3 out = rec_segment_at(a, 1).tangent;
    const wsc_vec3 in = rec_segment_at(b, 0).tangent;
    const wsc_transform *frame = &self->sketch->frame;
    if (a->type != REC_LINE || b->type != REC_LINE || vec3_cross(out, in).z < REC_SMOOTH ||
        !rec_crossing(a->end, out, b->start, in, corner) ||
        vec3_dot(vec3_subtract(*corner, a->end), out) < -self->margin ||
        vec3_dot(vec3_subtract(b->start, *corner), in) < -self->margin ||
        !rec_stock_contains(
            &self->body->stock,
            wsc_transform_point(frame, (wsc_vec3){corner->x, corner->y,
                                                  (self->height.low + self->height.high) / 2}),
            self->margin)) {
        return false;
    }
    const rec_figure triangle =
        rec_polygon(self->body->scratch, (const wsc_vec3[]){a->end, *corner, b->start}, 3);
    return triangle.count < 3 ||
           rec_is_clear(
               self->body->graph,
               &(rec_volume){*frame,
                             triangle,
                             {self->height.low + self->margin, self->height.high - self->margin},
                             .most_bosses = rec_bosses_under(self->sketch)});
}

/* Where a line and an arc would meet tangentially, if another feature has taken the joint. */
static bool lost_tangent(const closing *self, const rec_segment *a, const rec_segment *b,
                         wsc_vec3 *joint) {
    const rec_segment *arc = a->type == REC_ARC ? a : b;
    const rec_segment *line = arc == a ? b : a;
    if (arc->type != REC_ARC || line->type != REC_LINE || !arc->turns_left) {
        return false;
    }
    const rec_curve_point projection = project_onto(line, arc->centre);
    const double level = (self->height.low + self->height.high) / 2;
    *joint = project_onto(arc, projection.point).point;
    rec_segment longer = *arc;
    *(arc == a ? &longer.end : &longer.start) = *joint;
    return vec3_distance(vec3_along(projection.point, left_of(projection.tangent), arc->radius),
                         arc->centre) < REC_SAME &&
           vec3_dot(vec3_subtract(*joint, line == a ? a->end : b->start), projection.tangent) *
                   (line == a ? 1 : -1) >
               -self->margin &&
           rec_sweep(&longer) > rec_sweep(arc) - REC_SMOOTH &&
           rec_sweep(&longer) < M_PI + REC_SMOOTH &&
           rec_stock_contains(
               &self->body->stock,
               wsc_transform_point(&self->sketch->frame, (wsc_vec3){joint->x, joint->y, level}),
               self->margin);
}

static wsc_vec3 exit_from(wsc_box box, wsc_vec3 from, wsc_vec3 heading) {
    const double to_x = fabs(heading.x) > REC_PARALLEL
                            ? ((heading.x > 0 ? box.high.x : box.low.x) - from.x) / heading.x
                            : INFINITY;
    const double to_y = fabs(heading.y) > REC_PARALLEL
                            ? ((heading.y > 0 ? box.high.y : box.low.y) - from.y) / heading.y
                            : INFINITY;
    return vec3_along(from, heading, fmax(0, fmin(to_x, to_y)));
}

/* Anticlockwise from the lowest corner, with 1 for each side. */
static double place_around(wsc_box box, wsc_vec3 point) {
    const wsc_vec3 size = vec3_subtract(box.high, box.low);
    const wsc_vec3 at = vec3_subtract(point, box.low);
    const double gaps[] = {at.y, size.x - at.x, size.y - at.y, at.x};
    const double fractions[] = {at.x / size.x, at.y / size.y, 1 - at.x / size.x, 1 - at.y / size.y};
    size_t side = 0;
    for (size_t i = 1; i < 4; i++) {
        side = gaps[i] < gaps[side] ? i : side;
    }
    return (double)side + fractions[side];
}

static void go_to(const closing *self, rec_figure *figure, wsc_vec3 next, wsc_vec3 goal) {
    const wsc_vec3 at = figure->segments[figure->count - 1].end;
    if (vec3_distance(at, next) > self->margin && vec3_distance(next, goal) > self->margin) {
        rec_add_line(self->body->scratch, figure, at, next);
    }
}

static void go_around(const closing *self, wsc_box box, const rec_segment *a, const rec_segment *b,
                      rec_figure *figure) {
    const wsc_vec3 corners[] = {
        box.low, {box.high.x, box.low.y, 0}, box.high, {box.low.x, box.high.y, 0}};
    const wsc_vec3 out = exit_from(box, a->end, rec_segment_at(a, 1).tangent);
    const wsc_vec3 in = exit_from(box, b->start, vec3_scale(rec_segment_at(b, 0).tangent, -1));
    const double from = place_around(box, out);
    const double to = from + fmod(place_around(box, in) - from + 8, 4);
    go_to(self, figure, out, b->start);
    for (int i = isfinite(to) ? (int)from + 1 : 0; i < to; i++) {
        go_to(self, figure, corners[i % 4], b->start);
    }
    go_to(self, figure, in, b->start);
}

static bool join_walls(const closing *self, rec_figure all, rec_bridging bridging) {
    for (size_t i = 0; i < all.count; i++) {
        rec_segment *a = &all.segments[i];
        rec_segment *b = &all.segments[(i + 1) % all.count];
        wsc_vec3 joint = a->start;
        if (!a->wall || !b->wall) {
            a->joins_next = false;
            continue;
        }
        if (a->joins_next || (vec3_distance(a->end, b->start) < 2 * self->margin &&
                              (a != b || a->type != REC_LINE))) {
            if (a != b && !find_joint(self, a, b, &joint)) {
                return false;
            }
            a->joins_next = true;
        } else {
            a->joins_next =
                bridging == REC_EXTEND_WALLS
                    ? lost_corner(self, a, b, &joint) || lost_tangent(self, a, b, &joint)
                    : bridging == REC_FOLLOW_FLOOR && lost_corner(self, a, b, &joint);
        }
        if (a->joins_next) {
            a->end = b->start = joint;
        }
    }
    return true;
}

static void note_run(const closing *self, rec_figure all, rec_outline *outline) {
    size_t first = 0;
    for (size_t i = 0; i < all.count; i++) {
        if (all.segments[i].wall && !all.segments[i].joins_next) {
            outline->gap_count++;
            first = i + 1;
        }
    }
    for (size_t i = 0; i < all.count; i++) {
        const rec_segment *segment = &all.segments[(first + i) % all.count];
        if (segment->wall) {
            rec_add_segment(self->body->scratch, &outline->run, *segment);
            const wsc_vec3 headings[] = {rec_segment_at(segment, 0).tangent,
                                         rec_segment_at(segment, 0.5).tangent,
                                         rec_segment_at(segment, 1).tangent};
            outline->turning += segment->type == REC_ARC
                                    ? rec_sweep(segment) * (segment->turns_left ? 1 : -1)
                                    : asin(vec3_cross(headings[0], headings[1]).z) +
                                          asin(vec3_cross(headings[1], headings[2]).z);
            outline->turning +=
                segment->joins_next
                    ? rec_turn_between(segment, &all.segments[(first + i + 1) % all.count])
                    : 0;
        }
    }
}

bool rec_outline_of(const rec_body *body, const rec_sketch *sketch, wsc_interval height,
                    rec_bridging bridging, rec_outline *outline) {
    const closing self = {body, sketch, height, body->graph->margin};
    const rec_figure all = merged(&self, bridging == REC_FOLLOW_FLOOR);
    *outline = (rec_outline){.gap_count = 0};
    if (all.count == 0 || !join_walls(&self, all, bridging)) {
        return false;
    }
    note_run(&self, all, outline);
    const wsc_box box = wsc_box_of_both(rec_figure_box(all), sketch->extent);
    /* A round bar has no x or y to align the box with, so a slot along it is closed straight
     * across. */
    const bool is_along_bar =
        body->stock.radius > 0 && sketch->floors.count == 0 && outline->turning > M_PI - REC_SMOOTH;
    for (size_t i = 0; i < all.count; i++) {
        const rec_segment *a = &all.segments[i];
        const rec_segment *b = &all.segments[(i + 1) % all.count];
        if (!rec_can_draw(a, &sketch->frame) || rec_length(a) < WSC_FIT_ACCURACY) {
            return false;
        }
        rec_add_segment(body->scratch, &outline->figure, *a);
        if (!a->joins_next && bridging != REC_FOLLOW_FLOOR && !is_along_bar) {
            go_around(&self, box, a, b, &outline->figure);
        }
        rec_add_line(body->scratch, &outline->figure,
                     outline->figure.segments[outline->figure.count - 1].end, b->start);
    }
    return !rec_touches_itself(outline->figure, self.margin);
}
