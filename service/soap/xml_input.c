#include "service/soap/xml_input.h"

#include <errno.h>
#include <expat.h>
#include <iconv.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/markup.h"
#include "service/http/request.h"

enum {
    MOST_MARKUP = 256 << 10, /* all that gSOAP gets of one request */
    MOST_DEPTH = 20000,
    MOST_RESCANNED = 64 << 20,
    /* Small, because bytes that expat already has can no longer bypass it. */
    SMALL_PIECE = 512,
    NAME_SEPARATOR = '\n'
};

typedef enum {
    TO_GSOAP,
    TO_TEXT_READER,
    TO_CAPTURE
} destination;

struct wsc_xml_input {
    XML_Parser parser;
    wsc_byte_source *source;
    wsc_fault *fault;

    uint64_t fed;       /* bytes given to expat */
    uint64_t reported;  /* bytes that expat has reported as events */
    uint64_t rescanned; /* expat rescans an unfinished token with each piece */
    uint64_t bypassed;
    bool is_utf16;
    bool in_cdata;
    size_t depth;

    wsc_buffer markup;
    size_t delivered;
    size_t tag_start;
    wsc_xml_element element;

    destination destination;
    wsc_text_reader reader;
    wsc_sink capture;
    wsc_buffer *watched;
    size_t lines_before_capture;
};

static bool has_no_fault(const wsc_xml_input *input) {
    return input->fault->code == WSC_FAULT_NONE;
}

/* Every handler calls this last. */
static void note_event(wsc_xml_input *input) {
    input->reported = (uint64_t)XML_GetCurrentByteIndex(input->parser) +
                      (uint64_t)XML_GetCurrentByteCount(input->parser);
    if (input->markup.overflowed || input->depth > MOST_DEPTH) {
        wsc_fail(input->fault, WSC_FAULT_LIMIT_EXCEEDED,
                 "The request's XML nests deeper than %d levels, or has more than %d bytes outside "
                 "Contents and Part. Send less.",
                 MOST_DEPTH, MOST_MARKUP);
    }
    if (!has_no_fault(input)) {
        XML_StopParser(input->parser, XML_FALSE);
    }
}

static void XMLCALL on_raw_markup(void *context, const char *text, int size) {
    wsc_buffer_append(&((wsc_xml_input *)context)->markup, text, (size_t)size);
}

/* Gets what has no handler of its own, such as comments, and what a handler passes on. */
static void XMLCALL on_other(void *context, const char *text, int size) {
    wsc_xml_input *input = context;
    if (input->destination == TO_CAPTURE && has_no_fault(input)) {
        input->capture.write(input->capture.context, text, (size_t)size);
    }
    note_event(input);
}

static void pass_tag_to_gsoap(wsc_xml_input *input) {
    XML_SetDefaultHandlerExpand(input->parser, on_raw_markup);
    XML_DefaultCurrent(input->parser);
    XML_SetDefaultHandlerExpand(input->parser, on_other);
}

static void name_element(wsc_xml_element *element, const char *name) {
    const char *separator = strrchr(name, NAME_SEPARATOR);
    snprintf(element->space, sizeof element->space, "%.*s", separator ? (int)(separator - name) : 0,
             name);
    snprintf(element->name, sizeof element->name, "%s", separator ? separator + 1 : name);
}

static void XMLCALL on_start(void *context, const char *name, const char **attributes) {
    wsc_xml_input *input = context;
    input->watched = NULL;
    input->depth++;
    if (input->destination == TO_GSOAP) {
        input->element.depth = input->depth;
        name_element(&input->element, name);
        input->tag_start = input->markup.size;
        pass_tag_to_gsoap(input);
        XML_StopParser(input->parser, XML_TRUE);
    } else if (input->destination == TO_CAPTURE) {
        XML_DefaultCurrent(input->parser);
    } else if (strcmp(name, "http://www.w3.org/2004/08/xop/include\nInclude") == 0) {
        while (*attributes && strcmp(*attributes, "href") != 0) {
            attributes += 2;
        }
        input->reader.include(input->reader.context, *attributes ? attributes[1] : "");
    } else {
        input->reader.refuse(input->reader.context, "<", 1);
    }
    note_event(input);
}

static void XMLCALL on_end(void *context, const char *name) {
    (void)name;
    wsc_xml_input *input = context;
    input->watched = NULL;
    if (input->destination != TO_GSOAP && input->depth > input->element.depth) {
        XML_DefaultCurrent(input->parser);
    } else {
        const size_t start = input->markup.size;
        pass_tag_to_gsoap(input);
        if (input->destination == TO_CAPTURE) {
            on_other(input, input->markup.bytes + start, (int)(input->markup.size - start));
        }
        input->destination = TO_GSOAP;
    }
    input->depth--;
    note_event(input);
}

