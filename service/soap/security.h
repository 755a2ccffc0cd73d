/* WS-Security, as far as a UsernameToken with its password as text. */
#ifndef WSC_SERVICE_SOAP_SECURITY_H
#define WSC_SERVICE_SOAP_SECURITY_H

#include "service/soap/call.h"

/* For each element of the Header, as it starts. */
void wsc_security_note_element(wsc_call *call);

/* Authenticates and admits the call: when the Body starts, or before the body is read if the HTTP
 * head authenticated the caller. */
bool wsc_security_admit(wsc_call *call);

void wsc_security_free(wsc_security *security);

#endif
