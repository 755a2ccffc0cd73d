#include "service/soap/envelope.h"

#include <stdio.h>
#include <string.h>

#include "base/markup.h"
#include "service/soap/operations.h"
#include "service/soap/security.h"

enum {
    ENVELOPE_DEPTH = 1,
    BODY_DEPTH,
    OPERATION_DEPTH,
    ARGUMENT_DEPTH
};

#define SEE_CONTRACT "The contract is at /wsc?wsdl."

static const wsc_request_form *form_of(const wsc_call *call) {
    const wsc_request_form *form = wsc_request_forms;
    while (form->element && strcmp(form->element, call->operation.name) != 0) {
        form++;
    }
    return form;
}

static bool admit_root(wsc_call *call, const wsc_xml_element *root) {
    if (strcmp(root->name, "Envelope") != 0) {
        return wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                        "The request's root element is %s. Put it in the Body of a SOAP Envelope.",
                        root->name);
    }
    const bool is_soap_1_2 = strcmp(root->space, WSC_SOAP_1_2) == 0;
    if (!is_soap_1_2 && strcmp(root->space, WSC_SOAP_1_1) != 0) {
        call->envelope_fault = "VersionMismatch";
        return wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                        "The Envelope is in the namespace \"%s\". Use " WSC_SOAP_1_1
                        " for SOAP 1.1 or " WSC_SOAP_1_2 " for SOAP 1.2.",
                        root->space);
    }
    call->is_soap_1_2 = is_soap_1_2;
    return true;
}

static bool admit_envelope_child(wsc_call *call, const wsc_xml_element *child) {
    const bool is_body = strcmp(child->name, "Body") == 0;
    if (strcmp(child->space, call->is_soap_1_2 ? WSC_SOAP_1_2 : WSC_SOAP_1_1) != 0 ||
        (!is_body && strcmp(child->name, "Header") != 0)) {
        return wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                        "The Envelope holds %s in the namespace \"%s\". It may hold only a Header "
                        "and a Body, in its own namespace.",
                        child->name, child->space);
    }
    call->has_body = is_body;
    return !is_body || wsc_security_admit(call);
}

static bool admit_operation(wsc_call *call, const wsc_xml_element *element) {
    if (*call->operation.name) {
        return wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                        "The Body holds %s after %s. Send one request element in each envelope.",
                        element->name, call->operation.name);
    }
    call->operation = *element;
    const char *name = form_of(call)->operation;
    call->request->operation = name ? name : call->request->operation;
    return true;
}

bool wsc_envelope_admit_element(wsc_call *call) {
    const wsc_xml_element *element = wsc_xml_input_element(call->input);
    if (element->depth == ENVELOPE_DEPTH) {
        return admit_root(call, element);
    }
    if (element->depth == BODY_DEPTH) {
        return admit_envelope_child(call, element);
    }
    if (!call->has_body) {
        wsc_security_note_element(call);
    }
    if (call->has_body && element->depth == OPERATION_DEPTH) {
        return admit_operation(call, element);
    }
    if (call->has_body && element->depth == ARGUMENT_DEPTH) {
        const size_t used = strlen(call->arguments);
        snprintf(call->arguments + used, sizeof call->arguments - used, "<%s>", element->name);
    }
    return true;
}

void wsc_envelope_fail_header(wsc_call *call) {
    const wsc_xml_element *header = wsc_xml_input_element(call->input);
    call->envelope_fault = "MustUnderstand";
    wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
             "The header %s in the namespace \"%s\" is marked mustUnderstand, and the service does "
             "not know it. Leave it out.",
             header->name, header->space);
}

static void fail_if_foreign(wsc_call *call, const wsc_xml_element *element) {
    if (strcmp(element->space, WSC_NAMESPACE) != 0) {
        wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                 "The element %s is in the namespace \"%s\". Every element of a request belongs in "
                 "\"" WSC_NAMESPACE "\".",
                 element->name, element->space);
    }
}

void wsc_envelope_fail_operation(wsc_call *call) {
    char known[WSC_MESSAGE_SIZE / 2] = "";
    for (const wsc_request_form *form = wsc_request_forms; form->element; form++) {
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", used > 0 ? ", " : "", form->element);
        if (strcmp(form->element, call->operation.name) == 0) {
            fail_if_foreign(call, &call->operation);
        }
    }
    if (*call->operation.name) {
        wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                 "Unknown operation: the Body holds %s. Send one of: %s.", call->operation.name,
                 known);
    } else {
        wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                 "The Envelope has no Body that starts with a request element. Send one of: %s.",
                 known);
    }
}

void wsc_envelope_fail_unexpected(wsc_call *call) {
    const wsc_xml_element *element = wsc_xml_input_element(call->input);
    if (element->depth >= OPERATION_DEPTH) {
        fail_if_foreign(call, element);
    }
    wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
             "The element %s is unknown in its place, or stands there too often. " SEE_CONTRACT,
             element->name);
}

void wsc_envelope_fail_missing(wsc_call *call) {
    const wsc_request_form *form = form_of(call);
    for (const char *const *name = form->required; *name; name++) {
        char tag[WSC_XML_NAME_SIZE];
        snprintf(tag, sizeof tag, "<%s>", *name);
        if (!strstr(call->arguments, tag)) {
            wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                     "%s lacks the required element %s. " SEE_CONTRACT, form->element, *name);
        }
    }
    wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
             "A required element in %s is missing or nil. " SEE_CONTRACT, call->operation.name);
}

void wsc_envelope_fail_content(wsc_call *call) {
    wsc_fail(
        &call->fault, WSC_FAULT_INVALID_REQUEST,
        "The request does not follow the schema near the element %s: there is text where "
        "elements belong, an element where none does, or a value of the wrong type. " SEE_CONTRACT,
        wsc_xml_input_element(call->input)->name);
}
