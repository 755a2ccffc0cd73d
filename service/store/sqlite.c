#include <sqlite3.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>

#include "service/store/engine.h"

enum {
    BUSY_TIMEOUT_MS = 120000
};

static bool fail_sqlite(sqlite3 *connection, wsc_fault *fault) {
    return wsc_fail(fault, WSC_FAULT_UNAVAILABLE, "The store has failed: %s.",
                    sqlite3_errmsg(connection));
}

static void tell_time(sqlite3_context *call, int count, sqlite3_value **values) {
    (void)count, (void)values;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    sqlite3_result_int64(call, (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000);
}

static void *connect_sqlite(const char *path, wsc_fault *fault) {
    /* Creates the file for its mode, which SQLite's other files inherit. Opening and closing it
     * instead would drop the locks of this process's other connections. */
    mknod(path, S_IFREG | S_IRUSR | S_IWUSR, 0);
    sqlite3 *connection = NULL;
    if (sqlite3_open_v2(path, &connection,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
                        NULL) != SQLITE_OK ||
        sqlite3_busy_timeout(connection, BUSY_TIMEOUT_MS) != SQLITE_OK ||
        sqlite3_create_function(connection, "wsc_now", 0, SQLITE_UTF8 | SQLITE_DETERMINISTIC, NULL,
                                tell_time, NULL, NULL) != SQLITE_OK ||
        sqlite3_exec(
            connection,
            "PRAGMA synchronous = FULL; PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY;"
            "PRAGMA journal_size_limit = 16777216; PRAGMA case_sensitive_like = ON",
            NULL, NULL, NULL) != SQLITE_OK) {
        fail_sqlite(connection, fault);
        sqlite3_close(connection);
        return NULL;
    }
    return connection;
}

static void disconnect_sqlite(void *connection) {
    sqlite3_close(connection);
}

static bool is_sqlite_alive(void *connection) {
    return sqlite3_get_autocommit(connection);
}

static int bind_value(sqlite3_stmt *prepared, size_t number, const wsc_sql_value *value) {
    char name[24];
    snprintf(name, sizeof name, "$%zu", number);
    const int place = sqlite3_bind_parameter_index(prepared, name);
    switch (place == 0 ? -1 : (int)value->type) {
    case WSC_SQL_TEXT:
        return sqlite3_bind_text(prepared, place, value->text, -1, SQLITE_STATIC);
    case WSC_SQL_INTEGER:
        return sqlite3_bind_int64(prepared, place, value->integer);
    case WSC_SQL_REAL:
        return sqlite3_bind_double(prepared, place, value->real);
    case WSC_SQL_BYTES:
        return sqlite3_bind_blob(prepared, place, value->text, (int)value->integer, SQLITE_STATIC);
    default:
        return SQLITE_OK;
    }
}

static void give_row(sqlite3_stmt *prepared, const wsc_statement *statement) {
    wsc_sql_value row[WSC_MOST_SQL_VALUES];
    for (int i = 0; i < sqlite3_column_count(prepared); i++) {
        const int type = sqlite3_column_type(prepared, i);
        row[i] = (wsc_sql_value){.type = WSC_SQL_TEXT};
        if (type == SQLITE_INTEGER) {
            row[i] = (wsc_sql_value){WSC_SQL_INTEGER, .integer = sqlite3_column_int64(prepared, i)};
        } else if (type == SQLITE_BLOB) {
            row[i] = (wsc_sql_value){WSC_SQL_BYTES, .text = sqlite3_column_blob(prepared, i)};
            row[i].integer = sqlite3_column_bytes(prepared, i);
        } else {
            row[i].text = (const char *)sqlite3_column_text(prepared, i);
        }
    }
    statement->on_row(statement->context, row);
}

static bool run_sqlite(void *connection, const wsc_statement *statement, wsc_fault *fault) {
    sqlite3_stmt *prepared = NULL;
    int status = sqlite3_prepare_v2(connection, statement->sql, -1, &prepared, NULL);
    for (size_t i = 0; status == SQLITE_OK && i < statement->value_count; i++) {
        status = bind_value(prepared, i + 1, &statement->values[i]);
    }
    while ((status == SQLITE_OK || status == SQLITE_ROW) &&
           (status = sqlite3_step(prepared)) == SQLITE_ROW) {
        if (statement->on_row) {
            give_row(prepared, statement);
        }
    }
    const bool is_done = status == SQLITE_DONE || fail_sqlite(connection, fault);
    sqlite3_finalize(prepared);
    return is_done;
}

const wsc_engine wsc_sqlite_engine = {connect_sqlite,
                                      disconnect_sqlite,
                                      is_sqlite_alive,
                                      run_sqlite,
                                      .begin_writing = "BEGIN IMMEDIATE",
                                      .has_format =
                                          "SELECT 1 FROM sqlite_schema WHERE name = 'store_format'",
                                      .after_migrating = "PRAGMA journal_mode = WAL",
                                      .bytewise = "",
                                      .skip_locked = "",
                                      .has_one_writer = true};
