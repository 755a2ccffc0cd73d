/* The process that workers are forked from. It has loaded the kernel and never sees a model, so a
 * clean worker costs a fork. Workers are children of wscd, not of the fork server. Its process name
 * is wsc-nursery. */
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
} wsc_fork_server;

bool wsc_fork_server_init(wsc_fork_server *fork_server, wsc_fault *fault);
void wsc_fork_server_free(wsc_fork_server *fork_server);

/* Returns the id of a worker on this socket, or 0. Starts the fork server if none runs. The fork
 * server and its workers are killed when the thread that started it ends. */
pid_t wsc_fork_worker(wsc_fork_server *fork_server, int socket, wsc_fault *fault);

#endif
