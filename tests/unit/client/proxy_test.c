#include <float.h>
#include <math.h>
#include <string.h>

#include "base/buffer.h"
#include "client/proxy/proxy.h"
#include "tests/unit/cases.h"

#define PART(content)                                                                              \
    "<Part xmlns='urn:wsc:cad:1' id='p1'><Name>Gr\xC3\xB6\xC3\x9F\x65</Name>" content "</Part>"
#define SHAPE(content) "<ExplicitShapeRepresentation>" content "</ExplicitShapeRepresentation>"
#define VERTEX                                                                                     \
    "<Vertex id='v1'><VertexGeometry><Point><X>1</X><Y>2</Y><Z>3</Z></Point></VertexGeometry>"     \
    "</Vertex>"
#define CLOSED_PATH                                                                                \
    "<Path id='w1'><EdgeList><EdgeListItem><EdgeElement><Edge id='e1'><EdgeStart>" VERTEX          \
    "</EdgeStart><EdgeEnd><VertexRef ref='v1'/></EdgeEnd><SameSense>true</SameSense></Edge>"       \
    "</EdgeElement><Orientation>true</Orientation></EdgeListItem></EdgeList></Path>"

static int read_part(struct soap *soap, const char *text, struct wsc__Part *part) {
    soap->is = text;
    return soap_read_wsc__Part(soap, part);
}

static void references_resolve_by_id_and_type(void) {
    struct soap *soap = wsc_proxy_new();
    struct wsc__Part part;
    REQUIRE(read_part(soap, PART(SHAPE(CLOSED_PATH)), &part) == SOAP_OK);
    CU_ASSERT_STRING_EQUAL(part.Name, "Gr\xC3\xB6\xC3\x9F\x65");
    wsc_id_index *index = wsc_id_index_new(&part);
    const struct wsc__Edge *edge = wsc_id_index_find(index, "e1", SOAP_TYPE_wsc__Edge);
    REQUIRE(edge);
    const char *end = edge->EdgeEnd->union_VertexHandle.VertexRef->ref;
    CU_ASSERT_PTR_EQUAL(wsc_id_index_find(index, end, SOAP_TYPE_wsc__Vertex),
                        edge->EdgeStart->union_VertexHandle.Vertex);
    CU_ASSERT_PTR_EQUAL(wsc_id_index_find(index, "p1", SOAP_TYPE_wsc__Part), &part);
    CU_ASSERT_PTR_NULL(wsc_id_index_find(index, "v1", SOAP_TYPE_wsc__Edge));
    CU_ASSERT_PTR_NULL(wsc_id_index_find(index, "v2", SOAP_TYPE_wsc__Vertex));
    CU_ASSERT_PTR_NULL(wsc_id_index_find(index, NULL, SOAP_TYPE_wsc__Vertex));
    wsc_id_index_free(index);
    wsc_proxy_free(soap);
}

static void an_element_may_repeat_beyond_the_default_limit(void) {
    wsc_buffer text = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_buffer_append_text(&text,
                           "<Part xmlns='urn:wsc:cad:1'><Name/><ExplicitShapeRepresentation>");
    for (int i = 0; i <= SOAP_MAXOCCURS; i++) {
        wsc_buffer_append_text(&text, "<OpenShellRef ref='s1'/>");
    }
    wsc_buffer_append_text(&text, "</ExplicitShapeRepresentation></Part>");
    struct soap *soap = wsc_proxy_new();
    struct wsc__Part part;
    REQUIRE(read_part(soap, text.bytes, &part) == SOAP_OK);
    CU_ASSERT_EQUAL(part.ExplicitShapeRepresentation->__sizeOpenShellRef, SOAP_MAXOCCURS + 1);
    wsc_proxy_free(soap);
    wsc_buffer_free(&text);
}

static void a_missing_number_is_an_error_and_a_new_element_is_not(void) {
    struct soap *soap = wsc_proxy_new();
    struct wsc__Part part;
    CU_ASSERT_EQUAL(read_part(soap, PART("<Future><X>1</X></Future>"), &part), SOAP_OK);
    CU_ASSERT_NOT_EQUAL(read_part(soap, PART(SHAPE("<Point><X>1</X><Z>3</Z></Point>")), &part),
                        SOAP_OK);
    wsc_proxy_free(soap);
}

static void doubles_read_back_exactly(void) {
    struct soap *soap = wsc_proxy_new();
    uint64_t seed = 1;
    for (int i = 0; i < 10000; i++) {
        const uint64_t bits = next_random(&seed);
        double sent = 0;
        double received = 0;
        memcpy(&sent, &bits, sizeof sent);
        CU_ASSERT_EQUAL(soap_s2double(soap, soap_double2s(soap, sent), &received), SOAP_OK);
        CU_ASSERT(isnan(sent) || received == sent);
    }
    wsc_proxy_free(soap);
}

static void lists_are_parsed_whole_or_not_at_all(void) {
    struct soap *soap = wsc_proxy_new();
    size_t count = 0;
    const double *doubles = wsc_parse_doubles(soap, " 0.1\t-2E3\r\n5E-324 ", &count);
    REQUIRE(doubles && count == 3);
    CU_ASSERT(doubles[0] == 0.1 && doubles[1] == -2000 && doubles[2] == DBL_TRUE_MIN);
    const int *integers = wsc_parse_integers(soap, "4 -2147483648", &count);
    REQUIRE(integers && count == 2);
    CU_ASSERT(integers[0] == 4 && integers[1] == INT32_MIN);
    CU_ASSERT(wsc_parse_doubles(soap, " ", &count) && count == 0);
    CU_ASSERT(!wsc_parse_doubles(soap, NULL, &count));
    CU_ASSERT(!wsc_parse_doubles(soap, "1 2,5", &count) && count == 0);
    CU_ASSERT(!wsc_parse_integers(soap, "1.5", &count));
    CU_ASSERT(!wsc_parse_integers(soap, "2147483648", &count));
    wsc_proxy_free(soap);
}

const CU_TestInfo test_cases[] = {CASE(references_resolve_by_id_and_type),
                                  CASE(an_element_may_repeat_beyond_the_default_limit),
                                  CASE(a_missing_number_is_an_error_and_a_new_element_is_not),
                                  CASE(doubles_read_back_exactly),
                                  CASE(lists_are_parsed_whole_or_not_at_all),
                                  CU_TEST_INFO_NULL};
