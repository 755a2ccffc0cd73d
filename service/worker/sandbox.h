/* What keeps a worker from everything but its own request. None of it can be undone. */
#ifndef WSC_SERVICE_WORKER_SANDBOX_H
#define WSC_SERVICE_WORKER_SANDBOX_H

#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

/* A fork whose child belongs to the parent of the process that forks. */
#define WSC_WORKER_CLONE_FLAGS (CLONE_PARENT | SIGCHLD)

/* For the fork server, whose workers inherit it. Returns the wsc_guard flags that are in force. */
uint32_t wsc_enter_sandbox(void);

/* Forbids a new worker to fork. False if the fork server had a filter and this failed. */
bool wsc_tighten_sandbox(void);

/* A backstop for memory that grows faster than wscd polls it. */
void wsc_cap_address_space(uint64_t memory_limit);

#endif
