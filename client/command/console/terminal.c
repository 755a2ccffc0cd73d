#include "client/command/console/terminal.h"

#include <stdarg.h>
#include <stdlib.h>

#include "base/utf8.h"

static bool is_harmless(uint32_t character) {
    const bool control = character < 0x20 || (character >= 0x7F && character < 0xA0);
    const bool reorders_or_breaks = (character >= 0x2028 && character <= 0x202E) ||
                                    (character >= 0x2066 && character <= 0x2069);
    return !control && !reorders_or_breaks;
}

__attribute__((format(printf, 2, 0))) static void print_escaped(FILE *stream, const char *format,
                                                                va_list values) {
    char *text = NULL;
    const int size = vasprintf(&text, format, values);
    if (size < 0) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    for (size_t at = 0; at < (size_t)size;) {
        uint32_t character = 0;
        const size_t length = wsc_utf8_decode(text + at, (size_t)size - at, &character);
        if (length == 0) {
            fprintf(stream, "\\x%02X", (unsigned char)text[at++]);
        } else if (is_harmless(character)) {
            fwrite(text + at, 1, length, stream);
        } else {
            fprintf(stream, "\\u%04X", (unsigned)character);
        }
        at += length;
    }
    free(text);
}

void wsc_print(FILE *stream, const char *format, ...) {
    va_list values;
    va_start(values, format);
    print_escaped(stream, format, values);
    va_end(values);
}

void wsc_print_line(FILE *stream, const char *format, ...) {
    va_list values;
    va_start(values, format);
    print_escaped(stream, format, values);
    va_end(values);
    fputc('\n', stream);
}

wsc_status wsc_complain(wsc_status status, const char *format, ...) {
    fputs("wsc: ", stderr);
    va_list values;
    va_start(values, format);
    print_escaped(stderr, format, values);
    va_end(values);
    fputc('\n', stderr);
    return status;
}
