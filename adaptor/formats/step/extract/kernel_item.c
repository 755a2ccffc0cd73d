#include "adaptor/formats/step/extract/kernel_item.h"

#include <math.h>

#include "adaptor/formats/step/write/shape/geometry.h"
#include "adaptor/formats/step/write/shape/topology.h"

/* From the standard's parameter to the kernel's. */
typedef struct {
    double factor, shift;
} parameter_map;

static const parameter_map identity_map = {1, 0};

static void convert(double *parameter, parameter_map by) {
    *parameter = *parameter * by.factor + by.shift;
}

/* Strips the trimming from a curve that its user trims anyway. The kernel takes the user's
 * parameters as its own, so they must go through the returned map. */
static parameter_map untrim_curve(wsc_curve **curve) {
    while ((*curve)->kind == WSC_CURVE_TRIMMED) {
        *curve = (*curve)->trimmed.basis;
    }
    wsc_curve *bare = *curve;
    parameter_map result = identity_map;
    if (bare->kind == WSC_CURVE_OFFSET) {
        result = untrim_curve(&bare->offset.basis);
    } else if (bare->kind == WSC_CURVE_LINE) {
        result.factor = bare->line.direction.magnitude;
        bare->line.direction.magnitude = 1;
    } else if (bare->kind == WSC_CURVE_PARABOLA) {
        result.factor = 2 * fabs(bare->conic.first);
    } else if (bare->kind == WSC_CURVE_ELLIPSE && bare->conic.first < bare->conic.second) {
        result.shift = M_PI / 2;
    }
    return result;
}

static void adapt_curve(wsc_curve *curve) {
    if (curve->kind == WSC_CURVE_OFFSET) {
        adapt_curve(curve->offset.basis);
    } else if (curve->kind == WSC_CURVE_COMPOSITE) {
        for (size_t i = 0; i < curve->composite.segment_count; i++) {
            adapt_curve(curve->composite.segments[i].curve);
        }
    } else if (curve->kind == WSC_CURVE_TRIMMED) {
        const parameter_map by = untrim_curve(&curve->trimmed.basis);
        /* The trimming of a conic itself is converted later. */
        const wsc_curve_kind kind = curve->trimmed.basis->kind;
        for (size_t i = 0; i < 2 && (kind == WSC_CURVE_LINE || kind == WSC_CURVE_OFFSET); i++) {
            convert(&curve->trimmed.ends[i].parameter, by);
        }
    }
}

/* As untrim_curve. The kernel converts the v of a cone only if no offset comes between. */
static void untrim_surface(wsc_surface **surface, bool under_offset, parameter_map *u,
                           parameter_map *v) {
    while ((*surface)->kind == WSC_SURFACE_TRIMMED) {
        *surface = (*surface)->trimmed.basis;
    }
    wsc_surface *bare = *surface;
    if (bare->kind == WSC_SURFACE_OFFSET) {
        untrim_surface(&bare->offset.basis, true, u, v);
    } else if (bare->kind == WSC_SURFACE_EXTRUSION) {
        *u = untrim_curve(&bare->extrusion.curve);
    } else if (bare->kind == WSC_SURFACE_REVOLUTION) {
        *v = untrim_curve(&bare->revolution.curve);
    } else if (bare->kind == WSC_SURFACE_CONE && under_offset) {
        v->factor = 1 / cos(bare->elementary.semi_angle);
    }
}

static bool is_one_sheet(const wsc_surface *surface) {
    return surface->kind == WSC_SURFACE_TORUS && surface->elementary.sheet != WSC_TORUS_WHOLE &&
           surface->elementary.radius < surface->elementary.minor_radius;
}

/* The kernel has only whole tori. An arc from pole to pole sweeps the sheet, with the same normal.
 */
static void revolve_sheet(wsc_step_writer *writer, wsc_surface *surface) {
    const wsc_elementary_surface torus = surface->elementary;
    const wsc_placement at = torus.position;
    const double side = torus.sheet == WSC_TORUS_OUTER ? 1 : -1;
    const double pole = acos(side * torus.radius / torus.minor_radius);
    /* The lemon's arc is taken from across the axis, where the normal is the other way round. */
    const wsc_placement plane = {
        vec3_add(at.location, vec3_scale(at.ref_direction, side * torus.radius)),
        vec3_scale(vec3_cross(at.ref_direction, at.axis), side), vec3_scale(at.ref_direction, -1)};
    wsc_trim *ends = WSC_NEW_ARRAY(writer->scratch, wsc_trim, 2);
    ends[0] = (wsc_trim){.has_parameter = true, .parameter = pole};
    ends[1] = (wsc_trim){.has_parameter = true, .parameter = 2 * M_PI - pole};
    wsc_curve *circle = WSC_NEW(writer->scratch, wsc_curve);
    *circle = (wsc_curve){.kind = WSC_CURVE_CIRCLE, .conic = {plane, torus.minor_radius, 0}};
    wsc_curve *arc = WSC_NEW(writer->scratch, wsc_curve);
    *arc =
        (wsc_curve){.kind = WSC_CURVE_TRIMMED, .trimmed = {circle, ends, true, WSC_TRIM_PARAMETER}};
    surface->kind = WSC_SURFACE_REVOLUTION;
    surface->revolution = (wsc_revolution){arc, at.location, at.axis};
}

