#include <string.h>

#include "client/command/call/connection.h"
#include "client/command/call/part_document.h"
#include "client/command/console/terminal.h"
#include "tests/unit/cases.h"

#define PART "<Part xmlns='urn:wsc:cad:1'>"

static void addresses_are_completed(void) {
    static const char *const cases[][2] = {
        {"http://host:81/wsc", "http://host:81/wsc"},
        {"host:81", "http://host:81/wsc"},
        {"HTTPS://host/", "https://host/wsc"},
        {"http://wsc", "http://wsc/wsc"},
        {"http://host/cad/wsc/?wsdl", "http://host/cad/wsc"},
        {"http://[::1]:81", "http://[::1]:81/wsc"},
    };
    static const char *const refused[] = {"ftp://host", "http://",    "/wsc",        ":81",
                                          "host:x",     "host:65536", "host\r\nX: y"};
    char url[SOAP_TAGLEN];
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        REQUIRE(wsc_service_url(cases[i][0], url));
        CU_ASSERT_STRING_EQUAL(url, cases[i][1]);
    }
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        CU_ASSERT_FALSE(wsc_service_url(refused[i], url));
    }
}

static void text_cannot_steer_the_terminal(void) {
    char shown[100] = "";
    FILE *stream = fmemopen(shown, sizeof shown, "w");
    REQUIRE(stream);
    wsc_print_line(stream, "%s", "\xC3\xA9 \033[2J\n\xC2\x9B \xE2\x80\xA8 \xFF");
    fclose(stream);
    CU_ASSERT_STRING_EQUAL(shown, "\xC3\xA9 \\u001B[2J\\u000A\\u009B \\u2028 \\xFF\n");
}

/* `expected` is NULL if the document must be refused. */
static void check_document(const char *text, const char *expected) {
    wsc_buffer document = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_buffer_append_text(&document, text);
    CU_ASSERT_EQUAL(wsc_prepare_part_document("part.xml", &document),
                    expected ? WSC_STATUS_OK : WSC_STATUS_BAD_INPUT);
    if (expected) {
        CU_ASSERT_STRING_EQUAL(document.bytes, expected);
    }
    wsc_buffer_free(&document);
}

static void a_document_loses_its_prolog_and_becomes_utf8(void) {
    check_document("\xEF\xBB\xBF<!--> <a> -->\n<?b <c?>" PART "</Part>",
                   "<Part                \n         xmlns='urn:wsc:cad:1'></Part>");
    check_document(
        "<?xml version='1.0' encoding='latin1'?>" PART "\xE9</Part>",
        "<Part                                        xmlns='urn:wsc:cad:1'>\xC3\xA9</Part>");
}

static void only_a_well_formed_part_is_sent(void) {
    check_document("", NULL);
    check_document("ISO-10303-21;", NULL);
    check_document(PART, NULL);
    check_document(PART "\xE9</Part>", NULL);
    check_document(PART "<wsc:Name/></Part>", NULL);
    check_document(PART "</Part><Options/>", NULL);
    check_document("<Part/>", NULL);
    check_document("<!DOCTYPE Part>" PART "</Part>", NULL);
}

const CU_TestInfo test_cases[] = {CASE(addresses_are_completed),
                                  CASE(text_cannot_steer_the_terminal),
                                  CASE(a_document_loses_its_prolog_and_becomes_utf8),
                                  CASE(only_a_well_formed_part_is_sent), CU_TEST_INFO_NULL};
