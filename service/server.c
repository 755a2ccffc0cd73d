#include "service/server.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/queue.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/arena.h"
#include "base/clock.h"
#include "service/connection_loop.h"

enum {
    /* Threads wait in accept with their buffers ready, so a new connection starts nothing. */
    MOST_IDLE_THREADS = 4,
    /* These tell callers past the limit to come back. More wait in the listen queue. */
    OVER_LIMIT_THREADS = 64,
    EVICTABLE_AFTER_MS = 500,
    STACK_SIZE = 1 << 20,
    RETRY_ACCEPT_MS = 20,
    SHUTDOWN_GRACE_MS = 1000
};

typedef struct server_thread {
    wsc_server *server;
    LIST_ENTRY(server_thread) link;
    int socket;      /* -1 between connections */
    bool is_counted; /* toward the limit */
    wsc_connection connection;
} server_thread;

struct wsc_server {
    wsc_service *service;
    int listener;
    pthread_mutex_t lock;
    pthread_cond_t thread_ended;
    LIST_HEAD(, server_thread) threads;
    size_t thread_count;
    size_t idle_count;
    size_t counted;
    bool stopping;
};

static void *run_thread(void *argument);

/* The lock is held. */
static bool add_thread(wsc_server *server) {
    server_thread *thread = malloc(sizeof *thread);
    if (!thread) {
        return false;
    }
    thread->server = server;
    thread->socket = -1;
    thread->is_counted = false;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_t id;
    const int error = pthread_create(&id, &attributes, run_thread, thread);
    pthread_attr_destroy(&attributes);
    if (error != 0) {
        free(thread);
        return false;
    }
    LIST_INSERT_HEAD(&server->threads, thread, link);
    server->thread_count++;
    server->idle_count++;
    return true;
}

/* The lock is held. The connection longest without an admitted request is closed, so that idle and
 * unauthenticated callers cannot keep partners out. */
static bool make_room(wsc_server *server) {
    if (server->counted < server->service->config->connections) {
        return true;
    }
    server_thread *oldest = NULL;
    uint64_t earliest = wsc_milliseconds() - EVICTABLE_AFTER_MS;
    server_thread *thread = NULL;
    LIST_FOREACH(thread, &server->threads, link) {
        const uint64_t since = thread->is_counted ? thread->connection.unadmitted_since : 0;
        if (since > 0 && since < earliest) {
            oldest = thread;
            earliest = since;
        }
    }
    if (oldest) {
        shutdown(oldest->socket, SHUT_RDWR);
        oldest->is_counted = false;
        server->counted--;
    }
    return oldest != NULL;
}

/* The lock is held, except while it waits and serves. */
static void accept_and_serve(server_thread *thread) {
    wsc_server *server = thread->server;
    pthread_mutex_unlock(&server->lock);
    const int socket = accept4(server->listener, NULL, NULL, SOCK_CLOEXEC);
    if (socket < 0 && errno != EINVAL) {
        poll(NULL, 0, RETRY_ACCEPT_MS); /* short of descriptors or memory */
    }
    pthread_mutex_lock(&server->lock);
    if (socket >= 0 && !server->stopping) {
        const wsc_config *config = server->service->config;
        const bool has_room = make_room(server);
        wsc_connection_open(&thread->connection, socket,
                            (wsc_timeouts){config->io_timeout, config->minimum_rate});
        thread->socket = socket;
        thread->is_counted = has_room;
        server->counted += has_room;
        server->service->connections++;
        if (--server->idle_count == 0 &&
            server->thread_count < config->connections + OVER_LIMIT_THREADS) {
            add_thread(server);
        }
        pthread_mutex_unlock(&server->lock);
        wsc_run_connection_loop(server->service, &thread->connection, !has_room);
        pthread_mutex_lock(&server->lock);
        server->service->connections--;
        server->counted -= thread->is_counted;
        thread->is_counted = false;
        thread->socket = -1;
        server->idle_count++;
    }
    if (socket >= 0) {
        close(socket);
    }
}

static void *run_thread(void *argument) {
    server_thread *thread = argument;
    wsc_server *server = thread->server;
    pthread_mutex_lock(&server->lock);
    while (!server->stopping && server->idle_count <= MOST_IDLE_THREADS) {
        accept_and_serve(thread);
    }
    LIST_REMOVE(thread, link);
    free(thread);
    server->thread_count--;
    server->idle_count--;
    pthread_cond_signal(&server->thread_ended);
    pthread_mutex_unlock(&server->lock);
    return NULL;
}

wsc_server *wsc_server_start(int listener, wsc_service *service, wsc_fault *fault) {
    wsc_server *server = wsc_reallocate(NULL, 1, sizeof *server);
    *server = (wsc_server){.service = service,
                           .listener = listener,
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .thread_ended = PTHREAD_COND_INITIALIZER};
    pthread_mutex_lock(&server->lock);
    const bool started = add_thread(server);
    pthread_mutex_unlock(&server->lock);
    if (!started) {
        free(server);
        wsc_fail(fault, WSC_FAULT_INTERNAL, "cannot start a thread");
        return NULL;
    }
    return server;
}

static void shut_down_connections(wsc_server *server, int how) {
    server_thread *thread = NULL;
    LIST_FOREACH(thread, &server->threads, link) {
        if (thread->socket >= 0) {
            shutdown(thread->socket, how);
        }
    }
    const uint64_t deadline = wsc_milliseconds() + SHUTDOWN_GRACE_MS;
    while (server->thread_count > 0 &&
           wsc_wait_until(&server->thread_ended, &server->lock, deadline)) {
    }
}

void wsc_server_drain(wsc_server *server) {
    pthread_mutex_lock(&server->lock);
    server->stopping = true;
    server->service->is_draining = true;
    shutdown(server->listener, SHUT_RDWR);
    server_thread *thread = NULL;
    LIST_FOREACH(thread, &server->threads, link) {
        char first = 0;
        if (thread->socket >= 0 && thread->connection.is_idle &&
            recv(thread->socket, &first, 1, MSG_PEEK) != 1 && thread->connection.is_idle) {
            shutdown(thread->socket, SHUT_RD);
        }
    }
    pthread_mutex_unlock(&server->lock);
}

void wsc_server_stop(wsc_server *server) {
    wsc_server_drain(server);
    pthread_mutex_lock(&server->lock);
    shut_down_connections(server, SHUT_RD); /* requests under way can still send their fault */
    while (server->thread_count > 0) {
        shut_down_connections(server, SHUT_RDWR);
    }
    pthread_mutex_unlock(&server->lock);
    free(server);
}
