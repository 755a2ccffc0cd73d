#include "adaptor/features/recognition/figure.h"

#include "adaptor/features/recognition/patch.h"
#include "adaptor/geometry/tolerance.h"

enum {
    STEPS_A_SEGMENT = 32
};

void rec_add_segment(wsc_arena *arena, rec_figure *figure, rec_segment segment) {
    *WSC_APPEND(arena, figure->segments, figure->count) = segment;
}

void rec_add_line(wsc_arena *arena, rec_figure *figure, wsc_vec3 start, wsc_vec3 end) {
    if (vec3_distance(start, end) > WSC_LENGTH_NEGLIGIBLE) {
        rec_add_segment(arena, figure, (rec_segment){REC_LINE, start, .end = end});
    }
}

rec_figure rec_polygon(wsc_arena *arena, const wsc_vec3 *corners, size_t count) {
    rec_figure figure = {NULL, 0};
    for (size_t i = 0; i < count; i++) {
        rec_add_line(arena, &figure, corners[i], corners[(i + 1) % count]);
    }
    return figure;
}

static rec_segment reversed_segment(wsc_arena *arena, rec_segment segment) {
    rec_segment back = segment;
    back.start = segment.end;
    back.end = segment.start;
    back.turns_left ^= true;
    back.follows_edge_curve ^= true;
    back.points = segment.points ? WSC_NEW_ARRAY(arena, wsc_vec3, segment.edge_curve->count) : NULL;
    for (size_t i = 0; back.points && i < segment.edge_curve->count; i++) {
        back.points[i] = segment.points[segment.edge_curve->count - 1 - i];
    }
    return back;
}

rec_figure rec_reversed(wsc_arena *arena, rec_figure figure) {
    rec_figure back = {NULL, 0};
    for (size_t i = figure.count; i-- > 0;) {
        rec_add_segment(arena, &back, reversed_segment(arena, figure.segments[i]));
    }
    return back;
}

rec_segment rec_projected_segment(wsc_arena *arena, const rec_coedge *coedge,
                                  const wsc_transform *frame) {
    const rec_edge_curve *edge_curve = coedge->edge_curve;
    rec_segment segment = {
        edge_curve->type,
        flattened(wsc_local_point(frame, edge_curve->points[0])),
        flattened(wsc_local_point(frame, edge_curve->points[edge_curve->count - 1])),
        flattened(wsc_local_point(frame, edge_curve->centre)),
        vec3_length(edge_curve->u),
        vec3_dot(edge_curve->axis, frame->z) > 0,
        edge_curve,
        .follows_edge_curve = true};
    if (edge_curve->type == REC_ARC && !are_parallel(edge_curve->axis, frame->z)) {
        segment.type = REC_CURVE;
    }
    segment.points =
        segment.type == REC_CURVE ? WSC_NEW_ARRAY(arena, wsc_vec3, edge_curve->count) : NULL;
    for (size_t i = 0; segment.points && i < edge_curve->count; i++) {
        segment.points[i] = flattened(wsc_local_point(frame, edge_curve->points[i]));
    }
    return coedge->is_forward ? segment : reversed_segment(arena, segment);
}

static double turn_to(const rec_segment *arc, wsc_vec3 point) {
    const wsc_vec3 from = vec3_subtract(arc->start, arc->centre);
    const wsc_vec3 to = vec3_subtract(point, arc->centre);
    return within_turn(atan2(vec3_cross(from, to).z, vec3_dot(from, to)) *
                       (arc->turns_left ? 1 : -1));
}

double rec_sweep(const rec_segment *arc) {
    return vec3_distance(arc->start, arc->end) < WSC_ANGLE_NEGLIGIBLE ? 2 * M_PI
                                                                      : turn_to(arc, arc->end);
}

double rec_length(const rec_segment *segment) {
    return segment->type == REC_LINE  ? vec3_distance(segment->start, segment->end)
           : segment->type == REC_ARC ? segment->radius * rec_sweep(segment)
                                      : segment->edge_curve->length;
}

rec_curve_point rec_segment_at(const rec_segment *segment, double fraction) {
    if (segment->type == REC_ARC) {
        const double way = segment->turns_left ? 1 : -1;
        const double angle = way * fraction * rec_sweep(segment);
        const wsc_vec3 first = vec3_unit(vec3_subtract(segment->start, segment->centre));
        const wsc_vec3 out = vec3_along(vec3_scale(first, cos(angle)), left_of(first), sin(angle));
        return (rec_curve_point){vec3_along(segment->centre, out, segment->radius),
                                 vec3_scale(left_of(out), way)};
    }
    const wsc_vec3 ends[] = {segment->start, segment->end};
    const size_t steps = segment->points ? segment->edge_curve->count - 1 : 1;
    const double step = fmin(floor(fraction * (double)steps), (double)steps - 1);
    const wsc_vec3 *at = (segment->points ? segment->points : ends) + (size_t)step;
    return (rec_curve_point){vec3_between(at[0], at[1], fraction * (double)steps - step),
                             vec3_unit(vec3_subtract(at[1], at[0]))};
}

