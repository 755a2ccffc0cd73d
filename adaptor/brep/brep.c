#include "adaptor/brep/brep.h"

#include <string.h>

#include "adaptor/geometry/curve_preparation.h"
#include "adaptor/geometry/surface_preparation.h"
#include "base/table.h"

typedef struct {
    wsc_arena *arena;
    wsc_table evaluators; /* of B-splines, which alone are shared */
    wsc_table edges;      /* of the shell, by the model's edge or by a side's two corners */
    wsc_brep_shell *shell;
    wsc_brep_edge **last_edge;
} builder;

static const wsc_curve_evaluator *curve_for(builder *self, const wsc_curve *curve) {
    if (!curve || curve->kind != WSC_CURVE_SPLINE) {
        return wsc_prepare_curve(self->arena, curve);
    }
    const wsc_curve_evaluator **known =
        WSC_RECORD(&self->evaluators, curve, const wsc_curve_evaluator *);
    return *known = *known ? *known : wsc_prepare_curve(self->arena, curve);
}

static const wsc_surface_evaluator *surface_for(builder *self, const wsc_surface *surface) {
    if (surface->kind != WSC_SURFACE_SPLINE) {
        return wsc_prepare_surface(self->arena, surface);
    }
    const wsc_surface_evaluator **known =
        WSC_RECORD(&self->evaluators, surface, const wsc_surface_evaluator *);
    return *known = *known ? *known : wsc_prepare_surface(self->arena, surface);
}

static void widen_box(wsc_box *box, const wsc_brep_edge *edge) {
    *box = wsc_box_with(wsc_box_with(*box, edge->start), edge->end);
    if (edge->curve && edge->size > 2 * vec3_distance(edge->start, edge->end)) {
        *box = wsc_box_with(*box, wsc_curve_point(edge->curve, wsc_edge_parameter(edge, 0.5)));
    }
}

static void enter_edge(builder *self, wsc_brep_edge *edge) {
    *self->last_edge = edge;
    self->last_edge = &edge->next;
    widen_box(&self->shell->box, edge);
}

void wsc_add_edge(wsc_brep_shell *shell, wsc_brep_edge *edge) {
    edge->next = shell->edges;
    shell->edges = edge;
    widen_box(&shell->box, edge);
}

static wsc_brep_edge *edge_for(builder *self, const wsc_edge *source) {
    wsc_brep_edge *edge = WSC_RECORD(&self->edges, source, wsc_brep_edge);
    if (!edge->source) {
        *edge = (wsc_brep_edge){source->entity.id, source, .start = source->start->point,
                                .end = source->end->point};
        wsc_find_edge_range(edge, curve_for(self, source->curve), source->same_sense);
        enter_edge(self, edge);
    }
    return edge;
}

static bool comes_before(wsc_vec3 a, wsc_vec3 b) {
    return a.x != b.x ? a.x < b.x : a.y != b.y ? a.y < b.y : a.z < b.z;
}

static wsc_brep_edge **side_between(builder *self, wsc_vec3 from, wsc_vec3 to) {
    const wsc_vec3 zero = {0, 0, 0}; /* turns -0 into 0 */
    const bool rises = comes_before(from, to);
    const wsc_vec3 corners[2] = {vec3_add(rises ? from : to, zero),
                                 vec3_add(rises ? to : from, zero)};
    return WSC_RECORD(&self->edges, corners, wsc_brep_edge *);
}

