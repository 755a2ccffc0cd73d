#include "adaptor/features/recognition/profiles.h"

bool rec_crossing(wsc_vec3 a, wsc_vec3 along_a, wsc_vec3 b, wsc_vec3 along_b, wsc_vec3 *crossing) {
    const double sine = vec3_cross(along_a, along_b).z;
    if (fabs(sine) < 10 * REC_PARALLEL) {
        return false;
    }
    *crossing = vec3_along(a, along_a, vec3_cross(vec3_subtract(b, a), along_b).z / sine);
    return true;
}

double rec_turn_between(const rec_segment *segment, const rec_segment *next) {
    const wsc_vec3 from = rec_segment_at(segment, 1).tangent;
    const wsc_vec3 to = rec_segment_at(next, 0).tangent;
    return atan2(vec3_cross(from, to).z, vec3_dot(from, to));
}

static wsc_vec3 heading_of(const rec_segment *line) {
    return vec3_unit(vec3_subtract(line->end, line->start));
}

static bool is_corner_arc(const rec_segment *before, const rec_segment *arc,
                          const rec_segment *after) {
    return arc->type == REC_ARC && arc->turns_left && before->type == REC_LINE &&
           after->type == REC_LINE &&
           fabs(rec_turn_between(before, arc)) + fabs(rec_turn_between(arc, after)) <
               10 * REC_PARALLEL;
}

typedef struct {
    wsc_vec3 point;
    double turn, radius;
    size_t next; /* the index of the line after the corner */
} corner;

/* The left turn that follows a line, sharp or round. */
static bool corner_after(rec_figure figure, size_t line, corner *found) {
    const rec_segment *segments = figure.segments;
    const size_t next = (line + 1) % figure.count;
    const bool is_round =
        is_corner_arc(&segments[line], &segments[next], &segments[(next + 1) % figure.count]);
    found->next = (next + is_round) % figure.count;
    found->radius = is_round ? segments[next].radius : 0;
    const rec_segment *after = &segments[found->next];
    found->turn = rec_turn_between(&segments[line], after);
    return segments[line].type == REC_LINE && after->type == REC_LINE && found->turn > 0 &&
           rec_crossing(segments[line].end, heading_of(&segments[line]), after->start,
                        heading_of(after), &found->point);
}

static double height_in(const rec_open_profile *open_profile, wsc_vec3 point) {
    return vec3_dot(vec3_subtract(point, open_profile->origin), left_of(open_profile->x));
}

/* Extends or trims both walls to the profile's depth, and closes the figure there. */
static bool close_at_depth(wsc_arena *arena, rec_figure walls, bool to_lower_end,
                           rec_open_profile *open_profile) {
    const rec_curve_point ends[] = {rec_segment_at(walls.segments, 0),
                                    rec_segment_at(&walls.segments[walls.count - 1], 1)};
    const double heights[] = {height_in(open_profile, ends[0].point),
                              height_in(open_profile, ends[1].point)};
    open_profile->depth = (to_lower_end ? fmin : fmax)(heights[0], heights[1]);
    REC_EACH_SEGMENT(segment, walls) {
        rec_add_segment(arena, &open_profile->figure, *segment);
    }
    rec_segment *first = open_profile->figure.segments;
    rec_segment *last = first + walls.count - 1;
    if (first->type == REC_LINE) {
        first->start = vec3_along(ends[0].point, ends[0].tangent,
                                  (open_profile->depth - heights[0]) /
                                      vec3_dot(ends[0].tangent, left_of(open_profile->x)));
        last->end = vec3_along(ends[1].point, ends[1].tangent,
                               (open_profile->depth - heights[1]) /
                                   vec3_dot(ends[1].tangent, left_of(open_profile->x)));
    }
    const bool fits =
        vec3_dot(vec3_subtract(last->end, first->start), open_profile->x) > 0 &&
        open_profile->depth > fmax(open_profile->radii[0], open_profile->radii[1]) - REC_SAME;
    rec_add_line(arena, &open_profile->figure, last->end, first->start);
    return fits;
}

