#include "adaptor/mesh/refinement.h"

#include "adaptor/geometry/surface_projection.h"

enum {
    MOST_DIVISIONS = 12, /* of a triangle's side, for its probes */
    BASIC_BUDGET = 20000 /* nodes */
};

/* The probes of a triangle may miss its furthest point by the rest. */
static const double probe_fraction = 0.8;

typedef struct {
    wsc_surface_mesh *mesh;
    double allowed, least_cosine, shortest;
    const wsc_mesh_node *corners[3];
    wsc_mesh_node on_crease[3];
    double worst; /* of the triangle, as a multiple of what is allowed */
    wsc_uv worst_uv;
} refiner;

wsc_grid_point wsc_grid_point_of(const wsc_surface_mesh *mesh, wsc_uv uv) {
    int32_t at[2];
    for (int axis = 0; axis < 2; axis++) {
        const wsc_interval range = mesh->range[axis];
        const double fraction =
            (uv_on(uv, axis) - range.low) / (wsc_interval_length(range) + WSC_LEAST_NORM);
        at[axis] = (int32_t)(wsc_clamp(fraction, (wsc_interval){0, 1}) * WSC_GRID_SIZE + 0.5);
    }
    return (wsc_grid_point){at[0], at[1]};
}

wsc_mesh_node wsc_mesh_node_at(const wsc_surface_evaluator *surface, wsc_uv uv) {
    wsc_surface_point at;
    wsc_surface_derivatives(surface, uv, 1, &at);
    const int pole_axis = wsc_pole_axis(surface, uv);
    return (wsc_mesh_node){uv, at.point, at.point,
                           pole_axis < 0 ? vec3_unit(vec3_cross(at.u, at.v))
                                         : wsc_surface_normal(surface, uv),
                           pole_axis};
}

bool wsc_corner_on_crease(const wsc_surface_mesh *mesh, const uint32_t nodes[3], int corner,
                          wsc_mesh_node *node) {
    if (mesh->creases.count[0] + mesh->creases.count[1] == 0) {
        return false;
    }
    *node = mesh->nodes[nodes[corner]];
    const wsc_uv across = uv_between(mesh->nodes[nodes[(corner + 1) % 3]].uv,
                                     mesh->nodes[nodes[(corner + 2) % 3]].uv, 0.5);
    return wsc_normal_beside_crease(&mesh->creases, mesh->surface, node->uv, across, &node->normal);
}

/* The square of the number of steps that a unit of a parameter needs. */
static double density(wsc_vec3 tangent, double bend, const wsc_mesh_limits *limits) {
    const double square = vec3_square(tangent) + WSC_LEAST_SQUARE;
    const double turn = bend / (2 * limits->angle);
    return wsc_max(bend / (6 * limits->deflection),
                   wsc_min(turn * turn / square,
                           square / (limits->deflection * limits->deflection) * 100)) +
           square / (100 * limits->size * limits->size);
}

double wsc_grid_aspect(const wsc_surface_mesh *mesh, const wsc_mesh_limits *limits) {
    const wsc_surface_kind kind = mesh->surface->kind;
    const int probes = kind == WSC_SURFACE_PLANE   ? 0
                       : kind <= WSC_SURFACE_CONE  ? 1
                       : kind <= WSC_SURFACE_TORUS ? 3
                                                   : 8;
    wsc_uv sum = {probes == 0, probes == 0};
    for (int i = 0; i < probes; i++) {
        const wsc_uv uv = {wsc_interval_at(mesh->range[0], fmod(0.45 + 0.618 * i, 1)),
                           wsc_interval_at(mesh->range[1], (i + 0.5) / probes)};
        wsc_surface_point at;
        wsc_surface_derivatives(mesh->surface, uv, 2, &at);
        const wsc_vec3 normal = vec3_unit(vec3_cross(at.u, at.v));
        const double twist = fabs(vec3_dot(at.uv, normal));
        const double ratio =
            sqrt((vec3_square(at.u) + WSC_LEAST_SQUARE) / (vec3_square(at.v) + WSC_LEAST_SQUARE));
        sum.u += sqrt(density(at.u, fabs(vec3_dot(at.uu, normal)) + twist * ratio / 2, limits));
        sum.v += sqrt(density(at.v, fabs(vec3_dot(at.vv, normal)) + twist / ratio / 2, limits));
    }
    const double aspect =
        sum.v * wsc_interval_length(mesh->range[1]) / (sum.u * wsc_interval_length(mesh->range[0]));
    return isnormal(aspect) ? wsc_clamp(aspect, (wsc_interval){WSC_RELATIVE_NEGLIGIBLE,
                                                               1 / WSC_RELATIVE_NEGLIGIBLE})
                            : 1;
}

