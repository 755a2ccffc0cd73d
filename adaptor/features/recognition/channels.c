#include "adaptor/features/recognition/channels.h"

#include <string.h>

#include "adaptor/features/recognition/cutters.h"
#include "adaptor/geometry/tolerance.h"

/* Finds a named profile for the run. A vee whose sides do not cover the cavity is tried
 * unbounded. */
static bool find_open_profile(const rec_cut *self, rec_open_profile *open_profile) {
    const rec_figure run = self->cavity->outline.run;
    if (!rec_open_profile_of(self->body->scratch, run, false, open_profile)) {
        return false;
    }
    if (rec_is_equivalent_cut(self, open_profile->figure)) {
        return true;
    }
    if (open_profile->lengths[0] == 0) {
        return false;
    }
    rec_lengthen_vee(self->body->scratch, run,
                     self->body->graph->size / sin(open_profile->angles[0]), open_profile);
    open_profile->lengths[0] = open_profile->lengths[1] = 0;
    return rec_is_equivalent_cut(self, open_profile->figure);
}

/* Whether all is clear from the run toward `up`, which is what a replay cuts for an open
 * profile. */
static bool is_clear_toward(const rec_cut *self, wsc_vec3 up) {
    const rec_figure run = self->cavity->outline.run;
    const wsc_vec3 end = run.segments[run.count - 1].end;
    const wsc_vec3 corners[] = {end, vec3_along(end, up, self->body->graph->size),
                                vec3_along(run.segments->start, up, self->body->graph->size),
                                run.segments->start};
    rec_figure figure = {NULL, 0};
    REC_EACH_SEGMENT(segment, run) {
        rec_add_segment(self->body->scratch, &figure, *segment);
    }
    for (size_t i = 0; i < 3; i++) {
        rec_add_line(self->body->scratch, &figure, corners[i], corners[i + 1]);
    }
    return vec3_cross(vec3_subtract(end, run.segments->start), up).z > self->body->graph->margin &&
           !rec_touches_itself(figure, self->body->graph->margin) &&
           rec_is_equivalent_cut(self, figure);
}

/* How far the stock reaches from a point within it. */
static double stock_along(const rec_cut *self, wsc_vec3 from, wsc_vec3 direction) {
    const double level = self->cavity->height.low + self->depth / 2;
    wsc_interval span = {0, 2 * self->body->graph->size};
    while (span.high - span.low > 10 * WSC_RELATIVE_PRECISION * self->body->graph->size) {
        const double middle = (span.low + span.high) / 2;
        const wsc_vec3 point = rec_cut_point(self, vec3_along(from, direction, middle), level);
        *(rec_stock_contains(&self->body->stock, point, 0) ? &span.low : &span.high) = middle;
    }
    return span.low;
}

/* In a flight of steps, the walls of each step are cut short by the next. */
static void reach_out_of_stock(const rec_cut *self, rec_open_profile *vee) {
    const rec_figure run = self->cavity->outline.run;
    const wsc_vec3 legs[] = {vee->x, vec3_scale(rec_segment_at(run.segments, 0).tangent, -1)};
    const double reaches[] = {stock_along(self, vee->origin, legs[0]),
                              stock_along(self, vee->origin, legs[1])};
    const double margin = self->body->graph->margin;
    if (fmax(reaches[0] - vee->lengths[0], reaches[1] - vee->lengths[1]) < margin) {
        return;
    }
    rec_open_profile whole = *vee;
    rec_lengthen_vee(self->body->scratch, run, self->body->graph->size / sin(vee->angles[0]),
                     &whole);
    const bool is_clear = rec_is_clear_as(self->body, self->cavity, whole.figure);
    for (size_t i = 0; is_clear && i < 2; i++) {
        vee->lengths[i] = reaches[i] > vee->lengths[i] + margin ? reaches[i] : vee->lengths[i];
    }
}

/* A slot's depth in a round bar is measured from the bar's crown, above the ends of the walls. */
static double depth_from_crown(const rec_cut *self, wsc_vec3 floor, wsc_vec3 up, double depth) {
    const rec_figure run = self->cavity->outline.run;
    const rec_segment *ends[] = {run.segments, &run.segments[run.count - 1]};
    const wsc_vec3 upward = rec_cut_direction(self, up);
    const double level = vec3_dot(rec_cut_point(self, floor, 0), upward);
    double crown = depth;
    for (size_t i = 0; self->cavity->sketch.ceiling && i < 2; i++) {
        crown =
            fmax(crown,
                 rec_patch_span(self->body->graph, ends[i]->wall, upward, wsc_no_interval()).high -
                     level);
    }
    const rec_patch *bar = rec_keyed_cylinder(self);
    if (bar && !bar->is_hollow) {
        const wsc_vec3 centre = wsc_local_point(self->frame, bar->origin);
        const bool is_between = vec3_dot(vec3_subtract(centre, ends[0]->start), left_of(up)) *
                                    vec3_dot(vec3_subtract(centre, ends[1]->end), left_of(up)) <
                                0;
        crown = fmax(crown, is_between ? vec3_dot(bar->origin, upward) + bar->radius - level : 0);
    }
    const wsc_vec3 corners[] = {
        ends[0]->start, ends[1]->end,
        vec3_along(ends[1]->end, up, crown - vec3_dot(vec3_subtract(ends[1]->end, floor), up)),
        vec3_along(ends[0]->start, up, crown - vec3_dot(vec3_subtract(ends[0]->start, floor), up))};
    return crown > depth + REC_SAME && rec_is_clear_as(self->body, self->cavity,
                                                       rec_polygon(self->body->scratch, corners, 4))
               ? crown
               : depth;
}

