#include "adaptor/features/recognition/sketch.h"

#include "adaptor/features/recognition/meridian.h"
#include "adaptor/geometry/tolerance.h"

static const double steepest_draft = 0.55;
static const double upright_enough = 2 * WSC_ANGLE_GRAZING; /* for the normals of a free form */

rec_sketch rec_sketch_in(wsc_transform frame) {
    return (rec_sketch){frame, .extent = wsc_no_box()};
}

bool rec_is_wall(const rec_patch *patch, wsc_vec3 up) {
    if (patch->kind != WSC_SURFACE_SPLINE) {
        return patch->kind == WSC_SURFACE_PLANE
                   ? are_square(patch->axis, up)
                   : patch->kind == WSC_SURFACE_CYLINDER && are_parallel(patch->axis, up);
    }
    bool all = true;
    for (size_t i = 0; all && i < patch->coedge_count + patch->sample_count; i++) {
        const wsc_vec3 normal = i < patch->coedge_count
                                    ? patch->coedges[i]->normal
                                    : patch->samples[i - patch->coedge_count].normal;
        all = fabs(vec3_dot(normal, up)) < upright_enough;
    }
    return all;
}

/* The wall's line or circle at z = 0, between the projections of `start` and `end`. */
static rec_segment segment_on(rec_patch *wall, const wsc_transform *frame, wsc_vec3 start,
                              wsc_vec3 end) {
    const wsc_vec3 origin = wsc_local_point(frame, wall->origin);
    const wsc_vec3 axis = wsc_local_direction(frame, wall->axis);
    wsc_vec3 ends[] = {flattened(start), flattened(end)};
    rec_segment segment = {wall->kind == WSC_SURFACE_PLANE ? REC_LINE : REC_ARC,
                           .turns_left = wall->is_hollow, .wall = wall};
    if (segment.type == REC_ARC) {
        segment.centre = flattened(vec3_along(origin, axis, -origin.z / axis.z));
        segment.radius = fabs(
            wall->radius - origin.z / axis.z * tan(wall->geometry.surface->elementary.semi_angle));
    }
    for (size_t i = 0; i < 2; i++) {
        ends[i] =
            segment.type == REC_ARC
                ? vec3_along(segment.centre, vec3_unit(vec3_subtract(ends[i], segment.centre)),
                             segment.radius)
                : vec3_along(ends[i], flattened(axis),
                             vec3_dot(vec3_subtract(origin, ends[i]), axis) /
                                 vec3_dot(flattened(axis), axis));
    }
    segment.start = ends[0];
    segment.end = ends[1];
    return segment;
}

/* A free-form wall's segment is the projection of its widest edge. */
static bool free_wall_segment(const rec_body *body, rec_patch *wall, const wsc_transform *frame,
                              rec_segment *segment) {
    double widest = 0;
    REC_EACH_COEDGE(coedge, wall) {
        rec_segment under = rec_projected_segment(body->scratch, coedge, frame);
        const double width =
            coedge->edge_curve->length * vec3_length(vec3_cross(rec_tangent(coedge), frame->z));
        if (width > widest + REC_SAME && rec_can_draw(&under, frame)) {
            widest = width;
            *segment = vec3_dot(vec3_cross(coedge->normal, frame->z), rec_tangent(coedge)) > 0
                           ? under
                           : *rec_reversed(body->scratch, (rec_figure){&under, 1}).segments;
            segment->wall = wall;
        }
    }
    return widest > 0;
}

