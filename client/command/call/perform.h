/* Has the service retrieve, diagnose, heal or convert: at once, or as a job. */
#ifndef WSC_CLIENT_COMMAND_CALL_PERFORM_H
#define WSC_CLIENT_COMMAND_CALL_PERFORM_H

#include "client/command/call/connection.h"

/* The options that retrieve, diagnose, heal and convert share. */
#define WSC_PERFORM_OPTIONS                                                                        \
    [WSC_OPTION_MODEL] = "a stored model, in place of the file",                                   \
    [WSC_OPTION_JOB] = "run it as a job and wait; the same command takes it up again",             \
    [WSC_OPTION_SUBMIT] = "only submit the job, and print its id",                                 \
    [WSC_OPTION_KEY] = "the job's key, under which it is submitted once",                          \
    [WSC_OPTION_NOT_BEFORE] = "when it may begin: 22:00, or 2027-01-31T22:00"

enum {
    WSC_JOB_ID_SIZE = 64
};

/* In each, one of the members for retrieve, diagnose, heal and convert is set. */
typedef struct _wsc__SubmitJobRequest wsc_work;
typedef struct _wsc__CollectJobResponse wsc_outcome;

/* `element` and `path` are as for wsc_call_and_capture. With --submit, the outcome stays empty. */
wsc_status wsc_perform(wsc_connection *connection, wsc_work work, wsc_outcome *outcome,
                       const char *element, const char *path);

/* The steps of wsc_perform, for running several jobs at a time. */
bool wsc_wants_job(const wsc_arguments *arguments);
wsc_status wsc_submit(wsc_connection *connection, wsc_work work, char id[WSC_JOB_ID_SIZE]);
wsc_status wsc_await_job(wsc_connection *connection, const char *id, bool waits,
                         struct wsc__Job **job);
wsc_status wsc_collect(wsc_connection *connection, const char *id, wsc_outcome *outcome,
                       const char *element, const char *path);
bool wsc_ends_with_command(const struct wsc__Job *job);
void wsc_discard_job(wsc_connection *connection, const char *id);

#endif
