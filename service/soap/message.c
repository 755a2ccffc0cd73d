#include "service/soap/message.h"

#include <string.h>

#include "service/http/inflater.h"

enum {
    MOST_UNAUTHENTICATED_BYTES = 1 << 20
};

static wsc_byte_source *unpacked(wsc_message *message) {
    return message->inflater ? message->inflater : &message->body.source;
}

static bool peek_message(wsc_byte_source *source, wsc_span *next) {
    wsc_message *message = (wsc_message *)source;
    if (!*message->is_authenticated && message->consumed > MOST_UNAUTHENTICATED_BYTES) {
        return wsc_fail(message->body.fault, WSC_FAULT_UNAUTHENTICATED,
                        "The first MiB of the request holds no credentials.");
    }
    return unpacked(message)->peek(unpacked(message), next);
}

static void consume_message(wsc_byte_source *source, size_t size) {
    wsc_message *message = (wsc_message *)source;
    message->consumed += size;
    unpacked(message)->consume(unpacked(message), size);
}

bool wsc_payload_reserve(wsc_call *call, size_t extra) {
    return (!call->admission.partner ||
            wsc_admission_reserve(&call->admission, call->payload.size,
                                  call->request->service->config, &call->fault)) &&
           (wsc_block_reserve(&call->payload, extra) ||
            wsc_fail(&call->fault, WSC_FAULT_OVERLOADED,
                     "The service has no memory for this request now. Try again later."));
}

bool wsc_payload_append(wsc_call *call, const char *bytes, size_t size) {
    return wsc_payload_reserve(call, size) && wsc_block_append(&call->payload, bytes, size);
}

static bool take_attachment(wsc_call *call) {
    wsc_byte_source *part = &call->message.parts->source;
    wsc_span next;
    call->payload.size = 0;
    while (part->peek(part, &next) && next.size > 0 &&
           wsc_payload_append(call, next.bytes, next.size)) {
        part->consume(part, next.size);
    }
    return call->fault.code == WSC_FAULT_NONE;
}

/* A request has one file, so what comes before the envelope can only be that file. */
static bool find_envelope(wsc_call *call, const char *type) {
    wsc_message *message = &call->message;
    char start[WSC_FIELD_SIZE] = "";
    wsc_type_parameter(type, "start", start, sizeof start);
    wsc_bare_content_id(start);
    while (wsc_multipart_next(message->parts)) {
        if (!*start || !*message->parts->id || strcmp(message->parts->id, start) == 0) {
            return true;
        }
        snprintf(message->early_id, sizeof message->early_id, "%s", message->parts->id);
        if (!take_attachment(call)) {
            return false;
        }
    }
    return wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                    "The multipart request has no part with the envelope%s%.200s.",
                    *start ? ", whose Content-ID is to be " : "", start);
}

bool wsc_message_open(wsc_call *call) {
    wsc_http_request *http = call->request->http;
    const wsc_config *config = call->request->service->config;
    wsc_message *message = &call->message;
    *message = (wsc_message){.source = {peek_message, consume_message},
                             .is_authenticated = &call->request->is_authenticated,
                             .body = wsc_body_open(http, config->request_size, &call->fault)};
    if (*http->content_encoding &&
        !(message->inflater = wsc_inflater_open(&message->body.source, http->content_encoding,
                                                config, &call->fault))) {
        return false;
    }
    const char *type = http->content_type;
    if (wsc_type_is(type, "multipart/form-data")) {
        return wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                        "The request is a multipart form. Send a SOAP envelope, plain or as MTOM.");
    }
    if (wsc_type_is(type, "multipart/") &&
        !((message->parts = wsc_multipart_open(&message->source, type, &call->fault)) &&
          find_envelope(call, type))) {
        return false;
    }
    call->input = message->parts ? wsc_xml_input_open(&message->parts->source, message->parts->type,
                                                      &call->fault)
                                 : wsc_xml_input_open(&message->source, type, &call->fault);
    return call->input || wsc_fail(&call->fault, WSC_FAULT_OVERLOADED,
                                   "The service is out of memory. Try again later.");
}

bool wsc_message_finish(wsc_call *call) {
    wsc_multipart *parts = call->message.parts;
    if (!wsc_xml_input_finish(call->input)) {
        return false;
    }
    bool is_missing = *call->attachment && strcmp(call->attachment, call->message.early_id) != 0;
    if (*call->message.early_id && (is_missing || !*call->attachment)) {
        return wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                        "The part before the envelope is not the file that Contents includes. Send "
                        "the envelope first.");
    }
    while (parts && wsc_multipart_next(parts)) {
        if (is_missing && strcmp(parts->id, call->attachment) == 0) {
            is_missing = false;
            if (!take_attachment(call)) {
                return false;
            }
        }
    }
    if (is_missing) {
        wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                 "Contents includes the attachment \"%.200s\", and no part of the request has that "
                 "Content-ID.",
                 call->attachment);
    }
    return call->fault.code == WSC_FAULT_NONE;
}

void wsc_message_close(wsc_call *call) {
    if (call->input) {
        wsc_xml_input_close(call->input);
    }
    wsc_multipart_close(call->message.parts);
    wsc_inflater_close(call->message.inflater);
    wsc_block_release(&call->payload);
}
