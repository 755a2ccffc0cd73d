#include "adaptor/features/recognition/sketch.h"

#include "adaptor/features/recognition/meridian.h"
#include "adaptor/geometry/tolerance.h"

static const double steepest_draft = 0.55;
static const double upright_enough = 2 * WSC_ANGLE_GRAZING; /* for the normals of a free form */

rec_sketch rec_sketch_in(wsc_transform frame) {
    return (rec_sketch){frame, .extent = REC_NO_BOX};
}

bool rec_is_wall(const rec_patch *patch, vec up) {
    if (patch->kind != WSC_SURFACE_SPLINE) {
        return patch->kind == WSC_SURFACE_PLANE
                   ? are_square(patch->axis, up)
                   : patch->kind == WSC_SURFACE_CYLINDER && are_parallel(patch->axis, up);
    }
    bool all = true;
    for (size_t i = 0; all && i < patch->side_count + patch->sample_count; i++) {
        const vec normal = i < patch->side_count ? patch->sides[i]->normal
                                                 : patch->samples[i - patch->side_count].normal;
        all = fabs(dot(normal, up)) < upright_enough;
    }
    return all;
}

/* The wall's line or circle at z = 0, between the points that are nearest to these. */
static rec_stroke stroke_on(rec_patch *wall, const wsc_transform *frame, vec start, vec end) {
    const vec origin = local_point(frame, wall->origin);
    const vec axis = local_direction(frame, wall->axis);
    vec ends[] = {flattened(start), flattened(end)};
    rec_stroke stroke = {wall->kind == WSC_SURFACE_PLANE ? REC_LINE : REC_ARC,
                         .turns_left = wall->is_hollow, .wall = wall};
    if (stroke.course == REC_ARC) {
        stroke.centre = flattened(along(origin, axis, -origin.z / axis.z));
        stroke.radius = fabs(wall->radius -
                             origin.z / axis.z * tan(wall->sheet.surface->elementary.semi_angle));
    }
    for (size_t i = 0; i < 2; i++) {
        ends[i] = stroke.course == REC_ARC
                      ? along(stroke.centre, unit(minus(ends[i], stroke.centre)), stroke.radius)
                      : along(ends[i], flattened(axis),
                              dot(minus(origin, ends[i]), axis) / dot(flattened(axis), axis));
    }
    stroke.start = ends[0];
    stroke.end = ends[1];
    return stroke;
}

/* Under the edge that spans the most of it. */
static bool free_wall_stroke(const rec_body *body, rec_patch *wall, const wsc_transform *frame,
                             rec_stroke *stroke) {
    double widest = 0;
    REC_EACH_SIDE(side, wall) {
        rec_stroke under = rec_stroke_under(body->scratch, side, frame);
        const double width = side->track->length * norm(cross(rec_heading(side), frame->z));
        if (width > widest + REC_SAME && rec_can_draw(&under, frame)) {
            widest = width;
            *stroke = dot(cross(side->normal, frame->z), rec_heading(side)) > 0
                          ? under
                          : *rec_reversed(body->scratch, (rec_figure){&under, 1}).strokes;
            stroke->wall = wall;
        }
    }
    return widest > 0;
}

