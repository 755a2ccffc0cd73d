#include "service/jobs/queue.h"

#include <string.h>

#include <openssl/evp.h>

#include "service/store/chunks.h"
#include "service/store/usage.h"

#define COLUMNS                                                                                    \
    "id, key, operation, file_name, state, progress, attempts, submitted, not_before, finished, "  \
    "expires, size, has_file, fault_code, fault_message, fault_entity, fault_line"
#define IS_ALIVE "(expires IS NULL OR expires > wsc_now())"

typedef struct {
    wsc_job_visitor *visit;
    void *context;
} job_reader;

static wsc_fault_code code_named(const char *name) {
    wsc_fault_code code = WSC_FAULT_NONE + 1;
    while (code < WSC_FAULT_INTERNAL && strcmp(wsc_fault_code_name(code), name) != 0) {
        code++;
    }
    return code;
}

static void read_job(void *context, const wsc_sql_value *row) {
    const job_reader *reader = context;
    wsc_queued_job job = {row[0].text,
                          row[1].text,
                          row[2].text,
                          row[3].text,
                          row[4].text,
                          row[5].integer,
                          row[6].integer,
                          row[7].integer,
                          row[8].integer,
                          row[9].integer,
                          row[10].integer,
                          row[11].integer,
                          .has_file = row[12].integer != 0};
    if (row[13].text) {
        wsc_fail_at(&job.fault, code_named(row[13].text),
                    (wsc_place){row[15].text, (size_t)row[16].integer}, "%s", row[14].text);
    }
    reader->visit(reader->context, &job);
}

static bool fail_no_job(const wsc_session *session, const char *name) {
    return wsc_fail(session->fault, WSC_FAULT_NOT_FOUND,
                    "You have no job \"%.200s\". It may have expired or been deleted.", name);
}

bool wsc_find_job(wsc_session *session, const char *partner, const char *id, const char *key,
                  wsc_job_visitor *visit, void *context) {
    job_reader reader = {visit, context};
    return WSC_QUERY(
               session, read_job, &reader,
               id ? "SELECT " COLUMNS " FROM jobs WHERE partner = $1 AND id = $2 AND " IS_ALIVE
                  : "SELECT " COLUMNS " FROM jobs WHERE partner = $1 AND key = $2 AND " IS_ALIVE,
               WSC_TEXT(partner), WSC_TEXT(id ? id : key)) > 0 ||
           fail_no_job(session, id ? id : key);
}

void wsc_list_jobs(wsc_session *session, const char *partner, const char *state,
                   const char *operations, wsc_page page, wsc_job_visitor *visit, void *context) {
    job_reader reader = {visit, context};
    WSC_QUERY(
        session, read_job, &reader,
        "SELECT " COLUMNS
        " FROM jobs WHERE partner = $1 AND id > $2 AND state = COALESCE($3, state) AND " IS_ALIVE
        " AND ($5 || ' ') LIKE ('% ' || operation || ' %') ORDER BY id LIMIT $4",
        WSC_TEXT(partner), WSC_TEXT(page.after), WSC_TEXT(state), WSC_INTEGER(page.limit),
        WSC_TEXT(operations));
}

static bool delete_job(wsc_session *session, wsc_statement deletion) {
    wsc_removal removed;
    deletion.on_row = wsc_take_removal;
    deletion.context = &removed;
    const bool found = wsc_run_statement(session, deletion) > 0;
    if (found) {
        wsc_release(session, &removed, (wsc_usage){.jobs = -1});
    }
    return found;
}

void wsc_delete_job(wsc_session *session, const char *partner, const char *id) {
    const wsc_sql_value values[] = {WSC_TEXT(partner), WSC_TEXT(id)};
    if (!delete_job(session,
                    (wsc_statement){
                        "DELETE FROM jobs WHERE partner = $1 AND id = $2 " WSC_RETURNING_REMOVAL,
                        values, .value_count = 2})) {
        fail_no_job(session, id);
    }
}

bool wsc_delete_an_expired_job(wsc_session *session) {
    return delete_job(
        session,
        (wsc_statement){.sql = "DELETE FROM jobs WHERE id = (SELECT id FROM jobs WHERE expires <= "
                               "wsc_now() LIMIT 1 {skip_locked}) " WSC_RETURNING_REMOVAL});
}

