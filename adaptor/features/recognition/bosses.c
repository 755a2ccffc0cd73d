/* Bosses, and the flat faces that the stock is cut down to. */
#include "adaptor/features/recognition/meridian.h"
#include "adaptor/features/recognition/sketch.h"

enum {
    MOST_LEVELS = 8
};

typedef struct {
    rec_finding *finding;
    const rec_patch *floor;
    rec_patches column; /* the patches on or in the boss */
} boss;

/* A groove can split the wall of a round boss. */
static void add_upper_walls(const rec_body *body, rec_sketch *sketch, rec_figure figure) {
    wsc_box_search search = rec_coedges_near(
        body->graph, &(rec_volume){sketch->frame, figure, .height = {0, INFINITY}});
    search.tree = &body->graph->patch_tree;
    for (rec_patch *other; figure.count == 1 && (other = wsc_search_next(&search));) {
        if (rec_is_free(other) && rec_are_on_one_surface(sketch->walls.items[0], other) &&
            rec_sharp_span(body->graph, other, &sketch->frame, wsc_no_interval()).high >
                body->graph->margin) {
            rec_include(body->scratch, &sketch->walls, other);
        }
    }
}

/* The planes where the highest walls end. None if there is an overhang. */
static rec_patches tops_of(const rec_body *body, const rec_sketch *sketch, double height) {
    rec_patches tops = {NULL, 0};
    for (size_t i = 0; i < sketch->walls.count; i++) {
        REC_EACH_COEDGE(coedge, sketch->walls.items[i]) {
            const rec_coedge *edge = rec_far_flank(coedge) ? rec_far_flank(coedge) : coedge;
            rec_patch *other = rec_neighbour(edge);
            if (rec_is_closing(coedge) &&
                vec3_dot(edge->across->normal, sketch->frame.z) < -REC_SMOOTH) {
                return (rec_patches){NULL, 0};
            }
            if (other->kind == WSC_SURFACE_PLANE &&
                vec3_distance(other->axis, sketch->frame.z) < REC_PARALLEL &&
                fabs(wsc_local_point(&sketch->frame, rec_middle(edge)).z - height) <
                    body->graph->margin) {
                rec_include(body->scratch, &tops, other);
            }
        }
    }
    return tops;
}

static bool is_within_column(const rec_patch *patch, const rec_volume *column, double margin) {
    bool rises = false;
    REC_EACH_COEDGE(coedge, patch) {
        for (size_t i = 0; i < coedge->edge_curve->count; i++) {
            const wsc_vec3 point = wsc_local_point(&column->frame, coedge->edge_curve->points[i]);
            if (point.z > column->height.low && !rec_contains(column->figure, point, -margin)) {
                return false;
            }
            rises |= point.z > column->height.low;
        }
    }
    return rises;
}

static rec_patches column_of(const rec_body *body, const rec_sketch *sketch, rec_figure figure) {
    const rec_volume column = {sketch->frame, figure, .height = {body->graph->margin, INFINITY}};
    double margin = 2 * body->graph->margin;
    for (size_t i = 0; i < sketch->fillets.count; i++) {
        margin = fmax(margin, 1.5 * sketch->fillets.items[i]->radius);
    }
    wsc_box_search search = rec_coedges_near(body->graph, &column);
    search.tree = &body->graph->patch_tree;
    search.zone = wsc_box_widened(search.zone, margin);
    search.zone.low.z = column.height.low;
    rec_patches within = {NULL, 0};
    for (rec_patch *patch; (patch = wsc_search_next(&search));) {
        if (is_within_column(patch, &column, margin)) {
            *WSC_APPEND(body->scratch, within.items, within.count) = patch;
        }
    }
    return within;
}

