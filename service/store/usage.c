#include "service/store/usage.h"

#include <inttypes.h>

#include "service/store/chunks.h"

static void take_usage(void *usage, const wsc_sql_value *row) {
    *(wsc_usage *)usage = (wsc_usage){row[0].integer, row[1].integer, row[2].integer};
}

static void check_quota(const wsc_session *session, int64_t change, int64_t total, uint64_t quota,
                        const char *what) {
    if (change > 0 && (uint64_t)total > quota) {
        wsc_fail(session->fault, WSC_FAULT_QUOTA_EXCEEDED,
                 "This would pass your quota of %" PRIu64
                 " %s. Delete models or jobs, or have it raised.",
                 quota, what);
    }
}

void wsc_add_usage(wsc_session *session, const char *partner, wsc_usage change,
                   const wsc_config *config) {
    wsc_usage total = {0, 0, 0};
    WSC_QUERY(session, take_usage, &total,
              "INSERT INTO holdings VALUES ($1, $2, $3, $4) ON CONFLICT (partner) DO UPDATE SET "
              "bytes = holdings.bytes + $2, models = holdings.models + $3, jobs = holdings.jobs + "
              "$4 RETURNING bytes, models, jobs",
              WSC_TEXT(partner), WSC_INTEGER(change.bytes), WSC_INTEGER(change.models),
              WSC_INTEGER(change.jobs));
    if (config) {
        /* A job on a stored model takes no bytes yet, but its result will. */
        check_quota(session, change.bytes + change.jobs, total.bytes, config->partner_storage,
                    "bytes (partner_storage)");
        check_quota(session, change.models, total.models, config->partner_models,
                    "models (partner_models)");
        check_quota(session, change.jobs, total.jobs, config->partner_jobs, "jobs (partner_jobs)");
    }
}

void wsc_take_removal(void *removal, const wsc_sql_value *row) {
    wsc_removal *removed = removal;
    snprintf(removed->id, sizeof removed->id, "%s", row[0].text);
    snprintf(removed->partner, sizeof removed->partner, "%s", row[1].text);
    removed->size = row[2].integer;
}

void wsc_release(wsc_session *session, const wsc_removal *removed, wsc_usage change) {
    change.bytes -= removed->size;
    wsc_add_usage(session, removed->partner, change, NULL);
    wsc_drop_chunks(session, removed->id);
}

int64_t wsc_bytes_used(wsc_session *session, const char *partner) {
    int64_t bytes = 0;
    WSC_QUERY(session, wsc_take_integer, &bytes, "SELECT bytes FROM holdings WHERE partner = $1",
              WSC_TEXT(partner));
    return bytes;
}
