#include "adaptor/model/healing.h"

#include <string.h>

#include "base/utf8.h"

wsc_heal_plan wsc_default_heal_plan(void) {
    return (wsc_heal_plan){.analytic = 1e-3,
                           .sewing = 0.1,
                           .small = 0.01,
                           .max_move = 0.1,
                           .max_volume_change = 1e-4,
                           .max_degree = 9};
}

void wsc_add_mass_properties(wsc_mass_properties *sum, wsc_mass_properties one, double copies,
                             double scale) {
    sum->solids += copies * one.solids;
    sum->area += copies * one.area * scale * scale;
    sum->volume += copies * one.volume * scale * scale * scale;
    sum->is_incomplete |= one.is_incomplete;
}

void wsc_add_heal_note(wsc_healing *healing, wsc_heal_note note) {
    wsc_arena *arena = &healing->model->arena;
    const char **ids = WSC_NEW_ARRAY(arena, const char *, note.id_count);
    for (size_t i = 0; i < note.id_count; i++) {
        ids[i] = wsc_arena_text(arena, note.ids[i], strlen(note.ids[i]));
    }
    char *message = wsc_arena_text(arena, note.message, strlen(note.message));
    wsc_utf8_scrub(message);
    note.ids = ids;
    note.message = message;
    *WSC_APPEND(arena, healing->notes, healing->note_count) = note;
}
