/* Base64 as xs:base64Binary defines it: white space anywhere, padding required, spare bits zero. */
#ifndef WSC_BASE_BASE64_H
#define WSC_BASE_BASE64_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Start with {0}. */
typedef struct {
    uint32_t bits;
    unsigned digits;  /* read so far in the current group of four */
    unsigned padding; /* '=' signs so far */
    bool portable;    /* do without vector instructions */
} wsc_base64_decoder;

/* The output space for decoding `size` characters, with slack for vector stores. */
size_t wsc_base64_room(size_t size);

/* Decodes the next piece of a text up to the first character that is invalid there.
 * Moves *out past the bytes, and returns the number of characters taken. */
size_t wsc_base64_decode(wsc_base64_decoder *decoder, const char *text, size_t size, char **out);

/* Whether the text may end here. */
bool wsc_base64_is_complete(const wsc_base64_decoder *decoder);

/* Returns the number of characters: four for every three bytes or part of three. */
size_t wsc_base64_encode(const char *bytes, size_t size, char *out);

#endif
