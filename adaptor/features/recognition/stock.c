/* The block, the round bar or the polygonal bar that the body is made from. */
#include <stdlib.h>

#include "adaptor/features/recognition/body.h"
#include "adaptor/geometry/tolerance.h"

enum {
    MOST_PATCHES = 200,
    MOST_DIRECTIONS = 8,
    MOST_AXES = 4,
    MOST_FLATS = 8
};

typedef struct {
    wsc_vec3 origin, direction;
    double weight;
    wsc_interval span;
} stock_axis;

typedef struct {
    stock_axis items[MOST_PATCHES];
    size_t count;
} stock_axes;

/* Edges go first, so that few curved faces need a look at their interior. */
static wsc_interval span_along(const rec_graph *graph, wsc_vec3 direction) {
    wsc_interval span = wsc_no_interval();
    REC_EACH_PATCH(patch, graph) {
        span = rec_boundary_span(patch, direction, span);
    }
    REC_EACH_PATCH(patch, graph) {
        span = rec_interior_span(graph, patch, direction, span);
    }
    return span;
}

static double weight_of(const rec_patch *patch) {
    double length = 0;
    REC_EACH_COEDGE(coedge, patch) {
        length += coedge->edge_curve->length;
    }
    return patch->kind == WSC_SURFACE_PLANE ? patch->area
           : patch->kind == WSC_SURFACE_SPLINE || patch->is_hollow
               ? 0
               : (length + patch->radius) * fmin(patch->radius, length + 1) / 16;
}

static int compare_stock_axes(const void *a, const void *b) {
    const double lead = ((const stock_axis *)b)->weight - ((const stock_axis *)a)->weight;
    return (lead > 0) - (lead < 0);
}

/* Candidate directions for the stock, or axes of round faces, ranked by the size of their faces. */
static void find_stock_axes(const rec_body *body, bool are_axes, stock_axes *found) {
    const rec_graph *graph = body->graph;
    stock_axis *all = WSC_NEW_ARRAY(body->scratch, stock_axis, graph->patch_count);
    REC_EACH_PATCH(patch, graph) {
        const bool counts = !are_axes || patch->kind != WSC_SURFACE_PLANE;
        all[patch->index] = (stock_axis){patch->origin, upward(patch->axis),
                                         .weight = counts ? weight_of(patch) : 0};
    }
    qsort(all, graph->patch_count, sizeof *all, compare_stock_axes);
    found->count = 0;
    for (const stock_axis *next = all;
         next < all + graph->patch_count && next < all + MOST_PATCHES && next->weight > 0; next++) {
        stock_axis *like = found->items;
        while (like < found->items + found->count &&
               !(are_parallel(like->direction, next->direction) &&
                 (!are_axes || wsc_offset_from(like->origin, like->direction, next->origin).across <
                                   2 * REC_SAME))) {
            like++;
        }
        if (like == found->items + found->count) {
            found->items[found->count++] = *next;
        } else {
            like->weight += next->weight;
        }
    }
    qsort(found->items, found->count, sizeof *found->items, compare_stock_axes);
    const size_t most = are_axes ? MOST_AXES : MOST_DIRECTIONS;
    found->count = found->count < most ? found->count : most;
    for (size_t i = 0; i < found->count; i++) {
        found->items[i].span = span_along(graph, found->items[i].direction);
    }
}

static double volume_of(const rec_stock *stock) {
    const double flats = stock->side_count;
    const double square = stock->radius * stock->radius;
    return stock->size.z * (flats > 0    ? square * flats * tan(M_PI / flats)
                            : square > 0 ? square * M_PI
                                         : stock->size.x * stock->size.y);
}

/* How far the stock reaches from its middle, if it has a flat side with this normal; else infinite.
 */
