#include "adaptor/diagnose/highlighting.h"

#include <stdlib.h>
#include <string.h>

#include "adaptor/model/placing.h"
#include "adaptor/model/walk.h"

static const wsc_colour grey = {0.75, 0.75, 0.75, 0};
static const wsc_colour amber = {1, 0.6, 0, 0};
static const wsc_colour red = {1, 0, 0, 0};

typedef struct {
    const char *id;
    bool is_error;
} faulty_entity;

typedef struct {
    wsc_model *model;
    faulty_entity *faulty; /* sorted by id, each once */
    size_t faulty_count;
    wsc_face *face;   /* the one that the walk is in */
    wsc_edge **edges; /* at fault, in the part that the walk is in */
    size_t edge_count;
} highlighting;

static int compare_ids(const void *left, const void *right) {
    return strcmp(((const faulty_entity *)left)->id, ((const faulty_entity *)right)->id);
}

/* Goes by the id, since a finding may name an edge that the import's repair has removed. */
static bool is_edge_id(const char *id) {
    return id[0] == WSC_ID_EDGE[0];
}

static void list_faulty_entities(highlighting *state, const wsc_diagnosis *diagnosis) {
    size_t count = 0;
    for (wsc_check check = 0; check < WSC_CHECK_COUNT; check++) {
        const wsc_check_result *result = &diagnosis->results[check];
        /* Sewing candidates are not red: on a model of loose faces they would cover every edge, and
         * hide the gaps. */
        const bool is_error = wsc_facts_of(check)->is_error && check != WSC_CHECK_SEWING_CANDIDATE;
        for (size_t i = 0; i < result->finding_count; i++) {
            const wsc_finding *finding = &result->findings[i];
            /* A finding on edges highlights all of them: a whole free boundary, or both sides of a
             * gap. */
            for (size_t k = 0; k < finding->id_count; k++) {
                if (k == 0 || (is_edge_id(finding->ids[0]) && is_edge_id(finding->ids[k]))) {
                    *WSC_APPEND(&state->model->arena, state->faulty, count) =
                        (faulty_entity){finding->ids[k], is_error};
                }
            }
        }
    }
    if (!state->faulty) {
        return;
    }
    qsort(state->faulty, count, sizeof(faulty_entity), compare_ids);
    for (size_t i = 0; i < count; i++) {
        faulty_entity *last =
            state->faulty_count > 0 ? &state->faulty[state->faulty_count - 1] : NULL;
        if (last && compare_ids(last, &state->faulty[i]) == 0) {
            last->is_error |= state->faulty[i].is_error;
        } else {
            state->faulty[state->faulty_count++] = state->faulty[i];
        }
    }
}

static const wsc_colour *colour_for(const highlighting *state, const char *id) {
    const faulty_entity *found =
        state->faulty_count == 0 ? NULL
                                 : bsearch(&(faulty_entity){id, false}, state->faulty,
                                           state->faulty_count, sizeof(faulty_entity), compare_ids);
    return !found ? NULL : found->is_error ? &red : &amber;
}

static bool paint(void *context, wsc_entity_kind kind, wsc_entity *entity) {
    highlighting *state = context;
    const wsc_colour *colour = colour_for(state, entity->id);
    const bool shows_on_face = kind == WSC_ENTITY_LOOP || kind == WSC_ENTITY_SURFACE;
    entity->colour = shows_on_face || kind == WSC_ENTITY_CURVE ? NULL : colour;
    if (kind == WSC_ENTITY_FACE) {
        state->face = (wsc_face *)entity;
    } else if (colour && shows_on_face && state->face && state->face->entity.colour != &red) {
        state->face->entity.colour = colour;
    } else if (colour && kind == WSC_ENTITY_EDGE) {
        *WSC_APPEND(&state->model->arena, state->edges, state->edge_count) = (wsc_edge *)entity;
    }
    return true;
}

static void add_curve_for(wsc_model *model, wsc_part *part, const wsc_edge *edge) {
    wsc_curve *curve = WSC_NEW_ENTITY(model, wsc_curve);
    wsc_trim *ends = WSC_NEW_ARRAY(&model->arena, wsc_trim, 2);
    ends[0] = (wsc_trim){.has_point = true, .point = edge->start->point};
    ends[1] = (wsc_trim){.has_point = true, .point = edge->end->point};
    curve->kind = WSC_CURVE_TRIMMED;
    curve->trimmed = (wsc_trimmed_curve){edge->curve, ends, edge->same_sense, WSC_TRIM_CARTESIAN};
    wsc_item *item = wsc_part_add_item(model, part, WSC_ITEM_CURVE);
    item->curve =
        edge->start == edge->end && edge->curve->kind != WSC_CURVE_LINE ? edge->curve : curve;
    item->entity.id = wsc_arena_format(&model->arena, "%s-mark", edge->entity.id);
    item->entity.name = edge->entity.id;
    item->entity.colour = edge->entity.colour;
}

void wsc_highlight_findings(const wsc_diagnosis *diagnosis) {
    wsc_model *model = diagnosis->model;
    highlighting state = {.model = model};
    const wsc_walk walk = {paint, &state, WSC_NEW_ARRAY(&model->arena, bool, model->entity_count)};
    const wsc_part_list parts = wsc_list_parts(model, &model->arena);
    list_faulty_entities(&state, diagnosis);
    for (size_t i = 0; i < parts.count; i++) {
        wsc_part *part = parts.parts[i];
        part->entity.colour = NULL;
        part->mesh_count = 0;
        state.edge_count = 0;
        for (size_t k = 0; k < part->occurrence_count; k++) {
            wsc_entity *occurrence = &part->occurrences[k].entity;
            occurrence->colour = colour_for(&state, occurrence->id);
        }
        for (wsc_item *item = part->items; item < part->items + part->item_count; item++) {
            wsc_entity *own = item->kind == WSC_ITEM_SOLID   ? &item->solid->entity
                              : item->kind == WSC_ITEM_SHELL ? &item->shell->entity
                                                             : &item->entity;
            const wsc_colour *colour = colour_for(&state, own->id);
            own->colour = colour ? colour : &grey;
            state.face = NULL;
            wsc_walk_item(&walk, item);
        }
        for (size_t k = 0; k < state.edge_count; k++) {
            add_curve_for(model, part, state.edges[k]);
        }
    }
}