bool rec_wall_stroke(const rec_body *body, rec_patches pieces, const wsc_transform *frame,
                     rec_stroke *stroke) {
    rec_patch *wall = pieces.items[0];
    if (wall->kind == WSC_SURFACE_SPLINE) {
        return free_wall_stroke(body, wall, frame, stroke);
    }
    if (wall->kind == WSC_SURFACE_PLANE) {
        const wsc_transform lengthwise =
            frame_about(frame->origin, unit(cross(wall->axis, frame->z)), frame->z);
        wsc_span span = WSC_NO_SPAN;
        for (size_t i = 0; i < pieces.count; i++) {
            span = rec_convex_sharp_span(body->graph, pieces.items[i], &lengthwise, span);
        }
        const vec heading = local_direction(frame, lengthwise.z);
        *stroke = stroke_on(wall, frame, scaled(heading, span.low), scaled(heading, span.high));
        return true;
    }
    wsc_transform around = *frame;
    around.origin =
        along(wall->origin, wall->axis, dot(minus(frame->origin, wall->origin), wall->axis));
    const rec_sector sector = rec_sector_of(pieces.items, pieces.count, &around);
    vec ends[2];
    for (size_t i = 0; i < 2; i++) {
        const double angle = sector.start + ((i == 1) == wall->is_hollow ? sector.sweep : 0);
        ends[i] = plus(local_point(frame, around.origin), (vec){cos(angle), sin(angle), 0});
    }
    *stroke = stroke_on(wall, frame, ends[0], ends[1]);
    return true;
}

bool rec_next_loop(const rec_patch *plane, rec_loop *loop) {
    rec_side **end = plane->sides + plane->side_count;
    *loop = (rec_loop){.sides = loop->sides ? loop->sides + loop->count : plane->sides};
    for (rec_side **at = loop->sides; at < end && (*at)->loop == loop->sides[0]->loop; at++) {
        loop->count++;
        loop->rises |= (*at)->bend == REC_CONCAVE ||
                       ((*at)->bend == REC_TANGENT && rec_neighbour(*at)->is_hollow);
    }
    loop->is_outer = dot(rec_area_within(loop->sides, loop->count), plane->axis) > 0;
    return loop->count > 0;
}

void rec_add_floor(const rec_body *body, rec_sketch *sketch, rec_patch *floor) {
    rec_include(body->scratch, &sketch->floors, floor);
    for (rec_loop loop = {0}; rec_next_loop(floor, &loop);) {
        for (size_t i = 0; loop.is_outer && i < loop.count; i++) {
            const rec_side *beyond = rec_far_flank(loop.sides[i]);
            rec_stroke sharp =
                rec_stroke_under(body->scratch, beyond ? beyond : loop.sides[i], &sketch->frame);
            rec_add_stroke(body->scratch, &sketch->rim,
                           rec_stroke_under(body->scratch, loop.sides[i], &sketch->frame));
            sketch->extent =
                rec_box_of_both(sketch->extent, rec_figure_box((rec_figure){&sharp, 1}));
        }
    }
}

/* NAN for what is no wall. */
static double lean_of(const rec_side *foot, vec up) {
    const rec_patch *wall = rec_neighbour(foot);
    const bool is_drafted = wall->kind == WSC_SURFACE_PLANE ||
                            (wall->kind == WSC_SURFACE_CONE && are_parallel(wall->axis, up));
    const double lean = asin(fmin(1, dot(foot->across->normal, up)));
    return rec_is_wall(wall, up) ? 0 : is_drafted && lean > 0 && lean < steepest_draft ? lean : NAN;
}

/* Where the fillet of a floor turns a corner on a ball, the corner's own radius is not beside the
 * floor. */
static void add_corner_between(const rec_body *body, rec_sketch *sketch, const rec_patch *wall,
                               const rec_patch *next) {
    REC_EACH_SIDE(side, wall) {
        rec_patch *corner = rec_neighbour(side);
        rec_stroke stroke = {0};
        if (side->bend == REC_TANGENT && dot(rec_heading(side), sketch->frame.z) < -0.999 &&
            corner != next && corner->is_blend && rec_is_wall(corner, sketch->frame.z) &&
            rec_neighbour(rec_far_flank(side) ? rec_far_flank(side) : side) == next &&
            rec_wall_stroke(body, (rec_patches){&corner, 1}, &sketch->frame, &stroke)) {
            stroke.joins_next = true;
            rec_add_stroke(body->scratch, &sketch->strokes, stroke);
            rec_include(body->scratch, &sketch->walls, corner);
            return;
        }
    }
}

