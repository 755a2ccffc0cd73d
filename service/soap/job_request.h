/* A job's request as the store keeps it: as the contract's XML, which every later version
 * reads, and without its Contents. */
#ifndef WSC_SERVICE_SOAP_JOB_REQUEST_H
#define WSC_SERVICE_SOAP_JOB_REQUEST_H

#include "service/jobs/runners.h"
#include "service/soap/task_specification.h"

/* The task that the job asks for. `operation` is NULL, with a fault, unless the request holds
 * exactly one operation. */
wsc_task_spec wsc_specify_job(const struct _wsc__SubmitJobRequest *request, const char **operation,
                              wsc_fault *fault);

/* Takes the Contents out of the request. */
bool wsc_write_job_request(struct _wsc__SubmitJobRequest *request, wsc_buffer *text,
                           wsc_fault *fault);

wsc_job_planner wsc_plan_job;

#endif
