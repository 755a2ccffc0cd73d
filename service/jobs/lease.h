/* A node's hold on a job. Every change names the attempt that it belongs to, so a node that has
 * lost its lease changes nothing, and a job is finished once. */
#ifndef WSC_SERVICE_JOBS_LEASE_H
#define WSC_SERVICE_JOBS_LEASE_H

#include "base/block.h"
#include "service/access/partners.h"
#include "service/store/store.h"

typedef struct {
    char id[WSC_STORE_ID_SIZE];
    char partner[WSC_NAME_SIZE];
    char *request; /* to be freed */
    int64_t size;  /* of the job's file; 0 for a stored model */
    int64_t attempt, crashes;
} wsc_lease;

typedef struct {
    wsc_fault fault; /* without one, the result is below */
    wsc_block text, file;
    size_t file_offset; /* within the text */
} wsc_job_result;

/* Leases the next job that is due, or whose lease has ended. False if there is none. */
bool wsc_take_lease(wsc_store *store, wsc_lease *lease, const wsc_config *config);

/* False if the lease is lost, as when the job was cancelled. True also if the store cannot be
 * asked. */
bool wsc_renew_lease(wsc_store *store, const wsc_lease *lease, unsigned progress,
                     const wsc_config *config);

/* Both return false if the store failed, and may then be repeated, unless the lease is lost. */
bool wsc_finish_lease(wsc_store *store, const wsc_lease *lease, const wsc_job_result *result,
                      const wsc_config *config, bool *is_lost);
bool wsc_return_lease(wsc_store *store, const wsc_lease *lease, bool has_crashed, uint64_t pause);

#endif
