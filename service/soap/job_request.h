/* A job's request as the store keeps it: in the words of the contract, which every later version
 * reads, and without its Contents. */
#ifndef WSC_SERVICE_JOB_REQUEST_H
#define WSC_SERVICE_JOB_REQUEST_H

#include "service/jobs/runners.h"
#include "service/soap/task_specification.h"

/* The one order in it. `operation` is NULL, with a fault, if there is not exactly one. */
wsc_order wsc_order_of_job(const struct _wsc__SubmitJobRequest *request, const char **operation,
                           wsc_fault *fault);

/* Takes the Contents out of the request. */
bool wsc_write_job_request(struct _wsc__SubmitJobRequest *request, wsc_buffer *text,
                           wsc_fault *fault);

wsc_job_planner wsc_plan_job;

#endif
