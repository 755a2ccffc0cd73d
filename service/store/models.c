#include "service/store/models.h"

#include "service/store/chunks.h"
#include "service/store/search.h"
#include "service/store/usage.h"

#define COLUMNS "id, file_name, encoding, size, stored, expires"
#define IS_ALIVE "(expires IS NULL OR expires > wsc_now())"

void wsc_add_model(wsc_session *session, const char *partner, const wsc_stored_model *model,
                   const wsc_block *file, const wsc_block *records, const wsc_config *config) {
    WSC_EXECUTE(
        session,
        "INSERT INTO models VALUES ($1, $2, $3, $4, $5, wsc_now(), wsc_now() + NULLIF($6, 0))",
        WSC_TEXT(model->id), WSC_TEXT(partner), WSC_TEXT(model->file_name),
        WSC_TEXT(model->encoding), WSC_INTEGER(file->size), WSC_INTEGER(config->model_expiry));
    wsc_add_usage(session, partner, (wsc_usage){(int64_t)file->size, 1, 0}, config);
    wsc_put_chunks(session, model->id, WSC_PIECE_INPUT, file->bytes, file->size);
    wsc_index_model(session, partner, model->id, records);
}

typedef struct {
    wsc_model_visitor *visit;
    void *context;
} model_reader;

static void read_model(void *context, const wsc_sql_value *row) {
    const model_reader *reader = context;
    reader->visit(reader->context,
                  &(wsc_stored_model){row[0].text, row[1].text, row[2].text, row[3].integer,
                                      row[4].integer, row[5].integer});
}

/* Another partner's model gets the same fault as an unknown id. */
static bool fail_no_model(const wsc_session *session, const char *id) {
    return wsc_fail(
        session->fault, WSC_FAULT_NOT_FOUND,
        "You have no model \"%.60s\". It may have expired or been deleted; store it again.", id);
}

bool wsc_find_model(wsc_session *session, const char *partner, const char *id, bool is_for_a_job,
                    wsc_model_visitor *visit, void *context) {
    model_reader reader = {visit, context};
    return WSC_QUERY(session, read_model, &reader,
                     "SELECT " COLUMNS
                     " FROM models WHERE id = $1 AND partner = $2 AND ($3 = 1 OR " IS_ALIVE ")",
                     WSC_TEXT(id), WSC_TEXT(partner), WSC_INTEGER(is_for_a_job)) > 0 ||
           fail_no_model(session, id);
}

void wsc_list_models(wsc_session *session, const char *partner, wsc_page page,
                     wsc_model_visitor *visit, void *context) {
    model_reader reader = {visit, context};
    WSC_QUERY(session, read_model, &reader,
              "SELECT " COLUMNS " FROM models WHERE partner = $1 AND id > $2 AND " IS_ALIVE
              " ORDER BY id LIMIT $3",
              WSC_TEXT(partner), WSC_TEXT(page.after), WSC_INTEGER(page.limit));
}

static void clear_after(wsc_session *session, const wsc_removal *removed) {
    wsc_release(session, removed, (wsc_usage){.models = -1});
    wsc_unindex_model(session, removed->id);
}

void wsc_delete_model(wsc_session *session, const char *partner, const char *id) {
    wsc_removal removed;
    if (WSC_QUERY(session, wsc_take_removal, &removed,
                  "DELETE FROM models WHERE id = $1 AND partner = $2 " WSC_RETURNING_REMOVAL,
                  WSC_TEXT(id), WSC_TEXT(partner)) > 0) {
        clear_after(session, &removed);
        /* The model's queued jobs become due, so that they fail now. */
        WSC_EXECUTE(
            session,
            "UPDATE jobs SET due = 0 WHERE model = $1 AND turn IS NOT NULL AND state = 'queued'",
            WSC_TEXT(id));
    } else {
        fail_no_model(session, id);
    }
}

bool wsc_delete_an_expired_model(wsc_session *session) {
    wsc_removal removed;
    const wsc_statement deletion = {
        "DELETE FROM models WHERE id = (SELECT id FROM models m WHERE expires <= wsc_now() AND NOT "
        "EXISTS (SELECT 1 FROM jobs WHERE model = m.id AND turn IS NOT NULL) LIMIT 1 "
        "{skip_locked}) " WSC_RETURNING_REMOVAL,
        .on_row = wsc_take_removal, .context = &removed};
    const bool found = wsc_run_statement(session, deletion) > 0;
    if (found) {
        clear_after(session, &removed);
    }
    return found;
}