bool rec_try_disc_slot(rec_cut *self) {
    const rec_cavity *cavity = self->cavity;
    const rec_figure run = cavity->outline.run;
    rec_disc disc;
    if (cavity->islands.count > 0 || !rec_disc_of(run, &disc) || self->depth >= disc.radius ||
        (disc.length == 0 &&
         !rec_is_along_stock(self->body, rec_cut_direction(self, disc.onward))) ||
        !is_clear_toward(self, left_of(disc.onward))) {
        return false;
    }
    const wsc_vec3 up = left_of(disc.onward);
    const double depth =
        fmax(vec3_dot(vec3_subtract(run.segments->start, disc.start), up),
             vec3_dot(vec3_subtract(run.segments[run.count - 1].end, disc.start), up));
    const rec_open_profile section = {WSC_KIND_SQUARE_U, .width = self->depth,
                                      .depth = depth_from_crown(self, disc.start, up, depth),
                                      .angles = {M_PI / 2, M_PI / 2}};
    rec_cut_begin(
        self, WSC_KIND_SLOT, rec_cut_point(self, disc.start, cavity->height.low + self->depth / 2),
        rec_cut_direction(self, disc.onward), rec_cut_direction(self, vec3_cross(up, disc.onward)));
    rec_describe_open_profile(self->body, &section,
                              rec_cut_add(self, WSC_ROLE_PROFILE, WSC_KIND_NONE));
    rec_cut_add_path(self, disc.length, disc.rises[0] ? WSC_KIND_WOODRUFF : WSC_KIND_OPEN,
                     disc.rises[1] ? WSC_KIND_WOODRUFF : WSC_KIND_OPEN);
    for (wsc_role role = WSC_ROLE_START; role <= WSC_ROLE_END; role++) {
        if (disc.rises[role - WSC_ROLE_START]) {
            rec_set(self->body, self->finding->feature->components[role], "Radius", disc.radius);
        }
    }
    return true;
}

static void add_tee(rec_cut *self, wsc_kind kind, const rec_tee *tee) {
    const double depth = depth_from_crown(self, tee->origin, left_of(tee->x), tee->depth);
    rec_cut_begin(self, kind, rec_cut_point(self, tee->origin, self->cavity->height.low),
                  self->frame->z, rec_cut_direction(self, tee->x));
    wsc_component *profile = rec_cut_add(self, WSC_ROLE_PROFILE, WSC_KIND_TEE);
    rec_set(self->body, profile, "Width", tee->width);
    rec_set(self->body, profile, "Depth", depth);
    rec_set(self->body, profile, "CrossBarWidth", tee->bar_width);
    rec_set(self->body, profile, "CrossBarDepth", tee->bar_depth);
}

void rec_add_swept(rec_cut *self, wsc_kind kind) {
    const rec_cavity *cavity = self->cavity;
    const rec_figure run = cavity->outline.run;
    const bool is_simple = cavity->outline.gap_count == 1 && cavity->islands.count == 0;
    const wsc_vec3 ways[] = {
        left_of(vec3_unit(vec3_subtract(run.segments[run.count - 1].end, run.segments->start))),
        rec_segment_at(&run.segments[run.count - 1], 1).tangent};
    rec_open_profile open_profile;
    rec_tee tee;
    if (is_simple && rec_tee_of(run, &tee) && is_clear_toward(self, left_of(tee.x))) {
        add_tee(self, kind, &tee);
    } else if (is_simple && find_open_profile(self, &open_profile)) {
        if (open_profile.width > 0) {
            open_profile.depth = depth_from_crown(self, open_profile.origin,
                                                  left_of(open_profile.x), open_profile.depth);
        } else if (open_profile.lengths[0] > 0 && kind == WSC_KIND_STEP) {
            reach_out_of_stock(self, &open_profile);
        }
        /* A through step has its longer side first, whichever way the part lies. */
        const bool is_flipped = cavity->sketch.floors.count == 0 &&
                                open_profile.lengths[1] > open_profile.lengths[0] + REC_SAME;
        if (is_flipped) {
            const double longer = open_profile.lengths[1];
            open_profile.lengths[1] = open_profile.lengths[0];
            open_profile.lengths[0] = longer;
            open_profile.x = vec3_scale(rec_segment_at(run.segments, 0).tangent, -1);
        }
        rec_cut_begin(self, kind,
                      rec_cut_point(self, open_profile.origin,
                                    is_flipped ? cavity->height.high : cavity->height.low),
                      vec3_scale(self->frame->z, is_flipped ? -1 : 1),
                      rec_cut_direction(self, open_profile.x));
        rec_describe_open_profile(self->body, &open_profile,
                                  rec_cut_add(self, WSC_ROLE_PROFILE, WSC_KIND_NONE));
    } else {
        size_t way = is_simple ? 0 : 2;
        while (way < 2 && !is_clear_toward(self, ways[way])) {
            way++;
        }
        const wsc_transform to =
            rec_cut_begin(self, kind, rec_cut_point(self, run.segments->start, cavity->height.low),
                          self->frame->z,
                          rec_cut_direction(self, way < 2 ? vec3_scale(left_of(ways[way]), -1)
                                                          : (wsc_vec3){1, 0, 0}));
        rec_draw(self->body, way < 2 ? run : cavity->figure, self->frame, &to,
                 rec_cut_add(self, WSC_ROLE_PROFILE,
                             way < 2 ? WSC_KIND_OPEN_PATH : WSC_KIND_CLOSED_PATH));
    }
    rec_cut_add_path(self, self->depth,
                     cavity->sketch.floors.count > 0 ? WSC_KIND_FLAT : WSC_KIND_OPEN,
                     cavity->sketch.ceiling ? WSC_KIND_FLAT : WSC_KIND_OPEN);
}
