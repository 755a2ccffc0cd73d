#include "client/command/call/perform.h"

#include <poll.h>
#include <string.h>
#include <time.h>

#include <openssl/evp.h>

#include "client/command/call/capture.h"
#include "client/command/console/terminal.h"

enum {
    FIRST_PAUSE_MS = 20,
    LONGEST_PAUSE_MS = 2000,
    OUTAGE_PAUSE_MS = 1000,
    LONGEST_OUTAGE = 120, /* pauses */
    MOST_SUBMISSIONS = 5
};

/* Key prefixes: a job that its command deletes at the end, and one from --submit, which stays. */
static const char waited_for[] = "wsc-job-";
static const char submitted_only[] = "wsc-submit-";

static const void *call_directly(const wsc_connection *connection, void *request, void *response) {
    const wsc_work *work = request;
    wsc_outcome *outcome = response;
    struct soap *soap = connection->soap;
    if (work->PartBinaryContents) {
        outcome->Part = soap_new_wsc__Part(soap, 1);
        soap_call___wsc__RetrievePartData(soap, connection->url, NULL, work->PartBinaryContents,
                                          outcome->Part);
        return outcome->Part->Name;
    }
    if (work->HealPartRequest) {
        outcome->HealPartResponse = soap_new__wsc__HealPartResponse(soap, 1);
        soap_call___wsc__HealPart(soap, connection->url, NULL, work->HealPartRequest,
                                  outcome->HealPartResponse);
        return outcome->HealPartResponse->HealReport;
    }
    if (work->ConvertPartRequest) {
        outcome->ConvertPartResponse = soap_new__wsc__ConvertPartResponse(soap, 1);
        soap_call___wsc__ConvertPart(soap, connection->url, NULL, work->ConvertPartRequest,
                                     outcome->ConvertPartResponse);
        return outcome->ConvertPartResponse->FileName;
    }
    outcome->DiagnosePartResponse = soap_new__wsc__DiagnosePartResponse(soap, 1);
    soap_call___wsc__DiagnosePart(soap, connection->url, NULL, work->DiagnosePartRequest,
                                  outcome->DiagnosePartResponse);
    return outcome->DiagnosePartResponse->Name;
}

bool wsc_wants_job(const wsc_arguments *arguments) {
    return wsc_argument(arguments, WSC_OPTION_JOB) || wsc_argument(arguments, WSC_OPTION_SUBMIT) ||
           wsc_argument(arguments, WSC_OPTION_KEY) ||
           wsc_argument(arguments, WSC_OPTION_NOT_BEFORE);
}

/* Local time. An hour alone is the next time that it comes. */
static bool parse_time(const char *text, time_t *when) {
    static const struct {
        const char *format;
        bool has_zone;
    } forms[] = {{"%H:%M", false},           {"%Y-%m-%dT%H:%M", false},
                 {"%Y-%m-%d %H:%M", false},  {"%Y-%m-%dT%H:%M:%S", false},
                 {"%Y-%m-%dT%H:%M%z", true}, {"%Y-%m-%dT%H:%M:%S%z", true}};
    const size_t count = sizeof forms / sizeof *forms;
    const time_t now = time(NULL);
    for (size_t i = 0; i < count; i++) {
        struct tm calendar;
        localtime_r(&now, &calendar);
        calendar.tm_sec = 0;
        const char *end = strptime(text, forms[i].format, &calendar);
        if (end && !*end) {
            const long offset = calendar.tm_gmtoff;
            const int day = calendar.tm_mday;
            calendar.tm_isdst = -1;
            *when = forms[i].has_zone ? timegm(&calendar) - offset : mktime(&calendar);
            if (calendar.tm_mday != day) { /* the month has no such day */
                return false;
            }
            if (i == 0 && *when + 60 <= now) {
                calendar.tm_mday++;
                calendar.tm_isdst = -1;
                *when = mktime(&calendar);
            }
            return true;
        }
    }
    return false;
}

static int hash_bytes(struct soap *soap, const char *bytes, size_t size) {
    return EVP_DigestUpdate(soap->user, bytes, size) ? SOAP_OK : SOAP_EOM;
}

/* The same file, name and options give the same key, and so the same job. */
static const char *hash_of(const wsc_connection *connection, const wsc_work *work,
                           const char *time_given) {
    struct soap *writer = wsc_proxy_new();
    EVP_MD_CTX *hash = EVP_MD_CTX_new();
    unsigned char digest[EVP_MAX_MD_SIZE];
    unsigned size = 0;
    if (!writer || !hash || !EVP_DigestInit(hash, EVP_sha256())) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    writer->user = hash;
    writer->fsend = hash_bytes;
    if (soap_write__wsc__SubmitJobRequest(writer, work) != SOAP_OK ||
        (time_given && !EVP_DigestUpdate(hash, time_given, strlen(time_given))) ||
        !EVP_DigestFinal(hash, digest, &size)) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    EVP_MD_CTX_free(hash);
    wsc_proxy_free(writer);
    return soap_s2hex(connection->soap, digest, NULL, (int)size);
}

static void ask_about(wsc_connection *connection, struct _wsc__GetJobRequest request,
                      struct _wsc__GetJobResponse *answer) {
    *answer = (struct _wsc__GetJobResponse){0};
    wsc_call_begin_quietly(connection);
    soap_call___wsc__GetJob(connection->soap, connection->url, NULL, &request, answer);
}

