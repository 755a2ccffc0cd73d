/* Pockets, slots and steps. Candidate sketches are tried in the order of how many faces they
 * explain. */
#include <stdlib.h>

#include "adaptor/features/recognition/cavity.h"
#include "adaptor/features/recognition/meridian.h"
#include "adaptor/geometry/tolerance.h"

bool rec_is_clear_as(const rec_body *body, const rec_cavity *cavity, rec_figure figure) {
    const double margin = body->graph->margin;
    const wsc_interval height = {
        cavity->height.low + (cavity->sketch.floors.count > 0 ? margin : -2 * margin),
        cavity->height.high + (cavity->sketch.ceiling ? -margin : 2 * margin)};
    return rec_is_clear(body->graph,
                        &(rec_volume){cavity->sketch.frame, figure, height,
                                      .most_bosses = cavity->holds_bosses
                                                         ? rec_bosses_under(&cavity->sketch)
                                                         : REC_ALL_BOSSES});
}

static bool is_foot_of_boss(rec_loop loop) {
    bool any = false;
    for (size_t i = 0; i < loop.count; i++) {
        any |= rec_neighbour(loop.coedges[i])->bosses > loop.coedges[i]->patch->bosses;
    }
    return any;
}

/* A boss that is taller than the cavity has no edge inside it, so the clearance test misses it. */
static bool has_boss_on_floor(const rec_sketch *sketch) {
    bool any = false;
    for (size_t i = 0; i < sketch->floors.count; i++) {
        for (rec_loop loop = {0}; rec_next_loop(sketch->floors.items[i], &loop);) {
            any |= !loop.is_outer && loop.rises && is_foot_of_boss(loop);
        }
    }
    return any;
}

/* What stands on the floor and is no boss is left standing. */
static bool add_islands(const rec_body *body, rec_cavity *cavity, const rec_patch *floor) {
    for (rec_loop loop = {0}; rec_next_loop(floor, &loop);) {
        if (loop.is_outer || !loop.rises || is_foot_of_boss(loop)) {
            continue;
        }
        rec_sketch island = rec_sketch_in(cavity->sketch.frame);
        rec_outline outline;
        if (!rec_sketch_loop(body, loop, &island) || island.draft != 0 ||
            !rec_outline_of(body, &island, cavity->height, REC_FOLLOW_FLOOR, &outline)) {
            return false;
        }
        REC_EACH_SEGMENT(segment, outline.figure) {
            rec_add_segment(body->scratch, &cavity->figure, *segment);
            rec_include(body->scratch, &cavity->islands, segment->wall);
        }
    }
    return true;
}

static bool is_part_of(const rec_cavity *cavity, const rec_patch *patch) {
    const rec_sketch *sketch = &cavity->sketch;
    return patch == sketch->ceiling || rec_includes(sketch->floors, patch) ||
           rec_includes(sketch->walls, patch) || rec_includes(sketch->fillets, patch) ||
           rec_includes(cavity->islands, patch);
}

/* Whether a face overhangs the cavity from a wall. Even a tangent one blocks the opening. */
static bool is_closed_in(const rec_body *body, const rec_cavity *cavity) {
    const rec_sketch *sketch = &cavity->sketch;
    const double margin = body->graph->margin;
    for (size_t i = 0; i < sketch->walls.count; i++) {
        REC_EACH_COEDGE(coedge, sketch->walls.items[i]) {
            const rec_patch *other = rec_neighbour(coedge);
            const wsc_vec3 at = wsc_local_point(&sketch->frame, rec_middle(coedge));
            const bool leans_in = coedge->convexity == REC_CONCAVE ||
                                  (coedge->convexity == REC_TANGENT && other->is_hollow);
            const rec_coedge *beyond = other->is_blend ? rec_far_flank(coedge) : NULL;
            if (leans_in && other->bosses <= coedge->patch->bosses &&
                at.z > cavity->height.low - margin && at.z < cavity->height.high + margin &&
                !is_part_of(cavity, other) &&
                !(beyond && is_part_of(cavity, rec_neighbour(beyond))) &&
                !(other->is_blend && !beyond) &&
                rec_contains(cavity->outline.figure, at, -margin)) {
                return true;
            }
        }
    }
    return false;
}

static bool is_valid_cavity(const rec_body *body, rec_cavity *cavity, rec_bridging bridging) {
    const rec_sketch *sketch = &cavity->sketch;
    const double margin = body->graph->margin;
    if (cavity->height.high - cavity->height.low < margin ||
        !rec_outline_of(body, sketch, cavity->height, bridging, &cavity->outline) ||
        rec_figure_area(cavity->outline.figure) < margin * margin ||
        (sketch->draft != 0 && cavity->outline.gap_count > 0)) {
        return false;
    }
    REC_EACH_SEGMENT(segment, sketch->boundary) {
        if (!rec_contains(cavity->outline.figure, rec_segment_at(segment, 0.5).point,
                          -2 * margin)) {
            return false;
        }
    }
    cavity->figure = (rec_figure){NULL, 0};
    cavity->islands = (rec_patches){NULL, 0};
    REC_EACH_SEGMENT(segment, cavity->outline.figure) {
        rec_add_segment(body->scratch, &cavity->figure, *segment);
    }
    for (size_t i = 0; i < sketch->floors.count; i++) {
        if (!add_islands(body, cavity, sketch->floors.items[i])) {
            return false;
        }
    }
    if (is_closed_in(body, cavity) || (sketch->ceiling && !rec_is_closed_slot(body, cavity))) {
        return false;
    }
    cavity->holds_bosses = has_boss_on_floor(sketch);
    if (rec_is_clear_as(body, cavity, cavity->figure)) {
        return true;
    }
    cavity->holds_bosses = true;
    return rec_is_clear_as(body, cavity, cavity->figure);
}

