/* A file that cmake/Embed.cmake compiled into the program. */
#ifndef WSC_BASE_EMBEDDED_FILE_H
#define WSC_BASE_EMBEDDED_FILE_H

#include <stddef.h>

typedef struct {
    const char *name;
    const char *text; /* followed by a NUL */
    size_t size;
} wsc_embedded_file;

#endif
