#include "adaptor/formats/step/write/output/state.h"

typedef struct {
    wsc_step_written written;
    bool is_known;
} written_entry;

wsc_step_writer wsc_step_new_writer(wsc_model *model, wsc_step_output *out, wsc_arena *scratch) {
    const wsc_table empty = {.arena = scratch};
    return (wsc_step_writer){.model = model,
                             .out = out,
                             .scratch = scratch,
                             .written = empty,
                             .pcurves = empty,
                             .pieces = empty,
                             .corner_points = empty,
                             .tuples = empty,
                             .corners = empty,
                             .sides = empty,
                             .styles = empty,
                             .styled = empty,
                             .holders = empty,
                             .owners = empty,
                             .feature_shapes = empty};
}

wsc_step_written *wsc_step_recall(wsc_step_writer *writer, const void *object, unsigned form,
                                  bool *is_new) {
    const uint64_t key[] = {(uintptr_t)object, form};
    written_entry *kept = WSC_RECORD(&writer->written, key, written_entry);
    *is_new = !kept->is_known;
    kept->is_known = true;
    return &kept->written;
}

void wsc_step_add(wsc_step_writer *writer, wsc_step_refs *list, wsc_step_ref ref) {
    if (ref) {
        *WSC_APPEND(writer->scratch, list->refs, list->count) = ref;
    }
}

void wsc_step_warn(wsc_step_writer *writer, wsc_warning_code code, const wsc_entity *entity,
                   const char *message) {
    wsc_warn(writer->model, code, (wsc_place){entity ? entity->id : NULL, 0}, "%s", message);
}
