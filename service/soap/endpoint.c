#include "service/soap/endpoint.h"

#include <string.h>

#include "base/markup.h"
#include "service/access/access_control.h"
#include "service/soap/envelope.h"
#include "service/soap/message.h"
#include "service/soap/reply.h"
#include "service/soap/security.h"
#include "soapH.h"

/* gSOAP finds this table by its name. The second entry is SOAP encoding's, under a prefix that
 * gSOAP does not know: it would follow that encoding's references, which a literal message lacks.
 */
struct Namespace namespaces[] = {
    {"SOAP-ENV", WSC_SOAP_1_1, WSC_SOAP_1_2, NULL},
    {"ignored", "http://schemas.xmlsoap.org/soap/encoding/", NULL, NULL},
    {"xsi", "http://www.w3.org/2001/XMLSchema-instance", NULL, NULL},
    {"wsc", WSC_NAMESPACE, NULL, NULL},
    {NULL, NULL, NULL, NULL},
};

static size_t give_markup(struct soap *soap, char *out, size_t size) {
    wsc_call *call = soap->user;
    bool is_start_tag = false;
    const size_t count = wsc_xml_input_read(call->input, out, size, &is_start_tag);
    /* Unless it is looking for an element, gSOAP would take one for part of a string. */
    if (is_start_tag && wsc_envelope_admit_element(call) && call->has_body && !soap->peeked) {
        wsc_envelope_fail_unexpected(call);
    }
    return call->fault.code == WSC_FAULT_NONE ? count : 0;
}

static int on_unexpected_element(struct soap *soap, const char *tag) {
    (void)tag;
    if (soap->part != SOAP_IN_HEADER) {
        wsc_envelope_fail_unexpected(soap->user);
        return SOAP_FAULT;
    }
    const wsc_call *call = soap->user;
    if (soap->mustUnderstand && !soap->other && !call->security.is_open) {
        wsc_envelope_fail_header(soap->user);
        return SOAP_FAULT;
    }
    return SOAP_OK;
}

/* Takes effect only if the call has no fault yet. */
static void explain(wsc_call *call, int error) {
    switch (error) {
    case SOAP_NO_METHOD:
    case SOAP_NO_TAG:
    case SOAP_EOF: /* the document is whole, so it ended without a Body */
        wsc_envelope_fail_operation(call);
        break;
    case SOAP_OCCURS:
        wsc_envelope_fail_missing(call);
        break;
    case SOAP_TAG_MISMATCH:
        wsc_envelope_fail_unexpected(call);
        break;
    default:
        wsc_envelope_fail_content(call);
    }
}

/* True if the request was answered. */
static bool run_skeleton(wsc_call *call) {
    struct soap soap;
    soap_init1(&soap, SOAP_ENC_PLAIN | SOAP_XML_STRICT | SOAP_XML_TREE | SOAP_C_UTFSTRING);
    soap.user = call;
    soap.frecv = give_markup;
    soap.fignore = on_unexpected_element;
    soap_begin(&soap);
    if (soap_begin_recv(&soap) == SOAP_OK && soap_envelope_begin_in(&soap) == SOAP_OK &&
        soap_recv_header(&soap) == SOAP_OK && soap_body_begin_in(&soap) == SOAP_OK) {
        soap_serve_request(&soap);
    }
    const int error = soap.error;
    soap_end(&soap);
    soap_done(&soap);
    if (error != SOAP_STOP) {
        explain(call, error);
    }
    return error == SOAP_STOP;
}

/* Makes the checks that need only the HTTP head, so that no body is asked for in vain. */
static bool check_head(wsc_call *call) {
    wsc_request *request = call->request;
    if (request->is_over_limit) {
        return wsc_fail(&call->fault, WSC_FAULT_OVERLOADED, WSC_OVER_LIMIT_MESSAGE);
    }
    return wsc_authenticate_by_header(request, &call->fault) &&
           (!request->is_authenticated || wsc_security_admit(call));
}

void wsc_serve_soap(wsc_request *request) {
    /* The content type tells the version until the envelope does. */
    wsc_call call = {.request = request,
                     .is_soap_1_2 =
                         strcasestr(request->http->content_type, "application/soap+xml") != NULL};
    const bool answered = check_head(&call) && wsc_message_open(&call) && run_skeleton(&call);
    wsc_message_close(&call);
    wsc_security_free(&call.security);
    wsc_admission_release(&call.admission);
    /* An unauthenticated caller gets only the fault unauthenticated, unless its request is too
     * large to search for a token.
     */
    if (!request->is_authenticated && !request->is_over_limit &&
        call.fault.code != WSC_FAULT_UNAUTHENTICATED &&
        call.fault.code != WSC_FAULT_LIMIT_EXCEEDED) {
        call.fault = (wsc_fault){0};
        call.envelope_fault = NULL;
        wsc_require_authenticated(request, &call.fault);
    }
    if (!answered) {
        wsc_reply_with_fault(&call);
    }
}
