/* The layers around the envelope of a request: HTTP framing, compression and MTOM. */
#ifndef WSC_SERVICE_SOAP_MESSAGE_H
#define WSC_SERVICE_SOAP_MESSAGE_H

#include "service/soap/call.h"

/* Reads up to the envelope, and opens the call's input on it. */
bool wsc_message_open(wsc_call *call);

/* Reads the rest of the request. An attached file becomes the call's payload. */
bool wsc_message_finish(wsc_call *call);

void wsc_message_close(wsc_call *call);

/* Makes room in the payload, within what the service and the partner may hold. */
bool wsc_payload_reserve(wsc_call *call, size_t extra);
bool wsc_payload_append(wsc_call *call, const char *bytes, size_t size);

#endif
