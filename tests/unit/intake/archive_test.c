/* gzip, zip, and references between the files of a zip. */
#include "adaptor/formats/intake/unpack.h"
#include "tests/unit/intake/upload.h"

static wsc_bytes zip_of(const char *name, wsc_bytes content) {
    return zipped(&(zip_member){name, content}, 1);
}

static wsc_bytes with_byte(wsc_bytes bytes, size_t at, int value) {
    const char byte = (char)value;
    return joined(joined(wsc_bytes_first(bytes, at), (wsc_bytes){&byte, 1}),
                  wsc_bytes_after(bytes, at + 1));
}

static void packed_files_give_their_content(void) {
    const wsc_bytes clean = step_named("bracket");
    const wsc_bytes packed[] = {
        gzipped(clean),
        joined(gzipped(wsc_bytes_first(clean, 9)), gzipped(wsc_bytes_after(clean, 9))),
        joined(gzipped(clean), WSC_LITERAL("\x1A\0\0")),
        gzipped(encoded(clean, "UTF-16")),
        zip_of("a.stp", clean),
        joined(zip_of("../../a", clean), WSC_LITERAL("\0\0")),
        zip_of("a.stpZ", gzipped(clean)),
        zip_of("a.stpZ", zip_of("a.stp", clean))};
    for (size_t i = 0; i < COUNT(packed); i++) {
        const upload *result = take(packed[i], NULL);
        CU_ASSERT(gives(result, WSC_FORMAT_STEP, clean) && result->model.warning_count == 0);
    }
}

static void other_entries_are_skipped(void) {
    const upload *result = take(zipped((zip_member[]){{"job/", WSC_LITERAL("")},
                                                      {"__MACOSX/job/._a.stp", WSC_LITERAL("\0\5")},
                                                      {"job/a.pdf", WSC_LITERAL("%PDF-1.4")},
                                                      {"job/a.stp", step_named("a")}},
                                       4),
                                NULL);
    REQUIRE(gives(result, WSC_FORMAT_STEP, step_named("a")));
    CU_ASSERT_STRING_EQUAL(result->file.name, "job/a.stp");
    CU_ASSERT(wsc_intake_count(result->intake) == 1 && result->model.warning_count == 1);
    CU_ASSERT(warns(result, WSC_WARNING_NOT_CARRIED, "job/a.pdf"));
    result = take(
        zipped((zip_member[]){{"a.txt", WSC_LITERAL("hello")}, {"b", WSC_LITERAL("V5_CFV2")}}, 2),
        NULL);
    CU_ASSERT(fails(result, WSC_FAULT_UNSUPPORTED_FORMAT, "CATIA"));
    CU_ASSERT(fails(take(zip_of("job/", WSC_LITERAL("")), NULL), WSC_FAULT_EMPTY_FILE, "no files"));
}

static void damaged_archives_are_refused(void) {
    const wsc_bytes zip = zip_of("a.stp", step_named("a"));
    const wsc_bytes gzip = gzipped(step_named("a"));
    for (size_t size = 4; size < zip.size; size++) {
        CU_ASSERT(fails(take(wsc_bytes_first(zip, size), NULL), WSC_FAULT_TRUNCATED_FILE, "zip"));
    }
    for (size_t size = 2; size < gzip.size; size++) {
        CU_ASSERT(fails(take(wsc_bytes_first(gzip, size), NULL), WSC_FAULT_TRUNCATED_FILE, "gzip"));
    }
    const size_t header = (size_t)(wsc_bytes_find(zip, WSC_LITERAL("PK\1\2")) - zip.at);
    CU_ASSERT(
        fails(take(with_byte(zip, header + 8, 1), NULL), WSC_FAULT_UNSUPPORTED_FORMAT, "password"));
    CU_ASSERT(
        fails(take(with_byte(zip, header + 10, 9), NULL), WSC_FAULT_UNSUPPORTED_FORMAT, "Deflate"));
    CU_ASSERT(fails(take(with_byte(zip, header + 16, ~zip.at[header + 16]), NULL),
                    WSC_FAULT_MALFORMED_FILE, "a.stp"));
    const size_t checksum = gzip.size - 8;
    CU_ASSERT(fails(take(with_byte(gzip, checksum, ~gzip.at[checksum]), NULL),
                    WSC_FAULT_MALFORMED_FILE, "damaged"));
}

static bool discard(void *context, wsc_zip_entry entry) {
    ++*(int *)context;
    wsc_buffer_free(&entry.content);
    return true;
}

