#include "adaptor/formats/step/part21/tokens.h"

#include <string.h>

const char *p21_skip_comment(const char *at) {
    if (at[1] != '*') {
        return at + 1;
    }
    const char *end = strstr(at + 2, "*/");
    return end ? end + 2 : at + strlen(at);
}

const char *p21_skip_gap(const char *at) {
    for (;;) {
        if (*at != '\0' && (unsigned char)*at <= ' ') {
            at++;
        } else if (at[0] == '/' && at[1] == '*') {
            at = p21_skip_comment(at);
        } else {
            return at;
        }
    }
}

static bool ends_value(const char *at) {
    while (*at == ' ' || *at == '\t') {
        at++;
    }
    return *at == ',' || *at == ')' || (at[0] == '/' && at[1] == '*');
}

/* A quote closes the string only where a value can end, because some systems fail to double the one
 * in "Smith's", and \S\' is a character whose quote is not doubled. */
const char *p21_skip_any_string(const char *at) {
    const char *start = at;
    for (at++;; at++) {
        at = p21_find(at, '\'', '\'', '\'', '\'');
        if (*at == '\0') {
            return at;
        }
        if (at[1] == '\'') {
            if (at - start > 3 && memcmp(at - 3, "\\S\\", 3) == 0 && ends_value(at + 2)) {
                return at + 2;
            }
            at++;
        } else if (ends_value(at + 1)) {
            return at + 1;
        }
    }
}

const char *p21_skip_list(const char *at) {
    size_t depth = 0;
    for (;;) {
        at = p21_find(at, '(', ')', '\'', '/');
        switch (*at) {
        case '(':
            depth++;
            at++;
            break;
        case ')':
            at++;
            if (--depth == 0) {
                return at;
            }
            break;
        case '\'':
            at = p21_skip_string(at);
            break;
        case '/':
            at = p21_skip_comment(at);
            break;
        default:
            return at;
        }
    }
}

const char *p21_skip_nested_value(const char *at) {
    for (;;) {
        at = p21_find(at, ',', ')', '(', '/');
        if (*at == '(') {
            at = p21_skip_list(at);
        } else if (*at == '/') {
            at = p21_skip_comment(at);
        } else {
            return at;
        }
    }
}
