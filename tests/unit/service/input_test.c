/* From the bytes on a socket to the markup for gSOAP. */
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/buffer.h"
#include "service/http/body.h"
#include "service/http/multipart.h"
#include "service/soap/xml_input.h"
#include "tests/unit/cases.h"

enum {
    MOST = 1 << 16
};

static wsc_connection connection;
static wsc_http_request request;
static wsc_fault fault;

/* Reads the head of a request from a caller that sent these bytes and left. */
static bool arrive(const char *bytes) {
    int sockets[2];
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) == 0);
    REQUIRE(write(sockets[1], bytes, strlen(bytes)) == (ssize_t)strlen(bytes));
    close(sockets[1]);
    if (connection.socket > 0) {
        close(connection.socket);
    }
    fault = (wsc_fault){0};
    wsc_connection_open(&connection, sockets[0], (wsc_timeouts){1000, 1});
    return wsc_http_request_read(&request, &connection);
}

static void arrive_in_chunks(const char *body, size_t chunk) {
    wsc_buffer bytes = {.maximum = MOST};
    wsc_buffer_append_text(&bytes, "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n");
    for (size_t size = 1; size > 0; body += size) {
        size = strnlen(body, chunk);
        char line[32];
        snprintf(line, sizeof line, "%zX\r\n", size);
        wsc_buffer_append_text(&bytes, line);
        wsc_buffer_append(&bytes, body, size);
        wsc_buffer_append_text(&bytes, "\r\n");
    }
    REQUIRE(!bytes.overflowed && arrive(bytes.bytes));
    wsc_buffer_free(&bytes);
}

static bool yields(wsc_byte_source *source, const char *expected) {
    wsc_span span;
    while (source->peek(source, &span)) {
        if (span.size == 0 || strncmp(span.bytes, expected, span.size) != 0) {
            return span.size == 0 && !*expected;
        }
        expected += span.size;
        source->consume(source, span.size);
    }
    return false;
}

static bool body_is(const char *expected, uint64_t limit) {
    wsc_body_source body = wsc_body_open(&request, limit, &fault);
    return yields(&body.source, expected);
}

static void requests_follow_one_another(void) {
    REQUIRE(arrive("POST /a?b HTTP/1.1\r\nhost: [::1]:80 \r\nContent-Length: 3\r\n"
                   "Content-Type: text/xml;a=b; Charset=\"latin\"\r\n\r\none"
                   "POST /c HTTP/1.1\nTransfer-Encoding: chunked\n\n"
                   "2;x=y\r\ntw\r\n01\r\no\r\n0\r\nTrailer: 1\r\n\r\n"
                   "\r\nGET http://name/d HTTP/1.0\r\nHost: other\r\n\r\n"));
    char charset[8];
    CU_ASSERT(wsc_type_parameter(request.content_type, "charset", charset, sizeof charset));
    CU_ASSERT_STRING_EQUAL(charset, "latin");
    CU_ASSERT_STRING_EQUAL(request.path, "/a");
    CU_ASSERT_STRING_EQUAL(request.query, "b");
    CU_ASSERT_STRING_EQUAL(request.host, "[::1]:80");
    CU_ASSERT(request.keep_alive && body_is("one", 3));
    CU_ASSERT(wsc_http_request_read(&request, &connection) && body_is("two", 3));
    CU_ASSERT(wsc_http_request_read(&request, &connection) && !request.keep_alive);
    CU_ASSERT_STRING_EQUAL(request.path, "/d");
    CU_ASSERT_STRING_EQUAL(request.host, "name");
    CU_ASSERT_FALSE(wsc_http_request_read(&request, &connection));
}

static void doubtful_heads_are_refused(void) {
    static const char *const heads[] = {
        "hello\r\n\r\n",
        "GET / HTTP/2.0\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: a\"b\r\n\r\n",
        "GET / HTTP/1.1\r\nHost : a\r\n\r\n",
        "GET / HTTP/1.1\r\nA: b\rC: d\r\n\r\n",
        "POST / HTTP/1.1\r\nContent-Length: -1\r\n\r\n",
        "POST / HTTP/1.1\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n",
        "POST / HTTP/1.1\r\nContent-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n"};
    for (size_t i = 0; i < sizeof heads / sizeof *heads; i++) {
        CU_ASSERT(arrive(heads[i]) && request.refusal_status == 400);
    }
}

