/* Text in code pages other than UTF-8. */
#ifndef WSC_INTAKE_ENCODING_H
#define WSC_INTAKE_ENCODING_H

#include "base/arena.h"
#include "base/buffer.h"

/* The iconv name of the likeliest code page, never NULL. The sample holds the names that are not
 * UTF-8, with a line feed between them. */
const char *wsc_guess_encoding(const char *sample, size_t size, wsc_arena *arena);

/* The code pages that a guess always considers, the likeliest first; NULL past the last. */
const char *wsc_common_encoding(size_t index);

/* Whether bytes that are well-formed UTF-8 make more sense in the other encoding. */
bool wsc_is_utf8_by_chance(const char *encoding, const char *bytes, size_t size);

/* The name to convert with, or NULL if the encoding is unknown. Windows writes a superset of what
 * some names stand for, and plain Shift-JIS would turn backslashes into yen signs. */
const char *wsc_resolve_encoding(const char *name);

/* Appends to `out`. False if the encoding is unknown, the buffer is full, or some bytes are not
 * characters of the encoding; those become U+FFFD, and the rest is converted all the same. */
bool wsc_convert_to_utf8(const char *encoding, const char *bytes, size_t size, wsc_buffer *out);

#endif
