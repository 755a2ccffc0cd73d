#include <stdio.h>
#include <string.h>

#include "adaptor/formats/step/part21/open.h"
#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"
#include "tests/unit/cases.h"

#define HEAD "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('X'));\nENDSEC;\nDATA;\n"
#define TAIL "ENDSEC;\nEND-ISO-10303-21;\n"

static wsc_model model;
static p21_file file;
static wsc_fault fault;

static bool parse(const char *text) {
    p21_close(&file);
    wsc_model_free(&model);
    fault = (wsc_fault){0};
    return p21_open(&file, text, strlen(text), "", &model, &fault);
}

static p21_record record_of(uint64_t number) {
    p21_record record;
    REQUIRE(p21_read(&file, p21_find_number(&file, number), P21_NONE, &record));
    return record;
}

static bool is_point(uint64_t number, double x, double y, double z) {
    double xyz[3];
    return p21_coordinates(&file, p21_find_number(&file, number), P21_CARTESIAN_POINT, xyz, 3) &&
           xyz[0] == x && xyz[1] == y && xyz[2] == z;
}

static void simple_and_complex_instances_have_the_same_attributes(void) {
    REQUIRE(parse(HEAD "#1=MEASURE_REPRESENTATION_ITEM('a',LENGTH_MEASURE(2.5),#3);\n"
                       "#2=(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(LENGTH_MEASURE(2.5),#3)"
                       "NOVELTY(1,(2,3))REPRESENTATION_ITEM('a'));\n#3=THING();\n" TAIL));
    for (uint64_t number = 1; number <= 2; number++) {
        const p21_record record = record_of(number);
        CU_ASSERT(p21_says(p21_attribute(&record, P21_REPRESENTATION_ITEM, 0), "A"));
        CU_ASSERT_EQUAL(p21_real_at(&record, P21_MEASURE_WITH_UNIT, 0), 2.5);
        CU_ASSERT_EQUAL(p21_reference_at(&record, P21_MEASURE_WITH_UNIT, 1),
                        p21_find_number(&file, 3));
        CU_ASSERT_FALSE(p21_is_set(p21_attribute(&record, P21_CIRCLE, 0)));
    }
    CU_ASSERT_EQUAL(p21_all(&file, P21_MEASURE_WITH_UNIT).count, 2);
    CU_ASSERT(p21_ok(&file));
}

static void layout_does_not_matter(void) {
    static const char *const spellings[] = {
        "#1=CARTESIAN_POINT('',(1.5,-2.,3.E1));",
        "#1 = CARTESIAN_POINT ( 'a;b' , ( 1.5 , -2. , 3.E1 ) ) ;",
        "#\r\n1=CARTES\rIAN_POINT('',(1.\n5,-2.,3.E\n1));",
        "/* it's #9=X(); */#1/*a*/=/*(*/CARTESIAN_POINT/*;*/('',(1.5,-2.,3.E1));",
        "#1=CARTESIAN_POINT(/**/''/*'*/,(1.5/*,*/,-2.,3.E1)/*)*/);",
        "#001=cartesian_point\t($,(+1.5,-2,3.e+001));",
        "#1=CRTPNT('/*',(1.5,-2.,30.));",
        "#1=(CARTESIAN_POINT((1.5,-2.,30.))POINT()REPRESENTATION_ITEM(''));",
        "#2=&SCOPE #1=CARTESIAN_POINT('',(1.5,-2.,30.)); ENDSCOPE /#1/ THING(#1);",
        "ENDSEC;DATA('second',('X'));#1=CARTESIAN_POINT('',(1.5,-2.,30.));",
    };
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        static char text[400];
        snprintf(text, sizeof text, HEAD "%s" TAIL, spellings[i]);
        REQUIRE(parse(text));
        CU_ASSERT(is_point(1, 1.5, -2, 30));
        CU_ASSERT_EQUAL(model.warning_count, 0);
    }
}

static void strings_become_utf8(void) {
    static const char *const pairs[][2] = {
        {"it''s", "it's"},
        {"Smith's part", "Smith's part"},
        {"a\\\\b", "a\\b"},
        {"C:\\Xmas\\Part\\S", "C:\\Xmas\\Part\\S"},
        {"Geh\\X\\E4use", "Gehäuse"},
        {"Geh\\S\\duse", "Gehäuse"},
        {"\\S\\'", "§"},
        {"\\PE\\\\S\\P", "а"},
        {"\\X2\\30D630E9\\X0\\!", "ブラ!"},
        {"\\X2\\D83DDD29\\X0\\", "🔩"},
        {"\\X4\\0001F529\\X0\\", "🔩"},
        {"\\X2\\30D\\X0\\", "\\X2\\30D\\X0\\"},
        {"  支架 ", "支架"},
    };
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        static char text[400];
        snprintf(text, sizeof text, HEAD "#1=PRODUCT('%s','next','',());" TAIL, pairs[i][0]);
        REQUIRE(parse(text));
        const p21_record record = record_of(1);
        CU_ASSERT_STRING_EQUAL(p21_text_at(&record, P21_PRODUCT, 0), pairs[i][1]);
        CU_ASSERT_STRING_EQUAL(p21_text_at(&record, P21_PRODUCT, 1), "next");
        CU_ASSERT_PTR_NULL(p21_text_at(&record, P21_PRODUCT, 2));
    }
}

