#include "adaptor/formats/step/write/shape/geometry.h"
#include "adaptor/formats/step/write/shape/polygon.h"
#include "adaptor/formats/step/write/shape/style.h"
#include "adaptor/formats/step/write/shape/topology.h"

static wsc_step_written put_loop(wsc_step_writer *writer, const wsc_loop *loop, unsigned form) {
    bool is_new = false;
    wsc_step_written *written = wsc_step_recall(writer, loop, form, &is_new);
    if (!is_new) {
        return *written;
    }
    if (form & WSC_STEP_FACETED) {
        written->ref = wsc_step_put_poly_loop(writer, loop, form & WSC_STEP_REVERSED);
    } else if (loop->kind == WSC_LOOP_VERTEX) {
        written->ref = wsc_step_instance(writer->out, &loop->entity, "VERTEX_LOOP(%n,%e)",
                                         wsc_step_put_vertex(writer, loop->vertex));
    } else {
        const wsc_edge_list edges = loop->kind == WSC_LOOP_EDGES
                                        ? loop->edges
                                        : wsc_step_polygon_sides(writer, &loop->polygon);
        const wsc_step_members uses = wsc_step_put_edges(writer, &edges, true);
        if (uses.list.count > 0) {
            *written = (wsc_step_written){
                wsc_step_instance(writer->out, &loop->entity, "EDGE_LOOP(%n,%E)", uses.list),
                uses.irregular};
        }
    }
    if (!written->ref) {
        wsc_step_warn(writer, WSC_WARNING_ENTITY_SKIPPED, &loop->entity,
                      "A loop that encloses nothing is left out.");
    }
    wsc_step_note_colour(writer, written->ref, loop->entity.colour, WSC_STEP_CURVE_STYLE);
    return *written;
}

static wsc_step_ref put_bound(wsc_step_writer *writer, wsc_step_ref loop, bool orientation,
                              bool outer) {
    return wsc_step_instance(writer->out, NULL, "FACE_%kBOUND('',%e,%b)", outer ? "OUTER_" : "",
                             loop, orientation);
}

static const wsc_bound *first_outer_bound(const wsc_face *face) {
    for (size_t i = 0; i < face->bound_count; i++) {
        if (face->bounds[i].outer) {
            return &face->bounds[i];
        }
    }
    return NULL;
}

/* A poly loop is turned round rather than flagged, which receivers get wrong. */
static wsc_step_members put_bounds(wsc_step_writer *writer, const wsc_face *face, unsigned form) {
    const bool faceted = form & WSC_STEP_FACETED;
    const wsc_bound *outer = faceted ? wsc_step_outer_polygon(face) : first_outer_bound(face);
    wsc_step_members bounds = {0};
    for (size_t i = 0; i < face->bound_count; i++) {
        const wsc_bound *bound = &face->bounds[i];
        const bool forward = bound->orientation == !(form & WSC_STEP_REVERSED);
        const unsigned facet_form = WSC_STEP_FACETED | (forward ? 0 : WSC_STEP_REVERSED);
        const wsc_step_written loop =
            put_loop(writer, bound->loop, faceted ? facet_form : WSC_STEP_AS_IS);
        if (loop.ref) {
            wsc_step_add(writer, &bounds.list,
                         put_bound(writer, loop.ref, faceted || forward, bound == outer));
            bounds.irregular |= loop.irregular;
        }
    }
    return bounds;
}

/* A face must have a bound; the whole of a sphere or a torus has one of a single vertex. */
static wsc_step_ref put_vertex_bound(wsc_step_writer *writer, const wsc_surface *surface) {
    if (surface->kind != WSC_SURFACE_SPHERE && surface->kind != WSC_SURFACE_TORUS) {
        return 0;
    }
    const wsc_elementary_surface *shape = &surface->elementary;
    const wsc_vec3 reach =
        surface->kind == WSC_SURFACE_SPHERE
            ? vec3_scale(shape->position.axis, shape->radius)
            : vec3_scale(shape->position.ref_direction, shape->radius + shape->minor_radius);
    wsc_vertex *vertex = WSC_NEW(writer->scratch, wsc_vertex);
    vertex->point = vec3_add(shape->position.location, reach);
    const wsc_step_ref loop = wsc_step_instance(writer->out, NULL, "VERTEX_LOOP('',%e)",
                                                wsc_step_put_vertex(writer, vertex));
    return put_bound(writer, loop, true, false);
}

/* A face has its own bounds, so a curve-bounded surface is replaced by its basis. */
const wsc_surface *wsc_step_face_surface(const wsc_face *face) {
    const wsc_surface *surface = face->surface;
    while (surface->kind == WSC_SURFACE_CURVE_BOUNDED) {
        surface = surface->bounded.basis;
    }
    return surface;
}

static wsc_step_written put_new_face(wsc_step_writer *writer, const wsc_face *face, unsigned form) {
    const bool reversed = form & WSC_STEP_REVERSED;
    const bool faceted = form & WSC_STEP_FACETED;
    const bool has_own_plane = faceted || !face->surface;
    const wsc_surface *surface =
        has_own_plane ? wsc_step_facet_plane(writer, face, reversed) : wsc_step_face_surface(face);
    if (!surface) {
        wsc_step_warn(writer, WSC_WARNING_ENTITY_SKIPPED, &face->entity,
                      "A face whose polygon has no area is left out.");
        return (wsc_step_written){0};
    }
    wsc_step_members bounds = put_bounds(writer, face, form);
    if (bounds.list.count == 0) {
        wsc_step_add(writer, &bounds.list, put_vertex_bound(writer, surface));
    }
    if (bounds.list.count == 0 && !wsc_step_surface_is_bounded(surface)) {
        wsc_step_warn(writer, WSC_WARNING_ENTITY_SKIPPED, &face->entity,
                      "A face with no bound on an endless surface is left out.");
        return (wsc_step_written){0};
    }
    if (bounds.list.count == 0) {
        wsc_step_warn(writer, WSC_WARNING_SHAPE_INVALID, &face->entity,
                      "A face has no bound, which STEP requires; receivers may leave it out. Give "
                      "it a loop.");
    }
    const bool irregular = bounds.irregular || !wsc_step_surface_is_regular(surface);
    const wsc_step_ref ref = wsc_step_instance(
        writer->out, &face->entity, "%k(%n,%E,%e,%b)",
        faceted || irregular ? "FACE_SURFACE" : "ADVANCED_FACE", bounds.list,
        wsc_step_put_surface(writer, surface), has_own_plane || face->same_sense != reversed);
    wsc_step_note_colour(writer, ref, face->entity.colour, WSC_STEP_SURFACE_STYLE);
    return (wsc_step_written){ref, irregular};
}

wsc_step_written wsc_step_put_face(wsc_step_writer *writer, const wsc_face *face, unsigned form) {
    bool is_new = false;
    wsc_step_written *written = wsc_step_recall(writer, face, form, &is_new);
    if (is_new) {
        *written = put_new_face(writer, face, form);
    }
    return *written;
}
