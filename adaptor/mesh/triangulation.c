#include "adaptor/mesh/triangulation.h"

#include <math.h>
#include <string.h>

#include "adaptor/geometry/tolerance.h"

enum {
    BUDGET_A_POINT = 4000
};

static void *moved(wsc_arena *arena, const void *items, size_t count, size_t capacity,
                   size_t size) {
    void *copy = wsc_arena_alloc(arena, capacity, size);
    return count > 0 ? memcpy(copy, items, count * size) : copy;
}

/* A point adds two triangles. */
static void reserve(wsc_triangulation *mesh, size_t points) {
    mesh->capacity = points + WSC_FRAME_VERTICES;
    mesh->vertices = moved(mesh->arena, mesh->vertices, mesh->vertex_count, mesh->capacity,
                           sizeof *mesh->vertices);
    mesh->sides = moved(mesh->arena, mesh->sides, 3 * mesh->triangle_count, 6 * mesh->capacity,
                        sizeof *mesh->sides);
    mesh->triangles = moved(mesh->arena, mesh->triangles, mesh->triangle_count, 2 * mesh->capacity,
                            sizeof *mesh->triangles);
}

wsc_triangulation wsc_start_triangulation(wsc_arena *arena, double aspect, size_t point_count) {
    wsc_triangulation mesh = {arena, aspect, .budget = BUDGET_A_POINT};
    reserve(&mesh, point_count);
    const int32_t low = -WSC_GRID_SIZE;
    const int32_t high = 2 * WSC_GRID_SIZE;
    const wsc_grid_vertex corners[] = {
        {{low, low}, 0}, {{high, low}, 1}, {{high, high}, 2}, {{low, high}, 5}};
    const wsc_side sides[] = {{0, .opposite = WSC_NO_INDEX},
                              {1, .opposite = WSC_NO_INDEX},
                              {2, .opposite = 3},
                              {0, .opposite = 2},
                              {2, .opposite = WSC_NO_INDEX},
                              {3, .opposite = WSC_NO_INDEX}};
    memcpy(mesh.vertices, corners, sizeof corners);
    memcpy(mesh.sides, sides, sizeof sides);
    mesh.vertex_count = WSC_FRAME_VERTICES;
    mesh.triangle_count = 2;
    return mesh;
}

void wsc_add_pending(wsc_triangulation *mesh, uint32_t side) {
    if (mesh->pending_count == mesh->pending_capacity) {
        mesh->pending_capacity = 2 * mesh->pending_capacity + 32;
        mesh->pending = moved(mesh->arena, mesh->pending, mesh->pending_count,
                              mesh->pending_capacity, sizeof *mesh->pending);
    }
    mesh->pending[mesh->pending_count++] = side;
}

static void note_change(wsc_triangulation *mesh, uint32_t triangle) {
    if (mesh->lists_changes && !mesh->triangles[triangle].has_changed) {
        mesh->triangles[triangle].has_changed = true;
        *WSC_APPEND(mesh->arena, mesh->changes, mesh->change_count) = triangle;
    }
}

/* Gives a side a new place, with its constraint and its neighbour. */
static void put_side(wsc_triangulation *mesh, uint32_t place, wsc_side side) {
    mesh->sides[place] = side;
    mesh->vertices[side.start].side = place;
    if (side.opposite != WSC_NO_INDEX) {
        mesh->sides[side.opposite].opposite = place;
    }
}

static void link_sides(wsc_triangulation *mesh, uint32_t one, uint32_t from, uint32_t other,
                       uint32_t to) {
    mesh->sides[one] = (wsc_side){.start = from, .opposite = other};
    mesh->sides[other] = (wsc_side){.start = to, .opposite = one};
}

static void flip(wsc_triangulation *mesh, uint32_t side) {
    const uint32_t other = mesh->sides[side].opposite;
    const uint32_t before = wsc_previous_side(side);
    const uint32_t other_before = wsc_previous_side(other);
    const wsc_side own = mesh->sides[before];
    const wsc_side across = mesh->sides[other_before];
    put_side(mesh, side, across);
    put_side(mesh, other, own);
    link_sides(mesh, before, own.start, other_before, across.start);
    mesh->vertices[mesh->sides[wsc_next_side(side)].start].side = wsc_next_side(side);
    mesh->vertices[mesh->sides[wsc_next_side(other)].start].side = wsc_next_side(other);
    note_change(mesh, side / 3);
    note_change(mesh, other / 3);
    mesh->budget--;
}

bool wsc_flip_side(wsc_triangulation *mesh, uint32_t side) {
    const wsc_grid_point apex = wsc_start_of(mesh, wsc_previous_side(side));
    const wsc_grid_point far = wsc_start_of(mesh, wsc_previous_side(mesh->sides[side].opposite));
    if (wsc_orientation_of(apex, wsc_start_of(mesh, side), far) <= 0 ||
        wsc_orientation_of(apex, far, wsc_start_of(mesh, wsc_next_side(side))) <= 0) {
        return false;
    }
    flip(mesh, side);
    return true;
}

