#include "base/utf8.h"

#include <string.h>

static bool is_scalar_value(uint32_t character) {
    return character <= 0x10FFFF && (character < 0xD800 || character > 0xDFFF);
}

size_t wsc_utf8_decode(const char *text, size_t size, uint32_t *character) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (size == 0) {
        return 0;
    }
    if (bytes[0] < 0x80) {
        *character = bytes[0];
        return 1;
    }
    const size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > size) {
        return 0;
    }
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0U) != 0x80) {
            return 0;
        }
        value = value << 6U | (bytes[i] & 0x3FU);
    }
    *character = value;
    return value >= smallest[length] && is_scalar_value(value) ? length : 0;
}

size_t wsc_utf8_encode(uint32_t character, char out[WSC_UTF8_MAX]) {
    static const unsigned char lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    if (!is_scalar_value(character)) {
        character = WSC_REPLACEMENT_CHARACTER;
    }
    const size_t length = character < 0x80      ? 1
                          : character < 0x800   ? 2
                          : character < 0x10000 ? 3
                                                : 4;
    for (size_t i = length - 1; i > 0; i--) {
        out[i] = (char)(0x80U | (character & 0x3FU));
        character >>= 6U;
    }
    out[0] = (char)(lead[length] | character);
    return length;
}

bool wsc_utf8_is_valid(const char *text, size_t size) {
    for (size_t at = 0; at < size;) {
        uint32_t character = 0;
        const size_t length = wsc_utf8_decode(text + at, size - at, &character);
        if (length == 0) {
            return false;
        }
        at += length;
    }
    return true;
}

bool wsc_is_xml_character(uint32_t character) {
    if (character < 0x20) {
        return character == '\t' || character == '\n' || character == '\r';
    }
    return character != 0xFFFE && character != 0xFFFF;
}

void wsc_utf8_scrub(char *text) {
    const size_t size = strlen(text);
    for (size_t at = 0; at < size;) {
        uint32_t character = 0;
        const size_t length = wsc_utf8_decode(text + at, size - at, &character);
        if (length > 0 && wsc_is_xml_character(character)) {
            at += length;
        } else {
            text[at++] = '?';
        }
    }
}
