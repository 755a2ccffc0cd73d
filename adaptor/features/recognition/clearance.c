#include "adaptor/features/recognition/clearance.h"

#include "adaptor/features/recognition/patch.h"
#include "adaptor/geometry/tolerance.h"

enum {
    POINTS_A_LINE = 12,
    STEPS_A_PROBE = 16,
    MOST_HALVINGS = 40,
    MOST_PROBED_SEGMENTS = 24
};

static bool is_fillet(const rec_patch *patch) {
    return patch->is_blend && patch->is_hollow;
}

static bool is_no_obstacle(const rec_coedge *coedge, unsigned most_bosses) {
    return coedge->patch->bosses > most_bosses || rec_neighbour(coedge)->bosses > most_bosses ||
           is_fillet(coedge->patch) || is_fillet(rec_neighbour(coedge));
}

static bool is_above(const rec_patch *patch, wsc_vec3 point) {
    return wsc_height_above(&patch->geometry, point) > 0;
}

/* `from` and `to` lie on opposite sides of the patch's surface. Bisects for the crossing. */
static bool crosses_between(const rec_graph *graph, const rec_patch *patch, wsc_vec3 from,
                            wsc_vec3 to) {
    const bool starts_above = is_above(patch, from);
    for (int i = 0; i < MOST_HALVINGS && vec3_distance(from, to) > graph->margin / 8; i++) {
        const wsc_vec3 middle = vec3_between(from, to, 0.5);
        *(is_above(patch, middle) == starts_above ? &from : &to) = middle;
    }
    return wsc_distance_to_surface(patch->geometry.surface, from) < graph->margin &&
           rec_patch_contains(graph, patch, from);
}

static bool crosses(const rec_graph *graph, const rec_patch *patch, wsc_vec3 from, wsc_vec3 to) {
    const int steps = patch->kind == WSC_SURFACE_PLANE ? 1 : STEPS_A_PROBE;
    bool was_above = is_above(patch, from);
    for (int i = 1; i <= steps; i++) {
        const wsc_vec3 next = vec3_between(from, to, (double)i / steps);
        if (is_above(patch, next) != was_above) {
            was_above = !was_above;
            if (crosses_between(graph, patch, vec3_between(from, to, (i - 1.0) / steps), next)) {
                return true;
            }
        }
    }
    return false;
}

/* The fractions of the line that are within the box. */
static wsc_interval clipped(wsc_vec3 from, wsc_vec3 to, wsc_box box) {
    static const wsc_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    wsc_interval span = {0, 1};
    for (size_t i = 0; i < 3; i++) {
        const double rate = vec3_dot(vec3_subtract(to, from), axes[i]);
        const double low = vec3_dot(vec3_subtract(box.low, from), axes[i]);
        const double high = vec3_dot(vec3_subtract(box.high, from), axes[i]);
        if (fabs(rate) > WSC_RELATIVE_NOISE) {
            span = (wsc_interval){fmax(span.low, fmin(low / rate, high / rate)),
                                  fmin(span.high, fmax(low / rate, high / rate))};
        } else if (low > 0 || high < 0) {
            return wsc_no_interval();
        }
    }
    return span;
}

bool rec_is_clear_between(const rec_graph *graph, wsc_vec3 from, wsc_vec3 to,
                          unsigned most_bosses) {
    const wsc_vec3 direction = vec3_unit(vec3_subtract(to, from));
    wsc_box_search search = {&graph->patch_tree,
                             wsc_frame_about(from, direction, direction),
                             {{0, 0, 0}, {0, 0, vec3_distance(from, to)}},
                             0};
    for (const rec_patch *patch; (patch = wsc_search_next(&search));) {
        const wsc_interval span = clipped(from, to, wsc_box_widened(patch->box, graph->margin));
        if (span.low < span.high && patch->kind != WSC_SURFACE_SPLINE && !is_fillet(patch) &&
            patch->bosses <= most_bosses &&
            crosses(graph, patch, vec3_between(from, to, span.low),
                    vec3_between(from, to, span.high))) {
            return false;
        }
    }
    return true;
}

static bool is_within(const rec_graph *graph, const rec_volume *volume, wsc_vec3 local) {
    if (volume->is_turned) {
        return rec_contains(volume->figure, (wsc_vec3){local.z, hypot(local.x, local.y), 0},
                            graph->margin);
    }
    return local.z > volume->height.low && local.z < volume->height.high &&
           rec_contains(volume->figure, local, graph->margin);
}

