#include "adaptor/replay/shape_transfer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "adaptor/formats/step/write/writer.h"
#include "adaptor/model/walk.h"
#include "adaptor/occt/replay/replay.h"

static bool add_given_shape(wsc_model *view, const wsc_feature *feature) {
    if (feature->body) {
        wsc_part_add_item(view, view->root, WSC_ITEM_SOLID)->solid = feature->body;
        return true;
    }
    const wsc_targets *faces = &feature->faces;
    if (!wsc_is_kind(&feature->own, WSC_KIND_REMOVAL_VOLUME) || faces->count == 0) {
        return false;
    }
    wsc_shell *shell = WSC_NEW_ENTITY(view, wsc_shell);
    shell->entity.id = WSC_ID_SHELL;
    for (size_t i = 0; i < faces->count; i++) {
        if (!faces->items[i].face) {
            return false;
        }
        *WSC_APPEND(&view->arena, shell->faces, shell->face_count) =
            (wsc_oriented_face){(wsc_face *)faces->items[i].face, true};
    }
    wsc_part_add_item(view, view->root, WSC_ITEM_SHELL)->shell = shell;
    return true;
}

static wsc_model empty_view(const wsc_model *model) {
    wsc_model view = {.entity_count = model->entity_count};
    view.root = WSC_NEW_ENTITY(&view, wsc_part);
    view.root->entity.id = view.root->entity.name = WSC_ID_PART;
    return view;
}

/* The kernel gets a shape as any receiver of our STEP would. */
static bool read_view(wsc_model *view, wsc_reading *reading) {
    wsc_buffer step = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_fault fault = {0};
    const bool read = wsc_step_write_as(view, "", (wsc_step_dialect){0}, &step, &fault) &&
                      wsc_read_written(reading, "", &step, &fault);
    wsc_buffer_free(&step);
    return read;
}

/* A shape that fails to transfer is reported when its feature is built. */
static void transfer_shape(const wsc_model *model, wsc_kernel *kernel, const wsc_feature *feature) {
    if (!feature || !(feature->body || wsc_is_kind(&feature->own, WSC_KIND_REMOVAL_VOLUME))) {
        return;
    }
    wsc_model view = empty_view(model);
    wsc_reading reading = {0};
    if (add_given_shape(&view, feature) && read_view(&view, &reading)) {
        wsc_kernel_transfer_shape(kernel, feature, reading.kernel);
    }
    wsc_reading_close(&reading);
    wsc_model_free(&view);
}

void wsc_transfer_shapes(const wsc_model *model, wsc_kernel *kernel,
                         const wsc_procedure *procedure) {
    transfer_shape(model, kernel, procedure->base);
    for (size_t i = 0; i < procedure->feature_count; i++) {
        transfer_shape(model, kernel, procedure->features[i]);
    }
}

typedef struct {
    bool *is_used;
    size_t count;
} number_set;

static void note_number(const number_set *numbers, const wsc_entity *entity) {
    const char *id = entity->id ? entity->id : "";
    const uint64_t number = strtoull(id + strcspn(id, "0123456789"), NULL, 10);
    if (number < numbers->count) {
        numbers->is_used[number] = true;
    }
}

static bool visit_entity(void *numbers, wsc_entity_kind kind, wsc_entity *entity) {
    (void)kind;
    note_number(numbers, entity);
    return true;
}

/* Finds `count` numbers that are in no id of the view. */
static void find_unused_numbers(wsc_model *view, uint64_t *found, size_t count) {
    number_set numbers = {.count = view->entity_count + count + 1};
    numbers.is_used = WSC_NEW_ARRAY(&view->arena, bool, numbers.count);
    const wsc_walk walk = {visit_entity, &numbers,
                           WSC_NEW_ARRAY(&view->arena, bool, view->entity_count)};
    for (size_t i = 0; i < view->root->item_count; i++) {
        note_number(&numbers, &view->root->items[i].solid->entity);
        wsc_walk_item(&walk, &view->root->items[i]);
    }
    for (uint64_t number = 1; count > 0; number++) {
        if (!numbers.is_used[number]) {
            found[--count] = number;
        }
    }
}

/* The STEP writer keeps only a number that is plain and unique, and a document's ids need be
 * neither. So each tracked face has such an id while the view is written. */
static bool read_view_tracking(wsc_model *view, wsc_targets tracked, uint64_t *numbers,
                               wsc_reading *reading) {
    find_unused_numbers(view, numbers, tracked.count);
    const char **ids = WSC_NEW_ARRAY(&view->arena, const char *, tracked.count);
    for (size_t i = 0; i < tracked.count; i++) {
        wsc_face *face = (wsc_face *)tracked.items[i].face;
        ids[i] = face->entity.id;
        face->entity.id = wsc_arena_format(&view->arena, WSC_ID_FACE "%" PRIu64, numbers[i]);
    }
    const bool read = read_view(view, reading);
    for (size_t i = tracked.count; i-- > 0;) {
        ((wsc_face *)tracked.items[i].face)->entity.id = ids[i];
    }
    return read;
}

bool wsc_transfer_solids(wsc_model *model, const wsc_part *part, wsc_targets tracked,
                         wsc_transferred_solids *solids) {
    wsc_model view = empty_view(model);
    for (size_t i = 0; i < part->item_count; i++) {
        if (part->items[i].kind == WSC_ITEM_SOLID && !part->items[i].supplemental) {
            wsc_part_add_item(&view, view.root, WSC_ITEM_SOLID)->solid = part->items[i].solid;
        }
    }
    uint64_t *numbers = WSC_NEW_ARRAY(&model->arena, uint64_t, tracked.count);
    solids->face_numbers = numbers;
    const bool read =
        view.root->item_count > 0 && read_view_tracking(&view, tracked, numbers, &solids->reading);
    wsc_model_free(&view);
    return read;
}