/* The side by which the floor, or its fillet, meets a wall; NULL where it is open. */
static const rec_side *foot_at(const rec_side *side) {
    return side->bend == REC_CONCAVE                                     ? side
           : side->bend == REC_TANGENT && rec_neighbour(side)->is_hollow ? rec_far_flank(side)
                                                                         : NULL;
}

static bool add_wall(const rec_body *body, rec_sketch *sketch, const rec_side *side,
                     const rec_side *next_foot) {
    const rec_side *foot = foot_at(side);
    rec_patch *wall = rec_neighbour(foot);
    const double lean = lean_of(foot, sketch->frame.z);
    const double radius = foot == side ? 0 : foot->patch->radius;
    const bool is_first = sketch->walls.count == 0;
    rec_stroke stroke = rec_stroke_under(body->scratch, side, &sketch->frame);
    if (isnan(lean) || (!is_first && fabs(lean - sketch->lean) > REC_PARALLEL) ||
        (wall->kind == WSC_SURFACE_SPLINE &&
         (foot != side || !rec_can_draw(&stroke, &sketch->frame)))) {
        return false;
    }
    stroke = wall->kind == WSC_SURFACE_SPLINE
                 ? stroke
                 : stroke_on(wall, &sketch->frame, stroke.start, stroke.end);
    stroke.wall = wall;
    stroke.joins_next = next_foot != NULL;
    sketch->lean = lean;
    sketch->fillet_radius = is_first || are_same(radius, sketch->fillet_radius) ? radius : 0;
    rec_add_stroke(body->scratch, &sketch->strokes, stroke);
    rec_include(body->scratch, &sketch->walls, wall);
    if (foot != side) {
        rec_include(body->scratch, &sketch->fillets, foot->patch);
        REC_EACH_SIDE(end, foot->patch) {
            if (rec_neighbour(end)->kind == WSC_SURFACE_SPHERE && rec_neighbour(end)->is_blend) {
                rec_include(body->scratch, &sketch->fillets, rec_neighbour(end));
            }
        }
    }
    if (foot != side && next_foot) {
        add_corner_between(body, sketch, wall, rec_neighbour(next_foot));
    }
    return true;
}

bool rec_sketch_loop(const rec_body *body, rec_loop loop, rec_sketch *sketch) {
    for (size_t i = 0; i < loop.count; i++) {
        const rec_side *side = loop.sides[i];
        const bool falls = side->bend == REC_CONVEX ||
                           (side->bend == REC_TANGENT && !rec_neighbour(side)->is_hollow &&
                            rec_neighbour(side)->kind != WSC_SURFACE_SPLINE);
        if (falls) {
            rec_add_stroke(body->scratch, &sketch->strokes,
                           rec_stroke_under(body->scratch, side, &sketch->frame));
        } else if (!foot_at(side) ||
                   !add_wall(body, sketch, side, foot_at(loop.sides[(i + 1) % loop.count]))) {
            return false;
        }
    }
    return sketch->walls.count > 0;
}

unsigned rec_bosses_under(const rec_sketch *sketch) {
    unsigned least = sketch->floors.count > 0 ? sketch->floors.items[0]->bosses : REC_ALL_BOSSES;
    for (size_t i = 0; i < sketch->walls.count; i++) {
        least = sketch->walls.items[i]->bosses < least ? sketch->walls.items[i]->bosses : least;
    }
    return least;
}

wsc_span rec_wall_ends(const rec_body *body, const rec_sketch *sketch, bool at_foot) {
    wsc_span ends = WSC_NO_SPAN;
    for (size_t i = 0; i < sketch->walls.count; i++) {
        const wsc_span span =
            rec_sharp_span(body->graph, sketch->walls.items[i], &sketch->frame, WSC_NO_SPAN);
        ends = rec_span_with(ends, at_foot ? span.low : span.high);
    }
    return ends;
}
