#include "adaptor/model/query.h"

#include <stdlib.h>
#include <string.h>

#include "adaptor/model/walk.h"

typedef struct {
    const char *text;
    bool found;
} key;

/* Sorted, without repeats. */
typedef struct {
    key *items;
    size_t count;
} key_set;

static int compare_keys(const void *left, const void *right) {
    return strcmp(((const key *)left)->text, ((const key *)right)->text);
}

static key_set make_set(wsc_arena *arena, wsc_texts texts) {
    key_set set = {WSC_NEW_ARRAY(arena, key, texts.count), 0};
    for (size_t i = 0; i < texts.count; i++) {
        set.items[i].text = texts.items[i];
    }
    qsort(set.items, texts.count, sizeof *set.items, compare_keys);
    for (size_t i = 0; i < texts.count; i++) {
        if (i == 0 || compare_keys(&set.items[i], &set.items[set.count - 1]) != 0) {
            set.items[set.count++] = set.items[i];
        }
    }
    return set;
}

static bool is_wanted(const key_set *set, const char *text) {
    key *match =
        text ? bsearch(&(key){text, false}, set->items, set->count, sizeof(key), compare_keys)
             : NULL;
    if (match) {
        match->found = true;
    }
    return match != NULL;
}

static const char *first_not_found(const key_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        if (!set->items[i].found) {
            return set->items[i].text;
        }
    }
    return NULL;
}

typedef struct {
    bool searched, leads_to_wanted, is_whole;
    wsc_part *pruned;
} part_state;

typedef struct {
    wsc_model *model;
    key_set wanted;
    part_state *states; /* by entity index */
} pruning;

static bool is_chosen(const pruning *prune, const wsc_occurrence *occurrence) {
    const bool by_id = is_wanted(&prune->wanted, occurrence->entity.id);
    return is_wanted(&prune->wanted, occurrence->entity.name) || by_id;
}

static void mark_whole(const pruning *prune, const wsc_part *part) {
    part_state *state = &prune->states[part->entity.index];
    for (size_t i = 0; !state->is_whole && i < part->occurrence_count; i++) {
        mark_whole(prune, part->occurrences[i].part);
    }
    state->is_whole = true;
}

static bool search(const pruning *prune, const wsc_part *part) {
    part_state *state = &prune->states[part->entity.index];
    for (size_t i = 0; !state->searched && i < part->occurrence_count; i++) {
        const wsc_occurrence *occurrence = &part->occurrences[i];
        const bool chosen = is_chosen(prune, occurrence);
        if (chosen) {
            mark_whole(prune, occurrence->part);
        }
        state->leads_to_wanted |= search(prune, occurrence->part) || chosen;
    }
    state->searched = true;
    return state->leads_to_wanted;
}

/* An assembly may be wanted whole in one place and pruned in another; the ids must then differ. */
static const char *id_of_copy(const pruning *prune, const char *id, bool original_stays) {
    return original_stays ? wsc_arena_format(&prune->model->arena, "%s-pruned", id) : id;
}

static wsc_part *pruned_copy(const pruning *prune, const wsc_part *part) {
    part_state *state = &prune->states[part->entity.index];
    if (state->pruned) {
        return state->pruned;
    }
    wsc_part *copy = state->pruned = WSC_NEW_ENTITY(prune->model, wsc_part);
    *copy = (wsc_part){.entity = {id_of_copy(prune, part->entity.id, state->is_whole),
                                  part->entity.name, part->entity.colour, copy->entity.index},
                       .part_number = part->part_number,
                       .revision = part->revision,
                       .description = part->description,
                       .material = part->material};
    for (size_t i = 0; i < part->occurrence_count; i++) {
        const wsc_occurrence *source = &part->occurrences[i];
        const bool chosen = is_chosen(prune, source);
        if (!chosen && !search(prune, source->part)) {
            continue;
        }
        wsc_part *child = chosen ? source->part : pruned_copy(prune, source->part);
        wsc_occurrence *kept =
            wsc_part_add_occurrence(prune->model, copy, child, source->transform);
        kept->entity = (wsc_entity){id_of_copy(prune, source->entity.id, state->is_whole),
                                    source->entity.name, source->entity.colour, kept->entity.index};
        kept->validation = chosen ? source->validation : NULL;
    }
    return copy;
}

