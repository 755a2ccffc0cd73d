/* Memory, text, ids, warnings and faults. */
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "adaptor/model/model.h"
#include "base/buffer.h"
#include "base/utf8.h"
#include "tests/unit/cases.h"

static void arena_memory_is_zeroed_aligned_and_apart(void) {
    wsc_arena arena = {0};
    uint64_t seed = 1;
    for (int round = 0; round < 500; round++) {
        const size_t size = next_random(&seed) % (round % 10 ? 100 : 100000);
        char *memory = wsc_arena_alloc(&arena, size, 1);
        REQUIRE(memory && (uintptr_t)memory % sizeof(double) == 0);
        CU_ASSERT(size == 0 || (memory[0] == 0 && memcmp(memory, memory + 1, size - 1) == 0));
        memset(memory, 1, size);
    }
    CU_ASSERT_STRING_EQUAL(wsc_arena_text(&arena, "bracket", 3), "bra");
    CU_ASSERT_STRING_EQUAL(wsc_arena_format(&arena, "%s %d", "face", 42), "face 42");
    wsc_arena_free(&arena);
}

static void arrays_keep_their_items_as_they_grow(void) {
    wsc_arena arena = {0};
    size_t *items = NULL;
    size_t count = 0;
    for (size_t i = 0; i < 5000; i++) {
        *WSC_APPEND(&arena, items, count) = i * i;
    }
    for (size_t i = 0; i < count; i++) {
        CU_ASSERT_EQUAL(items[i], i * i);
    }
    wsc_arena_free(&arena);
}

static void an_impossible_size_ends_the_process(void) {
    const pid_t child = fork();
    if (child == 0) {
        wsc_arena_alloc(&(wsc_arena){0}, SIZE_MAX / 4 + 2, 4);
        _Exit(0);
    }
    int status = 0;
    REQUIRE(waitpid(child, &status, 0) == child);
    CU_ASSERT(WIFEXITED(status) && WEXITSTATUS(status) == WSC_EXIT_OUT_OF_MEMORY);
}

static void a_buffer_stops_at_its_maximum(void) {
    wsc_buffer buffer = {.maximum = 5};
    const wsc_sink sink = wsc_buffer_sink(&buffer);
    CU_ASSERT(wsc_buffer_append_text(&buffer, "ab") && sink.write(sink.context, "cd", 2));
    CU_ASSERT(!wsc_buffer_append_text(&buffer, "ef") && !wsc_buffer_append_text(&buffer, "e"));
    CU_ASSERT(buffer.overflowed);
    CU_ASSERT_STRING_EQUAL(buffer.bytes, "abcd");
    wsc_buffer_free(&buffer);
    CU_ASSERT(wsc_buffer_append_text(&buffer, "12345"));
    wsc_buffer_free(&buffer);
}

static void characters_survive_utf8(void) {
    char text[WSC_UTF8_MAX];
    for (uint32_t character = 0; character < 0x110100; character += character < 0x10100 ? 1 : 97) {
        const bool exists = character < 0xD800 || (character > 0xDFFF && character <= 0x10FFFF);
        const size_t length = wsc_utf8_encode(character, text);
        uint32_t read = 0;
        REQUIRE(wsc_utf8_decode(text, length, &read) == length);
        REQUIRE(read == (exists ? character : WSC_REPLACEMENT_CHARACTER));
        REQUIRE(wsc_utf8_decode(text, length - 1, &read) == 0);
    }
    CU_ASSERT(wsc_utf8_encode(0xBE0C, text) == 3 && memcmp(text, "브", 3) == 0);
}

static void ill_formed_utf8_is_refused_and_scrubbed(void) {
    static const char *const texts[] = {"\x80",         "\xC0\xAF",         "\xE0\x80\xAF", "\xC3(",
                                        "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        CU_ASSERT(!wsc_utf8_is_valid(texts[i], strlen(texts[i])));
    }
    char text[] = "Ø\x01\t\xE4\xEF\xBF\xBF.";
    wsc_utf8_scrub(text);
    CU_ASSERT_STRING_EQUAL(text, "Ø?\t????.");
}

