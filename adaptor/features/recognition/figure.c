#include "adaptor/features/recognition/figure.h"

#include "adaptor/features/recognition/patch.h"
#include "adaptor/geometry/tolerance.h"

enum {
    STEPS_A_STROKE = 32
};

void rec_add_stroke(wsc_arena *arena, rec_figure *figure, rec_stroke stroke) {
    *WSC_APPEND(arena, figure->strokes, figure->count) = stroke;
}

void rec_add_line(wsc_arena *arena, rec_figure *figure, vec start, vec end) {
    if (apart(start, end) > WSC_LENGTH_NEGLIGIBLE) {
        rec_add_stroke(arena, figure, (rec_stroke){REC_LINE, start, .end = end});
    }
}

rec_figure rec_polygon(wsc_arena *arena, const vec *corners, size_t count) {
    rec_figure figure = {NULL, 0};
    for (size_t i = 0; i < count; i++) {
        rec_add_line(arena, &figure, corners[i], corners[(i + 1) % count]);
    }
    return figure;
}

static rec_stroke reversed_stroke(wsc_arena *arena, rec_stroke stroke) {
    rec_stroke back = stroke;
    back.start = stroke.end;
    back.end = stroke.start;
    back.turns_left ^= true;
    back.follows_track ^= true;
    back.points = stroke.points ? WSC_NEW_ARRAY(arena, vec, stroke.track->count) : NULL;
    for (size_t i = 0; back.points && i < stroke.track->count; i++) {
        back.points[i] = stroke.points[stroke.track->count - 1 - i];
    }
    return back;
}

rec_figure rec_reversed(wsc_arena *arena, rec_figure figure) {
    rec_figure back = {NULL, 0};
    for (size_t i = figure.count; i-- > 0;) {
        rec_add_stroke(arena, &back, reversed_stroke(arena, figure.strokes[i]));
    }
    return back;
}

rec_stroke rec_stroke_under(wsc_arena *arena, const rec_side *side, const wsc_transform *frame) {
    const rec_track *track = side->track;
    rec_stroke stroke = {track->course,
                         flattened(local_point(frame, track->points[0])),
                         flattened(local_point(frame, track->points[track->count - 1])),
                         flattened(local_point(frame, track->centre)),
                         norm(track->u),
                         dot(track->axis, frame->z) > 0,
                         track,
                         .follows_track = true};
    if (track->course == REC_ARC && !are_parallel(track->axis, frame->z)) {
        stroke.course = REC_CURVE;
    }
    stroke.points = stroke.course == REC_CURVE ? WSC_NEW_ARRAY(arena, vec, track->count) : NULL;
    for (size_t i = 0; stroke.points && i < track->count; i++) {
        stroke.points[i] = flattened(local_point(frame, track->points[i]));
    }
    return side->is_forward ? stroke : reversed_stroke(arena, stroke);
}

static double turn_to(const rec_stroke *arc, vec point) {
    const vec from = minus(arc->start, arc->centre);
    const vec to = minus(point, arc->centre);
    return within_turn(atan2(cross(from, to).z, dot(from, to)) * (arc->turns_left ? 1 : -1));
}

double rec_sweep(const rec_stroke *arc) {
    return apart(arc->start, arc->end) < WSC_ANGLE_NEGLIGIBLE ? 2 * M_PI : turn_to(arc, arc->end);
}

double rec_length(const rec_stroke *stroke) {
    return stroke->course == REC_LINE  ? apart(stroke->start, stroke->end)
           : stroke->course == REC_ARC ? stroke->radius * rec_sweep(stroke)
                                       : stroke->track->length;
}

rec_foot rec_stroke_at(const rec_stroke *stroke, double share) {
    if (stroke->course == REC_ARC) {
        const double way = stroke->turns_left ? 1 : -1;
        const double angle = way * share * rec_sweep(stroke);
        const vec first = unit(minus(stroke->start, stroke->centre));
        const vec out = along(scaled(first, cos(angle)), left_of(first), sin(angle));
        return (rec_foot){along(stroke->centre, out, stroke->radius), scaled(left_of(out), way)};
    }
    const vec ends[] = {stroke->start, stroke->end};
    const size_t steps = stroke->points ? stroke->track->count - 1 : 1;
    const double step = fmin(floor(share * (double)steps), (double)steps - 1);
    const vec *at = (stroke->points ? stroke->points : ends) + (size_t)step;
    return (rec_foot){wsc_vec3_between(at[0], at[1], share * (double)steps - step),
                      unit(minus(at[1], at[0]))};
}

