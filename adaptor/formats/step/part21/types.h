/* Entity types, and what an instance's type names make of it. */
#ifndef WSC_STEP_PART21_TYPES_H
#define WSC_STEP_PART21_TYPES_H

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

typedef enum {
    P21_NONE,
#define TYPE(name, short_name, first, second, attributes) P21_##name,
#include "adaptor/formats/step/part21/types.def"
#undef TYPE
    P21_TYPE_COUNT
} p21_type;

enum {
    P21_MAX_PARTIALS = 30, /* records in one complex instance */
    P21_IMPLIED = P21_MAX_PARTIALS + 1
};

/* What all instances with the same type names have in common. */
typedef struct {
    const char *spelling; /* as written; the names of a complex instance each end in a space */
    size_t spelling_length;
    const char *name; /* for messages */
    bool complex;
    bool known;    /* false if any of the names is not in types.def */
    p21_type leaf; /* of several, the one that types.def lists last */
    /* 0 if it is not of the type. Otherwise 1 + the position of the type's first own attribute, or
     * in a complex instance 1 + the position of the type's record, or P21_IMPLIED if it has none.
     */
    uint8_t place[P21_TYPE_COUNT];
    uint32_t first, count; /* its instances, in the file's by_kind */
} p21_kind;

p21_kind *p21_new_kind(wsc_arena *arena, const char *spelling, size_t length, bool complex);
const char *p21_type_name(p21_type type);

#endif
