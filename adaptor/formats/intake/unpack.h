/* gzip and zip, from memory to memory. No name in an archive is ever used as a path. */
#ifndef WSC_INTAKE_UNPACK_H
#define WSC_INTAKE_UNPACK_H

#include "adaptor/formats/intake/foreign.h"

/* What is left of the limits of one upload, over all of the archives in it. */
typedef struct {
    size_t bytes, entries;
} wsc_unpack_budget;

typedef struct {
    const char *name;     /* UTF-8 */
    const char *raw_name; /* as the zip has it */
    wsc_buffer content;
} wsc_zip_entry;

/* Takes over the entry's content, and returns false on a fault. */
typedef bool (*wsc_entry_visitor)(void *visitor_context, wsc_zip_entry entry);

enum {
    WSC_MAX_ZIP_ENTRIES = 20000
};

bool wsc_is_gzip(wsc_bytes bytes);
bool wsc_is_zip(wsc_bytes bytes);

/* Whether the zip is the own format of another program. */
bool wsc_zip_is_foreign(wsc_bytes bytes, wsc_foreign *foreign);

/* Sets up `out`, which the caller frees even after a fault. */
bool wsc_gunzip(wsc_bytes bytes, const wsc_intake_context *context, wsc_unpack_budget *budget,
                wsc_buffer *out);

/* Visits every entry but folders and the files that desktops leave in them. The names live in the
 * model. */
bool wsc_unzip(wsc_bytes bytes, const wsc_intake_context *context, wsc_unpack_budget *budget,
               wsc_entry_visitor visit, void *visitor_context);

#endif
