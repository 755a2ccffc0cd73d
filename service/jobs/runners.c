#include "service/jobs/runners.h"

#include <stdlib.h>

#include "base/arena.h"
#include "base/clock.h"
#include "service/jobs/lease.h"
#include "service/jobs/queue.h"
#include "service/report/log.h"
#include "service/report/metrics.h"
#include "service/store/chunks.h"
#include "service/store/models.h"

enum {
    POLL_EVERY_MS = 250,
    RETRY_AFTER_MS = 1000,
    LONGEST_HEARTBEAT_MS = 1000,
    LONGEST_SWEEP_PAUSE_MS = 60000,
    /* A job that nodes keep dying on is given up too, but far later than one that kills workers. */
    MOST_ATTEMPTS = 50
};

struct wsc_runners {
    const wsc_service *service;
    wsc_job_planner *plan;
    pthread_mutex_t lock;
    pthread_cond_t woken;
    uint64_t submissions;
    _Atomic bool is_stopping;
    size_t count;
    pthread_t threads[];
};

typedef struct {
    wsc_runners *runners;
    wsc_lease lease;
    wsc_job_result result;
    const char *operation;
    uint8_t progress;
    uint64_t next_heartbeat;
    bool is_lost;
} job_run;

/* Sleeps until the time is up or, given `seen`, until the count of submissions differs from it. */
static void sleep_for(wsc_runners *runners, uint64_t milliseconds, uint64_t *seen) {
    const uint64_t deadline = wsc_milliseconds() + milliseconds;
    pthread_mutex_lock(&runners->lock);
    while (!runners->is_stopping && !(seen && *seen != runners->submissions) &&
           wsc_wait_until(&runners->woken, &runners->lock, deadline)) {
    }
    if (seen) {
        *seen = runners->submissions;
    }
    pthread_mutex_unlock(&runners->lock);
}

static void schedule_heartbeat(job_run *run) {
    const uint64_t pause = run->runners->service->config->job_lease / 4;
    run->next_heartbeat =
        wsc_milliseconds() + (pause < LONGEST_HEARTBEAT_MS ? pause : LONGEST_HEARTBEAT_MS);
}

static bool should_stop(void *context) {
    job_run *run = context;
    const wsc_service *service = run->runners->service;
    if (!run->is_lost && wsc_milliseconds() >= run->next_heartbeat) {
        run->is_lost =
            !wsc_renew_lease(service->store, &run->lease, run->progress, service->config);
        schedule_heartbeat(run);
    }
    return run->is_lost || run->runners->is_stopping;
}

static bool note_output(void *context) {
    wsc_job_result *result = &((job_run *)context)->result;
    result->file_offset = result->file.size == 0 ? result->text.size : result->file_offset;
    return true;
}

static bool keep_loading(void *context) {
    return !should_stop(context);
}

static void compute(job_run *run) {
    const wsc_service *service = run->runners->service;
    const wsc_lease *lease = &run->lease;
    wsc_fault *fault = &run->result.fault;
    wsc_block payload = {0};
    wsc_task task = {.payload = &payload};
    const wsc_caller caller = {should_stop, run, .partner = lease->partner};
    const wsc_task_output input = {&payload, &payload, caller, .grew = keep_loading};
    if (lease->attempt > MOST_ATTEMPTS) {
        wsc_fail(fault, WSC_FAULT_INTERNAL,
                 "The job was begun %d times, and was cut off each time.", MOST_ATTEMPTS);
    } else if (run->runners->plan(service, lease->partner, lease->request, &task, &run->operation,
                                  fault) &&
               wsc_read_chunks(service->store, lease->id, (uint64_t)lease->size, &input, fault)) {
        wsc_task_run(service, &task,
                     &(wsc_task_output){&run->result.text, &run->result.file, caller, note_output,
                                        &run->progress},
                     fault);
    }
    wsc_buffer_free(&task.arguments);
    wsc_block_release(&payload);
}

