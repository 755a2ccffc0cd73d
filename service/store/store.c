#include "service/store/store.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/arena.h"
#include "base/buffer.h"
#include "base/token.h"

enum {
    MOST_CONNECTIONS = 8,
    MOST_SQL = 1 << 16
};

struct wsc_store {
    const wsc_engine *engine;
    char *address;
    int64_t version;
    pthread_mutex_t writer; /* SQLite's own lock makes its waiters sleep and poll */
    pthread_mutex_t lock;
    pthread_cond_t returned;
    void *idle[MOST_CONNECTIONS];
    size_t idle_count, lent_count;
    char last_failure[WSC_MESSAGE_SIZE];
};

static bool has_no_fault(const wsc_session *session) {
    return session->fault->code == WSC_FAULT_NONE;
}

/* The cause may name hosts and paths, so it goes to the log, once, and not to a partner. */
static void fail_unavailable(const wsc_session *session, const wsc_fault *cause) {
    wsc_store *store = session->store;
    if (store->version == 0) {
        *session->fault = *cause;
        return;
    }
    pthread_mutex_lock(&store->lock);
    if (strcmp(store->last_failure, cause->message) != 0) {
        fprintf(stderr, "wscd: %s\n", cause->message);
        snprintf(store->last_failure, sizeof store->last_failure, "%s", cause->message);
    }
    pthread_mutex_unlock(&store->lock);
    wsc_fail(session->fault, WSC_FAULT_UNAVAILABLE,
             "The service's store is out of reach or out of space. Try again later.");
}

static void *borrow_connection(wsc_session *session) {
    wsc_store *store = session->store;
    pthread_mutex_lock(&store->lock);
    while (store->lent_count == MOST_CONNECTIONS) {
        pthread_cond_wait(&store->returned, &store->lock);
    }
    store->lent_count++;
    void *connection = store->idle_count > 0 ? store->idle[--store->idle_count] : NULL;
    pthread_mutex_unlock(&store->lock);
    if (connection && !store->engine->is_alive(connection)) {
        store->engine->disconnect(connection);
        connection = NULL;
    }
    wsc_fault cause = {0};
    if (!connection && !(connection = store->engine->connect(store->address, &cause))) {
        fail_unavailable(session, &cause);
    }
    return connection;
}

static size_t run_plain(wsc_session *session, const char *sql) {
    return sql ? wsc_run_statement(session, (wsc_statement){.sql = sql}) : 0;
}

static int64_t version_of(wsc_session *session) {
    int64_t version = 0;
    wsc_run_statement(session, (wsc_statement){"SELECT version FROM store_format",
                                               .on_row = wsc_take_integer, .context = &version});
    return version;
}

static wsc_session begin_session(wsc_store *store, bool is_writing, wsc_fault *fault) {
    if (!store) {
        wsc_fail(
            fault, WSC_FAULT_INVALID_REQUEST,
            "This service has no store. Its administrator gives it one with --data or --database.");
    }
    wsc_session session = {fault->code == WSC_FAULT_NONE ? store : NULL, NULL, is_writing, fault};
    if (session.store && is_writing && store->engine->has_one_writer) {
        pthread_mutex_lock(&store->writer);
    }
    session.connection = session.store ? borrow_connection(&session) : NULL;
    if (session.connection && is_writing) {
        run_plain(&session, store->engine->begin_writing);
        /* Another node may have migrated the store since this node started. */
        if (store->version > 0 && version_of(&session) != store->version) {
            wsc_fail(fault, WSC_FAULT_UNAVAILABLE,
                     "The store has a newer format than this node. Try again later.");
        }
    }
    return session;
}

wsc_session wsc_begin_reading(wsc_store *store, wsc_fault *fault) {
    return begin_session(store, false, fault);
}

wsc_session wsc_begin_writing(wsc_store *store, wsc_fault *fault) {
    return begin_session(store, true, fault);
}

bool wsc_end_session(wsc_session *session) {
    wsc_store *store = session->store;
    if (!store) {
        return false;
    }
    run_plain(session, session->is_writing ? "COMMIT" : NULL);
    if (session->connection && session->is_writing && !has_no_fault(session)) {
        store->engine->run(session->connection, &(wsc_statement){.sql = "ROLLBACK"},
                           &(wsc_fault){0});
    }
    pthread_mutex_lock(&store->lock);
    if (session->connection) {
        store->idle[store->idle_count++] = session->connection;
    }
    store->lent_count--;
    pthread_cond_signal(&store->returned);
    pthread_mutex_unlock(&store->lock);
    if (session->is_writing && store->engine->has_one_writer) {
        pthread_mutex_unlock(&store->writer);
    }
    return has_no_fault(session);
}

