#include "adaptor/replay/shape_transfer.h"

#include "adaptor/formats/step/write/writer.h"
#include "adaptor/occt/replay/replay.h"

static bool add_given_shape(wsc_model *view, const wsc_feature *feature) {
    if (feature->body) {
        wsc_part_add_item(view, view->root, WSC_ITEM_SOLID)->solid = feature->body;
        return true;
    }
    const wsc_targets *faces = &feature->faces;
    if (!wsc_is_kind(&feature->own, "removal_volume") || faces->count == 0) {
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

/* A shape that fails to arrive is reported by the feature that lacks it. */
static void lend_shape(const wsc_model *model, wsc_kernel *kernel, const wsc_feature *feature) {
    if (!feature || !(feature->body || wsc_is_kind(&feature->own, "removal_volume"))) {
        return;
    }
    wsc_model view = empty_view(model);
    wsc_reading reading = {0};
    if (add_given_shape(&view, feature) && read_view(&view, &reading)) {
        wsc_kernel_lend_shape(kernel, feature, reading.kernel);
    }
    wsc_reading_close(&reading);
    wsc_model_free(&view);
}

void wsc_lend_shapes(const wsc_model *model, wsc_kernel *kernel, const wsc_procedure *procedure) {
    lend_shape(model, kernel, procedure->base);
    for (size_t i = 0; i < procedure->feature_count; i++) {
        lend_shape(model, kernel, procedure->features[i]);
    }
}

bool wsc_read_solids(const wsc_model *model, const wsc_part *part, wsc_targets to_close,
                     wsc_reading *reading) {
    wsc_model view = empty_view(model);
    for (size_t i = 0; i < part->item_count; i++) {
        if (part->items[i].kind == WSC_ITEM_SOLID && !part->items[i].supplemental) {
            wsc_part_add_item(&view, view.root, WSC_ITEM_SOLID)->solid = part->items[i].solid;
        }
    }
    for (size_t i = 0; i < to_close.count; i++) {
        ((wsc_face *)to_close.items[i].face)->entity.name = WSC_FACE_TO_CLOSE;
    }
    const bool read = view.root->item_count > 0 && read_view(&view, reading);
    wsc_model_free(&view);
    return read;
}
