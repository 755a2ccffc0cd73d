/* The attributes of one instance. A getter that meets something else than it expects notes a
 * problem on the file and returns a harmless default, so check p21_ok once, after the last. */
#ifndef WSC_STEP_PART21_RECORD_H
#define WSC_STEP_PART21_RECORD_H

#include "adaptor/formats/step/part21/problem.h"

enum {
    P21_MAX_ATTRIBUTES = 48
};

/* Where a value starts in the text. Never NULL: a missing attribute reads as "$". */
typedef const char *p21_value;

typedef struct {
    p21_file *file;
    p21_instance instance;
    const p21_kind *kind;
    unsigned count;
    uint8_t partial_starts[P21_MAX_PARTIALS + 2];
    p21_value attributes[P21_MAX_ATTRIBUTES];
} p21_record;

/* False, with a problem, unless the instance is of the type; P21_NONE takes any. Instance 0, which
 * a failed getter returns, is just false. The record can be used either way. */
bool p21_read(p21_file *file, p21_instance instance, p21_type type, p21_record *record);

/* The attribute that `type` itself declares at `index`, in simple and complex instances alike. */
p21_value p21_attribute(const p21_record *record, p21_type type, unsigned index);

static inline bool p21_is_set(p21_value value) {
    return *value != '$' && *value != '*';
}

/* Inside LENGTH_MEASURE(...) and the like; other values as they are. */
p21_value p21_untyped(p21_value value);
bool p21_has_type(p21_value value, const char *type_name);

p21_instance p21_reference(const p21_record *record, p21_value value);
double p21_real(const p21_record *record, p21_value value);
int p21_integer(const p21_record *record, p21_value value);
bool p21_boolean(const p21_record *record, p21_value value);

/* Whether it is .NAME. in any case; never a problem. */
bool p21_is_enumeration(p21_value value, const char *name);

/* A list's elements: NULL when there are no more. */
p21_value p21_first(const p21_record *record, p21_value list);
p21_value p21_next(p21_value element);
size_t p21_count(const p21_record *record, p21_value list);

#define P21_EACH(element, record, list)                                                            \
    for (p21_value(element) = p21_first(record, list); (element); (element) = p21_next(element))

/* Reads a list of exactly `count` numbers. */
bool p21_reals(const p21_record *record, p21_value list, double *numbers, size_t count);

/* The numbers of a CARTESIAN_POINT or a DIRECTION, which must be `count`. */
bool p21_coordinates(p21_file *file, p21_instance instance, p21_type type, double *numbers,
                     size_t count);

/* The instance that an attribute refers to; 0, and no problem, if it is unset. */
p21_instance p21_optional(const p21_record *record, p21_type type, unsigned index);

static inline p21_instance p21_reference_at(const p21_record *record, p21_type type,
                                            unsigned index) {
    return p21_reference(record, p21_attribute(record, type, index));
}

static inline double p21_real_at(const p21_record *record, p21_type type, unsigned index) {
    return p21_real(record, p21_attribute(record, type, index));
}

static inline bool p21_boolean_at(const p21_record *record, p21_type type, unsigned index) {
    return p21_boolean(record, p21_attribute(record, type, index));
}

/* One step along a reference; 0, and no problem, if the instance is not of the type. */
p21_instance p21_follow(p21_file *file, p21_instance instance, p21_type type, unsigned index);

#endif