static double flat_distance(const rec_stock *stock, wsc_vec3 normal) {
    const wsc_vec3 n = wsc_local_direction(&stock->frame, normal);
    const double turn = stock->side_count * (atan2(n.y, n.x) + M_PI / 2);
    if (are_parallel(n, (wsc_vec3){0, 0, 1})) {
        return stock->size.z / 2;
    }
    if (stock->radius > 0) {
        return stock->side_count > 0 && fabs(n.z) < REC_PARALLEL &&
                       fabs(remainder(turn, 2 * M_PI)) < 10 * REC_PARALLEL
                   ? stock->radius
                   : INFINITY;
    }
    return are_parallel(n, (wsc_vec3){1, 0, 0})   ? stock->size.x / 2
           : are_parallel(n, (wsc_vec3){0, 1, 0}) ? stock->size.y / 2
                                                  : INFINITY;
}

static bool is_on(const rec_graph *graph, const rec_stock *stock, const rec_patch *patch) {
    const wsc_transform *frame = &stock->frame;
    if (patch->kind == WSC_SURFACE_PLANE) {
        const wsc_vec3 middle = vec3_along(frame->origin, frame->z, stock->size.z / 2);
        return fabs(-wsc_height_above(&patch->geometry, middle) -
                    flat_distance(stock, patch->axis)) < graph->margin;
    }
    return patch->kind == WSC_SURFACE_CYLINDER && !patch->is_hollow && stock->side_count == 0 &&
           are_same(patch->radius, stock->radius) && rec_is_coaxial(patch, frame->origin, frame->z);
}

static double width_of(const stock_axis *along_it) {
    return along_it->span.high - along_it->span.low;
}

/* An edge may stray past the plane that truly ends the body. */
static void settle_on_planes(const rec_graph *graph, stock_axis *way) {
    const wsc_interval found = way->span;
    REC_EACH_PATCH(patch, graph) {
        if (patch->kind == WSC_SURFACE_PLANE && are_parallel(patch->axis, way->direction) &&
            patch->coedge_count > 0) {
            const wsc_vec3 near = rec_middle(patch->coedges[0]);
            const double level =
                vec3_dot(vec3_along(near, patch->axis, -wsc_height_above(&patch->geometry, near)),
                         way->direction);
            const bool is_top = vec3_dot(patch->axis, way->direction) > 0;
            way->span.high = is_top && found.high - level < graph->margin ? level : way->span.high;
            way->span.low = !is_top && level - found.low < graph->margin ? level : way->span.low;
        }
    }
}

/* The longest side is along x, and the shortest z. */
static rec_stock block_along(const rec_graph *graph, stock_axis first, stock_axis second) {
    const wsc_vec3 square = wsc_frame_about(first.origin, first.direction, second.direction).x;
    stock_axis ways[] = {first,
                         {.direction = upward(square)},
                         {.direction = upward(vec3_cross(first.direction, square))}};
    ways[1].span = span_along(graph, ways[1].direction);
    ways[2].span = span_along(graph, ways[2].direction);
    wsc_vec3 middle = {0, 0, 0};
    for (size_t i = 0; i < 3; i++) {
        settle_on_planes(graph, &ways[i]);
        middle = vec3_along(middle, ways[i].direction, (ways[i].span.low + ways[i].span.high) / 2);
        ways[i].weight = width_of(&ways[i]) - WSC_LENGTH_NEGLIGIBLE * ways[i].direction.z +
                         WSC_LENGTH_RESOLUTION * ways[i].direction.x;
    }
    qsort(ways, 3, sizeof *ways, compare_stock_axes);
    const wsc_vec3 size = {width_of(&ways[0]), width_of(&ways[1]), width_of(&ways[2])};
    return (rec_stock){wsc_frame_about(vec3_along(middle, ways[2].direction, -size.z / 2),
                                       ways[2].direction, ways[0].direction),
                       .size = size};
}