/* The margin keeps points that are on one circle from flipping for ever. */
static bool is_delaunay(const wsc_triangulation *mesh, uint32_t side) {
    const wsc_grid_point far = wsc_start_of(mesh, wsc_previous_side(mesh->sides[side].opposite));
    const wsc_grid_point corners[] = {wsc_start_of(mesh, side),
                                      wsc_start_of(mesh, wsc_next_side(side)),
                                      wsc_start_of(mesh, wsc_previous_side(side))};
    double sum = 0;
    double magnitude = 0;
    for (int i = 0; i < 3; i++) {
        const double x = corners[i].x - far.x;
        const double y = (corners[i].y - far.y) * mesh->aspect;
        const double term =
            (x * x + y * y) * (double)wsc_orientation_of(far, corners[i == 2 ? 0 : i + 1],
                                                         corners[i == 0 ? 2 : i - 1]);
        sum += term;
        magnitude += fabs(term);
    }
    return sum <= WSC_RELATIVE_NOISE * magnitude;
}

void wsc_restore_delaunay(wsc_triangulation *mesh) {
    while (mesh->pending_count > 0) {
        const uint32_t side = mesh->pending[--mesh->pending_count];
        const uint32_t other = mesh->sides[side].opposite;
        if (other != WSC_NO_INDEX && !mesh->sides[side].is_fixed && mesh->budget > 0 &&
            !is_delaunay(mesh, side) && wsc_flip_side(mesh, side)) {
            wsc_add_pending(mesh, side);
            wsc_add_pending(mesh, wsc_next_side(side));
            wsc_add_pending(mesh, other);
            wsc_add_pending(mesh, wsc_next_side(other));
        }
    }
}

/* Returns the first side of the triangle that holds the point, with the side's `areas` against the
 * point. Starting at a side that changes keeps the walk from going round in a circle. */
static uint32_t locate(wsc_triangulation *mesh, wsc_grid_point point, uint32_t near,
                       int64_t areas[3]) {
    uint32_t first = 3 * near;
    for (uint32_t turn = 1; mesh->budget-- > 0; turn = turn * 1664525U + 1013904223U) {
        uint32_t exit = WSC_NO_INDEX;
        for (uint32_t i = 0, k = (turn >> 16U) % 3; i < 3 && exit == WSC_NO_INDEX;
             i++, k = (k + 1) % 3) {
            areas[k] = wsc_orientation_of(wsc_start_of(mesh, first + k),
                                          wsc_start_of(mesh, wsc_next_side(first + k)), point);
            exit = areas[k] < 0 ? first + k : exit;
        }
        if (exit == WSC_NO_INDEX) {
            return first;
        }
        if (mesh->sides[exit].is_fixed || mesh->sides[exit].opposite == WSC_NO_INDEX) {
            break;
        }
        first = mesh->sides[exit].opposite / 3 * 3;
    }
    return WSC_NO_INDEX;
}

/* Each side of the triangle gets a triangle of its own, as whose first side it is returned. */
static void split_triangle(wsc_triangulation *mesh, uint32_t first, uint32_t vertex,
                           uint32_t outer[3]) {
    const wsc_side old[] = {mesh->sides[first], mesh->sides[first + 1], mesh->sides[first + 2]};
    outer[0] = first;
    for (int i = 1; i < 3; i++) {
        outer[i] = 3 * (uint32_t)mesh->triangle_count;
        mesh->triangles[mesh->triangle_count++] =
            (wsc_grid_triangle){.winding = mesh->triangles[first / 3].winding};
    }
    for (int i = 0; i < 3; i++) {
        put_side(mesh, outer[i], old[i]);
        link_sides(mesh, outer[i] + 1, old[(i + 1) % 3].start, outer[(i + 1) % 3] + 2, vertex);
        note_change(mesh, outer[i] / 3);
    }
    mesh->vertices[vertex].side = first + 2;
}

uint32_t wsc_insert_point(wsc_triangulation *mesh, wsc_grid_point point, uint32_t near) {
    int64_t areas[3] = {0};
    mesh->budget += BUDGET_A_POINT;
    const uint32_t first = locate(mesh, point, near, areas);
    if (first == WSC_NO_INDEX) {
        return WSC_NO_INDEX;
    }
    int on_side = -1;
    for (int i = 0; i < 3; i++) {
        if (areas[i] == 0 && areas[(i + 2) % 3] == 0) {
            return mesh->sides[first + (uint32_t)i].start;
        }
        on_side = areas[i] == 0 ? i : on_side;
    }
    if (on_side >= 0 && mesh->sides[first + (uint32_t)on_side].is_fixed) {
        return WSC_NO_INDEX;
    }
    if (mesh->vertex_count == mesh->capacity) {
        reserve(mesh, 3 * mesh->capacity);
    }
    const uint32_t vertex = (uint32_t)mesh->vertex_count++;
    mesh->vertices[vertex].point = point;
    uint32_t outer[3];
    split_triangle(mesh, first, vertex, outer);
    for (int i = 0; i < 3; i++) {
        wsc_add_pending(mesh, outer[i]);
    }
    if (on_side >= 0) { /* that triangle has no area, and its flip splits the neighbour */
        wsc_add_pending(mesh, wsc_next_side(mesh->sides[outer[on_side]].opposite));
        flip(mesh, outer[on_side]);
    }
    wsc_restore_delaunay(mesh);
    return vertex;
}
