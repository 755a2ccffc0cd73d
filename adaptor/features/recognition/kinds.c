/* Gives a cavity its kind and its parameters. */
#include "adaptor/features/recognition/channels.h"

static const double slight_angle = 0.17;

/* A tapered pocket is placed at its floor, where its profile was taken. */
static void add_pocket(rec_cut *self, const rec_ring *ring) {
    const rec_cavity *cavity = self->cavity;
    const rec_sketch *sketch = &cavity->sketch;
    const bool is_tapered = sketch->draft != 0;
    const wsc_vec3 centre =
        rec_cut_point(self, ring->centre, is_tapered ? cavity->height.low : cavity->height.high);
    const wsc_vec3 x = rec_cut_direction(
        self, vec3_scale(ring->x, ring->side_count % 2 == 1 && !is_tapered ? -1 : 1));
    const wsc_transform to = rec_cut_begin(self, WSC_KIND_POCKET, centre,
                                           vec3_scale(self->frame->z, is_tapered ? 1 : -1), x);
    rec_set(self->body, &self->finding->feature->own, "Depth", self->depth);
    rec_describe_ring(self->body, ring, cavity->figure, self->frame, &to,
                      rec_cut_add(self, WSC_ROLE_PROFILE, WSC_KIND_NONE));
    wsc_component *bottom = rec_cut_add(
        self, WSC_ROLE_BOTTOM, sketch->floors.count > 0 ? WSC_KIND_PLANAR : WSC_KIND_THROUGH);
    self->finding->feature->form = cavity->outline.gap_count > 0 ? WSC_FORM_OPEN : WSC_FORM_NONE;
    if (sketch->fillet_radius > 0 && cavity->outline.gap_count == 0 && cavity->islands.count == 0) {
        rec_set(self->body, bottom, "Radius", sketch->fillet_radius);
        rec_claim_all(self->body, self->finding, sketch->fillets);
    }
    if (is_tapered) {
        bottom->at = WSC_AT_START;
        rec_set(self->body, rec_cut_add(self, WSC_ROLE_TAPER, WSC_KIND_ANGLE), "Angle",
                sketch->draft);
    }
}

/* A slot that starts at `from` on its floor, runs along `onward`, and is open upward. */
static void add_milled_slot(rec_cut *self, wsc_vec3 from, wsc_vec3 onward, double width,
                            double length, wsc_kind start, wsc_kind end) {
    rec_cut_begin(self, WSC_KIND_SLOT, rec_cut_point(self, from, 0),
                  rec_cut_direction(self, onward), rec_cut_direction(self, left_of(onward)));
    rec_describe_open_profile(self->body,
                              &(rec_open_profile){WSC_KIND_SQUARE_U, .width = width,
                                                  .depth = self->depth,
                                                  .angles = {M_PI / 2, M_PI / 2}},
                              rec_cut_add(self, WSC_ROLE_PROFILE, WSC_KIND_NONE));
    rec_cut_add_path(self, length, start, end);
}

static void add_closed(rec_cut *self) {
    const rec_cavity *cavity = self->cavity;
    rec_ring ring = rec_ring_of(cavity->outline.figure);
    if (cavity->islands.count > 0 || cavity->outline.gap_count > 0) {
        ring = (rec_ring){WSC_KIND_CLOSED_PATH, ring.centre, .x = {1, 0, 0}};
    }
    if (ring.side_count == 2 && cavity->sketch.floors.count > 0 && cavity->sketch.draft == 0) {
        const double length = ring.length - ring.width;
        add_milled_slot(self, vec3_along(ring.centre, ring.x, -length / 2), ring.x, ring.width,
                        length, WSC_KIND_RADIUSED, WSC_KIND_RADIUSED);
    } else {
        add_pocket(self, &ring);
    }
}

/* Whether the walls lead out of the part at both ends of their run, not just into another
 * cavity. */
static bool leads_out(const rec_cut *self) {
    const rec_graph *graph = self->body->graph;
    const rec_figure run = self->cavity->outline.run;
    const double level = self->cavity->height.low + self->depth / 2;
    if (self->cavity->outline.gap_count == 1 && self->cavity->sketch.floors.count == 0 &&
        rec_keyed_cylinder(self)) {
        return true;
    }
    double size = 0;
    REC_EACH_SEGMENT(segment, run) {
        size = fmax(size, fmax(vec3_distance(segment->end, run.segments->start),
                               vec3_distance(segment->start, run.segments[run.count - 1].end)));
    }
    bool all = true;
    for (int end = 0; all && end < 2; end++) {
        const rec_curve_point at =
            rec_segment_at(end ? &run.segments[run.count - 1] : run.segments, end);
        const wsc_vec3 from = vec3_along(at.point, left_of(at.tangent), 3 * graph->margin);
        all = rec_is_clear_between(
            graph, rec_cut_point(self, from, level),
            rec_cut_point(self, vec3_along(from, at.tangent, (end ? 3 : -3) * size), level),
            rec_bosses_under(&self->cavity->sketch));
    }
    return all;
}

