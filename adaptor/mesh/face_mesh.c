#include "adaptor/mesh/face_mesh.h"

#include <stdlib.h>

#include "adaptor/mesh/constraints.h"
#include "adaptor/mesh/refinement.h"

/* A point of the boundary, and the segment from it to the next. */
typedef struct {
    wsc_mesh_node node;
    wsc_edge_sample *segment; /* the sample at its lower end */
    uint32_t next;
    uint32_t vertex; /* of the triangulation, which it may share with other points */
    uint32_t own;    /* a node with its own point: the vertex's, unless that has another */
} boundary_point;

typedef struct {
    wsc_arena *arena;
    wsc_surface_mesh mesh;
    boundary_point *points;
    size_t point_count;
    wsc_triangle *triangles; /* of nodes */
    size_t triangle_count;
} mesher;

static const wsc_edge_samples *samples_of(const wsc_table *samples, const wsc_half_edge *half) {
    return wsc_table_find(samples, &half->edge, sizeof half->edge);
}

static void add_half_edge(mesher *self, const wsc_half_edge *half,
                          const wsc_edge_samples *samples) {
    const wsc_surface_evaluator *surface = self->mesh.surface;
    for (size_t i = 0; i + 1 < samples->count; i++) {
        wsc_edge_sample *sample = &samples->items[half->is_rising ? i : samples->count - 1 - i];
        boundary_point *point = &self->points[self->point_count++];
        if (surface->kind == WSC_SURFACE_PLANE) {
            const wsc_vec3 local = wsc_local_point(&surface->elementary.frame, sample->point);
            point->node =
                (wsc_mesh_node){{local.x, local.y}, .normal = surface->elementary.frame.z};
        } else {
            point->node = wsc_mesh_node_at(surface, i == 0 ? wsc_start_uv(half)
                                                           : wsc_half_edge_at(half, sample->t).uv);
        }
        point->node.point = sample->point;
        point->segment = half->is_rising ? sample : sample - 1;
        point->next = (uint32_t)self->point_count;
        for (int axis = 0; axis < 2; axis++) {
            self->mesh.range[axis] =
                wsc_interval_with(self->mesh.range[axis], uv_on(point->node.uv, axis));
        }
    }
}

static void gather_boundary(mesher *self, const wsc_cut_face *face, const wsc_table *samples) {
    size_t count = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (const wsc_cut_ring *ring = face->rings; ring < face->rings + face->ring_count;
             ring++) {
            const size_t first = self->point_count;
            const wsc_half_edge *half = ring->first;
            do {
                if (pass == 0) {
                    count += samples_of(samples, half)->count - 1;
                } else {
                    add_half_edge(self, half, samples_of(samples, half));
                }
                half = half->next;
            } while (half != ring->first);
            if (pass == 1) {
                self->points[self->point_count - 1].next = (uint32_t)first;
            }
        }
        self->points = pass == 0 ? WSC_NEW_ARRAY(self->arena, boundary_point, count) : self->points;
    }
}

