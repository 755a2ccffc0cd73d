/* Names in legacy code pages. */
#include "adaptor/formats/intake/encoding.h"
#include "tests/unit/intake/upload.h"

static void one_short_name_is_enough(void) {
    static const char *const names[][2] = {
        {"CP949", "브래킷 축 하우징 볼트 기어 부품1 플랜지 조립품 M6볼트 상판_A 보스-돌출1"},
        {"CP932", "ブラケット 軸 歯車 部品1 表 ソ 表示 ねじ ﾌﾞﾗｹｯﾄ ｼｬﾌﾄ 押し出し1"},
        {"GBK", "支架 轴 零件1 齿轮 螺栓 装配体 底板 M6螺母 凸台-拉伸1"},
        {"BIG5", "支架 齒輪 零件1 蓋 螺絲 底座"},
        {"CP1252", "Gehäuse GEHÄUSE Ø10 45° Größe pièce Öl ±0.1 µm mm² 2×45° Écrou FIXAÇÃO Ø"},
        {"CP1251", "Деталь Вал КОРПУС Сборка1"},
        {"CP1250", "Płyta Łożysko"}};
    for (size_t i = 0; i < COUNT(names); i++) {
        for (char *rest = (char *)text_of("%s", names[i][1]).at; rest;) {
            const wsc_bytes clean = step_named(strsep(&rest, " "));
            const upload *result = take(encoded(clean, names[i][0]), NULL);
            CU_ASSERT(gives(result, WSC_FORMAT_STEP, clean));
            CU_ASSERT(warns(result, WSC_WARNING_ENCODING_GUESSED, "guess"));
        }
    }
}

static void a_named_encoding_wins(void) {
    const upload *result = take(step_named("\xC3\xE0"), "windows-1252");
    CU_ASSERT(gives(result, WSC_FORMAT_STEP, step_named("Ãà")) && result->model.warning_count == 0);
    CU_ASSERT(
        gives(take(step_named("\xD4\xB2\xD7\xB6"), "GB2312"), WSC_FORMAT_STEP, step_named("圆锥")));
    const wsc_bytes path = step_named("C:\\\\表\\\\a~1");
    CU_ASSERT(gives(take(encoded(path, "CP932"), "Shift_JIS"), WSC_FORMAT_STEP, path));
    result = take(step_named("a\xFF"), "UTF-8");
    CU_ASSERT(gives(result, WSC_FORMAT_STEP, step_named("a\uFFFD")));
    CU_ASSERT(warns(result, WSC_WARNING_ENCODING_GUESSED, "replaced"));
}

static void an_unknown_encoding_is_the_requests_fault(void) {
    CU_ASSERT(fails(take(step_named("a"), "klingon"), WSC_FAULT_INVALID_REQUEST, "klingon"));
    CU_ASSERT(fails(take(step_named("a"), "UTF-8//IGNORE"), WSC_FAULT_INVALID_REQUEST, "unknown"));
}

static void a_doubled_second_byte_is_no_backslash(void) {
    CU_ASSERT(
        gives(take(step_named("\x95\\\\\x8E\xA6"), NULL), WSC_FORMAT_STEP, step_named("表示")));
}

static void utf8_keeps_its_names_beside_a_code_page(void) {
    CU_ASSERT(gives(take(step_named("브래킷 Gehäuse 45\xB0"), NULL), WSC_FORMAT_STEP,
                    step_named("브래킷 Gehäuse 45°")));
    CU_ASSERT(gives(take(step_named("브래킷\xED\x95"), NULL), WSC_FORMAT_STEP,
                    step_named("브래킷\uFFFD\uFFFD")));
    /* In GBK, the first word is well-formed UTF-8 too. */
    const wsc_bytes chinese = step_named("圆锥 齿轮");
    CU_ASSERT(gives(take(encoded(chinese, "GBK"), NULL), WSC_FORMAT_STEP, chinese));
}

static void a_line_may_be_wrapped_inside_a_character(void) {
    const upload *result = take(step_named("\xEB\xB8\r\n\x8C래킷"), NULL);
    CU_ASSERT(gives(result, WSC_FORMAT_STEP, step_named("브래킷\r\n")));
    CU_ASSERT_EQUAL(result->model.warning_count, 0);
    CU_ASSERT(gives(take(step_named("\xBA\xEA\xB7\n\xA1\xC5\xB6"), NULL), WSC_FORMAT_STEP,
                    step_named("브래킷\n")));
}

static void conversion_reports_what_it_cannot_do(void) {
    wsc_buffer out = {.maximum = 8};
    CU_ASSERT(wsc_convert_to_utf8("CP1255", "\xE0", 1, &out));
    CU_ASSERT(!wsc_convert_to_utf8("CP949", "a\xBA", 2, &out));
    CU_ASSERT_STRING_EQUAL(out.bytes, "\u05D0a\uFFFD");
    CU_ASSERT(!wsc_convert_to_utf8("klingon", "a", 1, &out));
    CU_ASSERT(!wsc_convert_to_utf8("CP1252", "abc", 3, &out));
    wsc_buffer_free(&out);
}

const CU_TestInfo test_cases[] = {CASE(one_short_name_is_enough),
                                  CASE(a_named_encoding_wins),
                                  CASE(an_unknown_encoding_is_the_requests_fault),
                                  CASE(a_doubled_second_byte_is_no_backslash),
                                  CASE(utf8_keeps_its_names_beside_a_code_page),
                                  CASE(a_line_may_be_wrapped_inside_a_character),
                                  CASE(conversion_reports_what_it_cannot_do),
                                  CU_TEST_INFO_NULL};
