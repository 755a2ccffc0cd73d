/* Several files as one zip. */
#ifndef WSC_ZIP_H
#define WSC_ZIP_H

#include "base/named_file.h"
#include "base/report.h"

/* The files' names differ. */
bool wsc_pack(const wsc_named_file *files, size_t count, wsc_buffer *zip, wsc_fault *fault);

#endif
