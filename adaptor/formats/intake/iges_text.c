#include "adaptor/formats/intake/iges_text.h"

#include <stdio.h>

#include "adaptor/formats/intake/iges_output.h"
#include "adaptor/formats/intake/iges_parameters.h"
#include "adaptor/formats/intake/recode.h"
#include "base/number.h"
#include "base/utf8.h"

enum {
    FIELD = WSC_IGES_FIELD_WIDTH,
    /* Columns of a directory entry. */
    POINTER_COLUMN = 1 * FIELD,
    LINE_COUNT_COLUMN = 3 * FIELD,
    LABEL_COLUMN = 7 * FIELD,
    LAST_COLUMN = 8 * FIELD,
    /* The global parameters from the third up to the unit. */
    PARAMETERS_TO_UNIT = 12,
    MACRO_DEFINITION = 306
};

typedef struct {
    size_t first, count;
} line_range;

typedef struct {
    const wsc_intake_context *context;
    wsc_iges_sections sections;
    line_range *parameter_lines; /* of each entity, in the source */
    wsc_iges_delimiters delimiters;
    wsc_recoder recoder;
    bool is_sampling; /* a first pass, which gives the recoder its sample and warns of nothing */
    wsc_buffer record, string, parameters;
} rewriter;

static bool is_ascii(wsc_bytes text) {
    return wsc_ascii_length(text) == text.size;
}

/* A short line has lost its leading blanks, unless it shrank in another encoding. */
static void append_body(wsc_buffer *out, wsc_bytes body, size_t width) {
    for (size_t size = body.size; size < width && is_ascii(body); size++) {
        wsc_buffer_append_text(out, " ");
    }
    wsc_buffer_append(out, body.at, body.size);
}

/* Gives the data of a parameter line, and the directory entry that it points back to. */
static wsc_bytes split_parameter_line(wsc_bytes body, size_t *entry) {
    const size_t field_start = body.size > FIELD ? body.size - FIELD : 0;
    wsc_bytes field = wsc_bytes_after(body, field_start);
    *entry = wsc_iges_take_last_number(&field);
    return wsc_bytes_first(body, field_start + field.size);
}

static wsc_bytes join_lines(rewriter *self, wsc_iges_section section, line_range range) {
    self->record.size = 0;
    for (size_t i = range.first; i < range.first + range.count; i++) {
        const wsc_bytes body = self->sections.lines[section][i].body;
        if (section == WSC_IGES_PARAMETER) {
            append_body(&self->record, split_parameter_line(body, &(size_t){0}),
                        WSC_IGES_DATA_WIDTH);
        } else {
            append_body(&self->record, body, WSC_IGES_BODY_WIDTH);
        }
    }
    return wsc_bytes_of(&self->record);
}

static wsc_bytes join_section(rewriter *self, wsc_iges_section section) {
    return join_lines(self, section, (line_range){0, self->sections.counts[section]});
}

static bool has_shrunk(const rewriter *self, wsc_iges_section section, line_range range) {
    for (size_t i = range.first; i < range.first + range.count; i++) {
        const wsc_bytes body = self->sections.lines[section][i].body;
        if (body.size < WSC_IGES_BODY_WIDTH && !wsc_utf8_is_valid(body.at, body.size)) {
            return true;
        }
    }
    return false;
}

/* The result is valid until the next call. */
static wsc_bytes to_utf8(rewriter *self, wsc_bytes text) {
    if (self->is_sampling) {
        wsc_recoder_sample(&self->recoder, text);
        return text;
    }
    self->string.size = 0;
    wsc_recoder_convert(&self->recoder, text, &self->string);
    return wsc_bytes_of(&self->string);
}

