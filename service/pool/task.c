#include "service/pool/task.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "base/socket_io.h"

enum {
    CHECK_EVERY_MS = 10
};

/* One worker's attempt at a task. */
typedef struct {
    const wsc_service *service;
    const wsc_task *task;
    const wsc_task_output *output;
    wsc_pool *pool;
    uint64_t time_limit;
    const wsc_process *worker;
    uint64_t deadline;
    uint64_t next_check;
    bool taken;
    wsc_fault *fault; /* stays clear if the worker was dead before it took the job */
} attempt;

static bool fail_memory(const attempt *run) {
    return wsc_fail(run->fault, WSC_FAULT_MEMORY_LIMIT,
                    "The model needs more memory than the service has for it (the limit is %" PRIu64
                    " MiB). Send a smaller one, or have the service's memory_limit raised.",
                    run->service->config->memory_limit >> 20U);
}

static bool fail_caller_left(const attempt *run) {
    return wsc_fail(run->fault, WSC_FAULT_INTERNAL, "The response could not be delivered.");
}

static bool fail_crash(const attempt *run, const char *how) {
    return wsc_fail(run->fault, WSC_FAULT_WORKER_CRASHED,
                    "The worker process crashed on this request (%s). The model may be damaged: "
                    "export it again, or try another format.",
                    how);
}

static bool fail_for_lost_worker(const attempt *run) {
    wsc_process_kill(run->worker); /* in case it only closed its socket */
    const siginfo_t end = wsc_process_wait(run->worker);
    if (end.si_code == CLD_EXITED && end.si_status == WSC_EXIT_OUT_OF_MEMORY) {
        return fail_memory(run);
    }
    if (!wsc_pool_is_healthy(run->pool)) {
        return wsc_fail(run->fault, WSC_FAULT_UNAVAILABLE,
                        "The service is shutting down. Try again later.");
    }
    char how[32];
    snprintf(how, sizeof how, "%s %d", end.si_code == CLD_EXITED ? "exit status" : "signal",
             end.si_status);
    return run->taken && fail_crash(run, how);
}

static bool check_limits(attempt *run) {
    const wsc_config *config = run->service->config;
    const uint64_t now = wsc_milliseconds();
    if (now > run->deadline) {
        return wsc_fail(run->fault, WSC_FAULT_TIME_LIMIT,
                        "The request was stopped at the time limit of %g s. Send a smaller model, "
                        "or have the service's %stime_limit raised.",
                        (double)run->time_limit / 1000, run->task->job.is_background ? "job_" : "");
    }
    if (now < run->next_check) {
        return true;
    }
    run->next_check = now + CHECK_EVERY_MS;
    if (wsc_process_memory(run->worker) > config->memory_limit) {
        return fail_memory(run);
    }
    return !run->output->caller.has_left(run->output->caller.context) || fail_caller_left(run);
}

/* After a transfer that failed with errno: true if it is worth trying again. */
static bool await(attempt *run, short event) {
    if (errno != EAGAIN && errno != EINTR) {
        return fail_for_lost_worker(run);
    }
    struct pollfd state = {.fd = run->worker->socket, .events = event};
    poll(&state, 1, CHECK_EVERY_MS);
    return check_limits(run);
}

static bool send_job(attempt *run) {
    const wsc_task *task = run->task;
    wsc_job job = task->job;
    job.limits = run->service->config->limits;
    job.memory_limit = run->service->config->memory_limit;
    struct iovec pieces[1 + WSC_PART_COUNT] = {
        wsc_piece(&job, sizeof job),
        [1 + WSC_PART_ARGUMENTS] = wsc_piece(task->arguments.bytes, task->arguments.size),
        [1 + WSC_PART_PAYLOAD] = wsc_piece(task->payload->bytes, task->payload->size),
    };
    for (size_t part = 0; part < WSC_PART_COUNT; part++) {
        job.sizes[part] = pieces[1 + part].iov_len;
    }
    while (!wsc_send_pieces(run->worker->socket, pieces, 1 + WSC_PART_COUNT)) {
        if (!await(run, POLLOUT)) {
            return false;
        }
    }
    return true;
}

static bool receive(attempt *run, void *bytes, size_t size) {
    for (size_t at = 0; at < size;) {
        const ssize_t count = recv(run->worker->socket, (char *)bytes + at, size - at, 0);
        if (count > 0) {
            at += (size_t)count;
        } else if (count == 0 ? !fail_for_lost_worker(run) : !await(run, POLLIN)) {
            return false;
        }
    }
    return true;
}

