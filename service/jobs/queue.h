/* Jobs as their partners see them. Each function sees only those of the partner that it is given.
 */
#ifndef WSC_SERVICE_JOBS_QUEUE_H
#define WSC_SERVICE_JOBS_QUEUE_H

#include "base/block.h"
#include "service/state/config.h"
#include "service/store/store.h"

typedef struct {
    const char *id, *key, *operation, *file_name, *state;
    int64_t progress, attempts;
    int64_t submitted, not_before, finished, expires; /* 0 where there is none */
    int64_t size;                                     /* of its input, and then of its result */
    bool has_file;
    wsc_fault fault;
} wsc_queued_job;

typedef void wsc_job_visitor(void *context, const wsc_queued_job *job);

typedef struct {
    const char *key; /* or NULL */
    const char *operation, *request, *file_name;
    const char *model; /* or NULL, and then there is a file */
    const wsc_block *file;
    int64_t not_before;
} wsc_submission;

/* With the key of an earlier job it adds nothing, and fails if that job's request differs. */
void wsc_submit_job(wsc_session *session, const char *partner, const wsc_submission *job,
                    const wsc_config *config, wsc_job_visitor *visit, void *context);

/* By the id, or by the key if the id is NULL. Fails if there is none. */
bool wsc_find_job(wsc_session *session, const char *partner, const char *id, const char *key,
                  wsc_job_visitor *visit, void *context);

/* The state may be NULL. `operations` has their names, each after a space. */
void wsc_list_jobs(wsc_session *session, const char *partner, const char *state,
                   const char *operations, wsc_page page, wsc_job_visitor *visit, void *context);

void wsc_cancel_job(wsc_session *session, const char *partner, const char *id,
                    const wsc_config *config);
void wsc_delete_job(wsc_session *session, const char *partner, const char *id);

/* Deletes one expired job of any partner. False if there was none. */
bool wsc_delete_an_expired_job(wsc_session *session);

#endif
