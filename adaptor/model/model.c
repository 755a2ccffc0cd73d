#include "adaptor/model/model.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "base/utf8.h"

enum {
    MAX_WARNINGS_OF_A_CODE = 100,
    MAX_ID_CODE = 4
};

const char *wsc_format_name(wsc_format format) {
    static const char *const names[] = {
        [WSC_FORMAT_STEP] = "STEP", [WSC_FORMAT_IGES] = "IGES", [WSC_FORMAT_BREP] = "BREP"};
    return names[format];
}

void wsc_model_free(wsc_model *model) {
    wsc_arena_free(&model->arena);
    *model = (wsc_model){0};
}

wsc_model wsc_model_view(const wsc_model *model) {
    return (wsc_model){.limits = model->limits,
                       .entity_count = model->entity_count,
                       .root = model->root,
                       .source = model->source};
}

const wsc_limits *wsc_limits_of(const wsc_model *model) {
    return model->limits ? model->limits : &wsc_default_limits;
}

int wsc_max_assembly_depth(const wsc_model *model) {
    return (int)wsc_limits_of(model)->nesting;
}

void *wsc_model_new_entity(wsc_model *model, size_t size) {
    wsc_entity *entity = wsc_arena_alloc(&model->arena, 1, size);
    entity->index = model->entity_count++;
    return entity;
}

wsc_item *wsc_part_add_item(wsc_model *model, wsc_part *part, wsc_item_kind kind) {
    wsc_item *item = WSC_APPEND(&model->arena, part->items, part->item_count);
    *item = (wsc_item){.kind = kind, .entity.index = model->entity_count++};
    return item;
}

const wsc_entity *wsc_item_entity(const wsc_item *item) {
    return item->kind == WSC_ITEM_SOLID   ? &item->solid->entity
           : item->kind == WSC_ITEM_SHELL ? &item->shell->entity
                                          : &item->entity;
}

wsc_occurrence *wsc_part_add_occurrence(wsc_model *model, wsc_part *assembly, wsc_part *part,
                                        wsc_transform transform) {
    wsc_occurrence *occurrence =
        WSC_APPEND(&model->arena, assembly->occurrences, assembly->occurrence_count);
    *occurrence = (wsc_occurrence){{.index = model->entity_count++}, transform, part, NULL};
    return occurrence;
}

const char *wsc_model_id(wsc_model *model, const char *code, wsc_origin origin) {
    char text[MAX_ID_CODE + 3 * WSC_NUMBER_SIZE];
    char *end = text;
    while (*code && end < text + MAX_ID_CODE) {
        *end++ = *code++;
    }
    end = wsc_print_unsigned(end, origin.number);
    if (origin.serial > 0) {
        *end++ = '_';
        end = wsc_print_unsigned(end, origin.serial);
    }
    if (origin.file > 0) {
        *end++ = '.';
        end = wsc_print_unsigned(end, origin.file);
    }
    return wsc_arena_text(&model->arena, text, (size_t)(end - text));
}

static const char *clean_copy(wsc_model *model, const char *text) {
    char *copy = wsc_arena_text(&model->arena, text, strlen(text));
    wsc_utf8_scrub(copy);
    return copy;
}

void wsc_warn(wsc_model *model, wsc_warning_code code, wsc_place place, const char *format, ...) {
    char message[WSC_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    wsc_utf8_scrub(message);

    size_t of_this_code = 0;
    for (size_t i = 0; i < model->warning_count; i++) {
        wsc_warning *earlier = &model->warnings[i];
        if (earlier->code == code &&
            (++of_this_code > MAX_WARNINGS_OF_A_CODE || strcmp(earlier->message, message) == 0)) {
            earlier->count++;
            return;
        }
    }
    if (place.entity) {
        place.entity = clean_copy(model, place.entity);
    }
    const char *text = of_this_code == MAX_WARNINGS_OF_A_CODE
                           ? "Further warnings of this code are counted here, not listed."
                           : clean_copy(model, message);
    *WSC_APPEND(&model->arena, model->warnings, model->warning_count) =
        (wsc_warning){code, text, place, 1};
}

wsc_warning_list wsc_take_warnings(wsc_model *model) {
    const wsc_warning_list taken = {model->warnings, model->warning_count};
    model->warnings = NULL;
    model->warning_count = 0;
    return taken;
}