wsc_box rec_figure_box(rec_figure figure) {
    static const wsc_vec3 compass[] = {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}};
    wsc_box box = wsc_no_box();
    REC_EACH_SEGMENT(segment, figure) {
        box = wsc_box_with(wsc_box_with(box, segment->start), segment->end);
        for (size_t i = 0; segment->type == REC_ARC && i < 4; i++) {
            const wsc_vec3 point = vec3_along(segment->centre, compass[i], segment->radius);
            box = turn_to(segment, point) < rec_sweep(segment) ? wsc_box_with(box, point) : box;
        }
        for (size_t i = 0; segment->points && i < segment->edge_curve->count; i++) {
            box = wsc_box_with(box, segment->points[i]);
        }
    }
    return box;
}

double rec_figure_area(rec_figure figure) {
    double area = 0;
    REC_EACH_SEGMENT(segment, figure) {
        const int steps = segment->type == REC_LINE ? 1 : STEPS_A_SEGMENT;
        for (int i = 0; i < steps; i++) {
            area += vec3_cross(rec_segment_at(segment, (double)i / steps).point,
                               rec_segment_at(segment, (i + 1.0) / steps).point)
                        .z /
                    2;
        }
    }
    return area;
}

/* A point-in-figure test: the parity of crossings toward +x, and the distance to the boundary.
 */
typedef struct {
    wsc_vec3 point;
    bool is_odd;
    double distance;
} ray;

static void pass_chord(ray *self, wsc_vec3 a, wsc_vec3 b) {
    const wsc_vec3 p = self->point;
    self->is_odd ^=
        (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x);
}

static void pass_line(ray *self, wsc_vec3 a, wsc_vec3 b, double slack) {
    const wsc_vec3 step = vec3_subtract(b, a);
    const double fraction =
        fmin(1, fmax(0, vec3_dot(vec3_subtract(self->point, a), step) / vec3_dot(step, step)));
    self->distance =
        fmin(self->distance, vec3_distance(vec3_along(a, step, fraction), self->point) - slack);
    pass_chord(self, a, b);
}

static void pass_arc(ray *self, const rec_segment *arc) {
    const double inward = arc->radius - vec3_distance(self->point, arc->centre);
    const double leftward =
        vec3_cross(vec3_subtract(arc->end, arc->start), vec3_subtract(self->point, arc->start)).z;
    pass_chord(self, arc->start, arc->end);
    self->is_odd ^= inward > 0 && (rec_sweep(arc) == 2 * M_PI || (leftward < 0) == arc->turns_left);
    if (fabs(inward) < self->distance) {
        self->distance = fmin(self->distance, turn_to(arc, self->point) < rec_sweep(arc)
                                                  ? fabs(inward)
                                                  : fmin(vec3_distance(self->point, arc->start),
                                                         vec3_distance(self->point, arc->end)));
    }
}

static void pass_segment(ray *self, const rec_segment *segment) {
    if (segment->type == REC_ARC) {
        pass_arc(self, segment);
    } else if (!segment->points) {
        pass_line(self, segment->start, segment->end, 0);
    }
    for (size_t i = 1; segment->points && i < segment->edge_curve->count; i++) {
        pass_line(self, i == 1 ? segment->start : segment->points[i - 1],
                  i + 1 == segment->edge_curve->count ? segment->end : segment->points[i],
                  segment->edge_curve->slack);
    }
}

bool rec_contains(rec_figure figure, wsc_vec3 point, double margin) {
    /* The point is nudged, so that it lies on no chord of an arc. */
    ray self = {{point.x + 1.3 * WSC_LENGTH_RESOLUTION, point.y + 2.9 * WSC_LENGTH_RESOLUTION, 0},
                false,
                INFINITY};
    REC_EACH_SEGMENT(segment, figure) {
        pass_segment(&self, segment);
    }
    return margin >= 0 ? self.is_odd && self.distance > margin
                       : self.is_odd || self.distance < -margin;
}

static bool runs_into(const rec_segment *line, const rec_segment *other, double margin) {
    const int steps = other->type == REC_LINE ? 2 : STEPS_A_SEGMENT;
    const wsc_vec3 heading = vec3_unit(vec3_subtract(line->end, line->start));
    const double length = vec3_distance(line->start, line->end);
    wsc_vec3 before = {0, 0, 0};
    for (int i = 0; i <= steps; i++) {
        const wsc_vec3 offset =
            vec3_subtract(rec_segment_at(other, (double)i / steps).point, line->start);
        const wsc_vec3 at = {vec3_dot(offset, heading), vec3_cross(heading, offset).z, 0};
        const bool crosses =
            i > 0 && at.y * before.y < 0 && fmin(fabs(at.y), fabs(before.y)) > margin;
        const double place =
            crosses ? vec3_between(before, at, before.y / (before.y - at.y)).x : at.x;
        const bool is_end = i % steps == 0 || other->type == REC_LINE;
        if ((crosses || fabs(at.y) < (is_end ? margin : WSC_LENGTH_ROUNDING)) && place > margin &&
            place < length - margin) {
            return true;
        }
        before = at;
    }
    return false;
}

bool rec_touches_itself(rec_figure loop, double margin) {
    REC_EACH_SEGMENT(line, loop) {
        REC_EACH_SEGMENT(other, loop) {
            if (line->wall || line->type != REC_LINE) {
                break;
            }
            if (other != line && (runs_into(line, other, margin) ||
                                  (other->type == REC_LINE && runs_into(other, line, margin)))) {
                return true;
            }
        }
    }
    return false;
}