typedef struct {
    const wsc_statement *statement;
    size_t count;
} row_counter;

static void count_row(void *context, const wsc_sql_value *row) {
    row_counter *counter = context;
    counter->count++;
    if (counter->statement->on_row) {
        counter->statement->on_row(counter->statement->context, row);
    }
}

size_t wsc_run_statement(wsc_session *session, wsc_statement statement) {
    if (!has_no_fault(session)) {
        return 0;
    }
    const wsc_engine *engine = session->store->engine;
    wsc_buffer sql = {.maximum = MOST_SQL};
    const char *rest = statement.sql;
    for (const char *mark = NULL; (mark = strchr(rest, '{'));
         rest = mark + strcspn(mark, "}") + 1) {
        wsc_buffer_append(&sql, rest, (size_t)(mark - rest));
        wsc_buffer_append_text(&sql, mark[1] == 'b' ? engine->bytewise : engine->skip_locked);
    }
    wsc_buffer_append_text(&sql, rest);
    row_counter counter = {&statement, 0};
    const wsc_statement counted = {sql.bytes, statement.values, statement.value_count, count_row,
                                   &counter};
    wsc_fault cause = {0};
    if (!engine->run(session->connection, &counted, &cause)) {
        fail_unavailable(session, &cause);
    }
    wsc_buffer_free(&sql);
    return has_no_fault(session) ? counter.count : 0;
}

void wsc_take_integer(void *integer, const wsc_sql_value *row) {
    *(int64_t *)integer = row[0].integer;
}

/* All steps are one transaction, so a store is never between two versions. */
static bool migrate(wsc_store *store, wsc_format_history history, wsc_fault *fault) {
    wsc_session session = wsc_begin_writing(store, fault);
    run_plain(&session, store->engine->lock_format);
    if (run_plain(&session, store->engine->has_format) == 0) {
        run_plain(&session, "CREATE TABLE store_format (version BIGINT NOT NULL)");
        run_plain(&session, "INSERT INTO store_format VALUES (0)");
        run_plain(&session, store->engine->create_clock);
    }
    const int64_t found = version_of(&session);
    if (found < 0 || (size_t)found > history.count) {
        wsc_fail(fault, WSC_FAULT_UNAVAILABLE,
                 "The store has format %" PRId64 ", which is newer than the %zu of this wscd. It "
                 "is left as it is; run a newer wscd.",
                 found, history.count);
    }
    for (size_t i = (size_t)found; i < history.count; i++) {
        for (const char *const *sql = history.steps[i]; *sql; sql++) {
            run_plain(&session, *sql);
        }
        WSC_EXECUTE(&session, "UPDATE store_format SET version = $1", WSC_INTEGER(i + 1));
    }
    wsc_end_session(&session);
    session = wsc_begin_reading(store, fault);
    run_plain(&session, store->engine->after_migrating);
    return wsc_end_session(&session);
}

wsc_store *wsc_store_open(const wsc_engine *engine, const char *address, wsc_format_history history,
                          wsc_fault *fault) {
    wsc_store *store = wsc_reallocate(NULL, 1, sizeof *store);
    *store = (wsc_store){.engine = engine,
                         .address = strdup(address),
                         .writer = PTHREAD_MUTEX_INITIALIZER,
                         .lock = PTHREAD_MUTEX_INITIALIZER,
                         .returned = PTHREAD_COND_INITIALIZER};
    if (!migrate(store, history, fault)) {
        wsc_store_close(store);
        return NULL;
    }
    store->version = (int64_t)history.count;
    return store;
}

void wsc_store_close(wsc_store *store) {
    while (store && store->idle_count > 0) {
        store->engine->disconnect(store->idle[--store->idle_count]);
    }
    if (store) {
        free(store->address);
        free(store);
    }
}

void wsc_new_store_id(char letter, char id[WSC_STORE_ID_SIZE]) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    const size_t length = (size_t)snprintf(
        id, WSC_STORE_ID_SIZE, "%c%011" PRIx64, letter,
        ((uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000) & 0xFFFFFFFFFFFU);
    wsc_random_token(id + length, WSC_STORE_ID_SIZE - length);
}
