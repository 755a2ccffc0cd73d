/* Several files as one zip. */
#ifndef WSC_ZIP_H
#define WSC_ZIP_H

#include "base/named_file.h"
#include "base/report.h"

/* The files' names differ. */
bool wsc_pack(const wsc_named_file *files, size_t count, wsc_buffer *zip, wsc_fault *fault);

/* For a format that is a zip: packed for speed, and without dates, so that the bytes repeat. */
bool wsc_pack_document(const wsc_named_file *files, size_t count, wsc_buffer *zip,
                       wsc_fault *fault);

#endif
