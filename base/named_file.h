/* A file in memory. */
#ifndef WSC_BASE_NAMED_FILE_H
#define WSC_BASE_NAMED_FILE_H

#include "base/buffer.h"

typedef struct {
    const char *name;
    wsc_buffer contents;
} wsc_named_file;

#endif
