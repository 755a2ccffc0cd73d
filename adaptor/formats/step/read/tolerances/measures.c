#include "adaptor/formats/step/read/tolerances/measures.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/tokens.h"
#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/context/units.h"

enum {
    MAX_DECIMALS = 15
};

const char *step_term(p21_file *file, p21_value value) {
    value = p21_untyped(value);
    const bool is_enumeration = *value == '.';
    const char *text = is_enumeration ? value + 1 : p21_text(file, value);
    if (!text) {
        return NULL;
    }
    const size_t length = is_enumeration ? (size_t)(p21_skip_name(text) - text) : strlen(text);
    char *term = wsc_arena_text(&file->model->arena, text, length);
    for (char *at = term; *at != '\0'; at++) {
        *at = (char)(*at == ' ' ? '_' : tolower((unsigned char)*at));
    }
    return term;
}

void step_add_modifier(step_reader *reader, wsc_modifiers *modifiers, const char *name,
                       const wsc_measure *size) {
    static const char *const older[][2] = {
        {"maximum_material_condition", "maximum_material_requirement"},
        {"least_material_condition", "least_material_requirement"},
        {"theoretical", "basic"},
        {"auxiliary", "reference"}};
    for (size_t i = 0; name && i < sizeof older / sizeof *older; i++) {
        name = strcmp(name, older[i][0]) == 0 ? older[i][1] : name;
    }
    for (size_t i = 0; name && i < modifiers->count; i++) {
        name = strcmp(name, modifiers->items[i].name) == 0 ? NULL : name;
    }
    if (name) {
        *WSC_APPEND(&reader->model->arena, modifiers->items, modifiers->count) =
            (wsc_modifier){name, size};
    }
}

/* ISO 6093's "NR2 2.3" has three decimals. */
static int decimals_of_format(const char *format) {
    const char *point = format ? strrchr(format, '.') : NULL;
    const long count = point && p21_is_digit(point[1]) ? strtol(point + 1, NULL, 10) : -1;
    return count <= MAX_DECIMALS ? (int)count : -1;
}

typedef struct {
    step_reader *reader;
    wsc_measure *measure;
    double factor;
    step_qualified result;
} measure_builder;

static const wsc_measure *bound_of(const measure_builder *to, p21_instance source, double written) {
    wsc_measure *bound = WSC_NEW(&to->reader->model->arena, wsc_measure);
    *bound = (wsc_measure){written * to->factor, written, to->measure->unit, -1};
    return step_check_size(to->reader, source, bound->value) ? bound : NULL;
}

static void read_uncertainty(measure_builder *to, const p21_record *qualifier) {
    const p21_value name = p21_attribute(qualifier, P21_UNCERTAINTY_QUALIFIER, 0);
    const p21_value sign = p21_attribute(qualifier, P21_UNCERTAINTY_QUALIFIER, 1);
    const double size = p21_real_at(qualifier, P21_STANDARD_UNCERTAINTY, 0);
    /* "minus" comes with a negative number or with a positive one, by the writer's taste. */
    const double deviation = p21_says(sign, "minus") ? -fabs(size) : size;
    if (p21_says(name, "upper limit")) {
        to->result.upper_bound = bound_of(to, qualifier->instance, deviation);
    } else if (p21_says(name, "lower limit")) {
        to->result.lower_bound = bound_of(to, qualifier->instance, deviation);
    } else {
        wsc_warn(to->reader->model, WSC_WARNING_ENTITY_SKIPPED,
                 p21_place(qualifier->file, qualifier->instance),
                 "An uncertainty that is neither an upper nor a lower limit is left out.");
    }
}

static void read_qualifiers(measure_builder *to, const p21_record *holder, p21_value list) {
    p21_file *file = holder->file;
    P21_EACH(value, holder, list) {
        p21_record qualifier;
        p21_read(file, p21_reference(holder, value), P21_NONE, &qualifier);
        const uint8_t *is = qualifier.kind->place;
        if (is[P21_STANDARD_UNCERTAINTY]) {
            read_uncertainty(to, &qualifier);
        } else if (is[P21_VALUE_FORMAT_TYPE_QUALIFIER]) {
            to->measure->decimals =
                decimals_of_format(p21_text_at(&qualifier, P21_VALUE_FORMAT_TYPE_QUALIFIER, 0));
        } else if (is[P21_PRECISION_QUALIFIER] &&
                   p21_says(p21_attribute(holder, P21_MEASURE_QUALIFICATION, 0),
                            "decimal places")) {
            const int count =
                p21_integer(&qualifier, p21_attribute(&qualifier, P21_PRECISION_QUALIFIER, 0));
            to->measure->decimals = count >= 0 && count <= MAX_DECIMALS ? count : -1;
        } else if (is[P21_TYPE_QUALIFIER]) {
            step_add_modifier(to->reader, &to->result.modifiers,
                              step_term(file, p21_attribute(&qualifier, P21_TYPE_QUALIFIER, 0)),
                              NULL);
        }
    }
}

step_qualified step_qualified_measure(step_reader *reader, p21_instance instance) {
    p21_file *file = &reader->file;
    p21_record record;
    wsc_unit unit;
    if (!p21_read(file, instance, P21_MEASURE_WITH_UNIT, &record) ||
        !step_read_unit(reader, p21_reference_at(&record, P21_MEASURE_WITH_UNIT, 1), &unit)) {
        return (step_qualified){0};
    }
    measure_builder to = {reader, WSC_NEW(&reader->model->arena, wsc_measure), unit.factor, {0}};
    const double written = p21_real_at(&record, P21_MEASURE_WITH_UNIT, 0);
    *to.measure = (wsc_measure){written * unit.factor, written, unit.name, -1};
    if (p21_is(file, instance, P21_QUALIFIED_REPRESENTATION_ITEM)) {
        read_qualifiers(&to, &record, p21_attribute(&record, P21_QUALIFIED_REPRESENTATION_ITEM, 0));
    }
    const p21_instances further = p21_users(file, instance, P21_MEASURE_QUALIFICATION, 2);
    for (size_t i = 0; i < further.count; i++) {
        p21_read(file, further.items[i], P21_MEASURE_QUALIFICATION, &record);
        read_qualifiers(&to, &record, p21_attribute(&record, P21_MEASURE_QUALIFICATION, 3));
    }
    to.result.measure = to.measure;
    return step_check_size(reader, instance, to.measure->value) ? to.result : (step_qualified){0};
}

const wsc_measure *step_measure_at(step_reader *reader, const p21_record *record, p21_type type,
                                   unsigned index) {
    return step_qualified_measure(reader, p21_optional(record, type, index)).measure;
}

bool step_has_wrong_unit(const wsc_measure *measure, bool should_be_angle) {
    return measure && wsc_is_angle_unit(measure->unit) != should_be_angle;
}

void step_warn_doubtful(step_reader *reader, p21_instance instance, const char *id,
                        const char *flaw) {
    if (flaw) {
        wsc_warn(reader->model, WSC_WARNING_TOLERANCE_DOUBTFUL,
                 (wsc_place){id, p21_place(&reader->file, instance).line},
                 "%s %s. It is returned as written.", id, flaw);
    }
}
