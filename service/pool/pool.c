#include "service/pool/pool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "base/arena.h"
#include "base/clock.h"

enum {
    START_TRIES = 5, /* a worker that is killed while it starts must cost no request */
    RESTART_PAUSE_MS = 1000,
    CALLER_CHECK_MS = 50
};

typedef enum {
    STARTING,
    CANNOT_START,
    IDLE,
    BUSY,
    BUSY_AND_DEAD,
    RETIRED
} slot_state;

/* A place for one worker, with a thread that starts it, waits for its end and starts the next. */
typedef struct {
    wsc_process process; /* first, so that a process leads back to its slot */
    wsc_pool *pool;
    pthread_t supervisor;
    slot_state state;
    uint64_t last_use;
    const char *holder; /* the partner that it is lent to */
} worker_slot;

typedef struct waiter {
    TAILQ_ENTRY(waiter) link;
    pthread_cond_t turn;
    wsc_caller caller;
    uint64_t round;    /* round robin: a partner has one request in each round */
    worker_slot *slot; /* once it is granted one */
} waiter;

struct wsc_pool {
    wsc_fork_server fork_server;
    pthread_mutex_t lock;
    pthread_cond_t changed; /* for the supervisors and for start-up */
    TAILQ_HEAD(, waiter) queue;
    wsc_fault start_fault;
    bool serving;
    bool stopped;
    uint64_t uses, starts;
    uint64_t round; /* of the last request that got a worker */
    uint32_t guards;
    size_t count;
    worker_slot slots[];
};

/* The static functions expect the lock to be held, except for the thread, supervise_slot. */

static size_t count_in_state(const wsc_pool *pool, slot_state state) {
    size_t count = 0;
    for (size_t i = 0; i < pool->count; i++) {
        count += pool->slots[i].state == state;
    }
    return count;
}

static bool is_healthy(const wsc_pool *pool) {
    return !pool->stopped && count_in_state(pool, CANNOT_START) < pool->count;
}

/* The worker that was used last has warm memory and caches. */
static worker_slot *most_recent_idle(wsc_pool *pool) {
    worker_slot *best = NULL;
    for (worker_slot *slot = pool->slots; slot < pool->slots + pool->count; slot++) {
        if (slot->state == IDLE && (!best || slot->last_use > best->last_use)) {
            best = slot;
        }
    }
    return best;
}

static bool has_its_share(const wsc_pool *pool, const wsc_caller *caller) {
    uint64_t held = 0;
    for (const worker_slot *slot = pool->slots; slot < pool->slots + pool->count; slot++) {
        held += slot->holder && strcmp(slot->holder, caller->partner) == 0;
    }
    return held >= caller->most_workers;
}

static waiter *next_in_turn(wsc_pool *pool) {
    waiter *best = NULL;
    waiter *each = NULL;
    TAILQ_FOREACH(each, &pool->queue, link) {
        if ((!best || each->round < best->round) && !has_its_share(pool, &each->caller)) {
            best = each;
        }
    }
    return best;
}

static void grant_idle_workers(wsc_pool *pool) {
    for (;;) {
        worker_slot *slot = pool->stopped ? NULL : most_recent_idle(pool);
        waiter *next = slot ? next_in_turn(pool) : NULL;
        if (!next) {
            return;
        }
        TAILQ_REMOVE(&pool->queue, next, link);
        pool->round = next->round > pool->round ? next->round : pool->round;
        slot->state = BUSY;
        slot->holder = next->caller.partner;
        next->slot = slot;
        pthread_cond_signal(&next->turn);
    }
}

static void pause_after_failed_start(worker_slot *slot, const wsc_fault *fault) {
    wsc_pool *pool = slot->pool;
    if (pool->serving && slot->state != CANNOT_START) {
        fprintf(stderr, "wscd: %s\n", fault->message);
    }
    slot->state = CANNOT_START;
    pool->start_fault = *fault;
    pthread_cond_broadcast(&pool->changed);
    const uint64_t deadline = wsc_milliseconds() + RESTART_PAUSE_MS;
    while (!pool->stopped && wsc_wait_until(&pool->changed, &pool->lock, deadline)) {
    }
}

static void offer_until_it_ends(worker_slot *slot) {
    wsc_pool *pool = slot->pool;
    slot->state = IDLE;
    slot->last_use = 0;
    pthread_cond_broadcast(&pool->changed);
    pool->starts++;
    grant_idle_workers(pool);
    pthread_mutex_unlock(&pool->lock);
    wsc_process_wait(&slot->process);
    pthread_mutex_lock(&pool->lock);
    if (slot->state == BUSY) {
        slot->state = BUSY_AND_DEAD;
    }
    while (slot->state == BUSY_AND_DEAD) {
        pthread_cond_wait(&pool->changed, &pool->lock);
    }
    slot->state = STARTING;
}

