/* A stream of bytes that are read in place. A failure sets the fault given when the source was
 * opened. */
#ifndef WSC_SERVICE_HTTP_BYTE_SOURCE_H
#define WSC_SERVICE_HTTP_BYTE_SOURCE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *bytes;
    size_t size;
} wsc_span;

/* An implementation has this as its first member. */
typedef struct wsc_byte_source {
    /* Gives the next bytes without using them up; none at the end. */
    bool (*peek)(struct wsc_byte_source *self, wsc_span *next);
    void (*consume)(struct wsc_byte_source *self, size_t size);
} wsc_byte_source;

#endif