static void XMLCALL on_text(void *context, const char *text, int length) {
    wsc_xml_input *input = context;
    const size_t size = (size_t)length;
    if (input->watched) {
        wsc_buffer_append(input->watched, text, size);
    }
    if (input->destination == TO_CAPTURE) {
        XML_DefaultCurrent(input->parser);
    } else if (input->destination == TO_TEXT_READER) {
        const size_t taken = input->reader.take(input->reader.context, text, size);
        if (taken < size) {
            input->reader.refuse(input->reader.context, text + taken, size - taken);
        }
    } else if (size == 1 && *text == '\r') { /* as a reference, it is no white space to gSOAP */
        wsc_buffer_append(&input->markup, text, size);
    } else {
        wsc_markup_text(&input->markup, text, size);
    }
    note_event(input);
}

static void XMLCALL on_cdata_boundary(void *context) {
    wsc_xml_input *input = context;
    input->in_cdata = !input->in_cdata;
    XML_DefaultCurrent(input->parser);
}

static void XMLCALL on_doctype(void *context, const char *name, const char *system_id,
                               const char *public_id, int has_subset) {
    (void)name;
    (void)system_id;
    (void)public_id;
    (void)has_subset;
    wsc_xml_input *input = context;
    wsc_fail(input->fault, WSC_FAULT_INVALID_XML,
             "The request has a DTD, which SOAP does not allow. Remove the DOCTYPE declaration.");
    note_event(input);
}

/* Teaches expat a code page of one byte a character, such as windows-1252. */
static int XMLCALL on_unknown_encoding(void *data, const XML_Char *name, XML_Encoding *encoding) {
    (void)data;
    iconv_t converter = iconv_open("WCHAR_T", name);
    if ((intptr_t)converter == -1) {
        return XML_STATUS_ERROR;
    }
    bool single_bytes = true;
    for (int byte = 0; byte <= UCHAR_MAX; byte++) {
        char letter = (char)byte;
        wchar_t character = 0;
        char *from = &letter;
        char *to = (char *)&character;
        size_t left = 1;
        size_t room = sizeof character;
        const bool failed = iconv(converter, &from, &left, &to, &room) == (size_t)-1;
        single_bytes = single_bytes && !(failed && errno == EINVAL);
        iconv(converter, NULL, NULL, &to, &room);
        encoding->map[byte] = failed ? -1 : (int)character;
    }
    iconv_close(converter);
    return single_bytes ? XML_STATUS_OK : XML_STATUS_ERROR;
}

wsc_xml_input *wsc_xml_input_open(wsc_byte_source *source, const char *type, wsc_fault *fault) {
    /* UTF-8 and UTF-16 show by themselves, and many clients claim them whatever they send. */
    char charset[WSC_XML_NAME_SIZE];
    const bool told = wsc_type_parameter(type, "charset", charset, sizeof charset) &&
                      strncasecmp(charset, "utf", 3) != 0;
    XML_Parser parser = XML_ParserCreateNS(told ? charset : NULL, NAME_SEPARATOR);
    wsc_xml_input *input = parser ? malloc(sizeof *input) : NULL;
    if (!input) {
        XML_ParserFree(parser);
        return NULL;
    }
    *input = (wsc_xml_input){
        .parser = parser, .source = source, .fault = fault, .markup = {.maximum = MOST_MARKUP}};
    XML_SetUserData(parser, input);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetCdataSectionHandler(parser, on_cdata_boundary, on_cdata_boundary);
    XML_SetUnknownEncodingHandler(parser, on_unknown_encoding, NULL);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    XML_SetDefaultHandlerExpand(parser, on_other);
    return input;
}

void wsc_xml_input_close(wsc_xml_input *input) {
    XML_ParserFree(input->parser);
    wsc_buffer_free(&input->markup);
    free(input);
}

static void fail_to_parse(const wsc_xml_input *input) {
    const enum XML_Error error = XML_GetErrorCode(input->parser);
    const XML_Index index = XML_GetCurrentByteIndex(input->parser);
    wsc_place place = {NULL, 0};
    if (input->destination == TO_CAPTURE) {
        place.line = XML_GetCurrentLineNumber(input->parser) - input->lines_before_capture;
    }
    if (input->fed == 0) {
        wsc_fail(input->fault, WSC_FAULT_INVALID_XML,
                 "The request is empty. Send a SOAP envelope as its body.");
    } else if (error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN ||
               error == XML_ERROR_PARTIAL_CHAR || error == XML_ERROR_UNCLOSED_CDATA_SECTION) {
        wsc_fail_at(input->fault, WSC_FAULT_INVALID_XML, place,
                    "The request's XML is truncated: it ends after %" PRIu64
                    " bytes, before the end of the envelope. Send all of it.",
                    input->fed + input->bypassed);
    } else if (error == XML_ERROR_UNKNOWN_ENCODING) {
        wsc_fail(input->fault, WSC_FAULT_INVALID_XML,
                 "The request's encoding is not supported. Send UTF-8 or UTF-16.");
    } else {
        wsc_fail_at(input->fault, WSC_FAULT_INVALID_XML, place,
                    "The request is not well-formed XML at byte %" PRIu64 "%s%s: %s. Send a SOAP "
                    "envelope, with its text escaped and in the encoding that it declares.",
                    (index > 0 ? (uint64_t)index : 0) + input->bypassed,
                    *input->element.name ? ", after the start of " : "", input->element.name,
                    XML_ErrorString(error));
    }
}

