#include "adaptor/adaptor.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "adaptor/features/recognition/recognition.h"
#include "adaptor/formats/reading.h"
#include "adaptor/formats/writing.h"
#include "adaptor/formats/xml/write/response.h"
#include "adaptor/model/placing.h"

/* The records of one part, with tabs between their texts. Equal records are stored once. */
typedef struct {
    wsc_arena *arena;
    const char **items;
    size_t count;
} facts;

static void note_size(facts *self, const char *kind, const char *holder,
                      const wsc_parameter *size) {
    *WSC_APPEND(self->arena, self->items, self->count) =
        wsc_arena_format(self->arena, "feature\t%s\t%s%s%s\t%.12g", kind, holder,
                         *holder ? "." : "", size->name, size->value);
}

static void note_sizes(facts *self, const char *kind, const char *holder,
                       const wsc_component *component) {
    for (size_t i = 0; component && i < component->parameter_count; i++) {
        const wsc_parameter *each = &component->parameters[i];
        if (each->typed && each->quantity < WSC_QUANTITY_TEXT && isfinite(each->value)) {
            note_size(self, kind, holder, each);
        }
    }
}

static void note_feature(facts *self, const wsc_feature *feature, const char *kind) {
    *WSC_APPEND(self->arena, self->items, self->count) =
        wsc_arena_format(self->arena, "feature\t%s\t\t", kind);
    note_sizes(self, kind, "", &feature->own);
    note_sizes(self, kind, "", feature->components[WSC_ROLE_PROFILE]);
    for (size_t role = 0; role < WSC_ROLE_COUNT; role++) {
        note_sizes(self, kind, wsc_role_forms[role].element, feature->components[role]);
    }
    const wsc_components *steps = &feature->series[WSC_SERIES_STEPS];
    for (size_t i = 0; i < steps->count; i++) {
        const bool is_bore = wsc_is_kind(&steps->items[i], WSC_KIND_CYLINDRICAL);
        note_sizes(self, kind, is_bore ? "" : "HoleStep", &steps->items[i]);
    }
}

static void note_tolerance(facts *self, const char *kind, double width) {
    *WSC_APPEND(self->arena, self->items, self->count) =
        isfinite(width) ? wsc_arena_format(self->arena, "tolerance\t%s\t%.12g", kind, width)
                        : wsc_arena_format(self->arena, "tolerance\t%s\t", kind);
}

static void note_dimensions(facts *self, const wsc_dimension *dimensions, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const wsc_dimension *each = &dimensions[i];
        const bool has_bounds = each->lower_bound && each->upper_bound;
        const wsc_measure *low = has_bounds ? each->lower_bound : each->lower_limit;
        const wsc_measure *high = has_bounds ? each->upper_bound : each->upper_limit;
        if (low && high && !wsc_is_angular_dimension(each) && !wsc_is_angle_unit(high->unit)) {
            note_tolerance(self, "dimension", fabs(high->value - low->value));
        }
    }
}

static facts facts_of(const wsc_part *part, wsc_arena *arena) {
    facts self = {.arena = arena};
    for (size_t i = 0; part->procedure && i < part->procedure->feature_count; i++) {
        const wsc_feature *feature = part->procedure->features[i];
        const char *kind = wsc_kind_text(&feature->own);
        if (!strchr(kind, '\t')) {
            note_feature(&self, feature, kind);
        }
        if (wsc_is_kind(&feature->own, WSC_KIND_COMPOSITE_HOLE)) {
            note_feature(&self, feature, wsc_kind_names[WSC_KIND_ROUND_HOLE]);
        }
    }
    const wsc_tolerances *all = part->tolerances;
    for (size_t i = 0; all && i < all->geometric_count; i++) {
        const wsc_measure *magnitude = all->geometric[i].magnitude;
        note_tolerance(&self, all->geometric[i].kind, magnitude ? magnitude->value : NAN);
    }
    if (all) {
        note_dimensions(&self, all->dimensions, all->dimension_count);
        note_dimensions(&self, all->parameters, all->parameter_count);
    }
    return self;
}

static int compare_facts(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void put_text(wsc_buffer *records, const char *text, size_t size) {
    wsc_buffer_append(records, text, size);
    wsc_buffer_append(records, "", 1);
}

static void put_part(wsc_buffer *records, const wsc_part *part, wsc_arena *arena) {
    const char *const texts[] = {
        "part",         part->entity.id, part->entity.name, part->part_number,
        part->revision, part->material};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        put_text(records, texts[i] ? texts[i] : "", texts[i] ? strlen(texts[i]) : 0);
    }
    const facts found = facts_of(part, arena);
    if (found.count > 0) {
        qsort(found.items, found.count, sizeof *found.items, compare_facts);
    }
    for (size_t i = 0; i < found.count; i++) {
        const bool is_new = i == 0 || strcmp(found.items[i], found.items[i - 1]) != 0;
        for (const char *at = found.items[i]; is_new && at;) {
            const size_t size = strcspn(at, "\t");
            put_text(records, at, size);
            at = at[size] ? at + size + 1 : NULL;
        }
    }
}

bool wsc_catalogue(const wsc_upload *upload, wsc_answer response, wsc_fault *fault) {
    const wsc_reading_request to_read = {
        .upload = *upload, .needs_shape = true, .needs_tolerances = true, .needs_features = true};
    wsc_reading reading = {0};
    wsc_model *model = &reading.model;
    wsc_buffer records = {.maximum = WSC_MAX_FILE_SIZE};
    bool done = wsc_read(&reading, &to_read, fault);
    if (done) {
        /* StoreModel does not ask for features, so faces in no feature are no cause to warn. */
        wsc_recognize_features(model, WSC_RECOGNIZE_SILENTLY);
        const wsc_part_list parts = wsc_list_parts(model, &model->arena);
        for (size_t i = 0; i < parts.count; i++) {
            put_part(&records, parts.parts[i], &model->arena);
        }
        xml_output *out = xml_open(response.text, model->entity_count);
        xml_warnings(out, model);
        done = (xml_close(out) &&
                response.binary.write(response.binary.context, records.bytes, records.size)) ||
               wsc_fail_undelivered(fault);
    }
    wsc_buffer_free(&records);
    wsc_reading_close(&reading);
    return done;
}
