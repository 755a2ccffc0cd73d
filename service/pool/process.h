/* One worker process, as wscd sees it. */
#ifndef WSC_SERVICE_POOL_PROCESS_H
#define WSC_SERVICE_POOL_PROCESS_H

#include <signal.h>

#include "service/pool/fork_server.h"

typedef struct {
    pid_t id;
    int socket; /* does not block */
    int memory_file;
} wsc_process;

/* Returns once the worker is ready. */
bool wsc_process_start(wsc_process *process, wsc_fork_server *fork_server, wsc_fault *fault);

/* Resident bytes. */
uint64_t wsc_process_memory(const wsc_process *process);
uint64_t wsc_own_memory(void);

void wsc_process_kill(const wsc_process *process);

/* Waits for the process to end. It is not reaped before wsc_process_free, so its id stays safe to
 * kill. */
siginfo_t wsc_process_wait(const wsc_process *process);

void wsc_process_free(wsc_process *process);

#endif