rec_box rec_figure_box(rec_figure figure) {
    static const vec compass[] = {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}};
    rec_box box = REC_NO_BOX;
    REC_EACH_STROKE(stroke, figure) {
        box = rec_box_with(rec_box_with(box, stroke->start), stroke->end);
        for (size_t i = 0; stroke->course == REC_ARC && i < 4; i++) {
            const vec point = along(stroke->centre, compass[i], stroke->radius);
            box = turn_to(stroke, point) < rec_sweep(stroke) ? rec_box_with(box, point) : box;
        }
        for (size_t i = 0; stroke->points && i < stroke->track->count; i++) {
            box = rec_box_with(box, stroke->points[i]);
        }
    }
    return box;
}

double rec_figure_area(rec_figure figure) {
    double area = 0;
    REC_EACH_STROKE(stroke, figure) {
        const int steps = stroke->course == REC_LINE ? 1 : STEPS_A_STROKE;
        for (int i = 0; i < steps; i++) {
            area += cross(rec_stroke_at(stroke, (double)i / steps).point,
                          rec_stroke_at(stroke, (i + 1.0) / steps).point)
                        .z /
                    2;
        }
    }
    return area;
}

/* Whether a ray from the point toward +x has crossed an odd number of times, and the nearest miss.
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
    const double share = fmin(1, fmax(0, dot(minus(self->point, a), step) / dot(step, step)));
    self->distance = fmin(self->distance, apart(along(a, step, share), self->point) - slack);
    pass_chord(self, a, b);
}

static void pass_arc(ray *self, const rec_stroke *arc) {
    const double inward = arc->radius - apart(self->point, arc->centre);
    const double side = cross(minus(arc->end, arc->start), minus(self->point, arc->start)).z;
    pass_chord(self, arc->start, arc->end);
    self->is_odd ^= inward > 0 && (rec_sweep(arc) == 2 * M_PI || (side < 0) == arc->turns_left);
    if (fabs(inward) < self->distance) {
        self->distance = fmin(self->distance, turn_to(arc, self->point) < rec_sweep(arc)
                                                  ? fabs(inward)
                                                  : fmin(apart(self->point, arc->start),
                                                         apart(self->point, arc->end)));
    }
}

static void pass_stroke(ray *self, const rec_stroke *stroke) {
    if (stroke->course == REC_ARC) {
        pass_arc(self, stroke);
    } else if (!stroke->points) {
        pass_line(self, stroke->start, stroke->end, 0);
    }
    for (size_t i = 1; stroke->points && i < stroke->track->count; i++) {
        pass_line(self, i == 1 ? stroke->start : stroke->points[i - 1],
                  i + 1 == stroke->track->count ? stroke->end : stroke->points[i],
                  stroke->track->slack);
    }
}

bool rec_contains(rec_figure figure, vec point, double margin) {
    /* A little off, so that it is on no chord of an arc. */
    ray self = {{point.x + 1.3 * WSC_LENGTH_RESOLUTION, point.y + 2.9 * WSC_LENGTH_RESOLUTION, 0},
                false,
                INFINITY};
    REC_EACH_STROKE(stroke, figure) {
        pass_stroke(&self, stroke);
    }
    return margin >= 0 ? self.is_odd && self.distance > margin
                       : self.is_odd || self.distance < -margin;
}

static bool runs_into(const rec_stroke *line, const rec_stroke *other, double margin) {
    const int steps = other->course == REC_LINE ? 2 : STEPS_A_STROKE;
    const vec heading = unit(minus(line->end, line->start));
    const double length = apart(line->start, line->end);
    vec before = {0, 0, 0};
    for (int i = 0; i <= steps; i++) {
        const vec offset = minus(rec_stroke_at(other, (double)i / steps).point, line->start);
        const vec at = {dot(offset, heading), cross(heading, offset).z, 0};
        const bool crosses =
            i > 0 && at.y * before.y < 0 && fmin(fabs(at.y), fabs(before.y)) > margin;
        const double place =
            crosses ? wsc_vec3_between(before, at, before.y / (before.y - at.y)).x : at.x;
        const bool is_end = i % steps == 0 || other->course == REC_LINE;
        if ((crosses || fabs(at.y) < (is_end ? margin : WSC_LENGTH_ROUNDING)) && place > margin &&
            place < length - margin) {
            return true;
        }
        before = at;
    }
    return false;
}

bool rec_touches_itself(rec_figure loop, double margin) {
    REC_EACH_STROKE(line, loop) {
        REC_EACH_STROKE(other, loop) {
            if (line->wall || line->course != REC_LINE) {
                break;
            }
            if (other != line && (runs_into(line, other, margin) ||
                                  (other->course == REC_LINE && runs_into(other, line, margin)))) {
                return true;
            }
        }
    }
    return false;
}