/* Java and .NET end each line of base64 with this. */
static size_t carriage_return_length(const char *text, size_t size) {
    const size_t length = strlen("&#13;");
    return size >= length &&
                   (memcmp(text, "&#13;", length) == 0 || memcmp(text, "&#xD;", length) == 0 ||
                    memcmp(text, "&#xd;", length) == 0)
               ? length
               : 0;
}

/* Plain text leaves a parser that is between tokens as it was, so the parser need not see it. */
static size_t bypass(wsc_xml_input *input, wsc_span span) {
    size_t at = 0;
    size_t skipped = 0;
    do {
        at += input->reader.take(input->reader.context, span.bytes + at, span.size - at);
        skipped = input->in_cdata ? 0 : carriage_return_length(span.bytes + at, span.size - at);
        at += skipped;
    } while (skipped > 0);
    input->source->consume(input->source, at);
    input->bypassed += at;
    return at;
}

static enum XML_Status feed(wsc_xml_input *input, wsc_span span) {
    const uint64_t unfinished = input->fed - input->reported;
    const bool may_bypass_soon = input->destination != TO_CAPTURE && !input->is_utf16;
    if (may_bypass_soon && span.size > SMALL_PIECE + unfinished) {
        span.size = SMALL_PIECE + (size_t)unfinished;
    }
    input->is_utf16 |= input->depth == 0 && memchr(span.bytes, 0, span.size);
    input->fed += span.size;
    input->rescanned += unfinished;
    if (input->rescanned > MOST_RESCANNED + 4 * input->fed) {
        wsc_fail(input->fault, WSC_FAULT_LIMIT_EXCEEDED,
                 "A tag or comment in the request is too long. Shorten it.");
        return XML_STATUS_ERROR;
    }
    const enum XML_Status status =
        XML_Parse(input->parser, span.bytes, (int)span.size, span.size == 0);
    input->source->consume(input->source, span.size);
    return status;
}

/* Parses the next piece. False at the end of the document, or after a fault. */
static bool advance(wsc_xml_input *input) {
    XML_ParsingStatus state;
    XML_GetParsingStatus(input->parser, &state);
    if (state.parsing == XML_FINISHED || !has_no_fault(input)) {
        return false;
    }
    enum XML_Status status = XML_STATUS_OK;
    wsc_span span;
    if (state.parsing == XML_SUSPENDED) {
        status = XML_ResumeParser(input->parser);
    } else if (input->source->peek(input->source, &span)) {
        const bool may_bypass = input->destination == TO_TEXT_READER && !input->is_utf16 &&
                                input->reported == input->fed;
        if (!may_bypass || bypass(input, span) == 0) {
            status = feed(input, span);
        }
    }
    if (status == XML_STATUS_ERROR) {
        fail_to_parse(input);
    }
    return has_no_fault(input);
}

size_t wsc_xml_input_read(wsc_xml_input *input, char *out, size_t size, bool *is_start_tag) {
    while (input->delivered == input->markup.size) {
        if (!advance(input)) {
            return 0;
        }
    }
    *is_start_tag = input->delivered == input->tag_start;
    const size_t end = input->delivered < input->tag_start ? input->tag_start : input->markup.size;
    const size_t available = end - input->delivered;
    const size_t count = available < size ? available : size;
    memcpy(out, input->markup.bytes + input->delivered, count);
    input->delivered += count;
    return count;
}

const wsc_xml_element *wsc_xml_input_element(const wsc_xml_input *input) {
    return &input->element;
}

wsc_span wsc_xml_input_start_tag(const wsc_xml_input *input) {
    return (wsc_span){input->markup.bytes + input->tag_start,
                      input->markup.size - input->tag_start};
}

static bool divert_content(wsc_xml_input *input, destination to) {
    input->destination = to;
    while (input->destination == to && advance(input)) {
    }
    return has_no_fault(input);
}

bool wsc_xml_input_read_text(wsc_xml_input *input, wsc_text_reader reader) {
    input->reader = reader;
    return divert_content(input, TO_TEXT_READER);
}

bool wsc_xml_input_capture(wsc_xml_input *input, wsc_sink sink) {
    /* The parser stands at the end of the start tag, which may span lines. */
    const wsc_span tag = wsc_xml_input_start_tag(input);
    input->lines_before_capture = XML_GetCurrentLineNumber(input->parser) - 1;
    for (size_t i = 0; i < tag.size; i++) {
        input->lines_before_capture -= tag.bytes[i] == '\n';
    }
    input->capture = sink;
    return divert_content(input, TO_CAPTURE);
}

void wsc_xml_input_watch(wsc_xml_input *input, wsc_buffer *text) {
    input->watched = input->depth == input->element.depth ? text : NULL; /* <Empty/> has ended */
}

bool wsc_xml_input_finish(wsc_xml_input *input) {
    while (advance(input)) {
    }
    return has_no_fault(input);
}