static bool is_same_point(wsc_vec3 a, wsc_vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* One with two corners at one point, as at a pole, is left out: its other two sides cancel. */
static void add_triangle(mesher *self, uint32_t a, uint32_t b, uint32_t c) {
    const wsc_mesh_node *nodes = self->mesh.nodes;
    if (!is_same_point(nodes[a].point, nodes[b].point) &&
        !is_same_point(nodes[b].point, nodes[c].point) &&
        !is_same_point(nodes[c].point, nodes[a].point)) {
        *WSC_APPEND(self->arena, self->triangles, self->triangle_count) = (wsc_triangle){{a, b, c}};
    }
}

static uint32_t add_node(mesher *self, const wsc_mesh_node *node) {
    *WSC_APPEND(self->arena, self->mesh.nodes, self->mesh.node_count) = *node;
    return (uint32_t)self->mesh.node_count - 1;
}

/* Most flat faces are triangles or convex quadrilaterals. */
static bool mesh_small_polygon(mesher *self) {
    const boundary_point *points = self->points;
    const size_t count = self->point_count;
    if (self->mesh.surface->kind != WSC_SURFACE_PLANE || count < 3 || count > 4 ||
        points[count - 1].next != 0) {
        return false;
    }
    for (size_t i = 0; count == 4 && i < count; i++) {
        const wsc_uv before = uv_subtract(points[(i + 1) % 4].node.uv, points[i].node.uv);
        const wsc_uv after = uv_subtract(points[(i + 2) % 4].node.uv, points[(i + 1) % 4].node.uv);
        if (uv_cross(before, after) <=
            WSC_ANGLE_GRAZING * fabs(before.u * after.u + before.v * after.v)) {
            return false;
        }
    }
    for (size_t i = 0; i < count; i++) {
        add_node(self, &points[i].node);
    }
    for (uint32_t i = 2; i < count; i++) {
        add_triangle(self, 0, i - 1, i);
    }
    return true;
}

/* Every 2^k-th point first, each from a neighbour's triangle: in their own order, points on a line
 * or a circle would take a quadratic number of flips. */
static bool insert_boundary(mesher *self) {
    wsc_triangulation *triangulation = &self->mesh.triangulation;
    for (int i = 0; i < WSC_FRAME_VERTICES; i++) {
        add_node(self, &self->points[0].node);
    }
    size_t top = 1;
    while (top < self->point_count) {
        top *= 2;
    }
    for (size_t stride = top; stride > 0; stride /= 2) {
        for (size_t i = stride == top ? 0 : stride; i < self->point_count; i += 2 * stride) {
            boundary_point *point = &self->points[i];
            const uint32_t near =
                i == 0 ? 0 : triangulation->vertices[self->points[i - stride].vertex].side / 3;
            point->own = point->vertex = wsc_insert_point(
                triangulation, wsc_grid_point_of(&self->mesh, point->node.uv), near);
            if (point->vertex == WSC_NO_INDEX) {
                return false;
            }
            if (point->vertex == self->mesh.node_count) {
                add_node(self, &point->node);
            }
        }
    }
    return true;
}

/* Points that differ in space but not on the grid are joined to their vertex by thin triangles. */
static void join_merged_points(mesher *self) {
    for (boundary_point *point = self->points; point < self->points + self->point_count; point++) {
        if (!is_same_point(point->node.point, self->mesh.nodes[point->vertex].point)) {
            point->own = add_node(self, &point->node);
        }
    }
    for (const boundary_point *from = self->points; from < self->points + self->point_count;
         from++) {
        const boundary_point *to = &self->points[from->next];
        add_triangle(self, from->own, to->own, to->vertex);
        add_triangle(self, from->own, to->vertex, from->vertex);
    }
}

/* With no crossing, a hole is outside the polygon of its face, and any segment may be to blame. */
static void list_crossed(const mesher *self, const wsc_constraints *constraints,
                         wsc_face_mesh *result) {
    bool *is_crossed = WSC_NEW_ARRAY(self->arena, bool, self->mesh.node_count);
    for (size_t i = 0; i < constraints->crossed_count; i++) {
        is_crossed[constraints->crossed[i]] = true;
    }
    result->crossed = wsc_reallocate(NULL, self->point_count, sizeof *result->crossed);
    for (const boundary_point *point = self->points; point < self->points + self->point_count;
         point++) {
        if (constraints->crossed_count == 0 ||
            (is_crossed[point->vertex] && is_crossed[self->points[point->next].vertex])) {
            result->crossed[result->crossed_count++] = point->segment;
        }
    }
}

static void take_triangles(mesher *self, const wsc_constraints *constraints) {
    const wsc_triangulation *triangulation = &self->mesh.triangulation;
    for (size_t i = 0; i < triangulation->triangle_count; i++) {
        const wsc_side *sides = &triangulation->sides[3 * i];
        const int32_t winding = triangulation->triangles[i].winding;
        for (int32_t k = 0; k < abs(winding); k++) {
            add_triangle(self, sides[0].start, sides[winding > 0 ? 1 : 2].start,
                         sides[winding > 0 ? 2 : 1].start);
        }
    }
    for (size_t i = 0; i < constraints->detour_count; i++) {
        const uint32_t *corners = constraints->detours[i].corners;
        add_triangle(self, corners[0], corners[1], corners[2]);
    }
    join_merged_points(self);
}

/* A node on a crease has a normal for each side, so each of its triangles takes a copy. */
static void split_at_creases(mesher *self) {
    for (size_t i = 0; i < self->triangle_count; i++) {
        const wsc_triangle shared = self->triangles[i];
        for (int k = 0; k < 3; k++) {
            wsc_mesh_node node;
            if (wsc_corner_on_crease(&self->mesh, shared.corners, k, &node)) {
                self->triangles[i].corners[k] = add_node(self, &node);
            }
        }
    }
}

static void triangulate(mesher *self, const wsc_mesh_limits *limits, bool may_give_up,
                        wsc_face_mesh *result) {
    wsc_triangulation *triangulation = &self->mesh.triangulation;
    *triangulation = wsc_start_triangulation(self->arena, wsc_grid_aspect(&self->mesh, limits),
                                             self->point_count);
    wsc_constraints constraints = {.mesh = triangulation, .has_failed = !insert_boundary(self)};
    const int64_t budget = triangulation->budget;
    for (size_t i = 0; i < self->point_count && !constraints.has_failed; i++) {
        wsc_add_boundary_segment(&constraints, self->points[i].vertex,
                                 self->points[self->points[i].next].vertex);
    }
    result->has_failed = constraints.has_failed;
    const bool is_simple = !constraints.has_failed && wsc_find_windings(triangulation) &&
                           constraints.crossed_count == 0;
    if (!is_simple && may_give_up) {
        list_crossed(self, &constraints, result);
    }
    if (result->has_failed || result->crossed) {
        return;
    }
    triangulation->budget = budget;
    for (uint32_t side = 0; constraints.has_flipped && side < 3 * triangulation->triangle_count;
         side++) {
        if (triangulation->triangles[side / 3].winding != 0 &&
            side < triangulation->sides[side].opposite) {
            wsc_add_pending(triangulation, side);
        }
    }
    wsc_restore_delaunay(triangulation);
    result->is_coarse =
        self->mesh.surface->kind != WSC_SURFACE_PLANE && !wsc_refine_mesh(&self->mesh, limits);
    take_triangles(self, &constraints);
    split_at_creases(self);
}

static wsc_mesh mesh_of(const mesher *self, const wsc_brep_face *face) {
    uint32_t *places = WSC_NEW_ARRAY(self->arena, uint32_t, self->mesh.node_count); /* from 1 */
    wsc_mesh mesh = {.face = face->id, .triangle_count = self->triangle_count};
    for (size_t i = 0; i < 3 * self->triangle_count; i++) {
        uint32_t *place = &places[self->triangles[i / 3].corners[i % 3]];
        *place = *place > 0 ? *place : (uint32_t)++mesh.point_count;
    }
    mesh.normal_count =
        self->mesh.surface->kind == WSC_SURFACE_PLANE ? mesh.point_count > 0 : mesh.point_count;
    mesh.points = wsc_reallocate(NULL, 1,
                                 3 * (mesh.point_count + mesh.normal_count) * sizeof(double) +
                                     mesh.triangle_count * sizeof(wsc_triangle));
    mesh.normals = mesh.points + 3 * mesh.point_count;
    mesh.triangles = (wsc_triangle *)(mesh.normals + 3 * mesh.normal_count);
    for (size_t i = 0; i < self->mesh.node_count; i++) {
        const wsc_mesh_node *node = &self->mesh.nodes[i];
        if (places[i] > 0) {
            wsc_put_mesh_point(mesh.points + (size_t)3 * (places[i] - 1), node->point);
        }
        if (places[i] > 0 && places[i] <= mesh.normal_count) {
            const wsc_vec3 normal = vec3_square(node->normal) > 0.5 ? node->normal : vec3(0, 0, 1);
            wsc_put_mesh_point(mesh.normals + (size_t)3 * (places[i] - 1),
                               vec3_scale(normal, face->is_outward ? 1 : -1));
        }
    }
    for (size_t i = 0; i < self->triangle_count; i++) {
        const uint32_t *corners = self->triangles[i].corners;
        mesh.triangles[i] =
            (wsc_triangle){{places[corners[0]] - 1, places[corners[face->is_outward ? 1 : 2]] - 1,
                            places[corners[face->is_outward ? 2 : 1]] - 1}};
    }
    return mesh;
}

wsc_face_mesh wsc_mesh_face(wsc_arena *scratch, const wsc_cut_face *face, const wsc_table *samples,
                            const wsc_mesh_limits *limits, bool may_give_up) {
    wsc_face_mesh result = {.has_failed = face->ring_count == 0};
    if (result.has_failed) {
        return result;
    }
    mesher self = {scratch, .mesh = {face->face->domain->surface,
                                     .range = {wsc_no_interval(), wsc_no_interval()}}};
    gather_boundary(&self, face, samples);
    result.has_failed = !isfinite(wsc_interval_length(self.mesh.range[0]) +
                                  wsc_interval_length(self.mesh.range[1]));
    if (!result.has_failed && !mesh_small_polygon(&self)) {
        triangulate(&self, limits, may_give_up, &result);
    }
    /* Two edges that are one chord each enclose nothing yet. */
    if (may_give_up && self.triangle_count == 0 && !result.crossed) {
        list_crossed(&self, &(wsc_constraints){0}, &result);
    }
    result.mesh = mesh_of(&self, face->face);
    return result;
}

void wsc_turn_mesh_over(const wsc_mesh *mesh) {
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->triangles[i].corners;
        mesh->triangles[i] = (wsc_triangle){{corners[0], corners[2], corners[1]}};
    }
    for (size_t i = 0; i < 3 * mesh->normal_count; i++) {
        mesh->normals[i] = 0 - mesh->normals[i];
    }
}

void wsc_free_face_mesh(wsc_face_mesh *mesh) {
    free(mesh->mesh.points);
    free(mesh->crossed);
    *mesh = (wsc_face_mesh){0};
}
