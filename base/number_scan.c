/* Three ways, from quick to general: one exact floating-point operation (Clinger), a product with
 * a 128-bit power of ten (Eisel and Lemire), and the C library for what those cannot decide. */
#include "base/number.h"

#include <endian.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number_powers.h"

enum {
    DIGITS_IN_A_WORD = 19,
    HIGHEST_EXACT_POWER = 22,
    /* No value halfway between two doubles has more significant digits. */
    DECIDING_DIGITS = 768
};

static bool is_digit(char c) {
    return (unsigned char)(c - '0') < 10;
}

/* The next eight bytes less '0', the first in the lowest place; past the end they are no digits. */
static uint64_t load_digits(const char *at, const char *end) {
    uint64_t word = 0;
    if (__builtin_expect(end - at >= 8, 1)) {
        memcpy(&word, at, 8);
        word = le64toh(word);
    } else {
        while (end > at) {
            word = word << 8U | (unsigned char)*--end;
        }
    }
    return word ^ 0x3030303030303030U;
}

static uint64_t value_of_eight(uint64_t digits) {
    const uint64_t pairs = (digits * (10 * 0x100U + 1)) >> 8U & 0x00FF00FF00FF00FFU;
    const uint64_t fours = (pairs * (100 * 0x10000U + 1)) >> 16U & 0x0000FFFF0000FFFFU;
    return (fours * (10000 * 0x100000000U + 1)) >> 32U;
}

/* Appends a run of digits to the number, which wraps if there are too many. */
static const char *scan_fraction(const char *at, const char *end, uint64_t *number) {
    static const uint32_t scale[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    for (;; at += 8) {
        const uint64_t digits = load_digits(at, end);
        const uint64_t others = ((digits + 0x7676767676767676U) | digits) & 0x8080808080808080U;
        if (others) {
            const unsigned count = (unsigned)__builtin_ctzll(others) / 8;
            *number = *number * scale[count] + value_of_eight(digits << 8U << (56 - 8 * count));
            return at + count;
        }
        *number = *number * 100000000 + value_of_eight(digits);
    }
}

/* `at` is at the E, and stays there if no digits follow. */
static const char *scan_exponent(const char *at, const char *end, int64_t *power) {
    const char *next = at + 1;
    const bool negative = next < end && *next == '-';
    next += negative || (next < end && *next == '+');
    int64_t exponent = 0;
    for (; next < end && is_digit(*next); at = ++next) {
        if (exponent < INT64_MAX / 100) {
            exponent = exponent * 10 + (*next - '0');
        }
    }
    *power += negative ? -exponent : exponent;
    return at;
}

/* number * 10^power, for a number above 0. False if that is no normal double, or too near halfway
 * between two of them to tell. */
static inline bool multiply_and_round(uint64_t number, int64_t power, double *value) {
    if (power < WSC_LOWEST_POWER || power > WSC_HIGHEST_POWER) {
        return false;
    }
    const int spare = __builtin_clzll(number);
    const wsc_uint128 factor = wsc_power_bits((int)power);
    const wsc_uint128 scaled = number << spare;
    /* This falls short of the true product by less than two in its last place. */
    const wsc_uint128 product =
        scaled * (uint64_t)(factor >> 64U) + (scaled * (uint64_t)factor >> 64U);
    const uint64_t upper = (uint64_t)(product >> 64U);
    const unsigned carry = (unsigned)(upper >> 63U);
    const int exponent =
        wsc_power_exponent((int)power) + 63 - spare + (int)carry + WSC_EXPONENT_BIAS;
    if (exponent < 1 || exponent >= 2 * WSC_EXPONENT_BIAS) {
        return false;
    }
    const uint64_t half = UINT64_C(0x200) << carry;
    if ((uint64_t)product + 1 <= 1 &&
        ((upper + ((uint64_t)product & 1U)) & (2 * half - 1)) == half) {
        return false;
    }
    /* The leading bit of the significand adds the 1 that the exponent lacks. */
    const uint64_t bits =
        ((uint64_t)(exponent - 1) << WSC_FRACTION_BITS) + (((upper >> (9 + carry)) + 1) >> 1U);
    memcpy(value, &bits, sizeof bits);
    return true;
}

/* The digits, with their point ignored, times 10^power. */
__attribute__((noinline)) static double convert_long(const char *at, const char *end,
                                                     int64_t power) {
    char text[DECIDING_DIGITS + 32];
    size_t count = 0;
    uint64_t leading = 0;
    bool more = false;
    for (; at < end; at++) {
        if (*at == '.' || (count == 0 && *at == '0')) {
            continue;
        }
        if (count < DIGITS_IN_A_WORD) {
            leading = leading * 10 + (uint64_t)(*at - '0');
        }
        if (count < DECIDING_DIGITS) {
            text[count++] = *at;
        } else {
            more |= *at != '0';
            power++;
        }
    }
    if (leading == 0) {
        return 0;
    }
    const int64_t left_out = count > DIGITS_IN_A_WORD ? (int64_t)count - DIGITS_IN_A_WORD : 0;
    double below = 0;
    double above = 0;
    if (multiply_and_round(leading, power + left_out, &below) &&
        multiply_and_round(leading + (left_out > 0), power + left_out, &above) && below == above) {
        return below;
    }
    /* With no decimal point in it, the text means the same in every locale. */
    snprintf(text + count, sizeof text - count, "%cE%lld", more ? '1' : '0', (long long)power - 1);
    return strtod(text, NULL);
}

static inline bool convert_short(uint64_t number, int64_t power, double *value) {
    static const double exact[HIGHEST_EXACT_POWER + 1] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if ((number <= UINT64_C(1) << 53U) & (power <= 0) & (power >= -HIGHEST_EXACT_POWER)) {
        *value = (double)(int64_t)number / exact[-power];
        return true;
    }
    return number > 0 && multiply_and_round(number, power, value);
}

const char *wsc_scan_double(const char *text, const char *end, double *value) {
    if (text >= end) {
        return NULL;
    }
    const uint64_t negative = *text == '-';
    const char *const digits = text + (negative | (*text == '+'));
    const char *at = digits;
    uint64_t number = 0;
    for (; at < end && is_digit(*at); at++) {
        number = number * 10 + (uint64_t)(*at - '0');
    }
    int64_t count = at - digits;
    int64_t power = 0;
    const bool starts_with_zero = number == 0 && count == 1;
    if (at < end && *at == '.') {
        const char *const fraction = at + 1;
        at = scan_fraction(fraction, end, &number);
        power = fraction - at;
        count -= power;
    }
    if (count == 0) {
        return NULL;
    }
    const char *const digits_end = at;
    if (at < end && (*at | 0x20) == 'e') {
        at = scan_exponent(at, end, &power);
    }
    double magnitude = 0;
    if (count - starts_with_zero > DIGITS_IN_A_WORD || !convert_short(number, power, &magnitude)) {
        magnitude = convert_long(digits, digits_end, power);
        if (isinf(magnitude)) {
            return NULL;
        }
    }
    uint64_t bits = 0;
    memcpy(&bits, &magnitude, sizeof bits);
    bits |= negative << 63U;
    memcpy(value, &bits, sizeof bits);
    return at;
}