static void entities_get_distinct_indexes_and_ids(void) {
    wsc_model model = {0};
    wsc_part *assembly = WSC_NEW_ENTITY(&model, wsc_part);
    wsc_part *part = WSC_NEW_ENTITY(&model, wsc_part);
    CU_ASSERT_EQUAL(wsc_part_add_item(&model, part, WSC_ITEM_POINT)->entity.index, 2);
    wsc_part_add_occurrence(&model, assembly, part, wsc_transform_identity());
    CU_ASSERT(assembly->occurrence_count == 1 && assembly->occurrences[0].part == part);
    CU_ASSERT_EQUAL(model.entity_count, 4);
    CU_ASSERT_STRING_EQUAL(wsc_model_id(&model, WSC_ID_FACE, (wsc_origin){42, 0, 0}), "f42");
    CU_ASSERT_STRING_EQUAL(wsc_model_id(&model, WSC_ID_SHELL, (wsc_origin){UINT64_MAX, 2, 3}),
                           "sh18446744073709551615_2.3");
    wsc_model_free(&model);
}

static void warnings_are_merged_and_capped(void) {
    wsc_model model = {0};
    for (size_t line = 1; line <= 3; line++) {
        wsc_warn(&model, WSC_WARNING_UNIT_ASSUMED, (wsc_place){"#\x01", line}, "No unit\xFF");
    }
    REQUIRE(model.warning_count == 1);
    CU_ASSERT(model.warnings[0].count == 3 && model.warnings[0].place.line == 1);
    CU_ASSERT_STRING_EQUAL(model.warnings[0].message, "No unit?");
    CU_ASSERT_STRING_EQUAL(model.warnings[0].place.entity, "#?");
    for (int i = 0; i < 150; i++) {
        wsc_warn(&model, WSC_WARNING_ENTITY_SKIPPED, (wsc_place){0}, "Entity %d", i);
    }
    REQUIRE(model.warning_count == 1 + 100 + 1);
    CU_ASSERT_EQUAL(model.warnings[101].count, 50);
    wsc_model_free(&model);
}

static void the_first_fault_stays(void) {
    wsc_fault fault = {0};
    CU_ASSERT(!wsc_fail_at(&fault, WSC_FAULT_MALFORMED_FILE, (wsc_place){"#7", 9}, "%1000s", "x"));
    CU_ASSERT(!wsc_fail(&fault, WSC_FAULT_INTERNAL, "later"));
    CU_ASSERT(fault.code == WSC_FAULT_MALFORMED_FILE && fault.line == 9);
    CU_ASSERT_STRING_EQUAL(fault.entity, "#7");
    CU_ASSERT_EQUAL(strlen(fault.message), WSC_MESSAGE_SIZE - 1);
    CU_ASSERT(wsc_fault_is_callers(fault.code) && !wsc_fault_is_callers(WSC_FAULT_TIME_LIMIT));
}

static void every_code_has_a_name(void) {
    for (int code = 0; code < WSC_FAULT_CODE_COUNT; code++) {
        CU_ASSERT_PTR_NOT_NULL(wsc_fault_code_name((wsc_fault_code)code));
    }
    for (int code = 0; code < WSC_WARNING_CODE_COUNT; code++) {
        CU_ASSERT_PTR_NOT_NULL(wsc_warning_code_name((wsc_warning_code)code));
    }
}

const CU_TestInfo test_cases[] = {CASE(arena_memory_is_zeroed_aligned_and_apart),
                                  CASE(arrays_keep_their_items_as_they_grow),
                                  CASE(an_impossible_size_ends_the_process),
                                  CASE(a_buffer_stops_at_its_maximum),
                                  CASE(characters_survive_utf8),
                                  CASE(ill_formed_utf8_is_refused_and_scrubbed),
                                  CASE(entities_get_distinct_indexes_and_ids),
                                  CASE(warnings_are_merged_and_capped),
                                  CASE(the_first_fault_stays),
                                  CASE(every_code_has_a_name),
                                  CU_TEST_INFO_NULL};