bool rec_wall_segment(const rec_body *body, rec_patches pieces, const wsc_transform *frame,
                      rec_segment *segment) {
    rec_patch *wall = pieces.items[0];
    if (wall->kind == WSC_SURFACE_SPLINE) {
        return free_wall_segment(body, wall, frame, segment);
    }
    if (wall->kind == WSC_SURFACE_PLANE) {
        const wsc_transform lengthwise =
            wsc_frame_about(frame->origin, vec3_unit(vec3_cross(wall->axis, frame->z)), frame->z);
        wsc_interval span = wsc_no_interval();
        for (size_t i = 0; i < pieces.count; i++) {
            span = rec_convex_sharp_span(body->graph, pieces.items[i], &lengthwise, span);
        }
        const wsc_vec3 heading = wsc_local_direction(frame, lengthwise.z);
        *segment =
            segment_on(wall, frame, vec3_scale(heading, span.low), vec3_scale(heading, span.high));
        return true;
    }
    wsc_transform around = *frame;
    around.origin = vec3_along(wall->origin, wall->axis,
                               vec3_dot(vec3_subtract(frame->origin, wall->origin), wall->axis));
    const rec_sector sector = rec_sector_of(pieces.items, pieces.count, &around);
    wsc_vec3 ends[2];
    for (size_t i = 0; i < 2; i++) {
        const double angle = sector.start + ((i == 1) == wall->is_hollow ? sector.sweep : 0);
        ends[i] =
            vec3_add(wsc_local_point(frame, around.origin), (wsc_vec3){cos(angle), sin(angle), 0});
    }
    *segment = segment_on(wall, frame, ends[0], ends[1]);
    return true;
}

bool rec_next_loop(const rec_patch *plane, rec_loop *loop) {
    rec_coedge **end = plane->coedges + plane->coedge_count;
    *loop = (rec_loop){.coedges = loop->coedges ? loop->coedges + loop->count : plane->coedges};
    for (rec_coedge **at = loop->coedges; at < end && (*at)->loop == loop->coedges[0]->loop; at++) {
        loop->count++;
        loop->rises |= (*at)->convexity == REC_CONCAVE ||
                       ((*at)->convexity == REC_TANGENT && rec_neighbour(*at)->is_hollow);
    }
    loop->is_outer = vec3_dot(rec_area_within(loop->coedges, loop->count), plane->axis) > 0;
    return loop->count > 0;
}

void rec_add_floor(const rec_body *body, rec_sketch *sketch, rec_patch *floor) {
    rec_include(body->scratch, &sketch->floors, floor);
    for (rec_loop loop = {0}; rec_next_loop(floor, &loop);) {
        for (size_t i = 0; loop.is_outer && i < loop.count; i++) {
            const rec_coedge *beyond = rec_far_flank(loop.coedges[i]);
            rec_segment sharp = rec_projected_segment(
                body->scratch, beyond ? beyond : loop.coedges[i], &sketch->frame);
            rec_add_segment(body->scratch, &sketch->boundary,
                            rec_projected_segment(body->scratch, loop.coedges[i], &sketch->frame));
            sketch->extent =
                wsc_box_of_both(sketch->extent, rec_figure_box((rec_figure){&sharp, 1}));
        }
    }
}

/* The draft angle of the face across the coedge; NAN if the face is no wall. */
static double draft_of(const rec_coedge *foot, wsc_vec3 up) {
    const rec_patch *wall = rec_neighbour(foot);
    const bool is_drafted = wall->kind == WSC_SURFACE_PLANE ||
                            (wall->kind == WSC_SURFACE_CONE && are_parallel(wall->axis, up));
    const double draft = asin(fmin(1, vec3_dot(foot->across->normal, up)));
    return rec_is_wall(wall, up)                               ? 0
           : is_drafted && draft > 0 && draft < steepest_draft ? draft
                                                               : NAN;
}

/* Where a floor's fillet turns a corner as a sphere, the round between the walls does not adjoin
 * the floor, so it is found from the wall. */
static void add_corner_between(const rec_body *body, rec_sketch *sketch, const rec_patch *wall,
                               const rec_patch *next) {
    REC_EACH_COEDGE(coedge, wall) {
        rec_patch *corner = rec_neighbour(coedge);
        rec_segment segment = {0};
        if (coedge->convexity == REC_TANGENT &&
            vec3_dot(rec_tangent(coedge), sketch->frame.z) < -0.999 && corner != next &&
            corner->is_blend && rec_is_wall(corner, sketch->frame.z) &&
            rec_neighbour(rec_far_flank(coedge) ? rec_far_flank(coedge) : coedge) == next &&
            rec_wall_segment(body, (rec_patches){&corner, 1}, &sketch->frame, &segment)) {
            segment.joins_next = true;
            rec_add_segment(body->scratch, &sketch->segments, segment);
            rec_include(body->scratch, &sketch->walls, corner);
            return;
        }
    }
}