/* Returns the outcome, for the log. While the store is down or full, the result waits here. */
static const char *store_outcome(job_run *run) {
    wsc_runners *runners = run->runners;
    const wsc_service *service = runners->service;
    const wsc_fault_code code = run->result.fault.code;
    const bool has_crashed = code == WSC_FAULT_WORKER_CRASHED;
    const bool is_transient = code == WSC_FAULT_UNAVAILABLE || code == WSC_FAULT_OVERLOADED;
    const bool is_interrupted = code != WSC_FAULT_NONE && runners->is_stopping;
    const bool goes_back =
        is_interrupted || is_transient ||
        (has_crashed && (uint64_t)run->lease.crashes + 1 < service->config->job_tries);
    while (!run->is_lost) {
        if (goes_back ? wsc_return_lease(service->store, &run->lease, has_crashed,
                                         is_transient ? RETRY_AFTER_MS : 0)
                      : wsc_finish_lease(service->store, &run->lease, &run->result, service->config,
                                         &run->is_lost)) {
            return goes_back                ? "requeued"
                   : code == WSC_FAULT_NONE ? "ok"
                                            : wsc_fault_code_name(code);
        }
        if (should_stop(run)) {
            break;
        }
        sleep_for(runners, RETRY_AFTER_MS, NULL);
    }
    return "abandoned";
}

static void run_job(job_run *run) {
    const uint64_t began = wsc_microseconds();
    schedule_heartbeat(run);
    compute(run);
    const char *outcome = store_outcome(run);
    const wsc_record record = {run->lease.id,
                               "queue",
                               run->lease.partner,
                               run->operation,
                               outcome,
                               0,
                               .seconds = (double)(wsc_microseconds() - began) / 1e6};
    wsc_metrics_count(&record, wsc_log_write(&record));
    wsc_block_release(&run->result.text);
    wsc_block_release(&run->result.file);
    free(run->lease.request);
}

static void *take_jobs(void *argument) {
    wsc_runners *runners = argument;
    const wsc_service *service = runners->service;
    for (uint64_t seen = 0; !runners->is_stopping;) {
        job_run run = {.runners = runners, .operation = "job"};
        if (wsc_pool_is_healthy(service->job_pool) &&
            wsc_take_lease(service->store, &run.lease, service->config)) {
            run_job(&run);
        } else {
            sleep_for(runners, POLL_EVERY_MS, &seen);
        }
    }
    return NULL;
}

static void sweep(wsc_runners *runners, bool (*delete_one)(wsc_session *session)) {
    for (bool found = true; found && !runners->is_stopping;) {
        wsc_fault fault = {0};
        wsc_session session = wsc_begin_writing(runners->service->store, &fault);
        found = delete_one(&session);
        found &= wsc_end_session(&session);
    }
}

static void *sweep_now_and_then(void *argument) {
    wsc_runners *runners = argument;
    while (!runners->is_stopping) {
        sweep(runners, wsc_delete_an_expired_job);
        sweep(runners, wsc_delete_an_expired_model);
        const uint64_t pause = runners->service->config->job_lease;
        sleep_for(runners, pause < LONGEST_SWEEP_PAUSE_MS ? pause : LONGEST_SWEEP_PAUSE_MS, NULL);
    }
    return NULL;
}

wsc_runners *wsc_runners_start(const wsc_service *service, wsc_job_planner *plan) {
    const size_t count = 1 + wsc_pool_state_of(service->job_pool).workers;
    wsc_runners *runners =
        wsc_reallocate(NULL, 1, sizeof *runners + count * sizeof *runners->threads);
    *runners =
        (wsc_runners){service, plan, PTHREAD_MUTEX_INITIALIZER, .woken = PTHREAD_COND_INITIALIZER};
    while (runners->count < count &&
           pthread_create(&runners->threads[runners->count], NULL,
                          runners->count == 0 ? sweep_now_and_then : take_jobs, runners) == 0) {
        runners->count++;
    }
    if (runners->count < count) {
        wsc_runners_free(runners);
        return NULL;
    }
    return runners;
}

void wsc_runners_wake(wsc_runners *runners) {
    pthread_mutex_lock(&runners->lock);
    runners->submissions++;
    pthread_cond_broadcast(&runners->woken);
    pthread_mutex_unlock(&runners->lock);
}

void wsc_runners_stop(wsc_runners *runners) {
    if (runners) {
        runners->is_stopping = true;
        wsc_runners_wake(runners);
    }
}

void wsc_runners_free(wsc_runners *runners) {
    wsc_runners_stop(runners);
    for (size_t i = 0; runners && i < runners->count; i++) {
        pthread_join(runners->threads[i], NULL);
    }
    free(runners);
}