static void *supervise_slot(void *argument) {
    worker_slot *slot = argument;
    wsc_pool *pool = slot->pool;
    size_t failures = 0;
    pthread_mutex_lock(&pool->lock);
    while (!pool->stopped) {
        pthread_mutex_unlock(&pool->lock);
        wsc_fault fault = {0};
        const bool started = wsc_process_start(&slot->process, &pool->fork_server, &fault);
        pthread_mutex_lock(&pool->lock);
        if (!started) {
            if (++failures >= START_TRIES || !pool->serving) {
                pause_after_failed_start(slot, &fault);
            }
            continue;
        }
        failures = 0;
        if (!pool->stopped) {
            offer_until_it_ends(slot);
        }
        pthread_mutex_unlock(&pool->lock);
        wsc_process_free(&slot->process);
        pthread_mutex_lock(&pool->lock);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

wsc_pool *wsc_pool_start(size_t count, wsc_fault *fault) {
    wsc_pool *pool = wsc_reallocate(NULL, 1, sizeof *pool + count * sizeof *pool->slots);
    *pool = (wsc_pool){.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    TAILQ_INIT(&pool->queue);
    pthread_mutex_lock(&pool->lock);
    bool ok = wsc_fork_server_init(&pool->fork_server, &pool->start_fault);
    while (ok && pool->count < count) {
        worker_slot *slot = &pool->slots[pool->count];
        *slot = (worker_slot){.pool = pool};
        ok = pthread_create(&slot->supervisor, NULL, supervise_slot, slot) == 0 ||
             wsc_fail(&pool->start_fault, WSC_FAULT_INTERNAL, "cannot start a thread");
        pool->count += ok;
    }
    while (pool->start_fault.code == WSC_FAULT_NONE && count_in_state(pool, IDLE) < count) {
        pthread_cond_wait(&pool->changed, &pool->lock);
    }
    *fault = pool->start_fault;
    pool->guards = pool->fork_server.guards;
    pool->serving = fault->code == WSC_FAULT_NONE;
    pthread_mutex_unlock(&pool->lock);
    if (!pool->serving) {
        wsc_pool_stop(pool);
        wsc_pool_free(pool);
        return NULL;
    }
    return pool;
}

static void join_queue(wsc_pool *pool, waiter *self) {
    self->round = pool->round;
    const waiter *each = NULL;
    TAILQ_FOREACH(each, &pool->queue, link) {
        if (each->round >= self->round && strcmp(each->caller.partner, self->caller.partner) == 0) {
            self->round = each->round + 1;
        }
    }
    TAILQ_INSERT_TAIL(&pool->queue, self, link);
}

const wsc_process *wsc_pool_borrow(wsc_pool *pool, wsc_caller caller, wsc_fault *fault) {
    waiter self = {.turn = PTHREAD_COND_INITIALIZER, .caller = caller};
    pthread_mutex_lock(&pool->lock);
    join_queue(pool, &self);
    grant_idle_workers(pool);
    for (bool left = false; !self.slot && !left && is_healthy(pool);) {
        if (!wsc_wait_until(&self.turn, &pool->lock, wsc_milliseconds() + CALLER_CHECK_MS)) {
            pthread_mutex_unlock(&pool->lock);
            left = caller.has_left(caller.context);
            pthread_mutex_lock(&pool->lock);
        }
    }
    if (!self.slot) {
        TAILQ_REMOVE(&pool->queue, &self, link);
        wsc_fail(fault, WSC_FAULT_UNAVAILABLE, "The service %s. Try again later.",
                 pool->stopped ? "is shutting down" : "has no worker for this request");
    }
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_destroy(&self.turn);
    return self.slot ? &self.slot->process : NULL;
}

void wsc_pool_return(wsc_pool *pool, const wsc_process *process, bool reuse) {
    worker_slot *slot = (worker_slot *)process;
    pthread_mutex_lock(&pool->lock);
    if (reuse && slot->state == BUSY) {
        slot->state = IDLE;
        slot->last_use = ++pool->uses;
    } else {
        wsc_process_kill(process);
        slot->state = RETIRED;
        pthread_cond_broadcast(&pool->changed);
    }
    slot->holder = NULL;
    grant_idle_workers(pool);
    pthread_mutex_unlock(&pool->lock);
}

wsc_pool_state wsc_pool_state_of(wsc_pool *pool) {
    pthread_mutex_lock(&pool->lock);
    wsc_pool_state state = {pool->count, count_in_state(pool, BUSY), 0, pool->starts, pool->guards};
    const waiter *each = NULL;
    TAILQ_FOREACH(each, &pool->queue, link) {
        state.waiting++;
    }
    pthread_mutex_unlock(&pool->lock);
    return state;
}

bool wsc_pool_is_healthy(wsc_pool *pool) {
    pthread_mutex_lock(&pool->lock);
    const bool healthy = is_healthy(pool);
    pthread_mutex_unlock(&pool->lock);
    return healthy;
}

void wsc_pool_stop(wsc_pool *pool) {
    pthread_mutex_lock(&pool->lock);
    pool->stopped = true;
    for (worker_slot *slot = pool->slots; slot < pool->slots + pool->count; slot++) {
        if (slot->state == IDLE || slot->state == BUSY) {
            wsc_process_kill(&slot->process);
        }
    }
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
}

void wsc_pool_free(wsc_pool *pool) {
    for (size_t i = 0; i < pool->count; i++) {
        pthread_join(pool->slots[i].supervisor, NULL);
    }
    wsc_fork_server_free(&pool->fork_server);
    free(pool);
}
