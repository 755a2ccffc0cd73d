/* The threads that take jobs from the queue and run them, and that clear away what has expired. */
#ifndef WSC_SERVICE_JOBS_RUNNERS_H
#define WSC_SERVICE_JOBS_RUNNERS_H

#include "service/pool/task.h"

typedef struct wsc_runners wsc_runners;

/* Makes a background task of a job's request. If the request names a stored model, that is loaded
 * into the task's payload. */
typedef bool wsc_job_planner(const wsc_service *service, const char *partner, const char *request,
                             wsc_task *task, const char **operation, wsc_fault *fault);

/* Starts a runner for each worker of the service's job pool. */
wsc_runners *wsc_runners_start(const wsc_service *service, wsc_job_planner *plan);

/* Tells this node's runners of a new job. Other nodes find the job by polling. */
void wsc_runners_wake(wsc_runners *runners);

/* The jobs under way go back to the queue. */
void wsc_runners_stop(wsc_runners *runners);
void wsc_runners_free(wsc_runners *runners);

#endif
