#include "adaptor/formats/step/part21/record.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "adaptor/formats/step/part21/tokens.h"
#include "base/number.h"

/* Padded, since the scans read ahead. */
static const char missing[P21_PADDING] = "$)";

static bool ends_value(const char *at) {
    at = p21_skip_space(at);
    return *at == ',' || *at == ')';
}

static bool flag_value(const p21_record *record, p21_value value, const char *expected) {
    if (value == missing) {
        return p21_flag(record->file, P21_MALFORMED, record->instance,
                        "has too few attributes: %s is missing", expected);
    }
    const size_t length = strcspn(value, ",);");
    return p21_flag(record->file, P21_MALFORMED, record->instance, "has \"%.*s\" where %s belongs",
                    length < 32 ? (int)length : 32, value, expected);
}

/* From a '(' to just past its ')'. */
static const char *split_attributes(p21_record *record, const char *at) {
    at = p21_skip_space(at + 1);
    while (*at != ')' && *at != '\0') {
        if (record->count < P21_MAX_ATTRIBUTES) {
            record->attributes[record->count++] = at;
        }
        at = p21_skip_value(at);
        if (*at != ',') {
            break;
        }
        at = p21_skip_space(at + 1);
    }
    return at + (*at == ')');
}

static const char *split_partials(p21_record *record, const char *at) {
    unsigned partial = 0;
    for (at = p21_skip_space(at + 1); p21_is_name_character(*at); at = p21_skip_space(at)) {
        if (partial <= P21_MAX_PARTIALS) {
            record->partial_starts[partial++] = (uint8_t)record->count;
        }
        at = split_attributes(record, p21_skip_space(p21_skip_name(at)));
    }
    memset(record->partial_starts + partial, (int)record->count,
           sizeof record->partial_starts - partial);
    return at + (*at == ')');
}

static bool check_type(p21_file *file, p21_instance instance, p21_type type) {
    if (instance == 0) {
        return false;
    }
    if (type != P21_NONE && !p21_is(file, instance, type)) {
        return p21_flag(file, P21_MALFORMED, instance, "is used where a %s belongs",
                        p21_type_name(type));
    }
    return !file->entries[instance].unbalanced ||
           p21_flag(file, P21_MALFORMED, instance, "has unbalanced parentheses or quotes");
}

bool p21_read(p21_file *file, p21_instance instance, p21_type type, p21_record *record) {
    record->file = file;
    record->instance = instance;
    record->kind = file->kinds[0];
    record->count = 0;
    if (!check_type(file, instance, type)) {
        return false;
    }
    record->kind = p21_kind_of(file, instance);
    const char *open = file->text + file->entries[instance].offset;
    const char *end =
        record->kind->complex ? split_partials(record, open) : split_attributes(record, open);
    return *p21_skip_space(end) == ';' ||
           p21_flag(file, P21_MALFORMED, instance, "does not end in \");\"");
}

p21_value p21_attribute(const p21_record *record, p21_type type, unsigned index) {
    const unsigned place = record->kind->place[type];
    if (place == 0) {
        return missing;
    }
    if (!record->kind->complex) {
        return place - 1 + index < record->count ? record->attributes[place - 1 + index] : missing;
    }
    const unsigned position = record->partial_starts[place - 1] + index;
    return place != P21_IMPLIED && position < record->partial_starts[place]
               ? record->attributes[position]
               : missing;
}

p21_value p21_untyped(p21_value value) {
    while ((unsigned char)((*value | 0x20) - 'a') < 26) {
        const char *open = p21_skip_space(p21_skip_name(value));
        if (*open != '(') {
            break;
        }
        value = p21_skip_space(open + 1);
    }
    return value;
}

bool p21_has_type(p21_value value, const char *type_name) {
    const size_t length = strlen(type_name);
    return strncasecmp(value, type_name, length) == 0 && *p21_skip_space(value + length) == '(';
}

p21_instance p21_reference(const p21_record *record, p21_value value) {
    uint64_t number = 0;
    const char *end = *value == '#' ? p21_scan_number(value + 1, &number) : NULL;
    if (!end || !ends_value(end)) {
        flag_value(record, value, "a reference");
        return 0;
    }
    const p21_instance instance = p21_find_number(record->file, number);
    if (instance == 0) {
        p21_flag(record->file, P21_DANGLING, record->instance,
                 "refers to #%" PRIu64 ", which the file does not define", number);
    }
    return instance;
}

