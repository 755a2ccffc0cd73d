/* SOAP responses, in the caller's version. */
#ifndef WSC_SERVICE_SOAP_REPLY_H
#define WSC_SERVICE_SOAP_REPLY_H

#include "service/pool/task.h"
#include "service/soap/call.h"

typedef bool wsc_producer(void *context, const wsc_task_output *output, wsc_fault *fault);

/* Both send a response element in an envelope. False if nothing was sent, and the call's fault is
 * the answer. */
bool wsc_reply(wsc_call *call, bool has_file, wsc_producer *produce, void *context);
bool wsc_reply_with_task(wsc_call *call, const wsc_task *task);

void wsc_append_fault_detail(wsc_buffer *xml, const wsc_fault *fault);
void wsc_reply_with_fault(const wsc_call *call);

#endif