void wsc_cancel_job(wsc_session *session, const char *partner, const char *id,
                    const wsc_config *config) {
    wsc_removal input;
    if (WSC_QUERY(session, wsc_take_removal, &input,
                  "UPDATE jobs SET state = 'cancelled', turn = NULL, finished = wsc_now(), expires "
                  "= wsc_now() + $3 WHERE partner = $1 AND id = $2 AND turn IS NOT "
                  "NULL " WSC_RETURNING_REMOVAL,
                  WSC_TEXT(partner), WSC_TEXT(id), WSC_INTEGER(config->job_expiry)) > 0) {
        wsc_release(session, &input, (wsc_usage){0, 0, 0});
        WSC_EXECUTE(session, "UPDATE jobs SET size = 0 WHERE id = $1", WSC_TEXT(id));
    }
}

static void digest_of(const wsc_submission *job, char text[2 * EVP_MAX_MD_SIZE + 1],
                      wsc_fault *fault) {
    unsigned char digest[EVP_MAX_MD_SIZE];
    EVP_MD_CTX *hash = job->key ? EVP_MD_CTX_new() : NULL;
    unsigned size = 0;
    if (job->key && !(hash && EVP_DigestInit(hash, EVP_sha256()) &&
                      EVP_DigestUpdate(hash, job->request, strlen(job->request) + 1) &&
                      EVP_DigestUpdate(hash, job->file->bytes, job->file->size) &&
                      EVP_DigestFinal(hash, digest, &size))) {
        wsc_fail(fault, WSC_FAULT_OVERLOADED, "The service is out of memory. Try again later.");
    }
    EVP_MD_CTX_free(hash);
    *text = '\0';
    for (size_t i = 0; i < size; i++) {
        snprintf(text + 2 * i, 3, "%02x", digest[i]);
    }
}

/* A job's turn follows its partner's last, but is no earlier than the turn that is being served. So
 * one partner's large batch does not hold up another's single file. */
static int64_t next_turn(wsc_session *session, const char *partner) {
    int64_t served = 0;
    int64_t own = -1;
    wsc_run_statement(session,
                      (wsc_statement){"SELECT turn FROM jobs WHERE turn IS NOT NULL AND (due <= "
                                      "wsc_now() OR state = 'running') ORDER BY turn LIMIT 1",
                                      .on_row = wsc_take_integer, .context = &served});
    WSC_QUERY(
        session, wsc_take_integer, &own,
        "SELECT turn FROM jobs WHERE partner = $1 AND turn IS NOT NULL ORDER BY turn DESC LIMIT 1",
        WSC_TEXT(partner));
    return own >= served ? own + 1 : served;
}

void wsc_submit_job(wsc_session *session, const char *partner, const wsc_submission *job,
                    const wsc_config *config, wsc_job_visitor *visit, void *context) {
    char id[WSC_STORE_ID_SIZE];
    char digest[2 * EVP_MAX_MD_SIZE + 1];
    wsc_new_store_id('j', id);
    digest_of(job, digest, session->fault);
    const wsc_sql_value key[] = {WSC_TEXT(partner), WSC_TEXT(job->key)};
    if (job->key) {
        delete_job(session, (wsc_statement){"DELETE FROM jobs WHERE partner = $1 AND key = $2 AND "
                                            "expires <= wsc_now() " WSC_RETURNING_REMOVAL,
                                            key, .value_count = 2});
    }
    const int64_t turn = next_turn(session, partner);
    if (WSC_EXECUTE(session,
                    "INSERT INTO jobs (partner, key, id, digest, operation, request, file_name, "
                    "model, size, turn, due, not_before, state, submitted) VALUES ($1, $2, $3, $4, "
                    "$5, $6, $7, $8, $9, $10, $11, NULLIF($11, 0), 'queued', wsc_now()) ON "
                    "CONFLICT (partner, key) DO NOTHING RETURNING id",
                    key[0], key[1], WSC_TEXT(id), WSC_TEXT(digest), WSC_TEXT(job->operation),
                    WSC_TEXT(job->request), WSC_TEXT(job->file_name), WSC_TEXT(job->model),
                    WSC_INTEGER(job->file->size), WSC_INTEGER(turn),
                    WSC_INTEGER(job->not_before)) > 0) {
        wsc_add_usage(session, partner, (wsc_usage){(int64_t)job->file->size, 0, 1}, config);
        wsc_put_chunks(session, id, WSC_PIECE_INPUT, job->file->bytes, job->file->size);
    } else if (WSC_EXECUTE(session,
                           "SELECT 1 FROM jobs WHERE partner = $1 AND key = $2 AND digest <> $3",
                           key[0], key[1], WSC_TEXT(digest)) > 0) {
        wsc_fail(session->fault, WSC_FAULT_INVALID_REQUEST,
                 "The Key \"%.200s\" is that of a job with another file or other options. Choose "
                 "another, or delete that job.",
                 job->key);
    }
    wsc_find_job(session, partner, job->key ? NULL : id, job->key, visit, context);
}
