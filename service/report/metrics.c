#include "service/report/metrics.h"

#include <dirent.h>
#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "base/arena.h"
#include "service/pool/pool.h"

static const double bucket_limits[] = {0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 300};

enum {
    BUCKET_COUNT = sizeof bucket_limits / sizeof *bucket_limits
};

typedef struct {
    const char *operation;
    const char *outcome; /* NULL for the sum over the operation's outcomes */
    uint64_t count;
    uint64_t buckets[BUCKET_COUNT];
    double seconds;
} series;

static struct {
    pthread_mutex_t lock;
    series *all;
    size_t count;
    uint64_t received, sent, unlogged;
} totals = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void add_to_series(const wsc_record *record, const char *outcome) {
    size_t i = 0;
    for (; i < totals.count; i++) {
        const series *each = &totals.all[i];
        if (strcmp(each->operation, record->operation) == 0 &&
            (each->outcome && outcome ? strcmp(each->outcome, outcome) == 0
                                      : each->outcome == outcome)) {
            break;
        }
    }
    if (i == totals.count) {
        totals.all = wsc_reallocate(totals.all, ++totals.count, sizeof *totals.all);
        totals.all[i] = (series){.operation = record->operation, .outcome = outcome};
    }
    totals.all[i].count++;
    totals.all[i].seconds += record->seconds;
    for (size_t bucket = 0; bucket < BUCKET_COUNT; bucket++) {
        totals.all[i].buckets[bucket] += record->seconds <= bucket_limits[bucket];
    }
}

void wsc_metrics_count(const wsc_record *record, bool was_logged) {
    pthread_mutex_lock(&totals.lock);
    add_to_series(record, record->outcome);
    add_to_series(record, NULL);
    totals.received += record->received;
    totals.sent += record->sent;
    totals.unlogged += !was_logged;
    pthread_mutex_unlock(&totals.lock);
}

WSC_PRINTF(2) static void put_line(wsc_buffer *text, const char *format, ...) {
    char line[256];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    wsc_buffer_append_text(text, line);
    wsc_buffer_append_text(text, "\n");
}

static void put_head(wsc_buffer *text, const char *name, const char *type, const char *help) {
    put_line(text, "# HELP %s %s\n# TYPE %s %s", name, help, name, type);
}

static void put_counter(wsc_buffer *text, const char *name, const char *help, uint64_t value) {
    put_head(text, name, "counter", help);
    put_line(text, "%s %" PRIu64, name, value);
}

static void put_gauge(wsc_buffer *text, const char *name, const char *help, uint64_t value) {
    put_head(text, name, "gauge", help);
    put_line(text, "%s %" PRIu64, name, value);
}

static void put_requests(wsc_buffer *text) {
    put_head(text, "wsc_requests_total", "counter", "Requests that have ended.");
    for (size_t i = 0; i < totals.count; i++) {
        const series *each = &totals.all[i];
        if (each->outcome) {
            put_line(text, "wsc_requests_total{operation=\"%s\",outcome=\"%s\"} %" PRIu64,
                     each->operation, each->outcome, each->count);
        }
    }
    put_head(text, "wsc_request_seconds", "histogram",
             "From a request's first byte to its response's last.");
    for (size_t i = 0; i < totals.count; i++) {
        const series *each = &totals.all[i];
        const char *name = each->operation;
        if (each->outcome) {
            continue;
        }
        for (size_t bucket = 0; bucket < BUCKET_COUNT; bucket++) {
            put_line(text, "wsc_request_seconds_bucket{operation=\"%s\",le=\"%g\"} %" PRIu64, name,
                     bucket_limits[bucket], each->buckets[bucket]);
        }
        put_line(text, "wsc_request_seconds_bucket{operation=\"%s\",le=\"+Inf\"} %" PRIu64, name,
                 each->count);
        put_line(text, "wsc_request_seconds_sum{operation=\"%s\"} %.6f", name, each->seconds);
        put_line(text, "wsc_request_seconds_count{operation=\"%s\"} %" PRIu64, name, each->count);
    }
}

static uint64_t open_descriptors(void) {
    DIR *folder = opendir("/proc/self/fd");
    uint64_t count = 0;
    for (const struct dirent *entry = NULL; folder && (entry = readdir(folder));) {
        count += entry->d_name[0] != '.';
    }
    if (folder) {
        closedir(folder);
    }
    return count;
}

void wsc_metrics_write(const wsc_service *service, wsc_buffer *text) {
    pthread_mutex_lock(&totals.lock);
    put_requests(text);
    put_counter(text, "wsc_received_bytes_total", "Bytes of HTTP from callers.", totals.received);
    put_counter(text, "wsc_sent_bytes_total", "Bytes of HTTP to callers.", totals.sent);
    put_counter(text, "wsc_log_lines_dropped_total", "Lines that the log did not take.",
                totals.unlogged);
    pthread_mutex_unlock(&totals.lock);
    const wsc_pool_state pool = wsc_pool_state_of(service->pool);
    put_gauge(text, "wsc_connections", "Open connections.", service->connections);
    put_gauge(text, "wsc_workers", "Places for workers.", pool.workers);
    put_gauge(text, "wsc_workers_busy", "Workers that have a request.", pool.busy);
    put_gauge(text, "wsc_queue_length", "Requests that wait for a worker.", pool.waiting);
    put_counter(text, "wsc_workers_started_total", "Workers started.", pool.started);
    if (service->job_pool) {
        put_gauge(text, "wsc_jobs_running", "Jobs that this node runs.",
                  wsc_pool_state_of(service->job_pool).busy);
    }
    put_gauge(text, "process_resident_memory_bytes", "Of wscd, without its workers.",
              wsc_own_memory());
    put_gauge(text, "process_open_fds", "Descriptors of wscd.", open_descriptors());
}