/* A corner on a pole has no say in the parameter round that pole. */
static wsc_uv uv_of(const refiner *self, const double weights[3], bool minds_poles) {
    double values[2];
    for (int axis = 0; axis < 2; axis++) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < 3; i++) {
            const bool is_moot = minds_poles && self->corners[i]->pole_axis == 1 - axis;
            const double weight = is_moot ? WSC_RELATIVE_NOISE * weights[i] : weights[i];
            sum += weight * uv_on(self->corners[i]->uv, axis);
            total += weight;
        }
        values[axis] = sum / total;
    }
    return (wsc_uv){values[0], values[1]};
}

static void propose(refiner *self, const double weights[3], double excess) {
    if (excess > self->worst) {
        self->worst = excess;
        self->worst_uv = uv_of(self, weights, false);
    }
}

/* The point with the same weights in (u, v) is never nearer than the nearest, and mostly about as
 * near. Only where it has slid along the surface is the nearest looked for. */
static void probe(refiner *self, const double weights[3]) {
    const wsc_surface_evaluator *surface = self->mesh->surface;
    wsc_vec3 flat = {0, 0, 0};
    wsc_vec3 normal = {0, 0, 0};
    for (int i = 0; i < 3; i++) {
        flat = vec3_along(flat, self->corners[i]->on_surface, weights[i]);
        normal = vec3_along(normal, self->corners[i]->normal, weights[i]);
    }
    const wsc_uv uv = uv_of(self, weights, true);
    const wsc_vec3 away = vec3_subtract(wsc_surface_at(surface, uv), flat);
    double distance = vec3_length(away);
    if (distance > self->allowed * self->worst && fabs(vec3_dot(away, normal)) < 0.9 * distance &&
        vec3_square(normal) > 0.8) {
        distance = wsc_min(
            distance, vec3_length(wsc_surface_project_near(surface, flat, vec3(0, 0, 0), uv).away));
    }
    propose(self, weights, distance / self->allowed);
}

/* A triangle that covers several spans could miss a bump between its usual probes. */
static int divisions_of(const refiner *self) {
    double most = 0;
    for (int axis = 0; axis < 2; axis++) {
        const wsc_parameter_range *range = &self->mesh->surface->range[axis];
        wsc_interval covered = wsc_no_interval();
        for (int i = 0; i < 3; i++) {
            covered = wsc_interval_with(covered, uv_on(self->corners[i]->uv, axis));
        }
        int spans = 0;
        double t = covered.low;
        for (; range->break_count > 0 && t < covered.high && spans < MOST_DIVISIONS; spans++) {
            t = wsc_next_break(range, t, covered.high);
        }
        most = wsc_max(
            most, spans + (range->break_count > 0 && wsc_interval_length(covered) * range->degree >
                                                         wsc_interval_length(range->ends)
                               ? range->degree - 1
                               : 0));
    }
    return (int)wsc_min(most + 1, MOST_DIVISIONS);
}

static void middle_of_side(int side, double weights[3]) {
    weights[side] = weights[(side + 1) % 3] = 0.5;
    weights[(side + 2) % 3] = 0;
}

/* A narrow fillet is cut across, not along its diagonals: points that are out of line with those of
 * its edges would tilt the triangles. So the side that turns fastest goes first. */
static bool turns_too_far(refiner *self, const wsc_side *sides) {
    double fastest = 0;
    for (int i = 0; i < 3; i++) {
        const wsc_mesh_node *from = self->corners[i];
        const wsc_mesh_node *to = self->corners[(i + 1) % 3];
        const double cosine = vec3_dot(from->normal, to->normal);
        if (sides[i].is_fixed || cosine >= self->least_cosine ||
            (from->pole_axis < 0) != (to->pole_axis < 0)) {
            continue;
        }
        const double length = vec3_distance(from->on_surface, to->on_surface);
        if (length > self->shortest && (1 - cosine) / length > fastest) {
            double weights[3];
            middle_of_side(i, weights);
            fastest = (1 - cosine) / length;
            self->worst_uv = uv_of(self, weights, false);
        }
    }
    return fastest > 0;
}

/* A triangle can keep to the deflection and still stand on edge, where it would be drawn dark. */
static bool is_tilted(refiner *self, const wsc_side *sides) {
    const wsc_mesh_node *const *corners = self->corners;
    const wsc_vec3 own = vec3_cross(vec3_subtract(corners[1]->on_surface, corners[0]->on_surface),
                                    vec3_subtract(corners[2]->on_surface, corners[0]->on_surface));
    const wsc_vec3 normal =
        vec3_add(corners[0]->normal, vec3_add(corners[1]->normal, corners[2]->normal));
    const double product = vec3_dot(own, normal);
    if (product > 0 && product * product > 0.5 * vec3_square(own) * vec3_square(normal)) {
        return false;
    }
    int longest = 0;
    double lengths[3];
    for (int i = 0; i < 3; i++) {
        lengths[i] = vec3_distance(corners[i]->on_surface, corners[(i + 1) % 3]->on_surface);
        longest = lengths[i] > lengths[longest] ? i : longest;
    }
    double weights[3];
    middle_of_side(longest, weights);
    self->worst_uv = uv_of(self, weights, false);
    return !sides[longest].is_fixed && vec3_length(own) > lengths[longest] * self->shortest / 4;
}