/* The coedge by which the floor, or its fillet, meets a wall; NULL where the floor is open. */
static const rec_coedge *foot_at(const rec_coedge *coedge) {
    return coedge->convexity == REC_CONCAVE ? coedge
           : coedge->convexity == REC_TANGENT && rec_neighbour(coedge)->is_hollow
               ? rec_far_flank(coedge)
               : NULL;
}

static bool add_wall(const rec_body *body, rec_sketch *sketch, const rec_coedge *coedge,
                     const rec_coedge *next_foot) {
    const rec_coedge *foot = foot_at(coedge);
    rec_patch *wall = rec_neighbour(foot);
    const double draft = draft_of(foot, sketch->frame.z);
    const double radius = foot == coedge ? 0 : foot->patch->radius;
    const bool is_first = sketch->walls.count == 0;
    rec_segment segment = rec_projected_segment(body->scratch, coedge, &sketch->frame);
    if (isnan(draft) || (!is_first && fabs(draft - sketch->draft) > REC_PARALLEL) ||
        (wall->kind == WSC_SURFACE_SPLINE &&
         (foot != coedge || !rec_can_draw(&segment, &sketch->frame)))) {
        return false;
    }
    segment = wall->kind == WSC_SURFACE_SPLINE
                  ? segment
                  : segment_on(wall, &sketch->frame, segment.start, segment.end);
    segment.wall = wall;
    segment.joins_next = next_foot != NULL;
    sketch->draft = draft;
    sketch->fillet_radius = is_first || are_same(radius, sketch->fillet_radius) ? radius : 0;
    rec_add_segment(body->scratch, &sketch->segments, segment);
    rec_include(body->scratch, &sketch->walls, wall);
    if (foot != coedge) {
        rec_include(body->scratch, &sketch->fillets, foot->patch);
        REC_EACH_COEDGE(end, foot->patch) {
            if (rec_neighbour(end)->kind == WSC_SURFACE_SPHERE && rec_neighbour(end)->is_blend) {
                rec_include(body->scratch, &sketch->fillets, rec_neighbour(end));
            }
        }
    }
    if (foot != coedge && next_foot) {
        add_corner_between(body, sketch, wall, rec_neighbour(next_foot));
    }
    return true;
}

bool rec_sketch_loop(const rec_body *body, rec_loop loop, rec_sketch *sketch) {
    for (size_t i = 0; i < loop.count; i++) {
        const rec_coedge *coedge = loop.coedges[i];
        const bool falls = coedge->convexity == REC_CONVEX ||
                           (coedge->convexity == REC_TANGENT && !rec_neighbour(coedge)->is_hollow &&
                            rec_neighbour(coedge)->kind != WSC_SURFACE_SPLINE);
        if (falls) {
            rec_add_segment(body->scratch, &sketch->segments,
                            rec_projected_segment(body->scratch, coedge, &sketch->frame));
        } else if (!foot_at(coedge) ||
                   !add_wall(body, sketch, coedge, foot_at(loop.coedges[(i + 1) % loop.count]))) {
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

wsc_interval rec_wall_ends(const rec_body *body, const rec_sketch *sketch, bool at_foot) {
    wsc_interval ends = wsc_no_interval();
    for (size_t i = 0; i < sketch->walls.count; i++) {
        const wsc_interval span =
            rec_sharp_span(body->graph, sketch->walls.items[i], &sketch->frame, wsc_no_interval());
        ends = wsc_interval_with(ends, at_foot ? span.low : span.high);
    }
    return ends;
}