/* Corners at the same position are one, which is what joins the faces of a faceted solid. */
static void add_sides(builder *self, wsc_brep_loop *loop, const wsc_polyline *polygon) {
    loop->coedges = WSC_NEW_ARRAY(self->arena, wsc_coedge, polygon->point_count);
    for (size_t i = 0; i < polygon->point_count; i++) {
        const wsc_vec3 from = vec3_at(polygon->points, i);
        const wsc_vec3 to = vec3_at(polygon->points, (i + 1) % polygon->point_count);
        if (!isnormal(vec3_square(vec3_subtract(from, to)))) {
            continue;
        }
        wsc_brep_edge **side = side_between(self, from, to);
        if (!*side) {
            *side = WSC_NEW(self->arena, wsc_brep_edge);
            **side = (wsc_brep_edge){loop->id, .curve = wsc_prepare_line(self->arena, from, to),
                                     {0, 1},   from,
                                     to,       vec3_distance(from, to)};
            enter_edge(self, *side);
        }
        loop->coedges[loop->count++] =
            (wsc_coedge){.edge = *side, .is_forward = vec3_distance((*side)->start, from) == 0};
    }
}

static wsc_brep_edge *edge_of_curve(builder *self, const char *id, const wsc_curve *curve) {
    wsc_brep_edge *edge = WSC_NEW(self->arena, wsc_brep_edge);
    edge->id = id;
    wsc_span_whole_curve(edge, curve_for(self, curve));
    if (edge->curve) {
        enter_edge(self, edge);
    }
    return edge;
}

/* Each segment is an edge, so that a gap between two stays. */
static void add_segments(builder *self, wsc_brep_loop *loop, const wsc_curve *curve,
                         bool is_forward) {
    if (curve->kind != WSC_CURVE_COMPOSITE) {
        wsc_brep_edge *edge = edge_of_curve(self, loop->id, curve);
        *WSC_APPEND(self->arena, loop->coedges, loop->count) =
            (wsc_coedge){.edge = edge, .is_forward = is_forward};
        return;
    }
    const size_t count = curve->composite.segment_count;
    for (size_t i = 0; i < count; i++) {
        const wsc_segment *segment = &curve->composite.segments[is_forward ? i : count - 1 - i];
        add_segments(self, loop, segment->curve, segment->same_sense == is_forward);
    }
}

void wsc_link_loop(wsc_brep_loop *loop, wsc_brep_face *face, bool is_reversed) {
    loop->face = face;
    for (size_t i = 0; is_reversed && 2 * i < loop->count; i++) {
        const wsc_coedge swapped = loop->coedges[i];
        loop->coedges[i] = loop->coedges[loop->count - 1 - i];
        loop->coedges[loop->count - 1 - i] = swapped;
    }
    for (wsc_coedge *coedge = loop->coedges;
         loop->count > 0 && coedge < loop->coedges + loop->count; coedge++) {
        coedge->is_forward = coedge->is_forward != is_reversed;
        coedge->loop = loop;
        coedge->next_of_edge = coedge->edge->coedges;
        coedge->edge->coedges = coedge;
        coedge->edge->coedge_count++;
    }
}

static void add_loop(builder *self, wsc_brep_face *face, size_t index) {
    const wsc_bound *bound = &face->source->bounds[index];
    const wsc_loop *source = bound->loop;
    wsc_brep_loop *loop = &face->loops[index];
    loop->id = source->entity.id;
    if (source->kind == WSC_LOOP_VERTEX) {
        loop->vertex = source->vertex;
        self->shell->box = wsc_box_with(self->shell->box, loop->vertex->point);
    } else if (source->kind == WSC_LOOP_POLYGON) {
        add_sides(self, loop, &source->polygon);
    } else {
        loop->coedges = WSC_NEW_ARRAY(self->arena, wsc_coedge, source->edges.count);
        for (; loop->count < source->edges.count; loop->count++) {
            const wsc_oriented_edge *use = &source->edges.items[loop->count];
            loop->coedges[loop->count] =
                (wsc_coedge){edge_for(self, use->edge), use->orientation, .source = use};
        }
    }
    wsc_link_loop(loop, face, !bound->orientation);
}