bool wsc_keep_occurrences(wsc_model *model, wsc_texts wanted, wsc_fault *fault) {
    const pruning prune = {model, make_set(&model->arena, wanted),
                           WSC_NEW_ARRAY(&model->arena, part_state, model->entity_count)};
    search(&prune, model->root);
    const char *unknown = first_not_found(&prune.wanted);
    if (unknown) {
        return wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                        "The model has no occurrence with the id or name \"%.200s\". Include "
                        "ProductTree lists those that it has.",
                        unknown);
    }
    model->root = pruned_copy(&prune, model->root);
    return true;
}

typedef struct {
    wsc_model *model;
    key_set ids;
    unsigned surface_kinds;
    wsc_part *part;
    bool *done;     /* parts, by entity index */
    uint32_t *seen; /* what the part's walk has marked, to be cleared for the next part */
    size_t seen_count;
    wsc_walk walk;
} selecting;

static bool lies_on(const wsc_face *face, unsigned surface_kinds) {
    const wsc_surface *surface = face->surface;
    while (surface && surface->kind == WSC_SURFACE_TRIMMED &&
           !(surface_kinds >> WSC_SURFACE_TRIMMED & 1U)) {
        surface = surface->trimmed.basis;
    }
    return surface_kinds >> (surface ? surface->kind : WSC_SURFACE_PLANE) & 1U;
}

static bool select_entity(void *context, wsc_entity_kind kind, wsc_entity *entity) {
    selecting *select = context;
    wsc_part *part = select->part;
    select->seen[select->seen_count++] = entity->index;
    if (is_wanted(&select->ids, entity->id) ||
        (kind == WSC_ENTITY_FACE && lies_on((const wsc_face *)entity, select->surface_kinds))) {
        *WSC_APPEND(&select->model->arena, part->selection, part->selection_count) =
            (wsc_selected){kind, entity};
    }
    return kind == WSC_ENTITY_SHELL || select->ids.count > 0;
}

static void select_in_part(selecting *select, wsc_part *part) {
    if (select->done[part->entity.index]) {
        return;
    }
    select->done[part->entity.index] = true;
    select->part = part;
    const bool whole = is_wanted(&select->ids, part->entity.id);
    size_t kept = 0;
    for (size_t i = 0; i < part->item_count; i++) {
        wsc_walk_item(&select->walk, &part->items[i]);
        if (is_wanted(&select->ids, wsc_item_entity(&part->items[i])->id) || whole) {
            part->items[kept++] = part->items[i];
        }
    }
    part->item_count = kept;
    kept = 0;
    for (size_t i = 0; i < part->mesh_count; i++) {
        const bool by_body = is_wanted(&select->ids, part->meshes[i].body);
        /* A mesh that was made of a face has no id, and goes with the face. */
        const char *id = part->meshes[i].entity.id;
        if (!id || is_wanted(&select->ids, id) || by_body || whole) {
            part->meshes[kept++] = part->meshes[i];
        }
    }
    part->mesh_count = kept;
    while (select->seen_count > 0) {
        select->walk.seen[select->seen[--select->seen_count]] = false;
    }
    for (size_t i = 0; i < part->occurrence_count; i++) {
        select_in_part(select, part->occurrences[i].part);
    }
}

bool wsc_select_entities(wsc_model *model, wsc_texts ids, unsigned surface_kinds,
                         wsc_fault *fault) {
    wsc_arena *arena = &model->arena;
    selecting select = {.model = model,
                        .ids = make_set(arena, ids),
                        .surface_kinds = surface_kinds,
                        .done = WSC_NEW_ARRAY(arena, bool, model->entity_count),
                        .seen = WSC_NEW_ARRAY(arena, uint32_t, model->entity_count)};
    select.walk =
        (wsc_walk){select_entity, &select, WSC_NEW_ARRAY(arena, bool, model->entity_count)};
    select_in_part(&select, model->root);
    const char *unknown = first_not_found(&select.ids);
    return !unknown ||
           wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                    "No part or shape that was asked for has the id \"%.200s\". An id is a letter "
                    "code and a number, such as f42; occurrences are chosen with OccurrenceId.",
                    unknown);
}
