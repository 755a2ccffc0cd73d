/* The process that workers are forked from. It has loaded the kernel and never sees a model, so a
 * clean worker costs a fork. The workers are children of wscd, and not its own. */
#ifndef WSC_SERVICE_POOL_FORK_SERVER_H
#define WSC_SERVICE_POOL_FORK_SERVER_H

#include <limits.h>
#include <pthread.h>
#include <stdint.h>
#include <sys/types.h>

#include "base/report.h"

typedef struct {
    pthread_mutex_t lock;
    char program[PATH_MAX];
    pid_t id; /* 0 while there is none */
    int socket;
    uint32_t guards; /* wsc_guard flags */
} wsc_nursery;

bool wsc_nursery_init(wsc_nursery *nursery, wsc_fault *fault);
void wsc_nursery_free(wsc_nursery *nursery);

/* Returns the id of a worker on this socket, or 0. It starts the nursery if there is none; that and
 * its workers are killed when the thread which started it ends. */
pid_t wsc_nursery_bear(wsc_nursery *nursery, int socket, wsc_fault *fault);

#endif