/* `entity` counts from 0, and is SIZE_MAX for the global section. */
static void warn_of_flaw(const rewriter *self, size_t entity, size_t line, const char *flaw) {
    if (flaw && !self->is_sampling) {
        char label[WSC_ENTITY_LABEL_SIZE];
        snprintf(label, sizeof label, "D%zu", 2 * entity + 1);
        const bool is_global = entity == SIZE_MAX;
        wsc_warn(self->context->model, WSC_WARNING_ENTITY_MALFORMED,
                 (wsc_place){is_global ? NULL : label, line}, "In %s of '%s', %s.",
                 is_global ? "the global section" : "an entity", self->context->name, flaw);
    }
}

/* Returns the number of parameters. */
static size_t write_record(rewriter *self, wsc_iges_record *record, wsc_iges_output *output) {
    size_t count = 0;
    for (; !record->has_ended; count++) {
        const wsc_iges_parameter parameter = wsc_iges_next_parameter(record);
        char head[WSC_NUMBER_SIZE + WSC_IGES_NUMBER_SIZE];
        size_t head_size = 0;
        wsc_bytes string = WSC_LITERAL("");
        if (!parameter.is_string) {
            head_size = wsc_iges_spell_number(record, parameter.text, head);
        } else if (parameter.text.size > 0) {
            string = to_utf8(self, parameter.text);
            head_size = (size_t)(wsc_print_unsigned(head, string.size) - head);
            head[head_size++] = 'H';
        }
        wsc_iges_keep_together(output, head_size + string.size + 1);
        wsc_iges_write(output, (wsc_bytes){head, head_size});
        wsc_iges_write(output, string);
        wsc_iges_write(output, (wsc_bytes){record->has_ended ? ";" : ",", 1});
    }
    wsc_iges_end_line(output);
    return count;
}

static bool write_global(rewriter *self, wsc_iges_output *output) {
    wsc_iges_record record = wsc_iges_global_record(join_section(self, WSC_IGES_GLOBAL));
    record.has_shrunk =
        has_shrunk(self, WSC_IGES_GLOBAL, (line_range){0, self->sections.counts[WSC_IGES_GLOBAL]});
    self->delimiters = record.delimiters;
    wsc_iges_write(output, WSC_LITERAL("1H,,1H;,"));
    const size_t line = self->sections.lines[WSC_IGES_GLOBAL][0].line;
    if (write_record(self, &record, output) <= PARAMETERS_TO_UNIT && record.flaw) {
        return wsc_fail_at(
            self->context->fault, WSC_FAULT_MALFORMED_FILE, (wsc_place){NULL, line},
            "The global section of the IGES file '%s' is damaged before it gives the "
            "unit: %s. Copy or export it again.",
            self->context->name, record.flaw);
    }
    warn_of_flaw(self, SIZE_MAX, line, record.flaw);
    return true;
}

static wsc_bytes directory_line(rewriter *self, size_t index) {
    return join_lines(self, WSC_IGES_DIRECTORY, (line_range){index, 1});
}

static size_t directory_number(rewriter *self, size_t index, size_t column) {
    wsc_bytes field = wsc_bytes_first(wsc_bytes_after(directory_line(self, index), column), FIELD);
    return wsc_iges_take_last_number(&field);
}