/* The block that the most of the body's faces lie on, for its size. */
static rec_stock best_block(const rec_body *body, const stock_axes *directions) {
    const rec_graph *graph = body->graph;
    const stock_axis first =
        directions->count > 0
            ? directions->items[0]
            : (stock_axis){.direction = {0, 0, 1}, .span = span_along(graph, (wsc_vec3){0, 0, 1})};
    rec_stock best = block_along(graph, first, first);
    double best_score = -1;
    for (size_t i = 0; i < directions->count; i++) {
        for (size_t k = i + 1; k < directions->count; k++) {
            if (!are_square(directions->items[i].direction, directions->items[k].direction)) {
                continue;
            }
            const rec_stock block = block_along(graph, directions->items[i], directions->items[k]);
            double area = WSC_RELATIVE_SMALL * graph->size * graph->size;
            REC_EACH_PATCH(patch, graph) {
                area += is_on(graph, &block, patch) ? patch->area : 0;
            }
            if (area / volume_of(&block) > best_score * (1 + WSC_RELATIVE_ROUNDING)) {
                best_score = area / volume_of(&block);
                best = block;
            }
        }
    }
    return best;
}

static double reach_from_axis(const rec_graph *graph, const rec_patch *patch,
                              const wsc_transform *frame) {
    double reach = 0;
    REC_EACH_COEDGE(coedge, patch) {
        for (size_t i = 0; i < coedge->edge_curve->count; i++) {
            reach =
                fmax(reach,
                     vec3_length(flattened(wsc_local_point(frame, coedge->edge_curve->points[i]))));
        }
    }
    for (size_t i = 0; i < patch->sample_count; i++) {
        const wsc_vec3 out =
            wsc_offset_from(frame->origin, frame->z, patch->samples[i].point).outward;
        const bool is_exact =
            patch->kind != WSC_SURFACE_SPLINE && (i == 0 || i + 1 == patch->sample_count);
        reach = fmax(reach, (is_exact ? rec_patch_span(graph, patch, out, wsc_no_interval()).high
                                      : vec3_dot(patch->samples[i].point, out)) -
                                vec3_dot(frame->origin, out));
    }
    return reach;
}

static rec_stock bar_along(const rec_graph *graph, stock_axis axis) {
    settle_on_planes(graph, &axis);
    const wsc_vec3 on_axis = vec3_along(axis.origin, axis.direction,
                                        axis.span.low - vec3_dot(axis.origin, axis.direction));
    return (rec_stock){wsc_frame_about(on_axis, axis.direction, axis.direction),
                       .size.z = width_of(&axis)};
}

/* The radius stays 0 unless the face furthest from the axis is a surface of revolution about it. */
static rec_stock round_bar(const rec_graph *graph, stock_axis axis) {
    rec_stock bar = bar_along(graph, axis);
    double furthest = 0;
    REC_EACH_PATCH(patch, graph) {
        const double reach = reach_from_axis(graph, patch, &bar.frame);
        furthest = fmax(furthest, reach);
        if (patch->kind != WSC_SURFACE_PLANE &&
            rec_is_coaxial(patch, axis.origin, axis.direction)) {
            const double exact =
                patch->kind == WSC_SURFACE_CYLINDER ? patch->radius + graph->margin : reach;
            bar.radius = fmax(bar.radius, exact);
            bar.size.x = bar.radius > exact                    ? bar.size.x
                         : patch->kind == WSC_SURFACE_CYLINDER ? patch->radius
                                                               : reach;
        }
    }
    bar.radius = furthest < bar.size.x + graph->margin ? bar.size.x : 0;
    return bar;
}

/* The radius stays 0 unless the body has a face on every side of the bar. */
static rec_stock polygonal_bar(const rec_graph *graph, stock_axis axis, wsc_vec3 flat,
                               int side_count) {
    rec_stock bar = bar_along(graph, axis);
    bar.frame = wsc_frame_about(bar.frame.origin, bar.frame.z, vec3_cross(bar.frame.z, flat));
    bar.side_count = side_count;
    double reaches[MOST_FLATS];
    wsc_vec3 shift = {0, 0, 0};
    for (int i = 0; i < side_count; i++) {
        const double angle = 2 * M_PI * i / side_count;
        const wsc_vec3 normal = vec3_along(vec3_scale(flat, cos(angle)), bar.frame.x, sin(angle));
        reaches[i] = span_along(graph, normal).high - vec3_dot(bar.frame.origin, normal);
        shift = vec3_along(shift, normal, 2 * reaches[i] / side_count);
        bar.radius += reaches[i] / side_count;
    }
    bar.frame.origin = vec3_add(bar.frame.origin, shift);
    unsigned found = 0;
    REC_EACH_PATCH(patch, graph) {
        if (is_on(graph, &bar, patch) && are_square(patch->axis, bar.frame.z)) {
            const double angle =
                atan2(vec3_dot(patch->axis, bar.frame.x), vec3_dot(patch->axis, flat));
            const int i = (int)lround(within_turn(angle) * side_count / (2 * M_PI)) % side_count;
            found |= fabs(reaches[i] - vec3_dot(shift, patch->axis) - bar.radius) < graph->margin
                         ? 1U << (unsigned)i
                         : 0;
        }
    }
    bar.radius = found + 1 == 1U << (unsigned)side_count ? bar.radius : 0;
    return bar;
}