static bool rounded_u_of(wsc_arena *arena, rec_figure walls, bool to_lower_end,
                         rec_open_profile *open_profile) {
    const rec_segment *arc = &walls.segments[walls.count / 2];
    const bool has_walls = walls.count == 3 && is_corner_arc(arc - 1, arc, arc + 1) &&
                           fabs(rec_sweep(arc) - M_PI) < 10 * REC_PARALLEL;
    if (!has_walls && !(walls.count == 1 && arc->type == REC_ARC && arc->turns_left &&
                        rec_sweep(arc) < M_PI + REC_PARALLEL)) {
        return false;
    }
    const rec_curve_point middle = rec_segment_at(arc, 0.5);
    *open_profile = (rec_open_profile){WSC_KIND_ROUNDED_U, middle.point, middle.tangent,
                                       .width = 2 * arc->radius};
    return close_at_depth(arena, walls, to_lower_end, open_profile);
}

void rec_lengthen_vee(wsc_arena *arena, rec_figure walls, double length, rec_open_profile *vee) {
    vee->figure = (rec_figure){NULL, 0};
    REC_EACH_SEGMENT(segment, walls) {
        rec_add_segment(arena, &vee->figure, *segment);
    }
    if (!vee->figure.segments) {
        return;
    }
    rec_segment *first = vee->figure.segments;
    rec_segment *last = first + walls.count - 1;
    first->start = vec3_along(first->start, heading_of(first), -length);
    last->end = vec3_along(last->end, heading_of(last), length);
    const wsc_vec3 corners[] = {
        last->end, vec3_add(last->end, vec3_subtract(first->start, vee->origin)), first->start};
    rec_add_line(arena, &vee->figure, corners[0], corners[1]);
    rec_add_line(arena, &vee->figure, corners[1], corners[2]);
}

bool rec_open_profile_of(wsc_arena *arena, rec_figure walls, bool to_lower_end,
                         rec_open_profile *open_profile) {
    corner corners[2];
    if (walls.count < 2 || !corner_after(walls, 0, &corners[0]) || corners[0].next == 0) {
        return walls.count > 0 && rounded_u_of(arena, walls, to_lower_end, open_profile);
    }
    const rec_segment *last = &walls.segments[walls.count - 1];
    if (corners[0].next + 1 == walls.count) {
        const wsc_vec3 apex = corners[0].point;
        const wsc_vec3 start = walls.segments->start;
        *open_profile = (rec_open_profile){
            WSC_KIND_VEE,
            apex,
            heading_of(last),
            .angles = {M_PI - corners[0].turn},
            .radii = {corners[0].radius},
            .lengths = {vec3_distance(apex, last->end), vec3_distance(apex, start)}};
        rec_lengthen_vee(arena, walls, 0, open_profile);
        return true;
    }
    if (!corner_after(walls, corners[0].next, &corners[1]) || corners[1].next + 1 != walls.count) {
        return false;
    }
    *open_profile = (rec_open_profile){WSC_KIND_SQUARE_U,
                                       vec3_between(corners[0].point, corners[1].point, 0.5),
                                       heading_of(&walls.segments[corners[0].next]),
                                       vec3_distance(corners[0].point, corners[1].point),
                                       .angles = {M_PI - corners[1].turn, M_PI - corners[0].turn},
                                       .radii = {corners[1].radius, corners[0].radius}};
    return close_at_depth(arena, walls, to_lower_end, open_profile);
}

static void set_if_any(const rec_body *body, wsc_component *profile, const char *name,
                       double size) {
    if (size > 0) {
        rec_set(body, profile, name, size);
    }
}

void rec_describe_open_profile(const rec_body *body, const rec_open_profile *open_profile,
                               wsc_component *profile) {
    profile->kind = open_profile->kind;
    if (wsc_is_kind(profile, WSC_KIND_VEE)) {
        rec_set(body, profile, "ProfileAngle", open_profile->angles[0]);
        rec_set(body, profile, "TiltAngle", 0);
        set_if_any(body, profile, "FirstLength", open_profile->lengths[0]);
        set_if_any(body, profile, "SecondLength", open_profile->lengths[1]);
        set_if_any(body, profile, "Radius", open_profile->radii[0]);
        return;
    }
    rec_set(body, profile, "Width", open_profile->width);
    rec_set(body, profile, "Depth", open_profile->depth);
    if (wsc_is_kind(profile, WSC_KIND_SQUARE_U)) {
        rec_set(body, profile, "FirstAngle", open_profile->angles[0]);
        rec_set(body, profile, "SecondAngle", open_profile->angles[1]);
        set_if_any(body, profile, "FirstRadius", open_profile->radii[0]);
        set_if_any(body, profile, "SecondRadius", open_profile->radii[1]);
    }
}

