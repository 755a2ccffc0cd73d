#include "adaptor/formats/step/write/shape/polygon.h"

#include "adaptor/formats/step/write/shape/curve_extent.h"
#include "adaptor/formats/step/write/shape/geometry.h"

/* As a key, in which -0 must be 0. */
static wsc_vec3 position_key(wsc_vec3 point) {
    return vec3_add(point, (wsc_vec3){0, 0, 0});
}

static wsc_vec3 corner(const wsc_polyline *polygon, size_t index) {
    return wsc_step_nth_point(polygon->points, index % polygon->point_count);
}

/* False if the corner is repeated. */
static bool side_direction(const wsc_polyline *polygon, size_t index, wsc_vec3 *direction) {
    *direction = vec3_subtract(corner(polygon, index + 1), corner(polygon, index));
    return vec3_normalise(direction);
}

/* Along the normal, and twice as long as the area. */
static wsc_vec3 area_vector(const wsc_polyline *polygon) {
    const wsc_vec3 first = corner(polygon, 0);
    wsc_vec3 sum = {0, 0, 0};
    for (size_t i = 2; i < polygon->point_count; i++) {
        sum = vec3_add(sum, vec3_cross(vec3_subtract(corner(polygon, i - 1), first),
                                       vec3_subtract(corner(polygon, i), first)));
    }
    return sum;
}

static size_t count_polygons(const wsc_face *face) {
    size_t count = 0;
    for (size_t i = 0; i < face->bound_count; i++) {
        count += face->bounds[i].loop->kind == WSC_LOOP_POLYGON;
    }
    return count;
}

bool wsc_step_is_facet(const wsc_face *face) {
    return face->bound_count > 0 && count_polygons(face) == face->bound_count &&
           (!face->surface || face->surface->kind == WSC_SURFACE_PLANE);
}

const wsc_bound *wsc_step_outer_polygon(const wsc_face *face) {
    const wsc_bound *outer = face->bounds;
    double largest = 0;
    for (size_t i = 0; i < face->bound_count; i++) {
        const wsc_vec3 area = area_vector(&face->bounds[i].loop->polygon);
        if (vec3_dot(area, area) > largest) {
            largest = vec3_dot(area, area);
            outer = &face->bounds[i];
        }
    }
    return outer;
}

const wsc_surface *wsc_step_facet_plane(wsc_step_writer *writer, const wsc_face *face,
                                        bool reversed) {
    wsc_placement position = {0};
    bool agrees = face->same_sense;
    if (face->surface) {
        position = face->surface->elementary.position;
    } else {
        const wsc_bound *outer = wsc_step_outer_polygon(face);
        const wsc_polyline *polygon = &outer->loop->polygon;
        position.location = corner(polygon, 0);
        position.axis = area_vector(polygon);
        size_t side = 0;
        while (side < polygon->point_count &&
               !side_direction(polygon, side, &position.ref_direction)) {
            side++;
        }
        if (!wsc_placement_normalise(&position)) {
            return NULL;
        }
        agrees = outer->orientation;
    }
    if (agrees == reversed) {
        position.axis = vec3_scale(position.axis, -1);
    }
    wsc_surface *plane = WSC_NEW(writer->scratch, wsc_surface);
    *plane = (wsc_surface){.kind = WSC_SURFACE_PLANE, .elementary.position = position};
    return plane;
}

wsc_step_ref wsc_step_put_poly_loop(wsc_step_writer *writer, const wsc_loop *loop, bool reversed) {
    const wsc_polyline *polygon = &loop->polygon;
    wsc_step_refs points = {0};
    for (size_t i = 0; i < polygon->point_count; i++) {
        const size_t index = reversed ? polygon->point_count - 1 - i : i;
        wsc_vec3 direction;
        if (side_direction(polygon, index, &direction)) {
            const wsc_vec3 key = position_key(corner(polygon, index));
            wsc_step_ref *point = WSC_RECORD(&writer->corner_points, key, wsc_step_ref);
            *point = *point ? *point : wsc_step_put_point(writer, NULL, key);
            wsc_step_add(writer, &points, *point);
        }
    }
    return points.count < 3
               ? 0
               : wsc_step_instance(writer->out, &loop->entity, "POLY_LOOP(%n,%E)", points);
}

static wsc_vertex **vertex_at(wsc_step_writer *writer, wsc_vec3 point) {
    const wsc_vec3 key = position_key(point);
    return WSC_RECORD(&writer->corners, key, wsc_vertex *);
}

static wsc_edge **edge_between(wsc_step_writer *writer, const wsc_vertex *start,
                               const wsc_vertex *end) {
    const uint64_t key[] = {(uintptr_t)(start < end ? start : end),
                            (uintptr_t)(start < end ? end : start)};
    return WSC_RECORD(&writer->sides, key, wsc_edge *);
}

static void index_loop(wsc_step_writer *writer, const wsc_loop *loop) {
    for (size_t i = 0; loop->kind == WSC_LOOP_EDGES && i < loop->edges.count; i++) {
        wsc_edge *edge = loop->edges.items[i].edge;
        *vertex_at(writer, edge->start->point) = edge->start;
        *vertex_at(writer, edge->end->point) = edge->end;
        const wsc_curve *curve = edge->curve;
        if ((curve->kind == WSC_CURVE_TRIMMED ? curve->trimmed.basis : curve)->kind ==
            WSC_CURVE_LINE) {
            *edge_between(writer, edge->start, edge->end) = edge;
        }
    }
}

void wsc_step_index_edges(wsc_step_writer *writer, const wsc_shell *shell) {
    size_t polygon_count = 0;
    for (size_t i = 0; i < shell->face_count; i++) {
        polygon_count += count_polygons(shell->faces[i].face);
    }
    for (size_t i = 0; polygon_count > 0 && i < shell->face_count; i++) {
        const wsc_face *face = shell->faces[i].face;
        for (size_t bound = 0; bound < face->bound_count; bound++) {
            index_loop(writer, face->bounds[bound].loop);
        }
    }
}

static wsc_vertex *corner_vertex(wsc_step_writer *writer, wsc_vec3 point) {
    wsc_vertex **vertex = vertex_at(writer, point);
    if (!*vertex) {
        *vertex = WSC_NEW(writer->scratch, wsc_vertex);
        (*vertex)->point = point;
    }
    return *vertex;
}

wsc_edge_list wsc_step_polygon_sides(wsc_step_writer *writer, const wsc_polyline *polygon) {
    wsc_edge_list sides = {0};
    for (size_t i = 0; i < polygon->point_count; i++) {
        wsc_vec3 direction;
        if (!side_direction(polygon, i, &direction)) {
            continue;
        }
        wsc_vertex *start = corner_vertex(writer, corner(polygon, i));
        wsc_vertex *end = corner_vertex(writer, corner(polygon, i + 1));
        wsc_edge **edge = edge_between(writer, start, end);
        if (!*edge) {
            wsc_curve *line = WSC_NEW(writer->scratch, wsc_curve);
            *line = (wsc_curve){.kind = WSC_CURVE_LINE, .line = {start->point, {direction, 1}}};
            *edge = WSC_NEW(writer->scratch, wsc_edge);
            **edge = (wsc_edge){.start = start, .end = end, .curve = line, .same_sense = true};
        }
        *WSC_APPEND(writer->scratch, sides.items, sides.count) =
            (wsc_oriented_edge){.edge = *edge, .orientation = (*edge)->start == start};
    }
    return sides;
}