static boss try_boss(rec_body *body, const rec_patch *floor, rec_loop loop) {
    rec_sketch sketch = rec_sketch_in(rec_frame(body, floor->origin, floor->axis));
    rec_outline outline;
    if (!rec_sketch_loop(body, loop, &sketch) ||
        !rec_outline_of(body, &sketch, (wsc_interval){0, rec_wall_ends(body, &sketch, false).low},
                        REC_FOLLOW_FLOOR, &outline)) {
        return (boss){.finding = NULL};
    }
    const rec_figure figure = rec_reversed(body->scratch, outline.figure);
    double walled = 0;
    REC_EACH_SEGMENT(segment, figure) {
        walled += rec_length(segment) * (segment->wall && rec_is_free(segment->wall) ? 1 : -1);
    }
    add_upper_walls(body, &sketch, figure);
    const double height = rec_wall_ends(body, &sketch, false).high;
    const rec_patches tops = tops_of(body, &sketch, height);
    if (walled < 0 || tops.count == 0 || rec_figure_area(figure) <= 0) {
        return (boss){.finding = NULL};
    }
    rec_finding *finding = rec_begin(body, WSC_KIND_BOSS, REC_STAGE_BOSSES);
    wsc_component *own = &finding->feature->own;
    const rec_ring ring = rec_ring_of(figure);
    const wsc_transform to =
        wsc_frame_about(wsc_transform_point(&sketch.frame, ring.centre), floor->axis,
                        wsc_transform_direction(&sketch.frame, ring.x));
    rec_place(body, own, to.origin, to.z, to.x);
    rec_set(body, own, "Height", height);
    rec_describe_ring(body, &ring, figure, &sketch.frame, &to,
                      rec_add(body, finding, WSC_ROLE_PROFILE, WSC_KIND_NONE));
    rec_add(body, finding, WSC_ROLE_TOP, WSC_KIND_PLANAR);
    if (sketch.draft != 0) {
        rec_set(body, rec_add(body, finding, WSC_ROLE_TAPER, WSC_KIND_ANGLE), "Angle",
                sketch.draft);
    }
    if (sketch.fillet_radius > 0 && outline.gap_count == 0) {
        rec_set(body, own, "FilletRadius", sketch.fillet_radius);
        rec_claim_all(body, finding, sketch.fillets);
    }
    rec_claim_all(body, finding, sketch.walls);
    rec_claim_all(body, finding, tops);
    return (boss){finding, floor, column_of(body, &sketch, figure)};
}

/* Each pass settles one more level of bosses on bosses. */
static void count_levels(const boss *bosses, size_t count) {
    for (int round = 0; round < MOST_LEVELS; round++) {
        for (const boss *each = bosses; each < bosses + count; each++) {
            const unsigned level = each->floor->bosses + 1;
            for (rec_patch **at = each->column.items; at < each->column.items + each->column.count;
                 at++) {
                (*at)->bosses = (*at)->bosses < level ? level : (*at)->bosses;
            }
        }
    }
}

void rec_find_bosses(rec_body *body) {
    boss *bosses = NULL;
    size_t count = 0;
    REC_EACH_PATCH(patch, body->graph) {
        for (rec_loop loop = {0};
             patch->kind == WSC_SURFACE_PLANE && !patch->is_stock && rec_next_loop(patch, &loop);) {
            const boss found = !loop.is_outer && loop.rises ? try_boss(body, patch, loop)
                                                            : (boss){.finding = NULL};
            if (found.finding) {
                *WSC_APPEND(body->scratch, bosses, count) = found;
            }
        }
    }
    count_levels(bosses, count);
    for (size_t i = 0; i < count; i++) {
        const rec_patch *floor = bosses[i].floor;
        bosses[i].finding->rank = floor->bosses + 0.5;
        if (floor->owner &&
            floor->owner->stage > REC_STAGE_BOSSES) { /* a shoulder of a turned part */
            *floor->owner = (rec_finding){floor->owner->feature, REC_STAGE_BOSSES, floor->bosses};
        }
    }
}

static double stock_above(const rec_stock *stock, const rec_patch *plane) {
    const wsc_vec3 n = wsc_local_direction(&stock->frame, plane->axis);
    const double radius = stock->radius / cos(stock->side_count > 0 ? M_PI / stock->side_count : 0);
    const double aside = radius > 0 ? radius * hypot(n.x, n.y)
                                    : (fabs(n.x) * stock->size.x + fabs(n.y) * stock->size.y) / 2;
    return wsc_height_above(&plane->geometry, stock->frame.origin) + fmax(0, n.z * stock->size.z) +
           aside;
}

void rec_find_flats(rec_body *body) {
    REC_EACH_PATCH(patch, body->graph) {
        if (patch->kind != WSC_SURFACE_PLANE || !rec_is_free(patch) || patch->area <= 0 ||
            !rec_is_clear_above(body->graph, patch, patch->bosses)) {
            continue;
        }
        rec_finding *finding =
            rec_begin_cut(body, WSC_KIND_FLAT_FACE,
                          !rec_is_clear_above(body->graph, patch, REC_ALL_BOSSES), patch->bosses);
        const wsc_vec3 near = vec3_scale(vec3_add(patch->box.low, patch->box.high), 0.5);
        const wsc_transform frame = rec_frame(
            body, vec3_along(near, patch->axis, -wsc_height_above(&patch->geometry, near)),
            patch->axis);
        rec_place(body, &finding->feature->own, frame.origin, frame.z, frame.x);
        rec_set(body, &finding->feature->own, "Depth", stock_above(&body->stock, patch));
        rec_claim_coplanar(body, finding, patch);
    }
}
