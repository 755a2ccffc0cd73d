/* Where streamed output goes. */
#ifndef WSC_BASE_SINK_H
#define WSC_BASE_SINK_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    /* Takes all of the bytes, or returns false, after which it is not called again. */
    bool (*write)(void *context, const char *bytes, size_t size);
    void *context;
} wsc_sink;

/* An XML response. Binary content is written in one piece, at its place in the text; the
 * service sends it as base64 or as an MTOM attachment. */
typedef struct {
    wsc_sink text, binary;
} wsc_answer;

#endif
