#include "adaptor/formats/step/part21/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "adaptor/formats/intake/encoding.h"
#include "adaptor/formats/step/part21/tokens.h"
#include "base/utf8.h"

typedef struct {
    const char *at, *end;
    char *out; /* no escape is shorter than its UTF-8 */
    int page;  /* the part of ISO 8859 that \S\ means */
} decoder;

static bool take(decoder *text, const char *word) {
    const size_t length = strlen(word);
    if ((size_t)(text->end - text->at) < length || memcmp(text->at, word, length) != 0) {
        return false;
    }
    text->at += length;
    return true;
}

static bool take_hex(decoder *text, size_t digits, uint32_t *value) {
    *value = 0;
    for (size_t i = 0; i < digits; i++) {
        if (text->at + i >= text->end || !isxdigit((unsigned char)text->at[i])) {
            return false;
        }
        const char c = text->at[i];
        *value = *value << 4U | (uint32_t)(p21_is_digit(c) ? c - '0' : (c | 0x20) - 'a' + 10);
    }
    text->at += digits;
    return true;
}

static void put(decoder *text, uint32_t character) {
    if (character != 0) {
        text->out += wsc_utf8_encode(character, text->out);
    }
}

static void put_from_page(decoder *text, char byte) {
    char encoding[sizeof "ISO-8859-00"];
    wsc_buffer converted = {.maximum = WSC_UTF8_MAX - 1};
    snprintf(encoding, sizeof encoding, "ISO-8859-%d", text->page % 10);
    if (wsc_convert_to_utf8(encoding, &byte, 1, &converted) && converted.size > 0) {
        memcpy(text->out, converted.bytes, converted.size);
        text->out += converted.size;
    } else {
        put(text, WSC_REPLACEMENT_CHARACTER);
    }
    wsc_buffer_free(&converted);
}

/* \X2\ is UCS-2 by the standard, but systems write UTF-16 pairs in it. */
static bool decode_run(decoder *text, size_t digits) {
    uint32_t character = 0;
    while (take_hex(text, digits, &character)) {
        decoder ahead = *text;
        uint32_t low = 0;
        if (character >> 10U == 0xD800 >> 10U && take_hex(&ahead, digits, &low) &&
            low >> 10U == 0xDC00 >> 10U) {
            character = 0x10000 + ((character & 0x3FFU) << 10U | (low & 0x3FFU));
            text->at = ahead.at;
        }
        put(text, character);
    }
    return take(text, "\\X0\\");
}

/* False if the backslash starts no escape, as in a Windows path that was not escaped. */
static bool decode_escape(decoder *text) {
    uint32_t character = 0;
    if (take(text, "\\\\")) {
        put(text, '\\');
        return true;
    }
    if (take(text, "\\X2\\")) {
        return decode_run(text, 4);
    }
    if (take(text, "\\X4\\")) {
        return decode_run(text, 8);
    }
    if (take(text, "\\X\\")) {
        const bool found = take_hex(text, 2, &character);
        put(text, found ? character : 0);
        return found;
    }
    if (take(text, "\\S\\")) {
        if (text->at == text->end || (unsigned char)*text->at > '~') {
            return false;
        }
        put_from_page(text, (char)(*text->at | 0x80));
        text->at += take(text, "''") ? 0 : 1;
        return true;
    }
    if (take(text, "\\P") && text->end - text->at >= 2 && *text->at >= 'A' && *text->at <= 'I') {
        const int page = *text->at++ - 'A' + 1;
        const bool found = take(text, "\\");
        text->page = found ? page : text->page;
        return found;
    }
    return false;
}

const char *p21_text(p21_file *file, p21_value value) {
    value = p21_untyped(value);
    if (*value != '\'') {
        return NULL;
    }
    decoder text = {value + 1, p21_skip_string(value) - 1, NULL, 1};
    while (text.at < text.end && *text.at == ' ') {
        text.at++;
    }
    if (text.at >= text.end) {
        return NULL;
    }
    char *start = text.out =
        wsc_arena_alloc(&file->model->arena, (size_t)(text.end - text.at) + 1, 1);
    while (text.at < text.end) {
        decoder attempt = text;
        if (*text.at == '\\' && decode_escape(&attempt)) {
            text = attempt;
        } else {
            *text.out++ = *text.at;
            text.at += text.at[0] == '\'' && text.at[1] == '\'' ? 2 : 1;
        }
    }
    while (text.out > start && text.out[-1] == ' ') {
        text.out--;
    }
    *text.out = '\0';
    return *start != '\0' ? start : NULL;
}

static int folded(char c) {
    return c == '_' ? ' ' : tolower((unsigned char)c);
}

bool p21_says(p21_value value, const char *phrase) {
    if (*value != '\'') {
        return false;
    }
    const char *at = value + 1 + strspn(value + 1, " ");
    for (; *phrase != '\0'; phrase++, at++) {
        if (folded(*at) != folded(*phrase)) {
            return false;
        }
    }
    at += strspn(at, " ");
    return at[0] == '\'' && at[1] != '\'';
}
