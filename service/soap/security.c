#include "service/soap/security.h"

#include <string.h>

#include "service/access/access_control.h"

#define WSSE "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"

enum {
    HEADER_ENTRY_DEPTH = 3,
    TOKEN_FIELD_DEPTH = 5
};

static void watch(wsc_call *call, wsc_buffer *text) {
    wsc_buffer_free(text);
    *text = (wsc_buffer){.maximum = WSC_FIELD_SIZE};
    wsc_xml_input_watch(call->input, text);
}

void wsc_security_note_element(wsc_call *call) {
    const wsc_xml_element *element = wsc_xml_input_element(call->input);
    wsc_security *security = &call->security;
    const char *name = strcmp(element->space, WSSE) == 0 ? element->name : "";
    if (element->depth == HEADER_ENTRY_DEPTH) {
        security->is_open = strcmp(name, "Security") == 0;
    } else if (security->is_open && element->depth == TOKEN_FIELD_DEPTH) {
        if (strcmp(name, "Username") == 0) {
            security->has_token = true;
            watch(call, &security->name);
        } else if (strcmp(name, "Password") == 0) {
            const wsc_span tag = wsc_xml_input_start_tag(call->input);
            security->has_digest =
                memmem(tag.bytes, tag.size, "PasswordDigest", strlen("PasswordDigest")) != NULL;
            watch(call, &security->password);
        }
    }
}

static const char *text_of(const wsc_buffer *text) {
    return text->bytes && !text->overflowed ? text->bytes : "";
}

static bool check_token(wsc_call *call) {
    const wsc_security *security = &call->security;
    return security->has_digest
               ? wsc_fail(&call->fault, WSC_FAULT_UNAUTHENTICATED,
                          "A PasswordDigest cannot be checked, because the service keeps only "
                          "hashes. Send the password as PasswordText; TLS protects it.")
               : wsc_authenticate(call->request, text_of(&security->name),
                                  text_of(&security->password), &call->fault);
}

bool wsc_security_admit(wsc_call *call) {
    wsc_request *request = call->request;
    return call->admission.partner ||
           ((request->is_authenticated || !call->security.has_token || check_token(call)) &&
            wsc_require_authenticated(request, &call->fault) &&
            wsc_admit(&call->admission, request->partner, request->service, &call->fault));
}

void wsc_security_free(wsc_security *security) {
    wsc_buffer_free(&security->name);
    wsc_buffer_free(&security->password);
}