static bool enters(const rec_graph *graph, const rec_volume *volume, wsc_box zone,
                   const rec_edge_curve *edge_curve) {
    if (edge_curve->type != REC_LINE) {
        for (size_t i = 0; i < edge_curve->count; i++) {
            if (is_within(graph, volume, wsc_local_point(&volume->frame, edge_curve->points[i]))) {
                return true;
            }
        }
        return false;
    }
    const wsc_vec3 from = wsc_local_point(&volume->frame, edge_curve->points[0]);
    const wsc_vec3 to = wsc_local_point(&volume->frame, edge_curve->points[2]);
    const wsc_interval span = clipped(from, to, zone);
    const int steps = vec3_distance(flattened(from), flattened(to)) < REC_SAME && !volume->is_turned
                          ? 2
                          : POINTS_A_LINE;
    for (int i = 0; span.low < span.high && i <= steps; i++) {
        if (is_within(graph, volume,
                      vec3_between(from, to, span.low + (span.high - span.low) * i / steps))) {
            return true;
        }
    }
    return false;
}

wsc_box_search rec_coedges_near(const rec_graph *graph, const rec_volume *volume) {
    const wsc_box box = rec_figure_box(volume->figure);
    const wsc_box zone =
        volume->is_turned
            ? (wsc_box){{-box.high.y, -box.high.y, box.low.x}, {box.high.y, box.high.y, box.high.x}}
            : (wsc_box){{box.low.x, box.low.y, volume->height.low},
                        {box.high.x, box.high.y, volume->height.high}};
    return (wsc_box_search){&graph->coedge_tree, volume->frame, zone, 0};
}

static wsc_vec3 placed_point(const rec_volume *volume, wsc_vec3 point, double height) {
    return wsc_transform_point(&volume->frame, volume->is_turned
                                                   ? (wsc_vec3){fmax(point.y, 0), 0, point.x}
                                                   : (wsc_vec3){point.x, point.y, height});
}

/* A large face can pass through with all its edges outside, so probe lines are cast just inside the
 * figure's boundary. */
static bool are_probes_clear(const rec_graph *graph, const rec_volume *volume) {
    const rec_figure figure = volume->figure;
    const double middle = (volume->height.low + volume->height.high) / 2;
    for (size_t i = 0; i < figure.count; i += 1 + figure.count / MOST_PROBED_SEGMENTS) {
        const rec_segment *segment = &figure.segments[i];
        const double inset =
            3 * graph->margin + (segment->points ? 2 * segment->edge_curve->slack : 0);
        wsc_vec3 points[3];
        bool are_within = true;
        for (int k = 0; k < 3; k++) {
            const rec_curve_point at = rec_segment_at(segment, 0.03 + 0.47 * k);
            points[k] = vec3_along(at.point, left_of(at.tangent), inset);
            are_within &= rec_contains(figure, points[k], graph->margin);
        }
        if (are_within && segment->type == REC_LINE &&
            !rec_is_clear_between(graph, placed_point(volume, points[0], middle),
                                  placed_point(volume, points[2], middle), volume->most_bosses)) {
            return false;
        }
        if (!volume->is_turned && rec_contains(figure, points[1], graph->margin) &&
            !rec_is_clear_between(graph, placed_point(volume, points[1], volume->height.low),
                                  placed_point(volume, points[1], volume->height.high),
                                  volume->most_bosses)) {
            return false;
        }
    }
    return true;
}

bool rec_is_clear(const rec_graph *graph, const rec_volume *volume) {
    wsc_box_search search = rec_coedges_near(graph, volume);
    for (const rec_coedge *coedge; (coedge = wsc_search_next(&search));) {
        const bool is_twin = !coedge->is_forward &&
                             coedge->across->edge_curve == coedge->edge_curve &&
                             coedge->across->is_forward;
        if (!is_twin && !is_no_obstacle(coedge, volume->most_bosses) &&
            enters(graph, volume, search.zone, coedge->edge_curve)) {
            return false;
        }
    }
    search = (wsc_box_search){&graph->patch_tree, search.frame, search.zone, 0};
    for (const rec_patch *patch; (patch = wsc_search_next(&search));) {
        for (size_t i = 0;
             !is_fillet(patch) && patch->bosses <= volume->most_bosses && i < patch->sample_count;
             i++) {
            if (is_within(graph, volume,
                          wsc_local_point(&volume->frame, patch->samples[i].point))) {
                return false;
            }
        }
    }
    return are_probes_clear(graph, volume);
}

bool rec_is_clear_above(const rec_graph *graph, const rec_patch *plane, unsigned most_bosses) {
    const double level = vec3_dot(plane->origin, plane->axis) + graph->margin;
    wsc_box_search search = {
        &graph->patch_tree,
        wsc_frame_about(plane->origin, plane->axis, plane->axis),
        {{-INFINITY, -INFINITY, graph->margin}, {INFINITY, INFINITY, INFINITY}},
        0};
    for (const rec_patch *patch; (patch = wsc_search_next(&search));) {
        if (patch->bosses <= most_bosses &&
            rec_patch_span(graph, patch, plane->axis, wsc_no_interval()).high > level) {
            return false;
        }
    }
    return true;
}