static size_t count_lines(rec_figure run) {
    size_t count = 0;
    REC_EACH_SEGMENT(segment, run) {
        count += segment->type == REC_LINE;
    }
    return count;
}

/* A slot has a wall on either side. A step has one, and is square to the stock. */
static wsc_kind kind_of_through_cut(const rec_cut *self) {
    const rec_outline *outline = &self->cavity->outline;
    const rec_patch *ends[] = {outline->run.segments->wall,
                               outline->run.segments[outline->run.count - 1].wall};
    bool is_square = false;
    for (size_t i = 0; i < 2; i++) {
        is_square |=
            ends[i]->kind == WSC_SURFACE_PLANE && rec_is_along_stock(self->body, ends[i]->axis);
    }
    const double most =
        count_lines(outline->run) == 2 ? M_PI - slight_angle : M_PI / 2 + slight_angle;
    return is_square && outline->turning < most ? WSC_KIND_STEP : WSC_KIND_SLOT;
}

static bool is_square_u(const rec_open_profile *open_profile) {
    return fabs(open_profile->angles[0] - M_PI / 2) + fabs(open_profile->angles[1] - M_PI / 2) <
           REC_PARALLEL;
}

static bool try_blind_slot(rec_cut *self) {
    rec_open_profile plan;
    if (self->cavity->islands.count > 0 ||
        !rec_open_profile_of(self->body->scratch, self->cavity->outline.run, false, &plan) ||
        !rec_is_equivalent_cut(self, plan.figure)) {
        return false;
    }
    const bool is_round = plan.angles[0] == 0;
    const double length = plan.depth - (is_round ? plan.width / 2 : 0);
    if (length < self->body->graph->margin || !(is_round || is_square_u(&plan))) {
        return false;
    }
    const wsc_vec3 inward = vec3_scale(left_of(plan.x), -1);
    add_milled_slot(self, vec3_along(plan.origin, inward, -plan.depth), inward, plan.width, length,
                    WSC_KIND_OPEN, is_round ? WSC_KIND_RADIUSED : WSC_KIND_FLAT);
    for (size_t i = 0; i < 2; i++) {
        if (plan.radii[i] > 0) {
            rec_set(self->body, self->finding->feature->components[WSC_ROLE_END],
                    i == 0 ? "FirstRadius" : "SecondRadius", plan.radii[i]);
        }
    }
    return true;
}

static void add_with_floor(rec_cut *self) {
    const rec_outline *outline = &self->cavity->outline;
    const size_t lines = count_lines(outline->run);
    if (outline->gap_count == 1 &&
        outline->turning < (lines <= 2 ? M_PI / 2 + slight_angle : slight_angle)) {
        rec_add_swept(self, WSC_KIND_STEP);
    } else if (outline->gap_count > 1 || !try_blind_slot(self)) {
        add_closed(self);
    }
}

bool rec_is_closed_slot(const rec_body *body, const rec_cavity *cavity) {
    rec_open_profile open_profile;
    const rec_outline *outline = &cavity->outline;
    const bool is_plain = outline->run.count == 3 &&
                          rec_open_profile_of(body->scratch, outline->run, false, &open_profile) &&
                          is_square_u(&open_profile);
    return outline->gap_count == 1 && outline->turning > slight_angle && !is_plain &&
           cavity->sketch.fillets.count == 0;
}

void rec_add_cavity(rec_body *body, const rec_cavity *cavity) {
    rec_cut self = {body, cavity, &cavity->sketch.frame,
                    .depth = cavity->height.high - cavity->height.low};
    const bool has_floor = cavity->sketch.floors.count > 0;
    if (cavity->sketch.ceiling) {
        if (!rec_try_disc_slot(&self)) {
            rec_add_swept(&self, WSC_KIND_SLOT);
        }
    } else if (cavity->outline.gap_count == 0 || !leads_out(&self) ||
               (!has_floor && cavity->outline.gap_count > 1)) {
        add_closed(&self);
    } else if (has_floor) {
        add_with_floor(&self);
    } else {
        rec_add_swept(&self, kind_of_through_cut(&self));
    }
}
