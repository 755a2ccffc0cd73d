/* What a file holds beside its products and shapes, by id alone. */
#ifndef WSC_STEP_READ_EXTRAS_H
#define WSC_STEP_READ_EXTRAS_H

#include <stddef.h>

typedef enum {
    WSC_EXTRA_TOLERANCES,
    WSC_EXTRA_FEATURES,
    WSC_EXTRA_ANNOTATIONS,
    WSC_EXTRA_PROPERTIES,
    WSC_EXTRA_RECORDS,
    WSC_EXTRA_LAYERS,
    WSC_EXTRA_KIND_COUNT
} wsc_extra_kind;

typedef struct {
    const char **items;
    size_t count;
} wsc_id_list;

typedef struct {
    wsc_id_list of_kind[WSC_EXTRA_KIND_COUNT];
} wsc_extras;

struct step_reader;

/* Adds the extras of one file. The ids live in the model. */
void step_list_extras(struct step_reader *reader, wsc_extras *extras);

#endif
