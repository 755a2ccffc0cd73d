/* What a database must do. The SQL is the same for all, with $1 for the first value. */
#ifndef WSC_SERVICE_STORE_ENGINE_H
#define WSC_SERVICE_STORE_ENGINE_H

#include <stdint.h>

#include "base/report.h"

typedef enum {
    WSC_SQL_TEXT, /* NULL for none */
    WSC_SQL_INTEGER,
    WSC_SQL_REAL,
    WSC_SQL_BYTES
} wsc_sql_type;

typedef struct {
    wsc_sql_type type;
    const char *text; /* or the bytes */
    int64_t integer;  /* or the number of bytes */
    double real;
} wsc_sql_value;

enum {
    WSC_MOST_SQL_VALUES = 80
};

typedef struct {
    const char *sql;
    const wsc_sql_value *values;
    size_t value_count;
    /* A row has integers, texts and bytes, which last until this returns. */
    void (*on_row)(void *context, const wsc_sql_value *row);
    void *context;
} wsc_statement;

/* Failures are the fault unavailable. wsc_now() is the database's clock, in Unix milliseconds. */
typedef struct {
    void *(*connect)(const char *address, wsc_fault *fault);
    void (*disconnect)(void *connection);
    bool (*is_alive)(void *connection);
    bool (*run)(void *connection, const wsc_statement *statement, wsc_fault *fault);

    const char *begin_writing;
    const char *lock_format;     /* keeps other nodes from migrating too, or NULL */
    const char *has_format;      /* gives a row if there is a table store_format */
    const char *create_clock;    /* or NULL */
    const char *after_migrating; /* or NULL */
    const char *bytewise;        /* stands for {bytewise}, after the type of a text column */
    const char *skip_locked;     /* stands for {skip_locked}, at the end of a SELECT */
    bool has_one_writer;
} wsc_engine;

extern const wsc_engine wsc_sqlite_engine;
extern const wsc_engine wsc_postgresql_engine;

#endif
