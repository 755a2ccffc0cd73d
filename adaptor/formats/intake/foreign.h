/* Names the files that we do not read, so that the caller learns what to send instead. */
#ifndef WSC_INTAKE_FOREIGN_H
#define WSC_INTAKE_FOREIGN_H

#include "adaptor/formats/intake/bytes.h"

typedef struct {
    const char *what; /* with its article: "a PDF document" */
    const char *advice;
    wsc_fault_code code;
} wsc_foreign;

/* `text` is the plain text of the bytes. The name only tells apart what the content cannot. */
wsc_foreign wsc_describe_foreign(wsc_bytes bytes, wsc_bytes text, const char *name);

/* For a zip that is another program's own format: false unless the entry's name identifies the
 * format. */
bool wsc_describe_zip_by_entry(const char *entry_name, wsc_foreign *foreign);

bool wsc_refuse_foreign(wsc_foreign foreign, const char *name, wsc_fault *fault);

#endif