/* Lines belong to the entry that they point back to, or failing that to one that points at them. */
static void assign_parameter_lines(rewriter *self, wsc_arena *arena) {
    const size_t entity_count = self->sections.counts[WSC_IGES_DIRECTORY] / 2;
    const size_t line_count = self->sections.counts[WSC_IGES_PARAMETER];
    const wsc_iges_line *lines = self->sections.lines[WSC_IGES_PARAMETER];
    line_range *ranges = self->parameter_lines = WSC_NEW_ARRAY(arena, line_range, entity_count);
    bool *is_taken = WSC_NEW_ARRAY(arena, bool, line_count);
    for (size_t i = 0; i < line_count; i++) {
        size_t entry = 0;
        split_parameter_line(lines[i].body, &entry);
        if (entry % 2 == 1 && entry / 2 < entity_count) {
            line_range *range = &ranges[entry / 2];
            range->first = range->count == 0 ? i : range->first;
            is_taken[i] = i == range->first + range->count;
            range->count += is_taken[i];
        }
    }
    for (size_t entity = 0; entity < entity_count; entity++) {
        line_range *range = &ranges[entity];
        if (range->count == 0) {
            range->first = directory_number(self, 2 * entity, POINTER_COLUMN) - 1;
        }
        const size_t stated = directory_number(self, 2 * entity + 1, LINE_COUNT_COLUMN);
        for (size_t i = range->first + range->count;
             range->count < stated && i < line_count && !is_taken[i]; i++) {
            is_taken[i] = true;
            range->count++;
        }
    }
    for (size_t i = 0; i < line_count; i++) {
        if (!is_taken[i]) {
            wsc_warn(self->context->model, WSC_WARNING_ENTITY_SKIPPED,
                     (wsc_place){NULL, lines[i].line},
                     "A parameter line of '%s' belongs to no directory entry, and was skipped.",
                     self->context->name);
        }
    }
}

/* A number that is not at the right of its field would be read as 0. */
static void justify_fields(wsc_bytes line, size_t end_column, char body[WSC_IGES_BODY_WIDTH]) {
    memset(body, ' ', WSC_IGES_BODY_WIDTH);
    for (size_t column = 0; column < end_column; column += FIELD) {
        const wsc_bytes field =
            wsc_bytes_trim_end(wsc_bytes_first(wsc_bytes_after(line, column), FIELD));
        memcpy(body + column + FIELD - field.size, field.at, field.size);
    }
    const wsc_bytes last = wsc_bytes_after(line, line.size > FIELD ? line.size - FIELD : 0);
    memcpy(body + LAST_COLUMN, last.at, last.size);
}

static void put_label(rewriter *self, wsc_bytes line, char field[FIELD]) {
    wsc_bytes label = wsc_bytes_after(line, LABEL_COLUMN);
    label = to_utf8(self, wsc_bytes_first(label, label.size > FIELD ? label.size - FIELD : 0));
    if (label.size > FIELD) {
        label = wsc_bytes_trim_start(wsc_bytes_trim_end(label));
    }
    size_t size = wsc_bytes_first(label, FIELD).size;
    while (size > 0 && size < label.size && (label.at[size] & 0xC0) == 0x80) {
        size--;
    }
    if (size < label.size && !self->is_sampling) {
        wsc_warn(self->context->model, WSC_WARNING_NOT_CARRIED, (wsc_place){0},
                 "The label '%.*s' in '%s' takes more than 8 bytes in UTF-8, and was shortened.",
                 (int)wsc_bytes_first(label, WSC_IGES_BODY_WIDTH).size, label.at,
                 self->context->name);
    }
    memcpy(field + FIELD - size, label.at, size);
}

static void write_entity(rewriter *self, size_t entity, wsc_iges_output *directory,
                         wsc_iges_output *parameters) {
    const line_range range = self->parameter_lines[entity];
    const size_t type = directory_number(self, 2 * entity, 0);
    const size_t lines_before = parameters->line_count;
    wsc_iges_record record = {.rest = join_lines(self, WSC_IGES_PARAMETER, range),
                              .delimiters = self->delimiters};
    record.has_shrunk = has_shrunk(self, WSC_IGES_PARAMETER, range);
    parameters->entry = 2 * entity + 1;
    if (range.count > 0) {
        write_record(self, &record, parameters);
    }
    /* Null entities and macros have no parameters of the usual kind. */
    if (type != 0 && type != MACRO_DEFINITION) {
        warn_of_flaw(self, entity, self->sections.lines[WSC_IGES_DIRECTORY][2 * entity].line,
                     range.count > 0 ? record.flaw : "the parameters are missing");
    }
    char body[WSC_IGES_BODY_WIDTH];
    justify_fields(directory_line(self, 2 * entity), LAST_COLUMN, body);
    wsc_iges_put_number(body + POINTER_COLUMN, FIELD, lines_before + 1);
    wsc_iges_write(directory, (wsc_bytes){body, sizeof body});

    const wsc_bytes second = directory_line(self, 2 * entity + 1);
    justify_fields(second, LABEL_COLUMN, body);
    wsc_iges_put_number(body + LINE_COUNT_COLUMN, FIELD, parameters->line_count - lines_before);
    put_label(self, second, body + LABEL_COLUMN);
    wsc_iges_write(directory, (wsc_bytes){body, sizeof body});
    wsc_iges_end_line(directory);
}