static const char *scan_real(const p21_file *file, p21_value value, double *number) {
    return value == missing ? NULL
                            : wsc_scan_double(value, file->text + file->size + P21_PADDING, number);
}

double p21_real(const p21_record *record, p21_value value) {
    double number = 0;
    value = p21_untyped(value);
    const char *end = scan_real(record->file, value, &number);
    if (!end || !ends_value(end)) {
        flag_value(record, value, "a number");
        return 0;
    }
    return number;
}

int p21_integer(const p21_record *record, p21_value value) {
    const double number = p21_real(record, value);
    if (fabs(number) > INT_MAX || number != (int)number) {
        flag_value(record, value, "a whole number of ordinary size");
        return 0;
    }
    return (int)number;
}

bool p21_is_enumeration(p21_value value, const char *name) {
    const size_t length = strlen(name);
    return *value == '.' && strncasecmp(value + 1, name, length) == 0 && value[length + 1] == '.';
}

bool p21_boolean(const p21_record *record, p21_value value) {
    if (value[0] == '.' && (value[1] == 'T' || value[1] == 'F') && value[2] == '.') {
        return value[1] == 'T';
    }
    if (p21_is_enumeration(value, "T") || p21_is_enumeration(value, "TRUE")) {
        return true;
    }
    if (!p21_is_enumeration(value, "F") && !p21_is_enumeration(value, "FALSE")) {
        flag_value(record, value, ".T. or .F.");
    }
    return false;
}

p21_value p21_first(const p21_record *record, p21_value list) {
    if (*list != '(') {
        flag_value(record, list, "a list");
        return NULL;
    }
    const char *first = p21_skip_space(list + 1);
    return *first == ')' ? NULL : first;
}

p21_value p21_next(p21_value element) {
    const char *end = p21_skip_value(element);
    return *end == ',' ? p21_skip_space(end + 1) : NULL;
}

size_t p21_count(const p21_record *record, p21_value list) {
    size_t count = 0;
    P21_EACH(element, record, list) {
        count++;
    }
    return count;
}

/* Returns the ')' after exactly `count` plain numbers, or NULL. */
static const char *scan_reals(const p21_file *file, const char *at, double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (*at != (i == 0 ? '(' : ',')) {
            return NULL;
        }
        at = scan_real(file, p21_skip_space(at + 1), &numbers[i]);
        if (!at) {
            return NULL;
        }
        at = p21_skip_space(at);
    }
    return *at == ')' ? at : NULL;
}

bool p21_reals(const p21_record *record, p21_value list, double *numbers, size_t count) {
    if (scan_reals(record->file, list, numbers, count)) {
        return true;
    }
    size_t found = 0;
    memset(numbers, 0, count * sizeof *numbers);
    P21_EACH(element, record, list) {
        const double number = p21_real(record, element);
        if (found < count) {
            numbers[found] = number;
        }
        found++;
    }
    if (found != count) {
        p21_flag(record->file, P21_MALFORMED, record->instance,
                 "has a list of %zu numbers where %zu belong", found, count);
    }
    return p21_ok(record->file);
}

bool p21_coordinates(p21_file *file, p21_instance instance, p21_type type, double *numbers,
                     size_t count) {
    /* Most instances of a file come through here, so the plain form is read in one go. */
    const p21_kind *kind = p21_kind_of(file, instance);
    if (kind->leaf == type && !kind->complex) {
        const char *at = p21_skip_space(file->text + file->entries[instance].offset + 1);
        at = *at == '\'' ? p21_skip_space(p21_skip_string(at)) : missing;
        if (*at == ',' && scan_reals(file, p21_skip_space(at + 1), numbers, count)) {
            return true;
        }
    }
    p21_record record;
    memset(numbers, 0, count * sizeof *numbers);
    return p21_read(file, instance, type, &record) &&
           p21_reals(&record, p21_attribute(&record, type, 0), numbers, count);
}

p21_instance p21_optional(const p21_record *record, p21_type type, unsigned index) {
    const p21_value value = p21_attribute(record, type, index);
    return p21_is_set(value) ? p21_reference(record, value) : 0;
}

p21_instance p21_follow(p21_file *file, p21_instance instance, p21_type type, unsigned index) {
    p21_record record;
    return p21_is(file, instance, type) && p21_read(file, instance, type, &record)
               ? p21_optional(&record, type, index)
               : 0;
}
