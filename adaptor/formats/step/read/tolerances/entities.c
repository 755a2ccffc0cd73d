#include "adaptor/formats/step/read/tolerances/entities.h"

#include <string.h>

#include "adaptor/formats/step/part21/tokens.h"
#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/shape/items.h"
#include "adaptor/model/placing.h"
#include "adaptor/model/walk.h"

/* The instance whose number the id has, if it is of this file. */
static p21_instance instance_of(const step_reader *reader, const char *id) {
    uint64_t number = 0;
    uint64_t file_number = 0;
    const char *end = p21_scan_number(id + strcspn(id, "0123456789"), &number);
    const char *dot = end ? strchr(end, '.') : NULL;
    if (dot) {
        p21_scan_number(dot + 1, &file_number);
    }
    return end && file_number == reader->file_number ? p21_find_number(&reader->file, number) : 0;
}

/* A seam has the number of its face, so the instance must be of the entity's own type. */
static void enter(step_entities *entities, wsc_target_kind kind, const wsc_entity *entity,
                  p21_type type) {
    p21_file *file = &entities->reader->file;
    const p21_instance instance = instance_of(entities->reader, entity->id);
    if (p21_is(file, instance, type)) {
        step_piece **last = &entities->pieces[instance];
        while (*last) {
            last = &(*last)->next;
        }
        *last = WSC_NEW(&file->arena, step_piece);
        (*last)->target = (wsc_target){kind, entity->id, entity->index,
                                       kind == WSC_TARGET_FACE ? (const wsc_face *)entity : NULL};
    }
}

static bool visit(void *context, wsc_entity_kind kind, wsc_entity *entity) {
    if (kind == WSC_ENTITY_FACE) {
        enter(context, WSC_TARGET_FACE, entity, P21_FACE);
    } else if (kind == WSC_ENTITY_EDGE) {
        enter(context, WSC_TARGET_EDGE, entity, P21_EDGE);
    } else if (kind == WSC_ENTITY_VERTEX) {
        enter(context, WSC_TARGET_VERTEX, entity, P21_VERTEX);
    } else if (kind == WSC_ENTITY_SHELL) {
        enter(context, WSC_TARGET_ITEM, entity, P21_CONNECTED_FACE_SET);
    }
    return true;
}

static void enter_item(step_entities *entities, const wsc_item *item) {
    const wsc_entity *entity = wsc_item_entity(item);
    if (!entities->pieces[instance_of(entities->reader, entity->id)]) {
        enter(entities, WSC_TARGET_ITEM, entity, P21_REPRESENTATION_ITEM);
    }
}

static void index_model(step_entities *entities) {
    p21_file *file = &entities->reader->file;
    const wsc_walk walk = {visit, entities,
                           WSC_NEW_ARRAY(&file->arena, bool, file->model->entity_count)};
    const wsc_part_list parts = wsc_list_parts(file->model, &file->arena);
    entities->pieces = WSC_NEW_ARRAY(&file->arena, step_piece *, file->entry_count);
    for (size_t i = 0; i < parts.count; i++) {
        const wsc_part *part = parts.parts[i];
        for (size_t k = 0; k < part->item_count; k++) {
            wsc_walk_item(&walk, &part->items[k]);
            enter_item(entities, &part->items[k]);
        }
        for (size_t k = 0; k < part->mesh_count; k++) {
            enter(entities, WSC_TARGET_OTHER, &part->meshes[k].entity, P21_TESSELLATED_ITEM);
        }
    }
}

const step_piece *step_pieces_of(step_entities *entities, p21_instance instance) {
    if (!entities->pieces) {
        index_model(entities);
    }
    return entities->pieces[instance];
}

const step_piece *step_add_supplemental_item(step_entities *entities, wsc_part *part,
                                             p21_instance item, p21_instance representation) {
    step_reader *reader = entities->reader;
    const uint8_t *is = p21_kind_of(&reader->file, item)->place;
    /* The kernel may have given a B-spline's id out already. */
    const bool is_direct = reader->model->source.reader == WSC_READER_DIRECT;
    if (reader->slots[item].left_out || !(step_is_plain_reference(&reader->file, item) ||
                                          (is_direct && (is[P21_CURVE] || is[P21_SURFACE])) ||
                                          is[P21_CONIC] || is[P21_ELEMENTARY_SURFACE])) {
        return NULL;
    }
    const size_t before = part->item_count;
    step_add_shape(reader,
                   &(step_shape){part, item, 0, step_units_of(reader, representation), true});
    if (part->item_count > before) {
        enter_item(entities, &part->items[before]);
    }
    return entities->pieces[item];
}