static void unpacking_has_limits(void) {
    const wsc_bytes content = text_of("%1000s", "");
    const wsc_bytes zip = zipped((zip_member[]){{"a", content}, {"b", content}}, 2);
    const struct {
        wsc_unpack_budget budget;
        int visits;
    } cases[] = {{{2000, 2}, 2}, {{1999, 2}, 1}, {{2000, 1}, 0}};
    wsc_model model = {0};
    wsc_fault fault = {0};
    const wsc_intake_context context = {"a.zip", NULL, &model, &fault};
    for (size_t i = 0; i < COUNT(cases); i++) {
        wsc_unpack_budget budget = cases[i].budget;
        int visits = 0;
        CU_ASSERT_EQUAL(wsc_unzip(zip, &context, &budget, discard, &visits), i == 0);
        CU_ASSERT(visits == cases[i].visits && (i == 0 || fault.code == WSC_FAULT_LIMIT_EXCEEDED));
        fault = (wsc_fault){0};
    }
    wsc_buffer out;
    CU_ASSERT(!wsc_gunzip(gzipped(content), &context, &(wsc_unpack_budget){999, 0}, &out));
    CU_ASSERT(fault.code == WSC_FAULT_LIMIT_EXCEEDED && out.size <= 999);
    wsc_buffer_free(&out);
    wsc_model_free(&model);
    const wsc_bytes deep = gzipped(gzipped(gzipped(gzipped(gzipped(step_named("a"))))));
    CU_ASSERT(fails(take(deep, NULL), WSC_FAULT_LIMIT_EXCEEDED, "packed"));
}

/* Each file has a content of its own. */
static upload *take_files(const char *const *names, size_t count) {
    zip_member members[16];
    for (size_t i = 0; i < count; i++) {
        members[i] = (zip_member){names[i], step_named(text_of("%zu", i).at)};
    }
    upload *result = take(zipped(members, count), NULL);
    REQUIRE(result->intake && wsc_intake_count(result->intake) == count);
    return result;
}

static size_t found(const upload *result, const char *reference) {
    size_t index = 0;
    return wsc_intake_find(result->intake, 0, reference, &index) ? index : SIZE_MAX;
}

static void references_find_the_best_entry(void) {
    static const char *const names[] = {
        "job/top/asm.stp",  "job/top/pin.stp",  "job/pin.stp",     "job/lib/PIN.STP",
        "job\\x\\nut.stpZ", "far/away/nut.stp", "job/old/asm.stp", "Geha\u0308use.stp.gz"};
    const upload *result = take_files(names, COUNT(names));
    CU_ASSERT_EQUAL(found(result, "Pin.stp"), 1);
    CU_ASSERT_EQUAL(found(result, "../pin.stp"), 2);
    CU_ASSERT_EQUAL(found(result, "C:\\Work\\LIB\\pin.stp"), 3);
    CU_ASSERT_EQUAL(found(result, "D:nut.stp"), 4);
    CU_ASSERT_EQUAL(found(result, "//server/away/./nut.stp"), 5);
    CU_ASSERT_EQUAL(found(result, "asm.stp"), 6);
    CU_ASSERT_EQUAL(found(result, "GEHÄUSE.STP"), 7);
    CU_ASSERT(found(result, "in.stp") == SIZE_MAX && found(result, "") == SIZE_MAX);
    CU_ASSERT_EQUAL(result->model.warning_count, 0);
}

static void a_choice_between_different_files_is_never_silent(void) {
    const wsc_bytes pin = step_named("pin");
    const upload *result = take(
        zipped((zip_member[]){{"asm.stp", pin}, {"a/pin.stp", pin}, {"b/pin.stp", pin}}, 3), NULL);
    CU_ASSERT(found(result, "pin.stp") == 1 && result->model.warning_count == 0);
    result = take_files((const char *[]){"asm.stp", "a/pin.stp", "b/pin.stp"}, 3);
    CU_ASSERT(found(result, "pin.stp") == 1 &&
              warns(result, WSC_WARNING_MISSING_FILE, "b/pin.stp"));
}

static void entry_names_may_be_in_a_code_page(void) {
    static const char *const names[][2] = {
        {"브래킷.stp", "CP949"}, {"表.stp", "CP932"}, {"Stück.stp", "CP850"}, {"比.stp", "GBK"}};
    for (size_t i = 0; i < COUNT(names); i++) {
        const char *raw = encoded(text_of("%s", names[i][0]), names[i][1]).at;
        CU_ASSERT_EQUAL(found(take_files((const char *[]){"asm.stp", raw}, 2), names[i][0]), 1);
    }
}

const CU_TestInfo test_cases[] = {
    CASE(packed_files_give_their_content),   CASE(other_entries_are_skipped),
    CASE(damaged_archives_are_refused),      CASE(unpacking_has_limits),
    CASE(references_find_the_best_entry),    CASE(a_choice_between_different_files_is_never_silent),
    CASE(entry_names_may_be_in_a_code_page), CU_TEST_INFO_NULL};
