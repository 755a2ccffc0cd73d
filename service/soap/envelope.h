/* The rules of an envelope that gSOAP does not enforce, and messages for the rules that it does. */
#ifndef WSC_SERVICE_SOAP_ENVELOPE_H
#define WSC_SERVICE_SOAP_ENVELOPE_H

#include "service/soap/call.h"

/* Checks and notes the element that just started. */
bool wsc_envelope_admit_element(wsc_call *call);

/* Each sets the call's fault, unless it has one. */
void wsc_envelope_fail_header(wsc_call *call);
void wsc_envelope_fail_operation(wsc_call *call);
void wsc_envelope_fail_unexpected(wsc_call *call);
void wsc_envelope_fail_missing(wsc_call *call);
void wsc_envelope_fail_content(wsc_call *call);

#endif
