/* The operations on jobs. Each returns false if the call's fault is to be the answer. */
#ifndef WSC_SERVICE_SOAP_JOB_OPERATIONS_H
#define WSC_SERVICE_SOAP_JOB_OPERATIONS_H

#include "service/soap/call.h"
#include "soapH.h"

bool wsc_answer_submit_job(wsc_call *call, struct _wsc__SubmitJobRequest *request);
bool wsc_answer_get_job(wsc_call *call, const struct _wsc__GetJobRequest *request);
bool wsc_answer_list_jobs(wsc_call *call, const struct _wsc__ListJobsRequest *request);
bool wsc_answer_cancel_job(wsc_call *call, const struct _wsc__CancelJobRequest *request);
bool wsc_answer_collect_job(wsc_call *call, const struct _wsc__CollectJobRequest *request);
bool wsc_answer_delete_job(wsc_call *call, const struct _wsc__DeleteJobRequest *request);

#endif
