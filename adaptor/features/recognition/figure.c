#include "adaptor/features/recognition/figure.h"

#include "adaptor/features/recognition/patch.h"
#include "adaptor/geometry/tolerance.h"

enum {
    STEPS_A_SEGMENT = 32
};

void rec_add_segment(wsc_arena *arena, rec_figure *figure, rec_segment segment) {
    *WSC_APPEND(arena, figure->segments, figure->count) = segment;
}

void rec_add_line(wsc_arena *arena, rec_figure *figure, vec start, vec end) {
    if (apart(start, end) > WSC_LENGTH_NEGLIGIBLE) {
        rec_add_segment(arena, figure, (rec_segment){REC_LINE, start, .end = end});
    }
}

rec_figure rec_polygon(wsc_arena *arena, const vec *corners, size_t count) {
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
    back.points = segment.points ? WSC_NEW_ARRAY(arena, vec, segment.edge_curve->count) : NULL;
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
    rec_segment segment = {edge_curve->type,
                           flattened(local_point(frame, edge_curve->points[0])),
                           flattened(local_point(frame, edge_curve->points[edge_curve->count - 1])),
                           flattened(local_point(frame, edge_curve->centre)),
                           norm(edge_curve->u),
                           dot(edge_curve->axis, frame->z) > 0,
                           edge_curve,
                           .follows_edge_curve = true};
    if (edge_curve->type == REC_ARC && !are_parallel(edge_curve->axis, frame->z)) {
        segment.type = REC_CURVE;
    }
    segment.points =
        segment.type == REC_CURVE ? WSC_NEW_ARRAY(arena, vec, edge_curve->count) : NULL;
    for (size_t i = 0; segment.points && i < edge_curve->count; i++) {
        segment.points[i] = flattened(local_point(frame, edge_curve->points[i]));
    }
    return coedge->is_forward ? segment : reversed_segment(arena, segment);
}

static double turn_to(const rec_segment *arc, vec point) {
    const vec from = minus(arc->start, arc->centre);
    const vec to = minus(point, arc->centre);
    return within_turn(atan2(cross(from, to).z, dot(from, to)) * (arc->turns_left ? 1 : -1));
}

double rec_sweep(const rec_segment *arc) {
    return apart(arc->start, arc->end) < WSC_ANGLE_NEGLIGIBLE ? 2 * M_PI : turn_to(arc, arc->end);
}

double rec_length(const rec_segment *segment) {
    return segment->type == REC_LINE  ? apart(segment->start, segment->end)
           : segment->type == REC_ARC ? segment->radius * rec_sweep(segment)
                                      : segment->edge_curve->length;
}

rec_curve_point rec_segment_at(const rec_segment *segment, double fraction) {
    if (segment->type == REC_ARC) {
        const double way = segment->turns_left ? 1 : -1;
        const double angle = way * fraction * rec_sweep(segment);
        const vec first = unit(minus(segment->start, segment->centre));
        const vec out = along(scaled(first, cos(angle)), left_of(first), sin(angle));
        return (rec_curve_point){along(segment->centre, out, segment->radius),
                                 scaled(left_of(out), way)};
    }
    const vec ends[] = {segment->start, segment->end};
    const size_t steps = segment->points ? segment->edge_curve->count - 1 : 1;
    const double step = fmin(floor(fraction * (double)steps), (double)steps - 1);
    const vec *at = (segment->points ? segment->points : ends) + (size_t)step;
    return (rec_curve_point){vec3_between(at[0], at[1], fraction * (double)steps - step),
                             unit(minus(at[1], at[0]))};
}

rec_box rec_figure_box(rec_figure figure) {
    static const vec compass[] = {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}};
    rec_box box = REC_NO_BOX;
    REC_EACH_SEGMENT(segment, figure) {
        box = rec_box_with(rec_box_with(box, segment->start), segment->end);
        for (size_t i = 0; segment->type == REC_ARC && i < 4; i++) {
            const vec point = along(segment->centre, compass[i], segment->radius);
            box = turn_to(segment, point) < rec_sweep(segment) ? rec_box_with(box, point) : box;
        }
        for (size_t i = 0; segment->points && i < segment->edge_curve->count; i++) {
            box = rec_box_with(box, segment->points[i]);
        }
    }
    return box;
}

double rec_figure_area(rec_figure figure) {
    double area = 0;
    REC_EACH_SEGMENT(segment, figure) {
        const int steps = segment->type == REC_LINE ? 1 : STEPS_A_SEGMENT;
        for (int i = 0; i < steps; i++) {
            area += cross(rec_segment_at(segment, (double)i / steps).point,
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
    vec point;
    bool is_odd;
    double distance;
} ray;

static void pass_chord(ray *self, vec a, vec b) {
    const vec p = self->point;
    self->is_odd ^=
        (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x);
}

static void pass_line(ray *self, vec a, vec b, double slack) {
    const vec step = minus(b, a);
    const double fraction = fmin(1, fmax(0, dot(minus(self->point, a), step) / dot(step, step)));
    self->distance = fmin(self->distance, apart(along(a, step, fraction), self->point) - slack);
    pass_chord(self, a, b);
}

static void pass_arc(ray *self, const rec_segment *arc) {
    const double inward = arc->radius - apart(self->point, arc->centre);
    const double leftward = cross(minus(arc->end, arc->start), minus(self->point, arc->start)).z;
    pass_chord(self, arc->start, arc->end);
    self->is_odd ^= inward > 0 && (rec_sweep(arc) == 2 * M_PI || (leftward < 0) == arc->turns_left);
    if (fabs(inward) < self->distance) {
        self->distance = fmin(self->distance, turn_to(arc, self->point) < rec_sweep(arc)
                                                  ? fabs(inward)
                                                  : fmin(apart(self->point, arc->start),
                                                         apart(self->point, arc->end)));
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

bool rec_contains(rec_figure figure, vec point, double margin) {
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
    const vec heading = unit(minus(line->end, line->start));
    const double length = apart(line->start, line->end);
    vec before = {0, 0, 0};
    for (int i = 0; i <= steps; i++) {
        const vec offset = minus(rec_segment_at(other, (double)i / steps).point, line->start);
        const vec at = {dot(offset, heading), cross(heading, offset).z, 0};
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
