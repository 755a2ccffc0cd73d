#include "base/markup.h"

#include <stdio.h>
#include <string.h>

#include "base/utf8.h"

static const char *reference_for(uint32_t character) {
    static const char *const references[128] = {
        ['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;", ['\r'] = "&#13;"};
    return character < 128 ? references[character] : NULL;
}

void wsc_markup_text(wsc_buffer *xml, const char *text, size_t size) {
    for (size_t at = 0; at < size;) {
        uint32_t character = 0;
        const size_t length = wsc_utf8_decode(text + at, size - at, &character);
        if (length == 0 || !wsc_is_xml_character(character)) {
            wsc_buffer_append_text(xml, "?");
        } else if (reference_for(character)) {
            wsc_buffer_append_text(xml, reference_for(character));
        } else {
            wsc_buffer_append(xml, text + at, length);
        }
        at += length > 0 ? length : 1;
    }
}

static void write_tag(wsc_buffer *xml, const char *opening, const char *name) {
    wsc_buffer_append_text(xml, opening);
    wsc_buffer_append_text(xml, name);
    wsc_buffer_append_text(xml, ">");
}

void wsc_markup_element(wsc_buffer *xml, const char *name, const char *text) {
    if (text) {
        write_tag(xml, "<", name);
        wsc_markup_text(xml, text, strlen(text));
        write_tag(xml, "</", name);
    }
}

void wsc_markup_number(wsc_buffer *xml, const char *name, size_t number) {
    char digits[24];
    snprintf(digits, sizeof digits, "%zu", number);
    wsc_markup_element(xml, name, number > 0 ? digits : NULL);
}
