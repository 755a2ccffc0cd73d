/* The powers of ten that reading and printing numbers share. */
#ifndef WSC_BASE_NUMBER_POWERS_H
#define WSC_BASE_NUMBER_POWERS_H

#include <stdint.h>

__extension__ typedef unsigned __int128 wsc_uint128;

enum {
    WSC_LOWEST_POWER = -342,
    WSC_HIGHEST_POWER = 324,
    WSC_FRACTION_BITS = 52,
    WSC_EXPONENT_BIAS = 1023
};

/* Filled before main runs. */
extern wsc_uint128 wsc_power_table[WSC_HIGHEST_POWER - WSC_LOWEST_POWER + 1];

/* The leading 128 bits of 10^power, rounded down. */
static inline wsc_uint128 wsc_power_bits(int power) {
    return wsc_power_table[power - WSC_LOWEST_POWER];
}

/* floor(log2(10^power)), over the range of the table. */
static inline int wsc_power_exponent(int power) {
    return (power * 1741647) >> 19;
}

#endif
