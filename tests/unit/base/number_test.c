/* Reading and printing numbers, held against the C library. */
#include <fenv.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "tests/unit/cases.h"

enum {
    ROUNDS = 20000,
    LONG_TEXT = 1200
};

static uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static double random_double(uint64_t *seed) {
    const uint64_t bits = next_random(seed) % bits_of(DBL_MAX);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The copy has no NUL, so that the sanitizer sees a read past its end. */
static void check_scan(const char *text) {
    const size_t size = strlen(text);
    char *copy = malloc(size + (size == 0));
    REQUIRE(copy);
    memcpy(copy, text, size); /* NOLINT(bugprone-not-null-terminated-result) */
    char *expected_end = NULL;
    const double expected = strtod(text, &expected_end);
    double value = 0;
    const char *end = wsc_scan_double(copy, copy + size, &value);
    const bool right =
        expected_end == text || isinf(expected)
            ? !end
            : end == copy + (expected_end - text) && bits_of(value) == bits_of(expected);
    free(copy);
    if (!right) {
        fprintf(stderr, "'%s' was read as %a\n", text, value);
    }
    REQUIRE(right);
}

static const char *printed(double value) {
    static char text[WSC_NUMBER_SIZE];
    *wsc_print_double(text, value) = '\0';
    return text;
}

static int significant_digits(const char *text) {
    int seen = 0;
    int count = 0;
    for (text += strspn(text, "-0."); *text && *text != 'E'; text++) {
        seen += *text != '.';
        count = *text >= '1' ? seen : count;
    }
    return count;
}

static long double rounded(double value, int digits, int direction, double *read_back) {
    char text[WSC_NUMBER_SIZE];
    fesetround(direction);
    snprintf(text, sizeof text, "%.*E", digits - 1, value);
    fesetround(FE_TONEAREST);
    *read_back = strtod(text, NULL);
    return strtold(text, NULL);
}

/* It reads back, nothing shorter does, and no text of its length that does is nearer. */
static void check_print(double value) {
    const char *text = printed(value);
    const int digits = significant_digits(text);
    double below = 0;
    double above = 0;
    double nearest = 0;
    if (digits > 1) {
        rounded(value, digits - 1, FE_DOWNWARD, &below);
        rounded(value, digits - 1, FE_UPWARD, &above);
    }
    const long double best = rounded(value, digits, FE_TONEAREST, &nearest);
    const bool right = strtod(text, NULL) == value && below != value && above != value &&
                       (nearest != value || strtold(text, NULL) == best);
    if (!right) {
        fprintf(stderr, "%a was printed as %s\n", value, text);
    }
    REQUIRE(right);
    check_scan(text);
}

static void scans_every_form(void) {
    static const char forms[] =
        "0|-0.|0.E0|1.|+1.5|.5|-.5e+1|1.E-17|25.4,3|1E|1E+|1.E-x|1.2.3||-|+|.|-.|E5|.E5|,|"
        "100.000000000000000000|0.500000000000000000|000000000000000000000012.5|1E22|1E23|"
        "9007199254740993|9007199254740993.0000000000000000001|18446744073709551616|"
        "0.9999999999999999999|9.9999999999999999999|1.7976931348623158E308|"
        "1.7976931348623159E308|2.2250738585072011E-308|4.9E-324|2.4703282292062327E-324|"
        "2.4703282292062328E-324|1E-400|1E400|0E999999999999999999999|1E99999999999999999999999|"
        "-1E-99999999999999999999999|1.2345678\xFF\xB9|1.1234567:|1.12345678/";
    char list[sizeof forms];
    char *rest = memcpy(list, forms, sizeof forms);
    while (rest) {
        check_scan(strsep(&rest, "|"));
    }
}

static void scans_random_digits(void) {
    uint64_t seed = 1;
    for (int round = 0; round < 5 * ROUNDS; round++) {
        char text[LONG_TEXT];
        const size_t size = 2 + next_random(&seed) % (round % 64 ? 24 : 1000);
        const size_t zeros_from = next_random(&seed) % (2 * size);
        for (size_t i = 0; i < size; i++) {
            text[i] = (char)('0' + (i < zeros_from ? next_random(&seed) % 10 : 0));
        }
        text[next_random(&seed) % size] = '.';
        const int range = round % 2 ? 30 : 350;
        snprintf(text + size, sizeof text - size, "E%d",
                 (int)(next_random(&seed) % (uint64_t)(2 * range)) - range);
        check_scan(text);
        text[size] = '\0';
        check_scan(text);
    }
}

static void scans_at_and_around_halfway(void) {
    uint64_t seed = 2;
    for (int round = 0; round < ROUNDS / 4; round++) {
        double value = random_double(&seed);
        if (round % 2) {
            value = ldexp(frexp(value, &(int){0}), round % 4 == 1 ? 45 + round % 21 : -1040);
        }
        const long double halfway = ((long double)value + nextafter(value, INFINITY)) / 2;
        char text[LONG_TEXT];
        snprintf(text, sizeof text, "%.*LE", 15 + round % 7, halfway);
        check_scan(text);
        snprintf(text, sizeof text, "%.900LE", halfway);
        check_scan(text);
        text[900] = '1';
        check_scan(text);
    }
}

static void prints_known_texts(void) {
    static const char *const texts[] = {"0",
                                        "1",
                                        "-3",
                                        "25.4",
                                        "0.1",
                                        "0.0001",
                                        "0.00012",
                                        "9998.9999",
                                        "9999",
                                        "10000.5",
                                        "1.5E-7",
                                        "0.000001",
                                        "1E21",
                                        "1E23",
                                        "5E-324",
                                        "-1E-100",
                                        "1200",
                                        "0.30000000000000004",
                                        "100000000000000000000",
                                        "1.7976931348623157E308",
                                        "1234567890123456.8",
                                        "INF",
                                        "-INF",
                                        "NaN"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        CU_ASSERT_STRING_EQUAL(printed(strtod(texts[i], NULL)), texts[i]);
    }
    CU_ASSERT_STRING_EQUAL(printed(-0.0), "0");
}

static void prints_powers_and_their_neighbours(void) {
    for (int power = -1073; power <= 1023; power++) {
        const double value = ldexp(1, power);
        check_print(value);
        check_print(nextafter(value, 0));
        check_print(nextafter(value, INFINITY));
        check_print(DBL_TRUE_MIN * (power + 1074));
    }
    for (int power = -323; power <= 308; power++) {
        check_print(pow(10, power));
    }
}

static void prints_random_values_as_xml_schema_doubles(void) {
    regex_t form;
    REQUIRE(regcomp(&form, "^-?(0|[1-9][0-9]*)(\\.[0-9]*[1-9])?(E-?[1-9][0-9]*)?$",
                    REG_EXTENDED | REG_NOSUB) == 0);
    uint64_t seed = 3;
    for (int round = 0; round < ROUNDS; round++) {
        const uint64_t digits = 1 + (next_random(&seed) >> (1 + next_random(&seed) % 60));
        const double everyday = (double)digits / pow(10, (double)(next_random(&seed) % 22));
        check_print(random_double(&seed));
        check_print(-everyday);
        CU_ASSERT(regexec(&form, printed(everyday), 0, NULL, 0) == 0);
    }
    regfree(&form);
}

static void prints_unsigned_numbers(void) {
    uint64_t seed = 4;
    for (unsigned round = 0; round < ROUNDS; round++) {
        const uint64_t value = round < 40 ? (uint64_t)powl(10, round % 20) - (round < 20)
                                          : next_random(&seed) >> round % 64;
        char text[WSC_NUMBER_SIZE];
        char expected[WSC_NUMBER_SIZE];
        *wsc_print_unsigned(text, value) = '\0';
        snprintf(expected, sizeof expected, "%" PRIu64, value);
        CU_ASSERT_STRING_EQUAL(text, expected);
    }
}

const CU_TestInfo test_cases[] = {CASE(scans_every_form),
                                  CASE(scans_random_digits),
                                  CASE(scans_at_and_around_halfway),
                                  CASE(prints_known_texts),
                                  CASE(prints_powers_and_their_neighbours),
                                  CASE(prints_random_values_as_xml_schema_doubles),
                                  CASE(prints_unsigned_numbers),
                                  CU_TEST_INFO_NULL};
