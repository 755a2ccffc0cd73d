/* What the application protocols call the same things. */
#ifndef WSC_STEP_WRITE_OUTPUT_PROTOCOL_H
#define WSC_STEP_WRITE_OUTPUT_PROTOCOL_H

#include "adaptor/formats/step/write/output/dialect.h"

typedef struct {
    const char *file_schema, *schema_name, *application;
    int year;
    const char *product_context, *definition_context; /* entity types */
    const char *formation;                            /* a pattern, of a revision and a product */
    const char *category;
} wsc_step_terms;

const wsc_step_terms *wsc_step_terms_of(wsc_step_protocol protocol);

#endif
