#include "client/command/console/csv.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/utf8.h"

void wsc_csv_begin(FILE *stream) {
    fputs("\xEF\xBB\xBF", stream);
}

static bool looks_like_date(const char *text) {
    static const char months[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    for (const char *month = months; *month; month += 3) {
        if (strncasecmp(text, month, 3) == 0) {
            return strpbrk(text, "0123456789") != NULL;
        }
    }
    return false;
}

/* Quotes do not stop a spreadsheet from reading "=A1" as a formula, "1-2" or "MAR1" as a date and
 * "(25)" as -25. So only what starts with a letter or with a symbol of drawings is trusted. */
static bool stays_text(const char *text) {
    uint32_t first = 0;
    if (wsc_utf8_decode(text, strnlen(text, WSC_UTF8_MAX), &first) == 0) {
        return !*text;
    }
    if (first >= 0x80) {
        const bool is_latin_sign = first < 0xC0;
        const bool is_space_or_currency = (first >= 0x2000 && first < 0x2100) || first == 0x3000;
        const bool is_variant_of_ascii = first == 0x2212 || (first >= 0xFE50 && first <= 0xFFFF);
        return !is_latin_sign && !is_space_or_currency && !is_variant_of_ascii;
    }
    return (isalpha((int)first) || first == '[') && !looks_like_date(text) &&
           strcasecmp(text, "true") != 0 && strcasecmp(text, "false") != 0;
}

static void write_text(FILE *stream, const char *text) {
    fputs(stays_text(text) ? "\"" : "\"'", stream);
    for (; *text; text++) {
        fputc(iscntrl((unsigned char)*text) ? ' ' : *text, stream);
        /* Where the list separator is a semicolon, a new cell starts after one. */
        const char *next = *text == ';' ? text + 1 + strspn(text + 1, " \t\r\n\"") : "";
        if (*next && strchr("=+-@", *next)) {
            fputc('\'', stream);
        } else if (*text == '"') {
            fputc('"', stream);
        }
    }
    fputc('"', stream);
}

void wsc_csv_row(FILE *stream, const char *kinds, const char *const *cells) {
    for (size_t i = 0; kinds[i]; i++) {
        fputs(i > 0 ? "," : "", stream);
        if (cells[i] && kinds[i] == 'n') {
            fputs(cells[i], stream);
        } else if (cells[i]) {
            write_text(stream, cells[i]);
        }
    }
    fputs("\r\n", stream);
}
