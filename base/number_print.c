/* The shortest digits are found by Giulietti's Schubfach method, and written eight at a time. */
#include "base/number.h"

#include <endian.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "base/number_powers.h"

enum {
    MAX_DIGITS = 17,
    /* Where the point may stand, counted from before the first digit, with no exponent. */
    LOWEST_POINT = -5,
    HIGHEST_POINT = 21
};

static const uint64_t ten_to_8 = 100000000;
static const uint64_t ten_to_16 = 10000000000000000;
static const uint64_t eight_zeros = 0x3030303030303030U;

/* digits * 10^power */
typedef struct {
    uint64_t digits;
    int power;
} decimal;

static uint64_t split_in_fours(uint64_t value) {
    const uint64_t upper = (uint32_t)value / 10000;
    return upper | (value - upper * 10000) << 32U;
}

/* A value below 10^8 as one digit a byte, the first in the lowest place. */
static uint64_t spread(uint64_t value) {
    const uint64_t fours = split_in_fours(value);
    const uint64_t hundreds = (fours * 10486) >> 20U & 0x0000007F0000007FU;
    const uint64_t pairs = hundreds | (fours - hundreds * 100) << 16U;
    const uint64_t tens = (pairs * 103) >> 10U & 0x000F000F000F000FU;
    return tens | (pairs - tens * 10) << 8U;
}

typedef uint64_t two_words __attribute__((vector_size(16)));
typedef uint16_t eight_lanes __attribute__((vector_size(16)));

/* Spreads two values at once. No lane carries into another, so the byte order does not matter. */
static two_words spread_both(uint64_t first, uint64_t second) {
    const two_words fours = {split_in_fours(first), split_in_fours(second)};
    const eight_lanes hundreds = (eight_lanes)fours / 100;
    const two_words pairs = (two_words)hundreds | (two_words)((eight_lanes)fours - hundreds * 100)
                                                      << 16U;
    const eight_lanes tens = (eight_lanes)pairs / 10;
    return (two_words)(tens | ((eight_lanes)pairs - tens * 10) << 8U);
}

static void store(char *out, uint64_t digits) {
    const uint64_t text = htole64(digits | eight_zeros);
    memcpy(out, &text, sizeof text);
}

/* How many of the eight digits are left without their trailing zeros. */
static int count_significant(uint64_t digits) {
    /* A digit has four bits, so the shift loses none, and makes room for a bit to stop at. */
    return (70 - __builtin_clzll(digits << 1U | 1U)) / 8;
}

static char *print_up_to_eight(char *out, uint64_t value) {
    const uint64_t digits = spread(value);
    const unsigned zeros = (unsigned)__builtin_ctzll(digits | UINT64_C(1) << 56U) / 8;
    store(out, digits >> (8 * zeros));
    return out + 8 - zeros;
}

char *wsc_print_unsigned(char *out, uint64_t value) {
    if (value < ten_to_8) {
        return print_up_to_eight(out, value);
    }
    out = wsc_print_unsigned(out, value / ten_to_8);
    store(out, spread(value % ten_to_8));
    return out + 8;
}

/* The whole part of factor * value / 2^128, made odd if there is a fraction, so that it compares
 * with even numbers as the exact quotient would. */
static uint64_t scale(wsc_uint128 factor, uint64_t value) {
    const wsc_uint128 product = (wsc_uint128)(uint64_t)(factor >> 64U) * value +
                                ((wsc_uint128)(uint64_t)factor * value >> 64U);
    return (uint64_t)(product >> 64U) | ((uint64_t)product > 1);
}

/* The power of ten is chosen so that the values that round to this double span at least one unit
 * and less than ten: they hold at most one multiple of ten, or else the nearest unit is best. */
