/* The workers: kept running, and lent to one request at a time. Partners take turns. */
#ifndef WSC_SERVICE_POOL_POOL_H
#define WSC_SERVICE_POOL_POOL_H

#include "service/pool/process.h"

typedef struct wsc_pool wsc_pool;

typedef struct {
    bool (*has_left)(void *context); /* asked now and then while a request waits or runs */
    void *context;
    const char *partner;
    uint64_t most_workers; /* that the partner may hold at once */
} wsc_caller;

/* Returns once every worker is ready; NULL if one cannot start. */
wsc_pool *wsc_pool_start(size_t count, wsc_fault *fault);

/* Waits for a worker, the most recently used one if several are free. NULL, with a fault, if none
 * will come or the caller has left. */
const wsc_process *wsc_pool_borrow(wsc_pool *pool, wsc_caller caller, wsc_fault *fault);

/* A worker that is not to be reused is killed and replaced. */
void wsc_pool_return(wsc_pool *pool, const wsc_process *process, bool reuse);

typedef struct {
    size_t workers, busy, waiting;
    uint64_t started;
    uint32_t guards; /* wsc_guard flags */
} wsc_pool_state;

wsc_pool_state wsc_pool_state_of(wsc_pool *pool);

/* False once it is stopped, or while no worker can be started. */
bool wsc_pool_is_healthy(wsc_pool *pool);

/* Kills the workers and lends no more. */
void wsc_pool_stop(wsc_pool *pool);

/* After wsc_pool_stop, once nobody uses the pool. */
void wsc_pool_free(wsc_pool *pool);

#endif
