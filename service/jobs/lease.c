#include "service/jobs/lease.h"

#include <stdlib.h>
#include <string.h>

#include "service/store/chunks.h"
#include "service/store/usage.h"

#define NEXT_DUE                                                                                   \
    "SELECT id FROM jobs WHERE turn IS NOT NULL AND due <= wsc_now() ORDER BY turn, id LIMIT 1"
#define IS_HELD " WHERE id = $1 AND attempts = $2 AND state = 'running' "
#define HOLDER(lease) WSC_TEXT((lease)->id), WSC_INTEGER((lease)->attempt)

static void read_lease(void *context, const wsc_sql_value *row) {
    wsc_lease *lease = context;
    *lease = (wsc_lease){.request = strdup(row[2].text),
                         .size = row[3].integer,
                         .attempt = row[4].integer,
                         .crashes = row[5].integer};
    snprintf(lease->id, sizeof lease->id, "%s", row[0].text);
    snprintf(lease->partner, sizeof lease->partner, "%s", row[1].text);
}

bool wsc_take_lease(wsc_store *store, wsc_lease *lease, const wsc_config *config) {
    wsc_fault fault = {0};
    *lease = (wsc_lease){0};
    /* Looking first keeps an idle node from writing. */
    wsc_session session = wsc_begin_reading(store, &fault);
    const bool is_due = wsc_run_statement(&session, (wsc_statement){.sql = NEXT_DUE}) > 0;
    if (!wsc_end_session(&session) || !is_due) {
        return false;
    }
    session = wsc_begin_writing(store, &fault);
    WSC_QUERY(&session, read_lease, lease,
              "UPDATE jobs SET state = 'running', attempts = attempts + 1, progress = 0, due = "
              "wsc_now() + $1 WHERE id = (" NEXT_DUE
              " {skip_locked}) RETURNING id, partner, request, size, attempts, crashes",
              WSC_INTEGER(config->job_lease));
    if (!wsc_end_session(&session)) {
        free(lease->request);
        return false;
    }
    return lease->request != NULL;
}

bool wsc_renew_lease(wsc_store *store, const wsc_lease *lease, unsigned progress,
                     const wsc_config *config) {
    wsc_fault fault = {0};
    wsc_session session = wsc_begin_writing(store, &fault);
    const size_t held = WSC_EXECUTE(
        &session, "UPDATE jobs SET due = wsc_now() + $3, progress = $4" IS_HELD "RETURNING id",
        HOLDER(lease), WSC_INTEGER(config->job_lease), WSC_INTEGER(progress < 99 ? progress : 99));
    return !wsc_end_session(&session) || held > 0;
}

bool wsc_return_lease(wsc_store *store, const wsc_lease *lease, bool has_crashed, uint64_t pause) {
    wsc_fault fault = {0};
    wsc_session session = wsc_begin_writing(store, &fault);
    WSC_EXECUTE(&session,
                "UPDATE jobs SET state = 'queued', progress = 0, crashes = crashes + $3, due = "
                "wsc_now() + $4" IS_HELD,
                HOLDER(lease), WSC_INTEGER(has_crashed), WSC_INTEGER(pause));
    return wsc_end_session(&session);
}

/* The result takes the place of the input. No quota refuses it, as the work is done. */
static void keep_result(wsc_session *session, const wsc_lease *lease, const wsc_job_result *result,
                        int64_t size) {
    wsc_add_usage(session, lease->partner, (wsc_usage){size - lease->size, 0, 0}, NULL);
    wsc_drop_chunks(session, lease->id);
    if (size > 0) {
        const size_t offset = result->file_offset;
        wsc_put_chunks(session, lease->id, WSC_PIECE_HEAD, result->text.bytes, offset);
        wsc_put_chunks(session, lease->id, WSC_PIECE_FILE, result->file.bytes, result->file.size);
        wsc_put_chunks(session, lease->id, WSC_PIECE_TAIL, result->text.bytes + offset,
                       result->text.size - offset);
    }
}

bool wsc_finish_lease(wsc_store *store, const wsc_lease *lease, const wsc_job_result *result,
                      const wsc_config *config, bool *is_lost) {
    const wsc_fault *cause = result->fault.code == WSC_FAULT_NONE ? NULL : &result->fault;
    const int64_t size = cause ? 0 : (int64_t)(result->text.size + result->file.size);
    wsc_fault fault = {0};
    wsc_session session = wsc_begin_writing(store, &fault);
    const bool is_held =
        WSC_EXECUTE(
            &session,
            "UPDATE jobs SET state = $3, turn = NULL, progress = 100, finished = wsc_now(), "
            "expires = wsc_now() + $4, size = $5, has_file = $6, fault_code = $7, fault_message = "
            "$8, fault_entity = $9, fault_line = $10" IS_HELD "RETURNING id",
            HOLDER(lease), WSC_TEXT(cause ? "failed" : "done"), WSC_INTEGER(config->job_expiry),
            WSC_INTEGER(size), WSC_INTEGER(!cause && result->file.size > 0),
            WSC_TEXT(cause ? wsc_fault_code_name(cause->code) : NULL),
            WSC_TEXT(cause ? cause->message : NULL),
            WSC_TEXT(cause && *cause->entity ? cause->entity : NULL),
            WSC_INTEGER(result->fault.line)) > 0;
    if (is_held) {
        keep_result(&session, lease, result, size);
    }
    const bool has_answer = wsc_end_session(&session);
    *is_lost = has_answer && !is_held;
    return has_answer && is_held;
}
