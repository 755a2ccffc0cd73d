#include "tests/unit/operations/calls.h"

#include <libxml/parser.h>
#include <libxml/xpath.h>
#include <libxml/xpathInternals.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "tests/unit/operations/documents.h"

typedef struct {
    wsc_buffer text, file;
    wsc_fault fault;
} call;

static wsc_answer begin(call *running) {
    static bool started;
    if (!started) {
        wsc_adaptor_start();
        started = true;
    }
    *running = (call){.text.maximum = WSC_MAX_FILE_SIZE, .file.maximum = WSC_MAX_FILE_SIZE};
    return (wsc_answer){wsc_buffer_sink(&running->text), wsc_buffer_sink(&running->file)};
}

static response finish(call *running, bool succeeded) {
    if (!succeeded) {
        fprintf(stderr, "%s\n", running->fault.message);
    }
    REQUIRE(succeeded);
    const response answer = {
        xmlReadMemory(running->text.bytes, (int)running->text.size, NULL, NULL, XML_PARSE_HUGE),
        running->file};
    wsc_buffer_free(&running->text);
    REQUIRE(answer.xml);
    return answer;
}

void close_response(response *answer) {
    xmlFreeDoc(answer->xml);
    wsc_buffer_free(&answer->file);
}

static bool try_building(call *running, const char *part, wsc_build_format format) {
    const char *document = text("<Part xmlns='urn:wsc:cad:1'><Name>sample</Name>%s</Part>", part);
    const wsc_build_request request = {
        .document = document, .size = strlen(document), .format = format};
    return wsc_build(&request, begin(running), &running->fault);
}

response build(const char *part, wsc_build_format format) {
    call running;
    return finish(&running, try_building(&running, part, format));
}

wsc_fault fault_of_building(const char *part) {
    call running;
    CU_ASSERT_FALSE(try_building(&running, part, WSC_BUILD_STEP));
    wsc_buffer_free(&running.text);
    wsc_buffer_free(&running.file);
    return running.fault;
}

static wsc_upload upload_of(const response *built) {
    return (wsc_upload){
        .file_name = "sample", .contents = built->file.bytes, .size = built->file.size};
}

response retrieve(const char *part, wsc_retrieve_request request) {
    response built = build(part, WSC_BUILD_STEP);
    request.upload = upload_of(&built);
    call running;
    const bool succeeded = wsc_retrieve(&request, begin(&running), &running.fault);
    close_response(&built);
    return finish(&running, succeeded);
}

response diagnose(const char *part, wsc_build_format format) {
    response built = build(part, format);
    const wsc_diagnose_request request = {.upload = upload_of(&built),
                                          .plan = wsc_default_check_plan(),
                                          .wants_copy = true,
                                          .copy_format = WSC_BUILD_STEP};
    call running;
    const bool succeeded = wsc_diagnose(&request, begin(&running), &running.fault);
    close_response(&built);
    return finish(&running, succeeded);
}

response heal(const char *part, wsc_build_format format) {
    response built = build(part, format);
    const wsc_heal_request request = {.upload = upload_of(&built), .plan = wsc_default_heal_plan()};
    call running;
    const bool succeeded = wsc_heal(&request, begin(&running), &running.fault);
    close_response(&built);
    return finish(&running, succeeded);
}

static xmlXPathObjectPtr evaluate(const response *answer, const char *expression) {
    xmlXPathContextPtr context = xmlXPathNewContext(answer->xml);
    REQUIRE(context);
    xmlXPathRegisterNs(context, BAD_CAST "w", BAD_CAST "urn:wsc:cad:1");
    xmlXPathObjectPtr value = xmlXPathEvalExpression(BAD_CAST expression, context);
    xmlXPathFreeContext(context);
    REQUIRE(value);
    return value;
}

double number_at(const response *answer, const char *expression) {
    xmlXPathObjectPtr value = evaluate(answer, expression);
    const double number = xmlXPathCastToNumber(value);
    xmlXPathFreeObject(value);
    return number;
}

bool has_number(const response *answer, const char *expression, double expected, double tolerance) {
    const double found = number_at(answer, expression);
    const bool is_near = fabs(found - expected) <= tolerance;
    if (!is_near) {
        fprintf(stderr, "%s is %.12g, not %.12g\n", expression, found, expected);
    }
    return is_near;
}

bool has(const response *answer, const char *expression) {
    return number_at(answer, text("boolean(%s)", expression)) > 0;
}

double *list_at(const response *answer, const char *expression, size_t *count) {
    xmlXPathObjectPtr value = evaluate(answer, text("string(%s)", expression));
    const char *next = (const char *)value->stringval;
    double *numbers = calloc(strlen(next) / 2 + 1, sizeof *numbers);
    REQUIRE(numbers);
    *count = 0;
    for (char *end = NULL;; next = end) {
        const double number = strtod(next, &end);
        if (end == next) {
            break;
        }
        numbers[(*count)++] = number;
    }
    xmlXPathFreeObject(value);
    return numbers;
}
