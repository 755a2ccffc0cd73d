#include "adaptor/formats/step/write/output/part21.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "base/utf8.h"

enum {
    LIST_ITEMS_A_LINE = 8
};

/* 0 unless the id is letters and then a number that every receiver can hold. */
static uint64_t plain_number(const char *id) {
    if (!id) {
        return 0;
    }
    while (isalpha((unsigned char)*id)) {
        id++;
    }
    uint64_t number = 0;
    for (; isdigit((unsigned char)*id) && number <= INT32_MAX; id++) {
        number = 10 * number + (uint64_t)(*id - '0');
    }
    return *id == '\0' && number <= INT32_MAX ? number : 0;
}

void wsc_step_reserve_number(wsc_step_output *out, const wsc_entity *entity) {
    const uint64_t number = plain_number(entity->id);
    if (number > 0) {
        const wsc_entity **holder = WSC_RECORD(&out->reserved, number, const wsc_entity *);
        *holder = *holder ? *holder : entity;
    }
}

static wsc_step_ref take_number(wsc_step_output *out, const wsc_entity *owner) {
    uint64_t number = owner ? plain_number(owner->id) : 0;
    const wsc_entity **holder =
        number > 0 ? wsc_table_find(&out->reserved, &number, sizeof number) : NULL;
    if (holder && *holder == owner) {
        *holder = NULL;
        return (wsc_step_ref)number;
    }
    do {
        number = ++out->last_free;
    } while (wsc_table_find(&out->reserved, &number, sizeof number));
    return out->last_free;
}

static wsc_step_ref *number_kept_for(wsc_step_output *out, const char *id) {
    const size_t size = (strlen(id) + 8) / 8 * 8;
    char *key = WSC_NEW_ARRAY(out->numbers.arena, char, size);
    memcpy(key, id, strlen(id) + 1);
    return wsc_table_at(&out->numbers, key, size, sizeof(wsc_step_ref));
}

wsc_step_ref wsc_step_number_of(wsc_step_output *out, const char *id) {
    return id ? *number_kept_for(out, id) : 0;
}

static void put_integer(wsc_buffer *text, const char *prefix, uint64_t value) {
    char digits[WSC_NUMBER_SIZE];
    wsc_buffer_append_text(text, prefix);
    wsc_buffer_append(text, digits, (size_t)(wsc_print_unsigned(digits, value) - digits));
}

static void put_real(wsc_buffer *text, double value) {
    char digits[WSC_NUMBER_SIZE];
    const size_t size = (size_t)(wsc_print_double(digits, value) - digits);
    const char *exponent = memchr(digits, 'E', size);
    const size_t mantissa_size = exponent ? (size_t)(exponent - digits) : size;
    wsc_buffer_append(text, digits, mantissa_size);
    if (!memchr(digits, '.', mantissa_size)) {
        wsc_buffer_append_text(text, ".");
    }
    wsc_buffer_append(text, digits + mantissa_size, size - mantissa_size);
}

/* How many hex digits the character takes; 0 if it is written as itself. Some receivers take a
 * doubled apostrophe before a comma or a bracket for the end of the string. */
static int hex_width(uint32_t character, const char *rest) {
    if (character == '\'') {
        const char next = rest[strspn(rest, " ")];
        return next == ',' || next == ')' ? 4 : 0;
    }
    if (character >= ' ' && character <= '~') {
        return 0;
    }
    return character > 0xFFFF ? 8 : 4;
}

