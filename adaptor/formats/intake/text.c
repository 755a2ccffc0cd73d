#include "adaptor/formats/intake/text.h"

#include "adaptor/formats/intake/encoding.h"

enum {
    PROBE_SIZE = 64
};

/* The first of two that match wins, so UTF-32LE stands before UTF-16LE. */
static const struct {
    const char *name, *mark;
    size_t unit, ascii_byte;
} wide_forms[] = {{"UTF-32LE", "\xFF\xFE\0\0", 4, 0},
                  {"UTF-32BE", "\0\0\xFE\xFF", 4, 3},
                  {"UTF-16LE", "\xFF\xFE", 2, 0},
                  {"UTF-16BE", "\xFE\xFF", 2, 1}};

/* Whether most of the first characters are ASCII, in units of this size. */
static bool looks_wide(wsc_bytes bytes, size_t unit, size_t ascii_byte) {
    const size_t count = wsc_bytes_first(bytes, PROBE_SIZE * unit).size / unit;
    size_t ascii = 0;
    for (size_t i = 0; i < count; i++) {
        char expected[4] = {0};
        const char c = expected[ascii_byte] = bytes.at[i * unit + ascii_byte];
        ascii += (wsc_is_line_end(c) || (c >= ' ' && c <= '~')) &&
                 memcmp(bytes.at + i * unit, expected, unit) == 0;
    }
    return 2 * ascii > count;
}

static wsc_bytes without_padding(wsc_bytes bytes) {
    size_t size = wsc_bytes_trim_end(bytes).size;
    while (size < bytes.size && bytes.at[size] != '\0' && bytes.at[size] != '\x1A') {
        size++;
    }
    return wsc_bytes_first(bytes, size);
}

/* Padding is added a byte at a time, whatever the size of a character. */
static size_t unpadded_size(wsc_bytes bytes, size_t unit) {
    size_t size = bytes.size;
    while (size > 0 && (bytes.at[size - 1] == '\0' || bytes.at[size - 1] == '\x1A')) {
        size--;
    }
    size = wsc_bytes_first(bytes, size + unit - 1).size;
    return size - size % unit;
}

wsc_text wsc_plain_text(wsc_bytes bytes, wsc_buffer *storage) {
    wsc_text text = {.bytes = bytes};
    for (size_t i = 0; i < sizeof wide_forms / sizeof *wide_forms && !text.is_unicode; i++) {
        const size_t unit = wide_forms[i].unit;
        text.is_unicode = wsc_bytes_start_with(bytes, (wsc_bytes){wide_forms[i].mark, unit}) ||
                          looks_wide(bytes, unit, wide_forms[i].ascii_byte);
        if (text.is_unicode) {
            const size_t size = unpadded_size(bytes, unit);
            text.has_losses = !wsc_convert_to_utf8(wide_forms[i].name, bytes.at, size, storage);
            text.bytes = wsc_bytes_of(storage);
        }
    }
    const wsc_bytes mark = WSC_LITERAL("\uFEFF");
    while (wsc_bytes_start_with(text.bytes, mark)) {
        text.bytes = wsc_bytes_after(text.bytes, mark.size);
        text.is_unicode = true;
    }
    text.bytes = without_padding(text.bytes);
    return text;
}