static void prefer_smaller(rec_stock *best, rec_stock bar) {
    if (bar.radius > 0 && volume_of(&bar) < volume_of(best)) {
        *best = bar;
    }
}

static void try_polygonal_bars(rec_body *body, const stock_axes *directions, stock_axis axis) {
    const stock_axis *flat = NULL;
    for (const stock_axis *next = directions->items; next < directions->items + directions->count;
         next++) {
        if (!are_square(next->direction, axis.direction)) {
            continue;
        }
        const double angle =
            flat ? acos(fmin(1, fabs(vec3_dot(flat->direction, next->direction)))) : 0;
        flat = flat ? flat : next;
        for (int count = 6; angle > 0 && count <= 8; count += 2) {
            if (fabs(angle - 2 * M_PI / count) < 10 * REC_PARALLEL) {
                prefer_smaller(&body->stock,
                               polygonal_bar(body->graph, axis, flat->direction, count));
            }
        }
    }
}

void rec_find_stock(rec_body *body) {
    stock_axes *directions = WSC_NEW(body->scratch, stock_axes);
    stock_axes *axes = WSC_NEW(body->scratch, stock_axes);
    find_stock_axes(body, false, directions);
    find_stock_axes(body, true, axes);
    body->stock = best_block(body, directions);
    for (size_t i = 0; i < axes->count; i++) {
        prefer_smaller(&body->stock, round_bar(body->graph, axes->items[i]));
    }
    for (size_t i = 0; i < directions->count; i++) {
        try_polygonal_bars(body, directions, directions->items[i]);
    }
    REC_EACH_PATCH(patch, body->graph) {
        patch->is_stock = is_on(body->graph, &body->stock, patch);
    }
}

bool rec_stock_contains(const rec_stock *stock, wsc_vec3 point, double margin) {
    const wsc_vec3 at = wsc_local_point(&stock->frame, point);
    return at.z > -margin && at.z < stock->size.z + margin &&
           (stock->radius > 0 ? hypot(at.x, at.y) < stock->radius + margin
                              : fabs(at.x) < stock->size.x / 2 + margin &&
                                    fabs(at.y) < stock->size.y / 2 + margin);
}

wsc_feature *rec_base_shape(const rec_body *body) {
    const rec_stock *stock = &body->stock;
    wsc_feature *base = WSC_NEW_ENTITY(body->model, wsc_feature);
    wsc_component *own = &base->own;
    base->recognized = true;
    *own = (wsc_component){WSC_HOLDER_BaseShape, .kind = stock->side_count > 0 ? WSC_KIND_NGON
                                                         : stock->radius > 0   ? WSC_KIND_CYLINDER
                                                                               : WSC_KIND_BLOCK};
    rec_place(body, own, stock->frame.origin, stock->frame.z, stock->frame.x);
    rec_set(body, own, "Length", stock->size.z);
    if (stock->side_count > 0) {
        rec_set(body, own, "NumberOfSides", stock->side_count);
        rec_set(body, own, "DiameterAcrossFlats", 2 * stock->radius);
    } else if (stock->radius > 0) {
        rec_set(body, own, "Diameter", 2 * stock->radius);
    } else {
        rec_set(body, own, "Width", stock->size.x);
        rec_set(body, own, "Height", stock->size.y);
    }
    return base;
}