static void bad_bodies_fail(void) {
#define CHUNKED "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"
    static const char *const cases[][2] = {
        {"POST / HTTP/1.1\r\nContent-Length: 4\r\n\r\nabc", "truncated"},
        {"POST / HTTP/1.1\r\nContent-Length: 5\r\n\r\n", "larger"},
        {CHUNKED "3\r\nabc\r\n", "truncated"},
        {CHUNKED "3\r\nabc\r\n2\r\n", "larger"},
        {CHUNKED "2\r\nabc\r\n0\r\n\r\n", "chunked"},
        {CHUNKED "0x3\r\nabc\r\n0\r\n\r\n", "chunked"},
        {CHUNKED "FFFFFFFFFFFFFFFFF\r\n", "chunked"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CU_ASSERT(arrive(cases[i][0]) && !body_is("abc", 4));
        CU_ASSERT_PTR_NOT_NULL(strstr(fault.message, cases[i][1]));
    }
}

static void parts_are_found_wherever_the_input_is_cut(void) {
    static const char package[] = "preamble\r\n--b;1 \r\nContent-ID:\r\n <one>\r\n\r\n\r\n--b;\r\n-"
                                  "\r\n--b;1\r\n\r\n\r\n--b;1--\r\nepilogue";
    for (size_t chunk = 1; chunk < sizeof package; chunk++) {
        arrive_in_chunks(package, chunk);
        wsc_body_source body = wsc_body_open(&request, MOST, &fault);
        wsc_multipart *parts = wsc_multipart_open(
            &body.source, "multipart/related; a=\"\\\";boundary=no\"; Boundary=\"b;1\"", &fault);
        REQUIRE(parts && wsc_multipart_next(parts));
        CU_ASSERT_STRING_EQUAL(parts->id, "one");
        CU_ASSERT(yields(&parts->source, "\r\n--b;\r\n-"));
        CU_ASSERT(wsc_multipart_next(parts) && yields(&parts->source, ""));
        CU_ASSERT(!wsc_multipart_next(parts) && fault.code == WSC_FAULT_NONE);
        wsc_multipart_close(parts);
    }
}

static void only_this_machine_is_loopback(void) {
    static const char *const own[] = {"localhost", "LocalHost:80", "127.1.2.3:1", "[::1]:8",
                                      "[::ffff:127.0.0.1]"};
    static const char *const other[] = {"localhost.example", "127.0.0.1.example", "0.0.0.0:80",
                                        "[::]:80", "128.0.0.1"};
    for (size_t i = 0; i < sizeof own / sizeof *own; i++) {
        CU_ASSERT(wsc_is_loopback(own[i]) && !wsc_is_loopback(other[i]));
    }
}

static size_t take_letters(void *context, const char *text, size_t size) {
    size_t taken = 0;
    for (; taken < size && strchr("abcdef \r\n", text[taken]); taken++) {
        wsc_buffer_append(context, text + taken, text[taken] >= 'a');
    }
    return taken;
}

static void refuse_text(void *context, const char *text, size_t size) {
    (void)context;
    wsc_fail(&fault, WSC_FAULT_INVALID_BASE64, "%.*s", (int)size, text);
}

static void content_is_diverted_wherever_the_input_is_cut(void) {
#define RAW "<!-- </Raw> --><Raw a='>'/>\r\n&amp;<![CDATA[</Raw>]]><?pi?></Raw >"
    static const char document[] =
        "<?xml version='1.0'?><!-- c --><a>&#x3C;<![CDATA[&]]><b/>"
        "<Text>ab&#13;\nc<!-- ab&#13; -->&#100;<![CDATA[e\r\n]]>f</Text><Raw>" RAW "</a>\n";
    for (size_t chunk = 1; chunk < sizeof document; chunk++) {
        arrive_in_chunks(document, chunk);
        wsc_body_source body = wsc_body_open(&request, MOST, &fault);
        wsc_xml_input *input = wsc_xml_input_open(&body.source, "", &fault);
        REQUIRE(input);
        wsc_buffer text = {.maximum = MOST};
        wsc_buffer raw = {.maximum = MOST};
        char markup[sizeof document] = "";
        bool is_start_tag = false;
        for (char *end = markup; wsc_xml_input_read(input, end, 1, &is_start_tag) == 1; end++) {
            if (strcmp(end >= markup + 5 ? end - 5 : "", "<Text>") == 0) {
                wsc_xml_input_read_text(input,
                                        (wsc_text_reader){take_letters, refuse_text, NULL, &text});
            } else if (strcmp(end >= markup + 4 ? end - 4 : "", "<Raw>") == 0) {
                wsc_xml_input_capture(input, wsc_buffer_sink(&raw));
            }
        }
        REQUIRE(wsc_xml_input_finish(input) && text.bytes && raw.bytes);
        CU_ASSERT_STRING_EQUAL(markup, "<a>&lt;&amp;<b/><Text></Text><Raw></Raw ></a>");
        CU_ASSERT_STRING_EQUAL(text.bytes, "abcdef");
        CU_ASSERT_STRING_EQUAL(raw.bytes, RAW);
        wsc_buffer_free(&text);
        wsc_buffer_free(&raw);
        wsc_xml_input_close(input);
    }
}

const CU_TestInfo test_cases[] = {
    CASE(requests_follow_one_another),
    CASE(doubtful_heads_are_refused),
    CASE(bad_bodies_fail),
    CASE(parts_are_found_wherever_the_input_is_cut),
    CASE(only_this_machine_is_loopback),
    CASE(content_is_diverted_wherever_the_input_is_cut),
    CU_TEST_INFO_NULL,
};
