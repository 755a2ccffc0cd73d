#include "adaptor/mesh/constraints.h"

#include <stdlib.h>

enum {
    MOST_DETOURS_IN_A_ROW = 500,
    MOST_BOUNDARIES = 1000 /* along one side */
};

typedef struct {
    uint32_t from, to;
} segment;

static void constrain(wsc_constraints *self, segment wanted, int count, int depth);

static wsc_grid_point point_of(const wsc_triangulation *mesh, uint32_t vertex) {
    return mesh->vertices[vertex].point;
}

static uint32_t end_of(const wsc_triangulation *mesh, uint32_t side) {
    return mesh->sides[wsc_next_side(side)].start;
}

/* The next side anticlockwise round its start, which is no vertex of the frame. */
static uint32_t next_spoke(wsc_triangulation *mesh, uint32_t side) {
    mesh->budget--;
    return mesh->sides[wsc_previous_side(side)].opposite;
}

static uint32_t find_side(wsc_triangulation *mesh, segment wanted) {
    if (wanted.from < WSC_FRAME_VERTICES) {
        wanted = (segment){wanted.to, wanted.from};
    }
    const uint32_t first = mesh->vertices[wanted.from].side;
    uint32_t side = first;
    while (end_of(mesh, side) != wanted.to) {
        side = next_spoke(mesh, side);
        if (side == first || side == WSC_NO_INDEX) {
            return WSC_NO_INDEX;
        }
    }
    return side;
}

static void add_boundaries(wsc_constraints *self, uint32_t side, int count) {
    wsc_side *own = &self->mesh->sides[side];
    wsc_side *other = &self->mesh->sides[own->opposite];
    self->has_failed = self->has_failed || abs(own->boundaries + count) > MOST_BOUNDARIES;
    own->boundaries = (int16_t)(own->boundaries + count);
    other->boundaries = (int16_t)-own->boundaries;
    own->is_fixed = other->is_fixed = true;
}

static void make_detour(wsc_constraints *self, segment direct, uint32_t via, int count, int depth) {
    for (int i = 0; i < abs(count); i++) {
        *WSC_APPEND(self->mesh->arena, self->detours, self->detour_count) = (wsc_triangle){
            {count > 0 ? direct.from : direct.to, count > 0 ? direct.to : direct.from, via}};
    }
    constrain(self, (segment){direct.from, via}, count, depth + 1);
    constrain(self, (segment){via, direct.to}, count, depth + 1);
}

/* How far the vertex is from the segment; infinite unless both legs through it are shorter than the
 * segment, which is what ends a series of detours. */
static double detour_cost(const wsc_triangulation *mesh, segment direct, uint32_t via) {
    const wsc_grid_point points[] = {point_of(mesh, direct.from), point_of(mesh, direct.to),
                                     point_of(mesh, via)};
    double lengths[3];
    for (int i = 0; i < 3; i++) {
        lengths[i] = hypot(points[i].x - points[(i + 1) % 3].x,
                           (points[i].y - points[(i + 1) % 3].y) * mesh->aspect);
    }
    return lengths[1] < lengths[0] && lengths[2] < lengths[0]
               ? fabs((double)wsc_orientation_of(points[0], points[1], points[2])) / lengths[0]
               : INFINITY;
}

/* One of the two segments goes round through an end of the other. */
static void resolve_crossing(wsc_constraints *self, segment wanted, uint32_t side, int count,
                             int depth) {
    wsc_triangulation *mesh = self->mesh;
    const segment fixed = {mesh->sides[side].start, end_of(mesh, side)};
    const uint32_t vias[] = {fixed.from, fixed.to, wanted.from, wanted.to};
    int best = 0;
    double least = INFINITY;
    for (int i = 0; i < 4; i++) {
        *WSC_APPEND(mesh->arena, self->crossed, self->crossed_count) = vias[i];
        const double cost = detour_cost(mesh, i < 2 ? wanted : fixed, vias[i]);
        best = cost < least ? i : best;
        least = cost < least ? cost : least;
    }
    if (best < 2) {
        make_detour(self, wanted, vias[best], count, depth);
        return;
    }
    const int fixed_count = mesh->sides[side].boundaries;
    add_boundaries(self, side, -fixed_count);
    mesh->sides[side].is_fixed = mesh->sides[mesh->sides[side].opposite].is_fixed = false;
    make_detour(self, fixed, vias[best], fixed_count, depth);
    constrain(self, wanted, count, depth + 1);
}

static bool crosses(const wsc_triangulation *mesh, segment one, segment wanted) {
    const wsc_grid_point from = point_of(mesh, wanted.from);
    const wsc_grid_point to = point_of(mesh, wanted.to);
    const int64_t first = wsc_orientation_of(from, to, point_of(mesh, one.from));
    const int64_t second = wsc_orientation_of(from, to, point_of(mesh, one.to));
    return (first < 0 && second > 0) || (first > 0 && second < 0);
}

