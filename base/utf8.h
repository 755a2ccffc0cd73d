/* UTF-8, one character at a time. */
#ifndef WSC_BASE_UTF8_H
#define WSC_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    WSC_UTF8_MAX = 4,
    WSC_REPLACEMENT_CHARACTER = 0xFFFD
};

/* The length of the character that starts the text, or 0 if it is not well-formed. */
size_t wsc_utf8_decode(const char *text, size_t size, uint32_t *character);

/* Returns the length. What is not a character becomes the replacement character. */
size_t wsc_utf8_encode(uint32_t character, char out[WSC_UTF8_MAX]);

bool wsc_utf8_is_valid(const char *text, size_t size);
bool wsc_is_xml_character(uint32_t character);

/* Turns each byte that XML could not carry into '?'. */
void wsc_utf8_scrub(char *text);

#endif
