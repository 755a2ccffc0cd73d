#include <endian.h>
#include <inttypes.h>
#include <libpq-fe.h>
#include <stdio.h>
#include <string.h>

#include "service/store/engine.h"

/* Type ids, which are fixed in the catalogue pg_type. */
enum {
    BYTEA = 17,
    INT8 = 20,
    INT4 = 23,
    TEXT = 25,
    FLOAT8 = 701,
    BINARY = 1
};

static bool fail_postgresql(const char *message, wsc_fault *fault) {
    return wsc_fail(fault, WSC_FAULT_UNAVAILABLE, "The store has failed: %.*s.",
                    (int)strcspn(message, "\n"), message);
}

static void ignore_notice(void *context, const char *message) {
    (void)context, (void)message;
}

/* The address comes after the defaults, so that it can override them. */
static void *connect_postgresql(const char *address, wsc_fault *fault) {
    static const char *const keys[] = {"connect_timeout",
                                       "tcp_user_timeout",
                                       "keepalives_idle",
                                       "application_name",
                                       "dbname",
                                       "client_encoding",
                                       NULL};
    const char *const values[] = {"5", "30000", "10", "wscd", address, "UTF8", NULL};
    PGconn *connection = PQconnectdbParams(keys, values, true);
    /* A node that is cut off must not hold its locks for long. */
    PGresult *result =
        PQstatus(connection) != CONNECTION_OK
            ? NULL
            : PQexec(connection, "SET idle_in_transaction_session_timeout = '60s'; SET "
                                 "default_transaction_isolation = 'read committed';"
                                 "SELECT set_config('synchronous_commit', 'on', false) WHERE "
                                 "current_setting('synchronous_commit') = 'off'");
    const bool is_ready = PQresultStatus(result) == PGRES_TUPLES_OK;
    PQclear(result);
    if (!is_ready) {
        fail_postgresql(PQerrorMessage(connection), fault);
        PQfinish(connection);
        return NULL;
    }
    const char *encoding = PQparameterStatus(connection, "server_encoding");
    if (!encoding || strcmp(encoding, "UTF8") != 0) {
        fail_postgresql("its encoding is not UTF8, so it cannot hold every name", fault);
        PQfinish(connection);
        return NULL;
    }
    PQsetNoticeProcessor(connection, ignore_notice, NULL);
    return connection;
}

static void disconnect_postgresql(void *connection) {
    PQfinish(connection);
}

/* Reads twice: a server that has shut down sends an error message before the end of the input. */
static bool is_postgresql_alive(void *connection) {
    PQconsumeInput(connection);
    return PQconsumeInput(connection) && PQtransactionStatus(connection) == PQTRANS_IDLE;
}

static wsc_sql_value value_in(const PGresult *result, int row, int column) {
    const char *bytes = PQgetisnull(result, row, column) ? NULL : PQgetvalue(result, row, column);
    const Oid type = bytes ? PQftype(result, column) : TEXT;
    if (type == INT8 || type == INT4) {
        uint64_t wide = 0;
        memcpy(&wide, bytes, type == INT8 ? 8 : 4);
        const int64_t number = (int64_t)be64toh(wide);
        return (wsc_sql_value){WSC_SQL_INTEGER,
                               .integer = type == INT8 ? number : number / ((int64_t)1 << 32)};
    }
    return (wsc_sql_value){type == BYTEA ? WSC_SQL_BYTES : WSC_SQL_TEXT, bytes,
                           .integer = type == BYTEA ? PQgetlength(result, row, column) : 0};
}

static PGresult *execute(PGconn *connection, const wsc_statement *statement) {
    static const Oid oids[] = {[WSC_SQL_TEXT] = TEXT,
                               [WSC_SQL_INTEGER] = INT8,
                               [WSC_SQL_REAL] = FLOAT8,
                               [WSC_SQL_BYTES] = BYTEA};
    Oid types[WSC_MOST_SQL_VALUES];
    const char *texts[WSC_MOST_SQL_VALUES];
    int sizes[WSC_MOST_SQL_VALUES];
    int formats[WSC_MOST_SQL_VALUES];
    char digits[WSC_MOST_SQL_VALUES][32];
    for (size_t i = 0; i < statement->value_count; i++) {
        const wsc_sql_value *value = &statement->values[i];
        types[i] = oids[value->type];
        formats[i] = value->type == WSC_SQL_BYTES;
        sizes[i] = formats[i] ? (int)value->integer : 0;
        texts[i] = formats[i] || value->type == WSC_SQL_TEXT ? value->text : digits[i];
        if (value->type == WSC_SQL_INTEGER) {
            snprintf(digits[i], sizeof digits[i], "%" PRId64, value->integer);
        } else if (value->type == WSC_SQL_REAL) {
            snprintf(digits[i], sizeof digits[i], "%.17g", value->real);
        }
    }
    return PQexecParams(connection, statement->sql, (int)statement->value_count, types, texts,
                        sizes, formats, BINARY);
}

static bool run_postgresql(void *connection, const wsc_statement *statement, wsc_fault *fault) {
    PGresult *result = execute(connection, statement);
    const bool is_done =
        PQresultStatus(result) == PGRES_COMMAND_OK || PQresultStatus(result) == PGRES_TUPLES_OK;
    if (!is_done) {
        const char *reason = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
        fail_postgresql(reason ? reason : PQerrorMessage(connection), fault);
    }
    for (int i = 0; is_done && statement->on_row && i < PQntuples(result); i++) {
        wsc_sql_value row[WSC_MOST_SQL_VALUES];
        for (int column = 0; column < PQnfields(result); column++) {
            row[column] = value_in(result, i, column);
        }
        statement->on_row(statement->context, row);
    }
    PQclear(result);
    return is_done;
}

const wsc_engine wsc_postgresql_engine = {
    connect_postgresql,
    disconnect_postgresql,
    is_postgresql_alive,
    run_postgresql,
    .begin_writing = "BEGIN",
    .lock_format = "SELECT pg_advisory_xact_lock(5723971)",
    .has_format = "SELECT 1 FROM pg_tables WHERE tablename = 'store_format' AND schemaname = "
                  "current_schema()",
    .create_clock = "CREATE FUNCTION wsc_now() RETURNS BIGINT STABLE LANGUAGE SQL AS "
                    "'SELECT (extract(epoch FROM statement_timestamp()) * 1000)::BIGINT'",
    .bytewise = "COLLATE \"C\"",
    .skip_locked = "FOR UPDATE SKIP LOCKED"};