static bool write_file(rewriter *self, wsc_buffer *out) {
    wsc_iges_output outputs[WSC_IGES_SECTION_COUNT];
    for (size_t i = 0; i < WSC_IGES_SECTION_COUNT; i++) {
        outputs[i] = (wsc_iges_output){.out = i == WSC_IGES_PARAMETER ? &self->parameters : out,
                                       .section = (wsc_iges_section)i};
    }
    out->size = self->parameters.size = 0;
    const wsc_bytes start = wsc_bytes_trim_end(to_utf8(self, join_section(self, WSC_IGES_START)));
    wsc_iges_write(&outputs[WSC_IGES_START], start.size > 0 ? start : WSC_LITERAL(" "));
    wsc_iges_end_line(&outputs[WSC_IGES_START]);
    if (!wsc_check_entity_count(wsc_limits_of(self->context->model),
                                self->sections.counts[WSC_IGES_DIRECTORY] / 2,
                                self->context->fault) ||
        !write_global(self, &outputs[WSC_IGES_GLOBAL])) {
        return false;
    }
    for (size_t entity = 0; entity < self->sections.counts[WSC_IGES_DIRECTORY] / 2; entity++) {
        write_entity(self, entity, &outputs[WSC_IGES_DIRECTORY], &outputs[WSC_IGES_PARAMETER]);
    }
    wsc_buffer_append(out, wsc_bytes_of(&self->parameters).at, self->parameters.size);
    for (size_t i = 0; i < WSC_IGES_TERMINATE; i++) {
        if (outputs[i].line_count > WSC_IGES_MAX_LINES) {
            return wsc_fail(self->context->fault, WSC_FAULT_LIMIT_EXCEEDED,
                            "'%s' needs more lines than IGES can number. Export the model as STEP.",
                            self->context->name);
        }
        char field[FIELD];
        wsc_iges_put_number(field, FIELD, outputs[i].line_count);
        field[0] = WSC_IGES_SECTION_LETTERS[i];
        wsc_iges_write(&outputs[WSC_IGES_TERMINATE], (wsc_bytes){field, FIELD});
    }
    wsc_iges_end_line(&outputs[WSC_IGES_TERMINATE]);
    return true;
}

bool wsc_normalise_iges(wsc_bytes text, const wsc_intake_context *context, wsc_buffer *out) {
    const wsc_buffer empty = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_arena arena = {0};
    rewriter self = {.context = context,
                     .recoder = wsc_recoder_start(context->encoding),
                     .is_sampling = !is_ascii(text),
                     .record = empty,
                     .string = empty,
                     .parameters = empty};
    bool done = wsc_split_iges(text, context, &arena, &self.sections);
    if (done) {
        assign_parameter_lines(&self, &arena);
        done = !self.is_sampling || write_file(&self, out);
        self.is_sampling = false;
        wsc_recoder_decide(&self.recoder, &arena);
        done = done && write_file(&self, out);
    }
    wsc_recoder_finish(&self.recoder, context);
    wsc_buffer_free(&self.record);
    wsc_buffer_free(&self.string);
    wsc_buffer_free(&self.parameters);
    wsc_arena_free(&arena);
    return done;
}
