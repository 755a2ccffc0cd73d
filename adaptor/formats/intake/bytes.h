/* Byte ranges, and the context of the file that the intake is working on. */
#ifndef WSC_INTAKE_BYTES_H
#define WSC_INTAKE_BYTES_H

#include <string.h>

#include "adaptor/model/model.h"
#include "base/buffer.h"

typedef struct {
    const char *at;
    size_t size;
} wsc_bytes;

typedef struct {
    const char *name;     /* of the file, for messages */
    const char *encoding; /* the caller's, or NULL */
    wsc_model *model;
    wsc_fault *fault;
} wsc_intake_context;

#define WSC_LITERAL(text) ((wsc_bytes){text, sizeof(text) - 1})

static inline wsc_bytes wsc_bytes_of(const wsc_buffer *buffer) {
    return (wsc_bytes){buffer->bytes ? buffer->bytes : "", buffer->size};
}

/* wsc_bytes_first and wsc_bytes_after clamp the count to the size. */
static inline wsc_bytes wsc_bytes_first(wsc_bytes bytes, size_t count) {
    return (wsc_bytes){bytes.at, count < bytes.size ? count : bytes.size};
}

static inline wsc_bytes wsc_bytes_after(wsc_bytes bytes, size_t count) {
    count = wsc_bytes_first(bytes, count).size;
    return (wsc_bytes){bytes.at + count, bytes.size - count};
}

static inline bool wsc_bytes_start_with(wsc_bytes bytes, wsc_bytes start) {
    return bytes.size >= start.size && memcmp(bytes.at, start.at, start.size) == 0;
}

static inline const char *wsc_bytes_find(wsc_bytes bytes, wsc_bytes part) {
    return memmem(bytes.at, bytes.size, part.at, part.size);
}

static inline bool wsc_is_line_end(char c) {
    return c == '\n' || c == '\r';
}

/* White space, and the control characters that files are padded with. */
static inline bool wsc_is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == '\0' || c == '\x1A';
}

static inline bool wsc_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline wsc_bytes wsc_bytes_trim_start(wsc_bytes bytes) {
    size_t count = 0;
    while (count < bytes.size && wsc_is_blank(bytes.at[count])) {
        count++;
    }
    return wsc_bytes_after(bytes, count);
}

static inline wsc_bytes wsc_bytes_trim_end(wsc_bytes bytes) {
    while (bytes.size > 0 && wsc_is_blank(bytes.at[bytes.size - 1])) {
        bytes.size--;
    }
    return bytes;
}

#endif