/* The mean plane of the largest polygon, which runs anticlockwise on the face. */
static const wsc_surface_evaluator *plane_of_polygons(wsc_arena *arena, const wsc_face *face) {
    wsc_surface plane = {.kind = WSC_SURFACE_PLANE};
    wsc_placement *position = &plane.elementary.position;
    for (size_t i = 0; i < face->bound_count; i++) {
        const wsc_loop *loop = face->bounds[i].loop;
        const size_t count = loop->kind == WSC_LOOP_POLYGON ? loop->polygon.point_count : 0;
        wsc_vec3 area = {0, 0, 0};
        wsc_vec3 centre = {0, 0, 0};
        for (size_t k = 0; k < count; k++) {
            const double *points = loop->polygon.points;
            area = vec3_add(area, vec3_cross(vec3_subtract(vec3_at(points, k), vec3_at(points, 0)),
                                             vec3_subtract(vec3_at(points, (k + 1) % count),
                                                           vec3_at(points, 0))));
            centre = vec3_along(centre, vec3_at(points, k), 1 / (double)count);
        }
        if (i == 0 || vec3_square(area) > vec3_square(position->axis)) {
            position->axis =
                vec3_scale(area, face->bounds[i].orientation == face->same_sense ? 1 : -1);
            position->location = centre;
        }
    }
    /* A polygon with no area is in any plane. */
    const wsc_vec3 normal = vec3_unit(position->axis);
    const wsc_transform frame = wsc_frame_about(
        position->location, vec3_square(normal) > 0 ? normal : vec3(0, 0, 1), vec3(1, 0, 0));
    *position = (wsc_placement){frame.origin, frame.z, frame.x};
    return wsc_prepare_surface(arena, &plane);
}

/* A face's edges may lie a little outside a trim, so the face gets the basis. */
static void set_surface(builder *self, wsc_brep_face *face, const wsc_surface *source) {
    const wsc_surface_evaluator *surface = face->surface = surface_for(self, source);
    face->sheet = source->kind == WSC_SURFACE_TORUS ? source->elementary.sheet : WSC_TORUS_WHOLE;
    for (int axis = 0; surface && axis < 2; axis++) {
        face->natural[axis] = surface->range[axis].ends;
        if (surface->kind == WSC_SURFACE_TRIMMED) {
            const double start = uv_on(surface->trimmed.start, axis);
            const double sense = uv_on(surface->trimmed.sense, axis);
            face->natural[axis] = wsc_interval_of(start, start + sense * face->natural[axis].high);
            face->same_sense = face->same_sense == (sense > 0);
            face->is_outward = face->is_outward == (sense > 0);
            face->surface = surface->trimmed.basis;
        }
    }
}

static void start_shell(builder *self, wsc_brep_shell *shell, const char *id, size_t face_count) {
    *shell = (wsc_brep_shell){id, WSC_NEW_ARRAY(self->arena, wsc_brep_face, face_count), face_count,
                              .box = wsc_no_box()};
    self->shell = shell;
    self->last_edge = &shell->edges;
    self->edges = (wsc_table){.arena = self->arena};
}

/* Either the polygons or the other loops. Returns whether it has passed over any. */
static bool add_loops(builder *self, wsc_brep_shell *shell, bool of_polygons) {
    bool has_others = false;
    for (size_t i = 0; i < shell->face_count; i++) {
        wsc_brep_face *face = &shell->faces[i];
        for (size_t k = 0; k < face->loop_count; k++) {
            if ((face->source->bounds[k].loop->kind == WSC_LOOP_POLYGON) == of_polygons) {
                add_loop(self, face, k);
            } else {
                has_others = true;
            }
        }
    }
    return has_others;
}