static decimal find_shortest(double magnitude) {
    uint64_t bits = 0;
    memcpy(&bits, &magnitude, sizeof bits);
    const int biased = (int)(bits >> WSC_FRACTION_BITS);
    const uint64_t fraction = bits & ((UINT64_C(1) << WSC_FRACTION_BITS) - 1);
    const uint64_t significand = fraction | (uint64_t)(biased > 0) << WSC_FRACTION_BITS;
    const int exponent = biased + (biased == 0) - WSC_EXPONENT_BIAS - WSC_FRACTION_BITS;
    const bool narrow_below = fraction == 0 && biased > 1;

    /* floor(log10(2^exponent)), or of three quarters of it. */
    const int power = (exponent * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    const int shift = exponent + wsc_power_exponent(-power) + 1;
    const wsc_uint128 factor = wsc_power_bits(-power) + 1;

    /* In quarters of a unit. The ends round to this double only if it is even. */
    const uint64_t odd = significand & 1U;
    const uint64_t lowest = scale(factor, (4 * significand - 2 + narrow_below) << shift) + odd;
    const uint64_t middle = scale(factor, 4 * significand << shift);
    const uint64_t highest = scale(factor, (4 * significand + 2) << shift) - odd;

    const uint64_t tens = highest / 40;
    const uint64_t nearest = (middle + 1 + (middle >> 2U & 1U)) / 4;
    const uint64_t units = nearest + (4 * nearest < lowest);
    const uint64_t use_tens = -(uint64_t)(40 * tens >= lowest);
    return (decimal){units ^ ((units ^ 10 * tens) & use_tens), power};
}

static char *print_exponent(char *out, int exponent) {
    out[0] = 'E';
    out[1] = '-';
    return print_up_to_eight(out + 1 + (exponent < 0),
                             (uint64_t)(exponent < 0 ? -exponent : exponent));
}

static char *print_decimal(char *out, decimal number) {
    const bool is_short = number.digits < ten_to_16;
    number.digits += (9 * number.digits) & -(uint64_t)is_short;
    number.power -= is_short;
    /* Only a subnormal has fewer than 16 digits. */
    for (; __builtin_expect(number.digits < ten_to_16, 0); number.power--) {
        number.digits *= 10;
    }

    const uint64_t first_nine = number.digits / ten_to_8;
    const uint64_t first = number.digits / ten_to_16;
    const two_words rest =
        spread_both(first_nine - first * ten_to_8, number.digits - first_nine * ten_to_8);
    const uint64_t middle = rest[0];
    const uint64_t last = rest[1];
    const int count = (last ? 9 : 1) + count_significant(last ? last : middle);
    const int point = number.power + MAX_DIGITS;
    const bool is_fixed = point >= LOWEST_POINT && point <= HIGHEST_POINT;

    if (is_fixed && point <= 0) {
        store(out, 0);
        out[1] = '.';
        out += 2 - point;
    }
    out[0] = (char)('0' + first);
    store(out + 1, middle);
    store(out + 9, last);
    if (is_fixed && point <= 0) {
        return out + count;
    }
    if (is_fixed && point >= count) {
        store(out + MAX_DIGITS, 0);
        return out + point;
    }
    const int before = is_fixed ? point : 1;
    const wsc_uint128 after = ((wsc_uint128)last << 64U | middle) >> (8 * (before - 1));
    out[before] = '.';
    store(out + before + 1, (uint64_t)after);
    store(out + before + 9, (uint64_t)(after >> 64U));
    return is_fixed ? out + count + 1 : print_exponent(out + count + (count > 1), point - 1);
}

/* At most four digits on each side of the point. */
static char *print_ten_thousandths(char *out, uint64_t value) {
    const uint64_t digits = spread(value);
    const unsigned zeros = (unsigned)__builtin_ctzll(digits | UINT64_C(1) << 24U) / 8;
    const int decimals = count_significant(digits >> 32U);
    store(out, digits >> (8 * zeros));
    out += 4 - zeros;
    *out = '.';
    store(out + 1, digits >> 32U);
    return out + decimals + (decimals > 0);
}

char *wsc_print_double(char *out, double value) {
    *out = '-';
    out += value < 0;
    const double magnitude = fabs(value);
    if (magnitude < 9999) {
        /* If a text of eight digits reads back to the value, no other text that short does. */
        const int64_t scaled = (int64_t)(magnitude * 10000 + 0.25);
        if ((double)scaled / 10000 == magnitude) {
            return print_ten_thousandths(out, (uint64_t)scaled);
        }
    } else if (!isfinite(magnitude)) {
        return mempcpy(out, isnan(magnitude) ? "NaN" : "INF", 3);
    }
    return print_decimal(out, find_shortest(magnitude));
}
