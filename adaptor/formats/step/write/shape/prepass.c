#include "adaptor/formats/step/write/shape/prepass.h"

#include "adaptor/formats/step/write/shape/geometry.h"

typedef struct {
    wsc_step_writer *writer;
    bool *seen; /* by entity index */
} prepass;

static bool enter(prepass *s, const wsc_entity *entity) {
    if (s->seen[entity->index]) {
        return false;
    }
    s->seen[entity->index] = true;
    wsc_step_reserve_number(s->writer->out, entity);
    return true;
}

static void visit_curve(prepass *s, const wsc_curve *curve) {
    wsc_step_reserve_number(s->writer->out, &curve->entity);
    if (curve->kind == WSC_CURVE_TRIMMED) {
        visit_curve(s, curve->trimmed.basis);
    } else if (curve->kind == WSC_CURVE_OFFSET) {
        visit_curve(s, curve->offset.basis);
    } else if (curve->kind == WSC_CURVE_COMPOSITE) {
        for (size_t i = 0; i < curve->composite.segment_count; i++) {
            visit_curve(s, curve->composite.segments[i].curve);
        }
    }
}

static void visit_surface(prepass *s, const wsc_surface *surface) {
    wsc_step_reserve_number(s->writer->out, &surface->entity);
    if (surface->kind == WSC_SURFACE_EXTRUSION) {
        visit_curve(s, surface->extrusion.curve);
    } else if (surface->kind == WSC_SURFACE_REVOLUTION) {
        visit_curve(s, surface->revolution.curve);
    } else if (surface->kind == WSC_SURFACE_OFFSET) {
        visit_surface(s, surface->offset.basis);
    } else if (surface->kind == WSC_SURFACE_TRIMMED) {
        visit_surface(s, surface->trimmed.basis);
    } else if (surface->kind == WSC_SURFACE_CURVE_BOUNDED) {
        visit_surface(s, surface->bounded.basis);
        for (size_t i = 0; i < surface->bounded.boundary_count; i++) {
            visit_curve(s, surface->bounded.boundaries[i]);
        }
    }
}

/* A pcurve only repeats the edge's curve, so nothing is lost by dropping those past STEP's limit of
 * two. */
static void gather_pcurves(prepass *s, const wsc_oriented_edge *use, const wsc_face *face) {
    const uint64_t key = (uintptr_t)use->edge;
    wsc_step_pcurves *found = WSC_RECORD(&s->writer->pcurves, key, wsc_step_pcurves);
    found->first_user = found->first_user ? found->first_user : face;
    found->has_several_users |= found->first_user != face;
    if (!face->surface || !wsc_step_keeps_parameters(face->surface)) {
        return;
    }
    if (use->pcurve_count == 2) {
        found->count = 0;
    }
    for (size_t i = 0; i < use->pcurve_count && found->count < 2; i++) {
        found->curves[found->count] = &use->pcurves[i];
        found->faces[found->count++] = face;
    }
}

static void visit_edges(prepass *s, const wsc_edge_list *edges, const wsc_face *face) {
    for (size_t i = 0; i < edges->count; i++) {
        const wsc_edge *edge = edges->items[i].edge;
        if (enter(s, &edge->entity)) {
            enter(s, &edge->start->entity);
            enter(s, &edge->end->entity);
            visit_curve(s, edge->curve);
        }
        if (face && !s->writer->dialect.omits_pcurves) {
            gather_pcurves(s, &edges->items[i], face);
        }
    }
}

static void visit_face(prepass *s, const wsc_face *face) {
    if (!enter(s, &face->entity)) {
        return;
    }
    for (size_t i = 0; i < face->bound_count; i++) {
        const wsc_loop *loop = face->bounds[i].loop;
        if (enter(s, &loop->entity) && loop->kind == WSC_LOOP_EDGES) {
            visit_edges(s, &loop->edges, face);
        } else if (loop->kind == WSC_LOOP_VERTEX) {
            enter(s, &loop->vertex->entity);
        }
    }
    if (face->surface) {
        visit_surface(s, face->surface);
    }
}

static void visit_shell(prepass *s, const wsc_shell *shell) {
    if (enter(s, &shell->entity)) {
        for (size_t i = 0; i < shell->face_count; i++) {
            visit_face(s, shell->faces[i].face);
        }
    }
}

static void visit_item(prepass *s, const wsc_item *item) {
    if (item->kind == WSC_ITEM_SOLID) {
        if (enter(s, &item->solid->entity)) {
            visit_shell(s, item->solid->outer.shell);
            for (size_t i = 0; i < item->solid->void_count; i++) {
                visit_shell(s, item->solid->voids[i].shell);
            }
        }
        return;
    }
    if (item->kind == WSC_ITEM_SHELL) {
        visit_shell(s, item->shell);
        return;
    }
    enter(s, &item->entity);
    if (item->kind == WSC_ITEM_SURFACE) {
        visit_surface(s, item->surface);
    } else if (item->kind == WSC_ITEM_EDGES) {
        visit_edges(s, &item->edges, NULL);
    } else if (item->kind == WSC_ITEM_CURVE) {
        visit_curve(s, item->curve);
    }
}

static void visit_part(prepass *s, const wsc_part *part) {
    if (!enter(s, &part->entity)) {
        return;
    }
    for (size_t i = 0; i < part->item_count; i++) {
        visit_item(s, &part->items[i]);
    }
    for (size_t i = 0; i < part->occurrence_count; i++) {
        enter(s, &part->occurrences[i].entity);
        visit_part(s, part->occurrences[i].part);
    }
}

void wsc_step_prepass(wsc_step_writer *writer) {
    prepass s = {writer, WSC_NEW_ARRAY(writer->scratch, bool, writer->model->entity_count)};
    visit_part(&s, writer->model->root);
}