static void add_shell(builder *self, wsc_brep_shell *shell, wsc_oriented_shell use) {
    start_shell(self, shell, use.shell->entity.id, use.shell->face_count);
    for (size_t i = 0; i < shell->face_count; i++) {
        const wsc_face *source = use.shell->faces[i].face;
        const bool is_as_written = use.shell->faces[i].orientation == use.orientation;
        wsc_brep_face *face = &shell->faces[i];
        *face =
            (wsc_brep_face){source->entity.id,
                            source,
                            .same_sense = source->same_sense,
                            .is_outward = source->same_sense == is_as_written,
                            .has_natural_boundary = source->bound_count == 0,
                            .loops = WSC_NEW_ARRAY(self->arena, wsc_brep_loop, source->bound_count),
                            .loop_count = source->bound_count,
                            .shell = shell};
        if (source->surface) {
            set_surface(self, face, source->surface);
        } else if (source->bound_count > 0) {
            face->surface = plane_of_polygons(self->arena, source);
        }
    }
    /* A polygon shares the straight edges of its neighbours, so those come first. */
    if (add_loops(self, shell, false)) {
        for (wsc_brep_edge *edge = shell->edges; edge; edge = edge->next) {
            if (edge->curve && edge->curve->kind == WSC_CURVE_LINE) {
                *side_between(self, edge->start, edge->end) = edge;
            }
        }
        add_loops(self, shell, true);
    }
}

/* False if it is endless, and so only a reference. */
static bool add_lone_surface(builder *self, wsc_brep_shell *shell, const wsc_item *item) {
    const wsc_curve_bounded_surface *bounded =
        item->surface->kind == WSC_SURFACE_CURVE_BOUNDED ? &item->surface->bounded : NULL;
    const size_t count = bounded ? bounded->boundary_count : 0;
    start_shell(self, shell, item->entity.id, 1);
    wsc_brep_face *face = shell->faces;
    *face = (wsc_brep_face){item->entity.id,
                            .same_sense = true,
                            .is_outward = true,
                            .is_undirected = count > 0,
                            .has_natural_boundary = count == 0 || bounded->implicit_outer,
                            .loops = WSC_NEW_ARRAY(self->arena, wsc_brep_loop, count),
                            .loop_count = count,
                            .shell = shell};
    set_surface(self, face, item->surface);
    for (size_t i = 0; i < count; i++) {
        face->loops[i].id = face->id;
        add_segments(self, &face->loops[i], bounded->boundaries[i], true);
        wsc_link_loop(&face->loops[i], face, false);
    }
    return !face->has_natural_boundary ||
           isfinite(wsc_interval_length(face->natural[0]) + wsc_interval_length(face->natural[1]));
}

wsc_brep wsc_brep_of(wsc_arena *arena, const wsc_item *item) {
    builder self = {arena, .evaluators.arena = arena};
    const bool is_solid = item->kind == WSC_ITEM_SOLID;
    const size_t count = is_solid ? 1 + item->solid->void_count : item->kind <= WSC_ITEM_CURVE;
    wsc_brep brep = {wsc_item_entity(item)->id, is_solid,
                     WSC_NEW_ARRAY(arena, wsc_brep_shell, count), count};
    if (is_solid) {
        for (size_t i = 0; i < count; i++) {
            add_shell(&self, &brep.shells[i],
                      i == 0 ? item->solid->outer : item->solid->voids[i - 1]);
            brep.shells[i].is_void = i > 0;
        }
    } else if (item->kind == WSC_ITEM_SHELL) {
        add_shell(&self, brep.shells, (wsc_oriented_shell){item->shell, true});
    } else if (item->kind == WSC_ITEM_SURFACE) {
        brep.shell_count = add_lone_surface(&self, brep.shells, item);
    } else if (item->kind == WSC_ITEM_EDGES) {
        start_shell(&self, brep.shells, brep.id, 0);
        for (size_t i = 0; i < item->edges.count; i++) {
            edge_for(&self, item->edges.items[i].edge);
        }
    } else if (item->kind == WSC_ITEM_CURVE) {
        start_shell(&self, brep.shells, brep.id, 0);
        brep.shell_count = edge_of_curve(&self, brep.id, item->curve)->curve != NULL;
    }
    return brep;
}
