/* Deserializers for the two large types of a request, which typemap.dat declares extern. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/base64.h"
#include "base/markup.h"
#include "base/utf8.h"
#include "service/soap/call.h"
#include "service/soap/message.h"
#include "soapH.h"

typedef struct {
    wsc_call *call;
    wsc_base64_decoder decoder;
    size_t size_before; /* an attachment may have come already */
} upload;

static size_t take_base64(void *context, const char *text, size_t size) {
    upload *state = context;
    wsc_block *file = &state->call->payload;
    if (!wsc_payload_reserve(state->call, wsc_base64_room(size))) {
        return 0;
    }
    char *end = file->bytes + file->size;
    const size_t taken = wsc_base64_decode(&state->decoder, text, size, &end);
    file->size = (size_t)(end - file->bytes);
    return taken;
}

static bool fail_base64(const upload *state, const char *problem) {
    const size_t offset = (state->call->payload.size + 2) / 3 * 4 + state->decoder.digits;
    return wsc_fail(&state->call->fault, WSC_FAULT_INVALID_BASE64,
                    "Contents is not valid base64 at offset %zu (white space not counted): %s. "
                    "Encode the whole file once, with the standard alphabet and padding.",
                    offset, problem);
}

static void refuse_base64(void *context, const char *text, size_t size) {
    const upload *state = context;
    uint32_t character = 0;
    const size_t length = wsc_utf8_decode(text, size, &character);
    char problem[64];
    snprintf(problem, sizeof problem, "'%.*s' (U+%04X) %s", (int)length, text, character,
             state->decoder.padding > 0 ? "follows the padding" : "cannot stand there");
    fail_base64(state, problem);
}

/* A cid: URL is a Content-ID with percent escapes (RFC 2392). */
static void include_attachment(void *context, const char *href) {
    wsc_call *call = ((upload *)context)->call;
    if (*call->attachment || strncasecmp(href, "cid:", 4) != 0 || !href[4]) {
        wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                 "Contents may hold one xop:Include, whose href is cid: and the Content-ID of an "
                 "attachment. The service fetches nothing.");
        return;
    }
    char *end = call->attachment;
    for (const char *at = href + 4; *at && end + 1 < call->attachment + sizeof call->attachment;
         at++) {
        if (*at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]) &&
            !wsc_type_is(at, "%00")) {
            *end++ = (char)strtol((const char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        } else {
            *end++ = *at;
        }
    }
}

static bool read_base64(struct soap *soap) {
    wsc_call *call = soap->user;
    upload state = {.call = call, .size_before = call->payload.size};
    const wsc_text_reader reader = {take_base64, refuse_base64, include_attachment, &state};
    if (soap->body && !wsc_xml_input_read_text(call->input, reader)) {
        return false;
    }
    if (*call->attachment && call->payload.size > state.size_before) {
        return wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                        "Contents holds both base64 and an xop:Include. Send one of them.");
    }
    return wsc_base64_is_complete(&state.decoder) ||
           fail_base64(&state, "it ends within a group of four characters");
}

static bool append_to_payload(void *call, const char *bytes, size_t size) {
    return wsc_payload_append(call, bytes, size);
}

static bool is_shadowed(const struct soap *soap, const struct soap_nlist *binding) {
    const struct soap_nlist *inner = soap->nlist;
    while (strcmp(inner->id, binding->id) != 0) {
        inner = inner->next;
    }
    return inner != binding;
}

/* The declarations that the element that just started has from its ancestors. */
static void declare_inherited_namespaces(const struct soap *soap, wsc_buffer *xml) {
    const unsigned own_level = soap->level - (soap->body ? 1 : 0);
    for (const struct soap_nlist *binding = soap->nlist; binding; binding = binding->next) {
        if (binding->level >= own_level || is_shadowed(soap, binding)) {
            continue;
        }
        const char *name = binding->ns;
        if (!name) {
            const struct Namespace *known = &soap->local_namespaces[binding->index];
            name = known->out ? known->out : known->ns;
        }
        wsc_buffer_append_text(xml, *binding->id ? " xmlns:" : " xmlns");
        wsc_buffer_append_text(xml, binding->id);
        wsc_buffer_append_text(xml, "=\"");
        wsc_markup_text(xml, name, strlen(name));
        wsc_buffer_append_text(xml, "\"");
    }
}

/* Makes the element a document of its own, line for line as it was sent. */
static bool read_document(struct soap *soap) {
    wsc_call *call = soap->user;
    const wsc_span tag = wsc_xml_input_start_tag(call->input);
    const size_t name_end = strcspn(tag.bytes, " \t\r\n/>");
    wsc_buffer start = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_buffer_append(&start, tag.bytes, name_end);
    declare_inherited_namespaces(soap, &start);
    wsc_buffer_append(&start, tag.bytes + name_end, tag.size - name_end);
    const bool started = append_to_payload(call, start.bytes, start.size);
    wsc_buffer_free(&start);
    return started &&
           (!soap->body || wsc_xml_input_capture(call->input, (wsc_sink){append_to_payload, call}));
}

static struct wsc_payload *deserialize(struct soap *soap, const char *tag, struct wsc_payload *a,
                                       bool (*read_content)(struct soap *soap)) {
    /* `a` is NULL for an optional element, and when gSOAP tries each type on an unknown one. */
    a = a ? a : tag ? soap_malloc(soap, sizeof *a) : NULL;
    if (!a) {
        soap->error = SOAP_TAG_MISMATCH;
        return NULL;
    }
    if (soap_element_begin_in(soap, tag, 0, NULL) != SOAP_OK) {
        return NULL;
    }
    if (!read_content(soap)) {
        soap->error = SOAP_FAULT;
        return NULL;
    }
    a->block = &((wsc_call *)soap->user)->payload;
    return soap->body && soap_element_end_in(soap, tag) != SOAP_OK ? NULL : a;
}

/* gSOAP wants four functions for a type, but it never writes one of these: workers do. */
#define PAYLOAD_TYPE(name, read_content)                                                           \
    struct wsc_payload *soap_in_##name(struct soap *soap, const char *tag, struct wsc_payload *a,  \
                                       const char *type) {                                         \
        (void)type;                                                                                \
        return deserialize(soap, tag, a, read_content);                                            \
    }                                                                                              \
    void soap_default_##name(struct soap *soap, struct wsc_payload *a) {                           \
        (void)soap;                                                                                \
        a->block = NULL;                                                                           \
    }                                                                                              \
    void soap_serialize_##name(struct soap *soap, const struct wsc_payload *a) {                   \
        (void)soap, (void)a;                                                                       \
    }                                                                                              \
    int soap_out_##name(struct soap *soap, const char *tag, int id, const struct wsc_payload *a,   \
                        const char *type) {                                                        \
        (void)tag, (void)id, (void)a, (void)type;                                                  \
        return soap->error = SOAP_TYPE;                                                            \
    }

PAYLOAD_TYPE(xsd__base64Binary, read_base64)
PAYLOAD_TYPE(wsc__RawPart, read_document)
