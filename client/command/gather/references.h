/* The other files that the service will look for when it reads a STEP file. */
#ifndef WSC_CLIENT_COMMAND_GATHER_REFERENCES_H
#define WSC_CLIENT_COMMAND_GATHER_REFERENCES_H

#include "adaptor/formats/step/read/product/external.h"
#include "base/buffer.h"

typedef struct {
    step_file_names names; /* of one file */
    bool holds_shape;      /* else it may be a drawing or a note, which is not needed */
} wsc_file_reference;

typedef struct {
    bool is_step; /* plain or packed, and with nothing else in the pack */
    wsc_file_reference *items;
    size_t count;
} wsc_references;

/* What is wrong with the file is left for the service to report. `encoding` may be NULL. */
wsc_references wsc_find_references(const wsc_buffer *contents, const char *encoding,
                                   wsc_arena *arena);

#endif