static void adapt_surface(wsc_step_writer *writer, wsc_surface *surface) {
    if (is_one_sheet(surface)) {
        revolve_sheet(writer, surface);
    } else if (surface->kind == WSC_SURFACE_EXTRUSION) {
        adapt_curve(surface->extrusion.curve);
    } else if (surface->kind == WSC_SURFACE_REVOLUTION) {
        adapt_curve(surface->revolution.curve);
    } else if (surface->kind == WSC_SURFACE_OFFSET) {
        adapt_surface(writer, surface->offset.basis);
    } else if (surface->kind == WSC_SURFACE_CURVE_BOUNDED) {
        adapt_surface(writer, surface->bounded.basis);
        for (size_t i = 0; i < surface->bounded.boundary_count; i++) {
            adapt_curve(surface->bounded.boundaries[i]);
        }
    } else if (surface->kind == WSC_SURFACE_TRIMMED) {
        wsc_trimmed_surface *trimmed = &surface->trimmed;
        parameter_map u = identity_map;
        parameter_map v = identity_map;
        untrim_surface(&trimmed->basis, false, &u, &v);
        convert(&trimmed->u1, u);
        convert(&trimmed->u2, u);
        convert(&trimmed->v1, v);
        convert(&trimmed->v2, v);
    }
}

static bool is_first_visit(wsc_step_writer *writer, const void *object) {
    bool is_new = false;
    wsc_step_recall(writer, object, WSC_STEP_ADAPTED, &is_new);
    return is_new;
}

static void adapt_edges(wsc_step_writer *writer, const wsc_edge_list *edges) {
    for (size_t i = 0; i < edges->count; i++) {
        if (is_first_visit(writer, edges->items[i].edge)) {
            adapt_curve(edges->items[i].edge->curve);
        }
    }
}

/* The kernel finds the poles of a torus sheet itself. A face with only vertex loops keeps one,
 * which stands for the whole sheet. */
static void drop_vertex_loops(wsc_face *face) {
    size_t kept = 0;
    for (size_t i = 0; i < face->bound_count; i++) {
        if (face->bounds[i].loop->kind != WSC_LOOP_VERTEX) {
            face->bounds[kept++] = face->bounds[i];
        }
    }
    face->bound_count = kept == 0 && face->bound_count > 0 ? 1 : kept;
}

static void adapt_face(wsc_step_writer *writer, wsc_face *face) {
    if (face->surface) {
        if (is_one_sheet(face->surface)) {
            drop_vertex_loops(face);
        }
        adapt_surface(writer, face->surface);
    }
    for (size_t i = 0; i < face->bound_count; i++) {
        if (face->bounds[i].loop->kind == WSC_LOOP_EDGES) {
            adapt_edges(writer, &face->bounds[i].loop->edges);
        }
    }
}

static void adapt_shell(wsc_step_writer *writer, const wsc_shell *shell) {
    for (size_t i = 0; i < shell->face_count; i++) {
        if (is_first_visit(writer, shell->faces[i].face)) {
            adapt_face(writer, shell->faces[i].face);
        }
    }
}

wsc_step_ref wsc_step_put_kernel_item(wsc_step_writer *writer, wsc_item *item) {
    bool faceted = false;
    switch (item->kind) {
    case WSC_ITEM_SOLID:
        adapt_shell(writer, item->solid->outer.shell);
        for (size_t i = 0; i < item->solid->void_count; i++) {
            adapt_shell(writer, item->solid->voids[i].shell);
        }
        return wsc_step_put_solid(writer, item->solid, &faceted).ref;
    case WSC_ITEM_SHELL:
        adapt_shell(writer, item->shell);
        return wsc_step_put_shell(writer, item->shell,
                                  item->shell->closed ? WSC_STEP_CLOSED : WSC_STEP_AS_IS)
            .ref;
    case WSC_ITEM_EDGES:
        adapt_edges(writer, &item->edges);
        return wsc_step_instance(writer->out, &item->entity, "CONNECTED_EDGE_SET('',%E)",
                                 wsc_step_put_edges(writer, &item->edges, false).list);
    case WSC_ITEM_CURVE:
        adapt_curve(item->curve);
        return wsc_step_put_curve_as(writer, &item->entity, item->curve);
    case WSC_ITEM_SURFACE:
        adapt_surface(writer, item->surface);
        return wsc_step_put_surface_as(writer, &item->entity, item->surface);
    default:
        return 0;
    }
}
