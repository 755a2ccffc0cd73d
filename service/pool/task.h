/* Running one job on a worker, under the limits. */
#ifndef WSC_SERVICE_POOL_TASK_H
#define WSC_SERVICE_POOL_TASK_H

#include "base/block.h"
#include "service/pool/arguments.h"
#include "service/pool/pool.h"
#include "service/pool/protocol.h"
#include "service/state/service.h"

/* Where an answer goes. */
typedef struct {
    wsc_block *text;   /* the response element is appended */
    wsc_block *file;   /* and its binary content here */
    wsc_caller caller; /* wsc_task_run fills in most_workers */
    /* Called with the caller's context when `text` or `file` grew. May empty both. False stops the
     * task. */
    bool (*grew)(void *context);
    uint8_t *progress; /* or NULL */
} wsc_task_output;

typedef struct {
    wsc_job job; /* its sizes and limits are filled in here */
    wsc_buffer arguments;
    wsc_block *payload; /* released as soon as a worker has it, unless it is kept */
    bool keeps_payload;
} wsc_task;

bool wsc_task_run(const wsc_service *service, const wsc_task *task, const wsc_task_output *output,
                  wsc_fault *fault);

#endif