/* Sloan's method: each side in the way is flipped once its quadrilateral is convex. */
static void flip_away(wsc_triangulation *mesh, segment *in_the_way, size_t count, segment wanted) {
    for (size_t next = 0; count > 0 && mesh->budget-- > 0;) {
        next = next < count ? next : 0;
        const uint32_t side = find_side(mesh, in_the_way[next]);
        if (side != WSC_NO_INDEX && wsc_flip_side(mesh, side)) {
            const uint32_t diagonal = wsc_previous_side(side);
            in_the_way[next] = (segment){mesh->sides[diagonal].start, end_of(mesh, diagonal)};
            if (!crosses(mesh, in_the_way[next], wanted)) {
                in_the_way[next] = in_the_way[--count];
                continue;
            }
        }
        next++;
    }
}

/* The side at the segment's start that it runs along, or has on its right in one triangle. */
static uint32_t first_spoke(wsc_triangulation *mesh, segment wanted) {
    const wsc_grid_point from = point_of(mesh, wanted.from);
    const wsc_grid_point to = point_of(mesh, wanted.to);
    uint32_t side = mesh->vertices[wanted.from].side;
    while (mesh->budget > 0 &&
           !(wsc_orientation_of(from, point_of(mesh, end_of(mesh, side)), to) >= 0 &&
             wsc_orientation_of(from, wsc_start_of(mesh, wsc_previous_side(side)), to) < 0)) {
        side = next_spoke(mesh, side);
    }
    return side;
}

static void constrain(wsc_constraints *self, segment wanted, int count, int depth) {
    wsc_triangulation *mesh = self->mesh;
    self->has_failed = self->has_failed || depth > MOST_DETOURS_IN_A_ROW || mesh->budget <= 0;
    if (self->has_failed || wanted.from == wanted.to) {
        return;
    }
    const wsc_grid_point from = point_of(mesh, wanted.from);
    const wsc_grid_point to = point_of(mesh, wanted.to);
    const uint32_t spoke = first_spoke(mesh, wanted);
    uint32_t reached = end_of(mesh, spoke);
    if (reached == wanted.to) {
        add_boundaries(self, spoke, count);
        return;
    }
    segment *in_the_way = NULL;
    size_t crossings = 0;
    for (uint32_t side = wsc_next_side(spoke);
         mesh->budget-- > 0 && wsc_orientation_of(from, to, point_of(mesh, reached)) != 0;) {
        if (mesh->sides[side].is_fixed) {
            resolve_crossing(self, wanted, side, count, depth);
            return;
        }
        *WSC_APPEND(mesh->arena, in_the_way, crossings) =
            (segment){mesh->sides[side].start, end_of(mesh, side)};
        const uint32_t entry = mesh->sides[side].opposite;
        reached = mesh->sides[wsc_previous_side(entry)].start;
        side = wsc_orientation_of(from, to, point_of(mesh, reached)) < 0 ? wsc_previous_side(entry)
                                                                         : wsc_next_side(entry);
    }
    if (reached != wanted.to) { /* a vertex is on the segment */
        make_detour(self, wanted, reached, count, depth);
        return;
    }
    self->has_flipped = true;
    flip_away(mesh, in_the_way, crossings, wanted);
    constrain(self, wanted, count, depth + 1);
}

void wsc_add_boundary_segment(wsc_constraints *constraints, uint32_t from, uint32_t to) {
    constrain(constraints, (segment){from, to}, 1, 0);
}

bool wsc_find_windings(wsc_triangulation *mesh) {
    uint32_t *queue = WSC_NEW_ARRAY(mesh->arena, uint32_t, mesh->triangle_count);
    bool *is_reached = WSC_NEW_ARRAY(mesh->arena, bool, mesh->triangle_count);
    bool is_simple = true;
    queue[0] = mesh->vertices[0].side / 3;
    is_reached[queue[0]] = true;
    for (size_t next = 0, end = 1; next < end; next++) {
        const int32_t winding = mesh->triangles[queue[next]].winding;
        is_simple = is_simple && (winding == 0 || winding == 1);
        for (uint32_t i = 0; i < 3; i++) {
            const wsc_side *side = &mesh->sides[3 * queue[next] + i];
            if (side->opposite != WSC_NO_INDEX && !is_reached[side->opposite / 3]) {
                is_reached[queue[end++] = side->opposite / 3] = true;
                mesh->triangles[side->opposite / 3].winding = winding - side->boundaries;
            }
        }
    }
    return is_simple;
}