/* A wall may be shared with a taller feature, so the least height is tried as well. */
static void try_sketch(rec_body *body, const rec_sketch *sketch) {
    const bool has_floor = sketch->floors.count > 0;
    const double ceiling_level =
        sketch->ceiling ? wsc_height_above(&sketch->ceiling->geometry, sketch->frame.origin) : 0;
    const wsc_interval tops = sketch->ceiling ? (wsc_interval){ceiling_level, ceiling_level}
                                              : rec_wall_ends(body, sketch, false);
    const wsc_interval feet = has_floor ? (wsc_interval){0, 0} : rec_wall_ends(body, sketch, true);
    const wsc_interval heights[] = {{feet.low, tops.high}, {feet.high, tops.low}};
    const size_t count = tops.high - tops.low + feet.high - feet.low > body->graph->margin ? 2 : 1;
    for (size_t i = 0; i < count; i++) {
        for (rec_bridging bridging = REC_EXTEND_WALLS; bridging <= REC_FOLLOW_FLOOR; bridging++) {
            rec_cavity cavity = {*sketch, .height = heights[i]};
            if (is_valid_cavity(body, &cavity, bridging)) {
                rec_add_cavity(body, &cavity);
                return;
            }
        }
    }
}

typedef struct {
    const rec_sketch *sketch;
    double score;
} candidate;

static size_t count_free(rec_patches patches, bool counts_blends) {
    size_t count = 0;
    for (size_t i = 0; i < patches.count; i++) {
        count += rec_is_free(patches.items[i]) && (counts_blends || !patches.items[i]->is_blend);
    }
    return count;
}

/* The number of faces explained counts first. Ties go to no floor, which is simpler; then to a
 * floor square to the stock; to no ceiling; and to the larger floor, which is the shallower cut. */
static double score_of(const rec_body *body, const rec_sketch *sketch) {
    double area = 0;
    for (size_t i = 0; i < sketch->floors.count; i++) {
        area += sketch->floors.items[i]->area;
    }
    const double faces = (double)(count_free(sketch->walls, false) + sketch->floors.count +
                                  (sketch->ceiling != NULL)) +
                         WSC_RELATIVE_ROUNDING * (double)sketch->walls.count;
    const double size = body->graph->size;
    const bool is_square =
        rec_is_along_stock(body, sketch->frame.z) ||
        (body->stock.radius > 0 && are_square(sketch->frame.z, body->stock.frame.z));
    return faces + (sketch->floors.count == 0 ? 0.9
                                              : 0.5 * is_square + 0.2 * !sketch->ceiling +
                                                    0.1 * area / (area + size * size));
}

static int compare_candidates(const void *a, const void *b) {
    const candidate *first = a;
    const candidate *second = b;
    return first->score != second->score
               ? (first->score < second->score ? 1 : -1)
               : (first->sketch > second->sketch) - (first->sketch < second->sketch);
}

/* The plane that faces the floor, and that all the walls meet. */
static rec_patch *ceiling_over(const rec_sketch *sketch) {
    rec_patch *ceiling = NULL;
    for (size_t i = 0; i < sketch->walls.count; i++) {
        rec_patch *found = NULL;
        REC_EACH_COEDGE(coedge, sketch->walls.items[i]) {
            rec_patch *other = rec_neighbour(coedge);
            const bool faces_floor =
                other->kind == WSC_SURFACE_PLANE &&
                vec3_length(vec3_add(other->axis, sketch->frame.z)) < REC_PARALLEL;
            found =
                coedge->convexity == REC_CONCAVE && faces_floor && (!ceiling || other == ceiling)
                    ? other
                    : found;
        }
        if (!found) {
            return NULL;
        }
        ceiling = found;
    }
    return ceiling;
}

static void sketch_floors(const rec_body *body, rec_sketches *sketches) {
    REC_EACH_PATCH(patch, body->graph) {
        for (rec_loop loop = {0}; patch->kind == WSC_SURFACE_PLANE && rec_is_free(patch) &&
                                  rec_next_loop(patch, &loop);) {
            rec_sketch sketch = rec_sketch_in(rec_frame(body, patch->origin, patch->axis));
            if (loop.is_outer && loop.rises && rec_sketch_loop(body, loop, &sketch)) {
                rec_add_floor(body, &sketch, patch);
                sketch.ceiling = ceiling_over(&sketch);
                *WSC_APPEND(body->scratch, sketches->items, sketches->count) = sketch;
            }
        }
    }
}

void rec_find_cavities(rec_body *body) {
    rec_sketches sketches = {NULL, 0};
    rec_sketch_cells(body, &sketches);
    sketch_floors(body, &sketches);
    rec_sketch_runs(body, &sketches);
    const size_t count = sketches.count;
    candidate *candidates = WSC_NEW_ARRAY(body->scratch, candidate, count);
    for (size_t i = 0; i < count; i++) {
        candidates[i] = (candidate){&sketches.items[i], score_of(body, &sketches.items[i])};
    }
    qsort(candidates, count, sizeof *candidates, compare_candidates);
    for (size_t i = 0; i < count; i++) {
        const rec_sketch *sketch = candidates[i].sketch;
        if (sketch->floors.count > 0 ? count_free(sketch->floors, true) == sketch->floors.count
                                     : 2 * count_free(sketch->walls, true) >= sketch->walls.count) {
            try_sketch(body, sketch);
        }
    }
}