/* Gives the work a key. Returns an earlier job with that key, which spares the upload, or NULL. */
static const struct wsc__Job *find_earlier(wsc_connection *connection, wsc_work *work,
                                           const char *kind, const char *hash) {
    struct _wsc__GetJobResponse known;
    const size_t size = strlen(kind) + strlen(hash) + 1;
    work->Key = soap_malloc(connection->soap, size);
    if (!work->Key) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    snprintf(work->Key, size, "%s%s", kind, hash);
    ask_about(connection, (struct _wsc__GetJobRequest){.Key = work->Key}, &known);
    const struct wsc__Job *job = connection->soap->error == SOAP_OK ? known.Job : NULL;
    if (job && strcmp(job->State, "cancelled") == 0) {
        wsc_discard_job(connection, job->JobId);
        return NULL;
    }
    return job;
}

bool wsc_ends_with_command(const struct wsc__Job *job) {
    return job && job->Key && strncmp(job->Key, waited_for, strlen(waited_for)) == 0;
}

wsc_status wsc_submit(wsc_connection *connection, wsc_work work, char id[WSC_JOB_ID_SIZE]) {
    const char *key = wsc_argument(connection->arguments, WSC_OPTION_KEY);
    const char *time_given = wsc_argument(connection->arguments, WSC_OPTION_NOT_BEFORE);
    time_t not_before = 0;
    if (time_given && !parse_time(time_given, &not_before)) {
        return wsc_complain(WSC_STATUS_USAGE,
                            "--not-before takes a time like 22:00 or 2027-01-31T22:00, not '%s'",
                            time_given);
    }
    const struct wsc__Job *job = NULL;
    if (key) {
        work.Key = soap_strdup(connection->soap, key);
    } else {
        const char *hash = hash_of(connection, &work, time_given);
        job = find_earlier(connection, &work, submitted_only, hash);
        if (!job && !wsc_argument(connection->arguments, WSC_OPTION_SUBMIT)) {
            job = find_earlier(connection, &work, waited_for, hash);
        }
    }
    work.NotBefore = time_given ? &not_before : NULL;
    wsc_status status = WSC_STATUS_OK;
    if (!job) {
        struct _wsc__SubmitJobResponse submitted = {0};
        wsc_call_begin(connection);
        soap_call___wsc__SubmitJob(connection->soap, connection->url, NULL, &work, &submitted);
        status = wsc_call_end(connection, submitted.Job);
        job = submitted.Job;
    }
    snprintf(id, WSC_JOB_ID_SIZE, "%s", status == WSC_STATUS_OK && job ? job->JobId : "");
    return status;
}

/* The job goes on while the service restarts or the network is down, and so does the waiting. */
wsc_status wsc_await_job(wsc_connection *connection, const char *id, bool waits,
                         struct wsc__Job **job) {
    struct _wsc__GetJobResponse answer;
    for (int pause = FIRST_PAUSE_MS, outage = 0;;
         pause = pause < LONGEST_PAUSE_MS ? pause * 3 / 2 : pause) {
        ask_about(connection, (struct _wsc__GetJobRequest){.JobId = (char *)id}, &answer);
        const bool has_answer = connection->soap->error == SOAP_OK && answer.Job;
        outage = has_answer ? 0 : outage + 1;
        if (!waits ||
            (has_answer ? answer.Job->Finished != NULL
                        : !wsc_is_transient_failure(connection) || outage > LONGEST_OUTAGE)) {
            break;
        }
        poll(NULL, 0, has_answer ? pause : OUTAGE_PAUSE_MS);
    }
    *job = answer.Job;
    return wsc_call_end(connection, answer.Job);
}

static const void *call_collect(const wsc_connection *connection, void *request, void *response) {
    wsc_outcome *outcome = response;
    soap_call___wsc__CollectJob(connection->soap, connection->url, NULL, request, outcome);
    return outcome->Part || outcome->DiagnosePartResponse || outcome->HealPartResponse ||
                   outcome->ConvertPartResponse
               ? outcome
               : NULL;
}

wsc_status wsc_collect(wsc_connection *connection, const char *id, wsc_outcome *outcome,
                       const char *element, const char *path) {
    struct _wsc__CollectJobRequest request = {(char *)id};
    *outcome = (wsc_outcome){0};
    return wsc_call_and_capture(connection, call_collect, &request, outcome, element, path);
}

/* If this fails, the job expires by itself. */
void wsc_discard_job(wsc_connection *connection, const char *id) {
    struct _wsc__DeleteJobResponse answer;
    wsc_call_begin_quietly(connection);
    soap_call___wsc__DeleteJob(connection->soap, connection->url, NULL,
                               &(struct _wsc__DeleteJobRequest){(char *)id}, &answer);
}

wsc_status wsc_perform(wsc_connection *connection, wsc_work work, wsc_outcome *outcome,
                       const char *element, const char *path) {
    *outcome = (wsc_outcome){0};
    if (!wsc_wants_job(connection->arguments)) {
        return wsc_call_and_capture(connection, call_directly, &work, outcome, element, path);
    }
    char id[WSC_JOB_ID_SIZE];
    struct wsc__Job *job = NULL;
    wsc_status status = WSC_STATUS_OK;
    /* The same command, run twice at once, shares a job that the first to end deletes. */
    for (int left = MOST_SUBMISSIONS - 1;; left--) {
        status = wsc_submit(connection, work, id);
        if (status != WSC_STATUS_OK) {
            return status;
        }
        if (wsc_argument(connection->arguments, WSC_OPTION_SUBMIT)) {
            wsc_print_line(stdout, "%s", id);
            return status;
        }
        connection->expected_fault = left > 0 ? "not_found" : NULL;
        status = wsc_await_job(connection, id, true, &job);
        status =
            status == WSC_STATUS_OK ? wsc_collect(connection, id, outcome, element, path) : status;
        if (!wsc_stop_expecting(connection)) {
            break;
        }
    }
    if (wsc_ends_with_command(job) && (status == WSC_STATUS_OK || job->FaultDetail)) {
        wsc_discard_job(connection, id);
    }
    return status;
}
