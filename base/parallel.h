/* Shares independent tasks among the cores that are idle. */
#ifndef WSC_BASE_PARALLEL_H
#define WSC_BASE_PARALLEL_H

#include "base/arena.h"

/* `scratch` is empty at the start of each task, and is its own. */
typedef void (*wsc_parallel_task)(void *context, size_t index, wsc_arena *scratch);

/* Runs the task for each index below `count`, in any order, and returns when all have ended. Short
 * work starts no thread, and neither does a call from a task that already has company. The further
 * threads rest whenever the process gets less than a core for each, so they take no time from
 * another request. */
void wsc_run_tasks(size_t count, wsc_parallel_task task, void *context);

#endif
