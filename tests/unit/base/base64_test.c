#include <string.h>

#include "base/base64.h"
#include "tests/unit/cases.h"

enum {
    MOST_BYTES = 600,
    MOST_TEXT = 4 * MOST_BYTES
};

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/* One bit at a time. */
static size_t reference_encode(const char *bytes, size_t size, char *text) {
    size_t length = 0;
    for (size_t bit = 0; bit < 8 * size; bit += 6) {
        unsigned value = 0;
        for (size_t i = bit; i < bit + 6; i++) {
            value = 2 * value + (i < 8 * size && ((unsigned char)bytes[i / 8] & 0x80U >> i % 8));
        }
        text[length++] = digits[value];
    }
    while (length % 4 != 0) {
        text[length++] = '=';
    }
    return length;
}

static size_t random_bytes(uint64_t *seed, char bytes[MOST_BYTES]) {
    const size_t size = next_random(seed) % MOST_BYTES;
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (char)next_random(seed);
    }
    return size;
}

typedef struct {
    size_t taken;
    bool complete;
    size_t size;
    char bytes[MOST_BYTES];
} decoded;

/* Each piece and its room are allocations of their own, for the sanitizer to guard. */
static decoded decode(const char *text, size_t length, size_t piece, bool portable) {
    wsc_base64_decoder decoder = {.portable = portable};
    decoded result = {0};
    for (size_t at = 0; at < length && result.taken == at; at += piece) {
        const size_t count = length - at < piece ? length - at : piece;
        char *copy = malloc(count);
        char *room = malloc(wsc_base64_room(count));
        REQUIRE(copy && room);
        memcpy(copy, text + at, count);
        char *end = room;
        result.taken += wsc_base64_decode(&decoder, copy, count, &end);
        memcpy(result.bytes + result.size, room, (size_t)(end - room));
        result.size += (size_t)(end - room);
        free(copy);
        free(room);
    }
    result.complete = wsc_base64_is_complete(&decoder);
    return result;
}

static void encodes_like_the_reference(void) {
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        char bytes[MOST_BYTES];
        char expected[MOST_TEXT];
        char text[MOST_TEXT];
        const size_t size = random_bytes(&seed, bytes);
        const size_t length = reference_encode(bytes, size, expected);
        CU_ASSERT_EQUAL(wsc_base64_encode(bytes, size, text), length);
        CU_ASSERT_EQUAL(memcmp(text, expected, length), 0);
    }
}

static void decodes_any_lines_in_any_pieces(void) {
    static const char *const line_ends[] = {"\n", "\r\n", "\r", " ", "\n\t"};
    static const size_t widths[] = {1, 7, 32, 64, 72, 76, 77, MOST_TEXT};
    uint64_t seed = 2;
    for (int round = 0; round < 4000; round++) {
        char bytes[MOST_BYTES];
        char plain[MOST_TEXT];
        char text[MOST_TEXT];
        const size_t size = random_bytes(&seed, bytes);
        const size_t count = reference_encode(bytes, size, plain);
        const size_t width = widths[next_random(&seed) % 8];
        const char *line_end = line_ends[next_random(&seed) % 5];
        size_t length = 0;
        for (size_t i = 0; i < count; i++) {
            text[length++] = plain[i];
            for (const char *c = line_end; *c && (i + 1) % width == 0; c++) {
                text[length++] = *c;
            }
        }
        const decoded result = decode(text, length, 1 + next_random(&seed) % 400, round % 2);
        CU_ASSERT(result.taken == length && result.complete && result.size == size);
        CU_ASSERT_EQUAL(memcmp(result.bytes, bytes, size), 0);
    }
}

static void stops_at_every_foreign_byte_in_every_place(void) {
    char text[100];
    for (int byte = 0; byte < 256; byte++) {
        if (byte != 0 && (strchr(digits, byte) || strchr(" \t\r\n=", byte))) {
            continue;
        }
        for (size_t place = 0; place < sizeof text; place++) {
            memset(text, 'Q', sizeof text);
            text[place] = (char)byte;
            CU_ASSERT_EQUAL(decode(text, sizeof text, sizeof text, false).taken, place);
            CU_ASSERT_EQUAL(decode(text, sizeof text, sizeof text, true).taken, place);
        }
    }
}

static void padding_is_strict(void) {
    static const struct {
        const char *text;
        size_t taken;
        bool complete;
    } cases[] = {{"QQ==", 4, true},  {"QQ= =\n", 6, true},  {"QUI=", 4, true},  {"QQ", 2, false},
                 {"QQ=", 3, false},  {"Q===", 1, false},    {"====", 0, true},  {"QQ===", 4, true},
                 {"QQ=Q", 3, false}, {"QQ==QQ==", 4, true}, {"QR==", 2, false}, {"QUJ=", 3, false}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const decoded result = decode(cases[i].text, strlen(cases[i].text), MOST_TEXT, false);
        CU_ASSERT_EQUAL(result.taken, cases[i].taken);
        CU_ASSERT_EQUAL(result.complete, cases[i].complete);
    }
}

const CU_TestInfo test_cases[] = {
    CASE(encodes_like_the_reference),
    CASE(decodes_any_lines_in_any_pieces),
    CASE(stops_at_every_foreign_byte_in_every_place),
    CASE(padding_is_strict),
    CU_TEST_INFO_NULL,
};
