/* The worker's side of each operation: a call to the adaptor, and the response element. */
#ifndef WSC_SERVICE_WORKER_JOBS_H
#define WSC_SERVICE_WORKER_JOBS_H

#include "base/block.h"
#include "service/pool/protocol.h"

/* Each part is followed by a NUL. */
bool wsc_job_run(const wsc_job *job, const wsc_block parts[WSC_PART_COUNT], wsc_answer response,
                 wsc_fault *fault);

#endif