/* Points are put on a crease until the triangles have their sides along it. */
static bool crosses_crease(refiner *self, const wsc_side *sides) {
    for (int i = 0; i < 3; i++) {
        const wsc_mesh_node *from = self->corners[i];
        const wsc_mesh_node *to = self->corners[(i + 1) % 3];
        if (!sides[i].is_fixed &&
            wsc_crosses_crease(&self->mesh->creases, from->uv, to->uv, &self->worst_uv) &&
            vec3_distance(from->on_surface, to->on_surface) > self->shortest) {
            return true;
        }
    }
    return false;
}

static bool is_too_coarse(refiner *self, uint32_t triangle) {
    const wsc_side *sides = &self->mesh->triangulation.sides[(size_t)3 * triangle];
    int on_poles = 0;
    double longest = 0;
    const uint32_t nodes[] = {sides[0].start, sides[1].start, sides[2].start};
    for (int i = 0; i < 3; i++) {
        self->corners[i] = wsc_corner_on_crease(self->mesh, nodes, i, &self->on_crease[i])
                               ? &self->on_crease[i]
                               : &self->mesh->nodes[nodes[i]];
        on_poles += self->corners[i]->pole_axis >= 0;
        longest =
            wsc_max(longest, vec3_distance(self->corners[i]->on_surface,
                                           self->mesh->nodes[sides[(i + 1) % 3].start].on_surface));
    }
    self->worst = 1;
    if (!(longest > self->shortest)) {
        return false;
    }
    if (crosses_crease(self, sides) || turns_too_far(self, sides) ||
        (on_poles == 0 && is_tilted(self, sides))) {
        return true;
    }
    for (int i = 0; i < 3; i++) {
        double weights[3];
        middle_of_side(i, weights);
        if (!sides[i].is_fixed) {
            probe(self, weights);
        }
    }
    /* A cylinder or a cone is furthest from a triangle at one of its sides. */
    if (self->worst > 1 || self->mesh->surface->kind <= WSC_SURFACE_CONE || on_poles > 1) {
        return self->worst > 1;
    }
    probe(self, (double[]){1.0 / 3, 1.0 / 3, 1.0 / 3});
    const int divisions = wsc_is_elementary(self->mesh->surface) ? 0 : divisions_of(self);
    for (int a = 0; divisions > 2 && a < divisions; a++) {
        for (int b = a == 0; a + b <= divisions && b < divisions; b++) {
            const int c = divisions - a - b;
            if (!((c == 0 && sides[0].is_fixed) || (a == 0 && sides[1].is_fixed) ||
                  (b == 0 && sides[2].is_fixed))) {
                probe(self, (double[]){(double)a / divisions, (double)b / divisions,
                                       (double)c / divisions});
            }
        }
    }
    return self->worst > 1;
}

/* Such a point mends nothing. Beside a boundary's chord, which cannot be split, ever nearer ones
 * would follow. */
static bool is_at_corner(const refiner *self, const wsc_mesh_node *node) {
    for (int i = 0; i < 3; i++) {
        if (vec3_distance(node->on_surface, self->corners[i]->on_surface) < self->shortest / 4) {
            return true;
        }
    }
    return false;
}

bool wsc_refine_mesh(wsc_surface_mesh *mesh, const wsc_mesh_limits *limits) {
    wsc_triangulation *triangulation = &mesh->triangulation;
    const wsc_parameter_range *range = mesh->surface->range;
    refiner self = {mesh, probe_fraction * limits->deflection, cos(2 * limits->angle),
                    .shortest = limits->deflection / 4};
    const double most = BASIC_BUDGET + 20 * limits->size / limits->deflection +
                        30 * (double)mesh->node_count +
                        30 * (double)range[0].break_count * (double)range[1].break_count;
    mesh->creases = wsc_find_creases(triangulation->arena, mesh->surface, mesh->range);
    triangulation->lists_changes = true;
    for (uint32_t i = 0; i < triangulation->triangle_count; i++) {
        if (triangulation->triangles[i].winding == 1) {
            triangulation->triangles[i].has_changed = true;
            *WSC_APPEND(triangulation->arena, triangulation->changes, triangulation->change_count) =
                i;
        }
    }
    for (size_t next = 0; next < triangulation->change_count; next++) {
        const uint32_t triangle = triangulation->changes[next];
        triangulation->triangles[triangle].has_changed = false;
        if ((double)mesh->node_count > most) {
            return false;
        }
        if (!is_too_coarse(&self, triangle)) {
            continue;
        }
        const wsc_mesh_node node = wsc_mesh_node_at(mesh->surface, self.worst_uv);
        if (!is_at_corner(&self, &node) &&
            wsc_insert_point(triangulation, wsc_grid_point_of(mesh, node.uv), triangle) ==
                mesh->node_count) {
            *WSC_APPEND(triangulation->arena, mesh->nodes, mesh->node_count) = node;
        }
    }
    return true;
}