static bool obround_of(rec_figure loop, rec_ring *ring) {
    const rec_segment *s = loop.segments;
    const size_t a = s->type == REC_ARC ? 0 : 1;
    if (loop.count != 4 || !is_corner_arc(&s[(a + 3) % 4], &s[a], &s[a + 1]) ||
        !is_corner_arc(&s[a + 1], &s[a + 2], &s[(a + 3) % 4]) ||
        !are_same(s[a].radius, s[a + 2].radius)) {
        return false;
    }
    const double radius = s[a].radius;
    *ring = (rec_ring){WSC_KIND_RECTANGULAR,
                       vec3_between(s[a].centre, s[a + 2].centre, 0.5),
                       heading_of(&s[a + 1]),
                       vec3_distance(s[a].centre, s[a + 2].centre) + 2 * radius,
                       2 * radius,
                       radius,
                       2};
    return true;
}

rec_ring rec_ring_of(rec_figure loop) {
    const wsc_box box = rec_figure_box(loop);
    const rec_ring nameless = {WSC_KIND_CLOSED_PATH, vec3_between(box.low, box.high, 0.5),
                               .x = {1, 0, 0}};
    rec_ring ring = nameless;
    if (loop.count == 1 && loop.segments->type == REC_ARC) {
        return (rec_ring){WSC_KIND_CIRCULAR, loop.segments->centre, nameless.x,
                          .width = 2 * loop.segments->radius};
    }
    corner first;
    const size_t start = loop.segments->type == REC_LINE ? 0 : 1;
    if (loop.count < 3 || obround_of(loop, &ring) || !corner_after(loop, start, &first)) {
        return ring;
    }
    ring = (rec_ring){.radius = first.radius, .side_count = (size_t)lround(2 * M_PI / first.turn)};
    if (ring.side_count * (first.radius > 0 ? 2 : 1) != loop.count) {
        return nameless;
    }
    bool is_regular = true;
    corner at = first;
    for (size_t i = 0; i < ring.side_count; i++) {
        corner next;
        if (!corner_after(loop, at.next, &next) || !are_same(next.radius, ring.radius) ||
            fabs(next.turn - 2 * M_PI / (double)ring.side_count) > REC_PARALLEL) {
            return nameless;
        }
        const double side = vec3_distance(at.point, next.point);
        is_regular &= i == 0 || are_same(side, ring.length);
        const wsc_vec3 heading = vec3_unit(vec3_subtract(next.point, at.point));
        ring.x = i == 0 || side > ring.length + REC_SAME ||
                         (side > ring.length - REC_SAME && heading.x > ring.x.x + REC_PARALLEL)
                     ? heading
                     : ring.x;
        ring.length = fmax(ring.length, side);
        ring.width = i == 0 ? side : fmin(ring.width, side);
        ring.centre = vec3_along(ring.centre, at.point, 1 / (double)ring.side_count);
        at = next;
    }
    ring.kind = ring.side_count == 4 ? WSC_KIND_RECTANGULAR : WSC_KIND_NGON;
    ring.width =
        ring.side_count == 4 ? ring.width : ring.length / tan(M_PI / (double)ring.side_count);
    return ring.side_count == 4 || is_regular ? ring : nameless;
}

void rec_describe_ring(const rec_body *body, const rec_ring *ring, rec_figure figure,
                       const wsc_transform *from, const wsc_transform *to, wsc_component *profile) {
    profile->kind = ring->kind;
    if (wsc_is_kind(profile, WSC_KIND_CIRCULAR)) {
        rec_set(body, profile, "Diameter", ring->width);
    } else if (wsc_is_kind(profile, WSC_KIND_RECTANGULAR)) {
        rec_set(body, profile, "Length", ring->length);
        rec_set(body, profile, "Width", ring->width);
    } else if (wsc_is_kind(profile, WSC_KIND_NGON)) {
        rec_set(body, profile, "NumberOfSides", (double)ring->side_count);
        rec_set(body, profile, "DiameterAcrossFlats", ring->width);
    } else {
        rec_draw(body, figure, from, to, profile);
    }
    set_if_any(body, profile, "CornerRadius", ring->radius);
}