static void sparse_numbers_are_found_and_duplicates_warned_of(void) {
    REQUIRE(parse(HEAD
                  "#9000000000000=CARTESIAN_POINT('',(1.,1.,1.));\n"
                  "#7=CARTESIAN_POINT('',(2.,2.,2.));\n#7=CARTESIAN_POINT('',(3.,3.,3.));\n" TAIL));
    CU_ASSERT(is_point(9000000000000, 1, 1, 1));
    CU_ASSERT(is_point(7, 2, 2, 2));
    CU_ASSERT_EQUAL(p21_find_number(&file, 8), 0);
    REQUIRE(model.warning_count == 1);
    CU_ASSERT_EQUAL(model.warnings[0].place.line, 8);
}

static void users_are_found_through_lists_and_forward_references(void) {
    REQUIRE(parse(HEAD "#1=SHAPE_REPRESENTATION('#4',(#5,#4),#5);#2=REPRESENTATION('',(#5),#4);"
                       "#3=REPRESENTATION('',(#4),#5);#4=THING();#5=THING();" TAIL));
    const p21_instances users = p21_users(&file, p21_find_number(&file, 4), P21_REPRESENTATION, 1);
    REQUIRE(users.count == 2);
    CU_ASSERT_EQUAL(file.entries[users.items[0]].number, 1);
    CU_ASSERT_EQUAL(file.entries[users.items[1]].number, 3);
    CU_ASSERT_EQUAL(p21_users(&file, p21_find_number(&file, 1), P21_REPRESENTATION, 1).count, 0);
}

static void a_number_that_is_not_one_is_a_problem_with_its_line(void) {
    static const char *const lists[] = {"(1.,2.)",   "(1.,2.,3.,4.)",  "(1.,2.,3.x)", "(1.,2 5,3.)",
                                        "(1.,$,3.)", "(1.,2.,1.E999)", "1.",          "(1.,,3.)"};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        static char text[400];
        snprintf(text, sizeof text, HEAD "\r\n\r#1=CARTESIAN_POINT('',\n%s);" TAIL, lists[i]);
        REQUIRE(parse(text));
        double xyz[3];
        CU_ASSERT_FALSE(
            p21_coordinates(&file, p21_find_number(&file, 1), P21_CARTESIAN_POINT, xyz, 3));
        CU_ASSERT_PTR_NOT_NULL(strstr(file.problem.text, "#1 (CARTESIAN_POINT, line 8)"));
    }
}

static void an_instance_of_two_families_is_of_neither(void) {
    REQUIRE(parse(HEAD "#1=(B_SPLINE_CURVE()VERTEX_POINT(#1));" TAIL));
    CU_ASSERT_EQUAL(p21_all(&file, P21_CURVE).count + p21_all(&file, P21_VERTEX).count, 0);
}

static void what_is_no_instance_is_warned_of(void) {
    REQUIRE(parse(HEAD "#1=;\nnonsense;\n#2=CARTESIAN_POINT('',(1.,2.,3.));\n" TAIL));
    CU_ASSERT_EQUAL(model.warning_count, 2);
    CU_ASSERT(is_point(2, 1, 2, 3));
}

static void an_open_comment_or_string_is_a_truncation(void) {
    CU_ASSERT_FALSE(parse(HEAD "#1=THING(); /* " TAIL));
    CU_ASSERT_EQUAL(fault.code, WSC_FAULT_TRUNCATED_FILE);
    CU_ASSERT_FALSE(parse(HEAD "#1=THING('a);\n" TAIL));
    CU_ASSERT_EQUAL(fault.code, WSC_FAULT_TRUNCATED_FILE);
    CU_ASSERT_STRING_EQUAL(fault.entity, "#1");
}

const CU_TestInfo test_cases[] = {
    CASE(simple_and_complex_instances_have_the_same_attributes),
    CASE(layout_does_not_matter),
    CASE(strings_become_utf8),
    CASE(sparse_numbers_are_found_and_duplicates_warned_of),
    CASE(users_are_found_through_lists_and_forward_references),
    CASE(a_number_that_is_not_one_is_a_problem_with_its_line),
    CASE(an_instance_of_two_families_is_of_neither),
    CASE(what_is_no_instance_is_warned_of),
    CASE(an_open_comment_or_string_is_a_truncation),
    CU_TEST_INFO_NULL,
};
