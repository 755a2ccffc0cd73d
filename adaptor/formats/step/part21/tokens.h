/* Moving through Part 21 text that has no line ends and is followed by P21_PADDING NULs. */
#ifndef WSC_STEP_PART21_TOKENS_H
#define WSC_STEP_PART21_TOKENS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum {
    P21_PADDING = 64
};

static inline bool p21_is_digit(char c) {
    return (unsigned char)(c - '0') < 10;
}

static inline bool p21_is_name_character(char c) {
    return (unsigned char)((c | 0x20) - 'a') < 26 || c == '_' || p21_is_digit(c);
}

/* The first of the four characters, or the NUL at the end. */
static inline const char *p21_find(const char *at, char a, char b, char c, char d) {
#ifdef __SSE2__
    for (;; at += sizeof(__m128i)) {
        const __m128i block = _mm_loadu_si128((const __m128i *)at);
        __m128i hits = _mm_cmpeq_epi8(block, _mm_setzero_si128());
        hits = _mm_or_si128(hits, _mm_cmpeq_epi8(block, _mm_set1_epi8(a)));
        hits = _mm_or_si128(hits, _mm_cmpeq_epi8(block, _mm_set1_epi8(b)));
        hits = _mm_or_si128(hits, _mm_cmpeq_epi8(block, _mm_set1_epi8(c)));
        hits = _mm_or_si128(hits, _mm_cmpeq_epi8(block, _mm_set1_epi8(d)));
        const unsigned mask = (unsigned)_mm_movemask_epi8(hits);
        if (mask != 0) {
            return at + __builtin_ctz(mask);
        }
    }
#else
    while (*at != '\0' && *at != a && *at != b && *at != c && *at != d) {
        at++;
    }
    return at;
#endif
}

/* From a '/' to just past the comment that it opens, or past the '/' if it opens none. */
const char *p21_skip_comment(const char *at);
const char *p21_skip_gap(const char *at);

/* Past white space and comments. */
static inline const char *p21_skip_space(const char *at) {
    at += *at == ' ';
    return (unsigned char)*at > ' ' && *at != '/' ? at : p21_skip_gap(at);
}

const char *p21_skip_any_string(const char *at);

/* From the opening quote to just past the closing one, or to the end of the text. */
static inline const char *p21_skip_string(const char *at) {
    return at[1] == '\'' && at[2] == ',' ? at + 2 : p21_skip_any_string(at);
}

static inline const char *p21_skip_name(const char *at) {
    while (p21_is_name_character(*at)) {
        at++;
    }
    return at;
}

const char *p21_skip_nested_value(const char *at);

/* To the ',' or ')' after the value, or to the end of the text if it is not closed. */
static inline const char *p21_skip_value(const char *at) {
    at = *at == '\'' ? p21_skip_string(at) : at;
    at = p21_find(at, ',', ')', '(', '/');
    return *at == ',' || *at == ')' ? at : p21_skip_nested_value(at);
}

/* From a '(' to just past its ')', or to the end of the text if it is not closed. */
const char *p21_skip_list(const char *at);

/* Reads the digits of an instance name. NULL if there are none, or more than 19 after any zeros. */
static inline const char *p21_scan_number(const char *at, uint64_t *number) {
    const char *start = at;
    while (*at == '0') {
        at++;
    }
    const char *significant = at;
    uint64_t value = 0;
    while (p21_is_digit(*at)) {
        value = value * 10 + (uint64_t)(*at++ - '0');
    }
    *number = value;
    return at > start && at - significant <= 19 ? at : NULL;
}

#endif
