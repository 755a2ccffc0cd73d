/* The database of models and jobs, whichever engine holds it. */
#ifndef WSC_SERVICE_STORE_STORE_H
#define WSC_SERVICE_STORE_STORE_H

#include "service/store/engine.h"

typedef struct wsc_store wsc_store;

/* Each step is the statements that lead to the next format version, and ends with NULL. */
typedef struct {
    const char *const *const *steps;
    size_t count;
} wsc_format_history;

extern const wsc_format_history wsc_store_history;

/* Creates or migrates the store. NULL, with nothing changed, if its format is newer than the
 * history. */
wsc_store *wsc_store_open(const wsc_engine *engine, const char *address, wsc_format_history history,
                          wsc_fault *fault);
void wsc_store_close(wsc_store *store);

/* One connection, for one thread and a short time. Once the fault is set, statements do nothing, so
 * a caller checks only wsc_end_session. */
typedef struct {
    wsc_store *store;
    void *connection;
    bool is_writing;
    wsc_fault *fault;
} wsc_session;

/* A session that writes is one transaction. The store may be NULL, which is a fault. */
wsc_session wsc_begin_reading(wsc_store *store, wsc_fault *fault);
wsc_session wsc_begin_writing(wsc_store *store, wsc_fault *fault);

/* Commits, unless there is a fault. True if there is still no fault afterwards. */
bool wsc_end_session(wsc_session *session);

/* Returns the number of rows. */
size_t wsc_run_statement(wsc_session *session, wsc_statement statement);

#define WSC_TEXT(value) ((wsc_sql_value){WSC_SQL_TEXT, .text = (value)})
#define WSC_INTEGER(value) ((wsc_sql_value){WSC_SQL_INTEGER, .integer = (int64_t)(value)})
#define WSC_REAL(value) ((wsc_sql_value){WSC_SQL_REAL, .real = (value)})
#define WSC_BYTES(bytes, size) ((wsc_sql_value){WSC_SQL_BYTES, (bytes), .integer = (int64_t)(size)})

#define WSC_QUERY(session, on_row, context, sql, ...)                                              \
    wsc_run_statement(session, (wsc_statement){sql, (const wsc_sql_value[]){__VA_ARGS__},          \
                                               sizeof((const wsc_sql_value[]){__VA_ARGS__}) /      \
                                                   sizeof(wsc_sql_value),                          \
                                               on_row, context})
#define WSC_EXECUTE(session, sql, ...) WSC_QUERY(session, NULL, NULL, sql, __VA_ARGS__)

/* An on_row for an int64_t. */
void wsc_take_integer(void *integer, const wsc_sql_value *row);

enum {
    WSC_STORE_ID_SIZE = 27
};

/* Later ids sort after earlier ones, and none can be guessed. */
void wsc_new_store_id(char letter, char id[WSC_STORE_ID_SIZE]);

/* Part of a list, after an id. */
typedef struct {
    const char *after;
    int64_t limit;
} wsc_page;

#endif
