#include "base/number_powers.h"

/* 10^n has the same leading bits as 5^n. 5^342 takes 795 bits, so 2^1023 / 5^342 keeps more than
 * the 128 that are wanted. */
enum {
    WORD_COUNT = 16
};

wsc_uint128 wsc_power_table[WSC_HIGHEST_POWER - WSC_LOWEST_POWER + 1];

static wsc_uint128 leading_bits(const uint64_t words[WORD_COUNT]) {
    int top = WORD_COUNT - 1;
    while (top > 2 && words[top] == 0) {
        top--;
    }
    const int shift = __builtin_clzll(words[top]);
    const wsc_uint128 upper = (wsc_uint128)words[top] << 64U | words[top - 1];
    return upper << shift | (wsc_uint128)words[top - 2] << shift >> 64U;
}

static void multiply_by_five(uint64_t words[WORD_COUNT]) {
    wsc_uint128 carry = 0;
    for (int i = 0; i < WORD_COUNT; i++) {
        carry += (wsc_uint128)words[i] * 5;
        words[i] = (uint64_t)carry;
        carry >>= 64U;
    }
}

static void divide_by_five(uint64_t words[WORD_COUNT]) {
    wsc_uint128 rest = 0;
    for (int i = WORD_COUNT - 1; i >= 0; i--) {
        rest = rest << 64U | words[i];
        words[i] = (uint64_t)(rest / 5);
        rest %= 5;
    }
}

__attribute__((constructor(101))) static void fill_table(void) {
    uint64_t rising[WORD_COUNT] = {[2] = 1};
    for (int power = 0; power <= WSC_HIGHEST_POWER; power++) {
        wsc_power_table[power - WSC_LOWEST_POWER] = leading_bits(rising);
        multiply_by_five(rising);
    }
    uint64_t falling[WORD_COUNT] = {[WORD_COUNT - 1] = UINT64_C(1) << 63U};
    for (int power = -1; power >= WSC_LOWEST_POWER; power--) {
        divide_by_five(falling);
        wsc_power_table[power - WSC_LOWEST_POWER] = leading_bits(falling);
    }
}
