#include "client/command/call/capture.h"

#include <string.h>

#include "base/buffer.h"
#include "client/command/console/files.h"

/* The number of elements around the response: Envelope and Body. */
enum {
    RESPONSE_LEVEL = 2
};

/* gSOAP's hooks take no context, and soap->user belongs to the connection. */
static struct {
    wsc_sink sink;
    const char *element;
    unsigned level; /* of that element */
    bool failed;
    bool inside;
    /* The last block received, held back because the element may end within that block. */
    wsc_buffer block;
} capture;

static void write_bytes(const char *bytes, size_t size) {
    capture.failed = capture.failed || !capture.sink.write(capture.sink.context, bytes, size);
}

static void write_text(const char *text) {
    write_bytes(text, strlen(text));
}

static void write_attribute(const char *name, const char *value) {
    write_text(" ");
    write_text(name);
    write_text("=\"");
    for (; *value; value++) {
        if (strchr("&<\"", *value)) {
            write_text(*value == '&' ? "&amp;" : *value == '<' ? "&lt;" : "&quot;");
        } else {
            write_bytes(value, 1);
        }
    }
    write_text("\"");
}

/* By the time that gSOAP names an element, it has consumed the start tag. */
static void write_start_tag(struct soap *soap) {
    const char *colon = strchr(soap->tag, ':');
    char declaration[SOAP_TAGLEN + sizeof "xmlns:"];
    snprintf(declaration, sizeof declaration, "xmlns%s%.*s", colon ? ":" : "",
             colon ? (int)(colon - soap->tag) : 0, soap->tag);

    write_text("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<");
    write_text(soap->tag);
    write_attribute(declaration, SOAP_NAMESPACE_OF_wsc); /* the envelope may have held it */
    for (const struct soap_attribute *next = soap->attributes; next; next = next->next) {
        if (next->visible && next->value && strcmp(next->name, declaration) != 0) {
            write_attribute(next->name, next->value);
        }
    }
    write_text(">");
}

static int take_block(struct soap *soap, const char *bytes, size_t size) {
    (void)soap;
    if (capture.inside) {
        write_bytes(capture.block.bytes, capture.block.size);
        capture.block.size = 0;
        wsc_buffer_append(&capture.block, bytes, size);
    }
    return capture.failed ? SOAP_STOP : SOAP_OK;
}

static int begin_element(struct soap *soap, const char *tag) {
    if (capture.inside) {
        if (soap_match_tag(soap, tag, "wsc:ExplicitShapeRepresentation") == SOAP_OK ||
            soap_match_tag(soap, tag, "wsc:Selection") == SOAP_OK) {
            snprintf(soap->tag, sizeof soap->tag, "Skipped"); /* as any unknown element is */
        }
    } else if (soap->level >= RESPONSE_LEVEL && soap->level <= RESPONSE_LEVEL + 2 &&
               soap_match_tag(soap, tag, capture.element) == SOAP_OK) {
        write_start_tag(soap);
        capture.level = soap->level;
        capture.inside = true;
        return take_block(soap, soap->buf + soap->bufidx, soap->buflen - soap->bufidx);
    }
    return SOAP_OK;
}

static int end_element(struct soap *soap, const char *tag, const char *expected) {
    (void)tag;
    (void)expected;
    if (capture.inside && soap->level == capture.level + 1) {
        write_bytes(capture.block.bytes, capture.block.size - (soap->buflen - soap->bufidx));
        write_text("\n");
        capture.inside = false;
    }
    return SOAP_OK;
}

static void begin_capture(struct soap *soap, const char *element, wsc_sink sink) {
    capture.sink = sink;
    capture.element = element;
    capture.failed = capture.inside = false;
    capture.block = (wsc_buffer){.maximum = sizeof soap->buf};
    soap->fpreparerecv = take_block;
    soap->feltbegin = begin_element;
    soap->feltendin = end_element;
}

static void end_capture(struct soap *soap) {
    soap->fpreparerecv = NULL;
    soap->feltbegin = NULL;
    soap->feltendin = NULL;
    wsc_buffer_free(&capture.block);
    if (capture.failed) {
        soap->error = SOAP_STOP;
    }
}

wsc_status wsc_call_and_capture(wsc_connection *connection, wsc_operation *operation, void *request,
                                void *response, const char *element, const char *path) {
    if (!path) {
        wsc_call_begin(connection);
        return wsc_call_end(connection, operation(connection, request, response));
    }
    wsc_output output;
    const wsc_status status = wsc_output_open(&output, path, connection->arguments->file);
    if (status != WSC_STATUS_OK) {
        return status;
    }
    wsc_call_begin(connection);
    begin_capture(connection->soap, element, wsc_output_sink(&output));
    const void *required = operation(connection, request, response);
    end_capture(connection->soap);
    return wsc_output_close(&output, wsc_call_end(connection, required));
}