static void put_string(wsc_buffer *text, const char *string) {
    wsc_buffer_append_text(text, "'");
    int open_width = 0;
    for (size_t left = string ? strlen(string) : 0; left > 0;) {
        uint32_t character = 0;
        size_t size = wsc_utf8_decode(string, left, &character);
        if (size == 0) {
            character = WSC_REPLACEMENT_CHARACTER;
            size = 1;
        }
        const int width = hex_width(character, string + size);
        if (width != open_width) {
            wsc_buffer_append_text(text, open_width > 0 ? "\\X0\\" : "");
            wsc_buffer_append_text(text, width == 8 ? "\\X4\\" : width == 4 ? "\\X2\\" : "");
            open_width = width;
        }
        if (width > 0) {
            char digits[sizeof "00000000"];
            snprintf(digits, sizeof digits, "%0*X", width, (unsigned)character);
            wsc_buffer_append_text(text, digits);
        } else {
            wsc_buffer_append(text, string, 1);
            wsc_buffer_append(text, string, character == '\'' || character == '\\');
        }
        string += size;
        left -= size;
    }
    wsc_buffer_append_text(text, open_width > 0 ? "\\X0\\'" : "'");
}

static void put_list(wsc_buffer *text, char code, const void *items, size_t count) {
    wsc_buffer_append_text(text, "(");
    for (size_t i = 0; i < count; i++) {
        if (i > 0) {
            wsc_buffer_append_text(text, i % LIST_ITEMS_A_LINE == 0 ? ",\n  " : ",");
        }
        if (code == 'R') {
            put_real(text, ((const double *)items)[i]);
        } else if (code == 'I') {
            put_integer(text, "", (uint64_t)((const int *)items)[i]);
        } else {
            put_integer(text, "#", ((const wsc_step_ref *)items)[i]);
        }
    }
    wsc_buffer_append_text(text, ")");
}

static void put_pattern(const wsc_step_output *out, const char *name, const char *pattern,
                        va_list values) {
    wsc_buffer *text = out->text;
    for (const char *mark = NULL; (mark = strchr(pattern, '%')); pattern = mark + 2) {
        wsc_buffer_append(text, pattern, (size_t)(mark - pattern));
        switch (mark[1]) {
        case 'n':
        case 's': {
            const char *string = mark[1] == 's' ? va_arg(values, const char *) : name;
            put_string(text, out->note ? NULL : string);
            break;
        }
        case 'k':
            wsc_buffer_append_text(text, va_arg(values, const char *));
            break;
        case 'r':
            put_real(text, va_arg(values, double));
            break;
        case 'i':
            put_integer(text, "", (uint64_t)va_arg(values, int));
            break;
        case 'e':
            put_integer(text, "#", va_arg(values, wsc_step_ref));
            break;
        case 'b':
            wsc_buffer_append_text(text, va_arg(values, int) ? ".T." : ".F.");
            break;
        case 'E': {
            const wsc_step_refs list = va_arg(values, wsc_step_refs);
            put_list(text, mark[1], list.refs, list.count);
            break;
        }
        default: {
            const void *items = va_arg(values, const void *);
            put_list(text, mark[1], items, va_arg(values, size_t));
        }
        }
    }
    wsc_buffer_append_text(text, pattern);
}

void wsc_step_print(wsc_step_output *out, const char *pattern, ...) {
    va_list values;
    va_start(values, pattern);
    put_pattern(out, NULL, pattern, values);
    va_end(values);
}

wsc_step_ref wsc_step_begin_instance(wsc_step_output *out, const wsc_entity *owner) {
    const wsc_step_ref number = take_number(out, owner);
    if (out->numbers.arena && owner && owner->id) {
        wsc_step_ref *kept = number_kept_for(out, owner->id);
        *kept = *kept ? *kept : number;
    }
    if (out->note) {
        out->note(out->context, owner);
    }
    put_integer(out->text, "#", number);
    wsc_buffer_append_text(out->text, "=");
    return number;
}

wsc_step_ref wsc_step_instance(wsc_step_output *out, const wsc_entity *owner, const char *pattern,
                               ...) {
    const wsc_step_ref number = wsc_step_begin_instance(out, owner);
    va_list values;
    va_start(values, pattern);
    put_pattern(out, owner ? owner->name : NULL, pattern, values);
    va_end(values);
    wsc_buffer_append_text(out->text, ";\n");
    return number;
}