static bool receive_data(attempt *run, wsc_frame frame) {
    const wsc_task_output *output = run->output;
    const size_t size = frame.size;
    wsc_block *block = frame.kind == WSC_FRAME_FILE ? output->file : output->text;
    if (block->size > run->service->config->memory_limit || !wsc_block_reserve(block, size)) {
        return fail_memory(run);
    }
    if (!receive(run, block->bytes + block->size, size)) {
        return false;
    }
    block->size += size;
    const uint64_t before = wsc_milliseconds();
    const bool delivered = output->grew(output->caller.context);
    run->deadline += wsc_milliseconds() - before; /* a slow network is not the model's fault */
    return delivered ? check_limits(run) : fail_caller_left(run);
}

static bool receive_progress(attempt *run) {
    uint8_t unwanted = 0;
    return receive(run, run->output->progress ? run->output->progress : &unwanted, 1);
}

/* True if the worker's answer was complete, even if the answer is a fault. */
static bool receive_answer(attempt *run, wsc_fault *answer) {
    wsc_frame frame;
    while (receive(run, &frame, sizeof frame)) {
        if (!wsc_frame_is_valid(frame, run->taken)) {
            return fail_crash(run, "its answer was garbled");
        }
        if (frame.kind == WSC_FRAME_DONE) {
            return true;
        }
        if (frame.kind == WSC_FRAME_FAULT) {
            return receive(run, answer, sizeof *answer) &&
                   (wsc_fault_accept(answer) || fail_crash(run, "its fault was garbled"));
        }
        if (frame.kind == WSC_FRAME_TAKEN) {
            run->taken = true;
            if (!run->task->keeps_payload) {
                wsc_block_release(run->task->payload);
            }
        } else if (frame.kind == WSC_FRAME_PROGRESS ? !receive_progress(run)
                                                    : !receive_data(run, frame)) {
            break;
        }
    }
    return false;
}

/* A file could take a worker over, and it would then see the requests that follow. Only callers
 * on this machine, who have no secrets from each other here, share one. */
static bool needs_its_own_worker(const wsc_config *config, const attempt *run) {
    return *run->output->caller.partner || config->proxy_provides != WSC_PROXY_NONE ||
           config->fresh_workers || run->task->job.is_background;
}

/* Gives a job a tenth of a busy core. At the lowest priority a job would starve into its time
 * limit. */
static const int background_niceness = 10;

/* Returns whether the worker is fit for another job. */
static bool run_attempt(attempt *run) {
    const wsc_config *config = run->service->config;
    const uint64_t now = wsc_milliseconds();
    run->deadline = now + run->time_limit;
    run->next_check = now + CHECK_EVERY_MS;
    wsc_fault answer = {0};
    if (run->task->job.is_background) {
        setpriority(PRIO_PROCESS, (id_t)run->worker->id,
                    getpriority(PRIO_PROCESS, 0) + background_niceness);
    }
    if (!send_job(run) || !receive_answer(run, &answer)) {
        return false;
    }
    const uint64_t memory = wsc_process_memory(run->worker);
    if (memory > config->memory_limit) {
        return fail_memory(run);
    }
    *run->fault = answer;
    /* After a fault that is not the caller's, the worker's state is unreliable. */
    return wsc_fault_is_callers(answer.code) && memory <= config->idle_memory &&
           !needs_its_own_worker(config, run);
}

bool wsc_task_run(const wsc_service *service, const wsc_task *task, const wsc_task_output *output,
                  wsc_fault *fault) {
    const wsc_config *config = service->config;
    const bool is_background = task->job.is_background;
    wsc_pool *pool = is_background ? service->job_pool : service->pool;
    const uint64_t workers = wsc_pool_state_of(pool).workers;
    const uint64_t share =
        config->partner_workers > 0 ? config->partner_workers : workers - (workers > 1);
    wsc_caller caller = output->caller;
    caller.most_workers = *caller.partner && !is_background ? share : workers;
    /* Every worker may have died unnoticed while idle. One more try gets a fresh one. */
    for (uint64_t tries = 0; tries <= workers; tries++) {
        attempt run = {service,
                       task,
                       output,
                       pool,
                       is_background ? config->job_time_limit : config->time_limit,
                       .fault = fault};
        run.worker = wsc_pool_borrow(pool, caller, fault);
        if (!run.worker) {
            return false;
        }
        wsc_pool_return(pool, run.worker, run_attempt(&run));
        if (run.taken || fault->code != WSC_FAULT_NONE) {
            return fault->code == WSC_FAULT_NONE;
        }
    }
    return wsc_fail(fault, WSC_FAULT_WORKER_CRASHED,
                    "Every worker process ended before it had this request. Try again later.");
}
