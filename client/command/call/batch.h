/* Sends each of a command's files, or those in its folders, and saves the file that comes back: at
 * once, or as jobs. */
#ifndef WSC_CLIENT_COMMAND_CALL_BATCH_H
#define WSC_CLIENT_COMMAND_CALL_BATCH_H

#include "client/command/call/destination.h"
#include "client/command/call/perform.h"
#include "client/command/call/upload.h"

typedef struct wsc_batch wsc_batch;

/* What a command does for each file. */
typedef struct {
    const char *mark; /* as in wsc_sources */
    bool takes_brep;
    const char *nothing_found;
    const char *report_element; /* what --reports saves */
    /* The request may live in the context until the next call. */
    wsc_work (*work_for)(void *context, wsc_upload *upload);
    /* NULL if the outcome is another operation's. */
    const struct xsd__base64Binary *(*file_of)(const wsc_outcome *outcome);
    /* Prints a result that has been saved. False if the result is flawed. */
    bool (*present)(const wsc_batch *batch, const wsc_input *source, wsc_result_paths paths,
                    const wsc_outcome *outcome);
    /* Ends the line of the summary. */
    void (*print_totals)(const wsc_batch *batch);
} wsc_batch_operation;

struct wsc_batch {
    const wsc_batch_operation *operation;
    void *context;
    wsc_connection *connection;
    wsc_destination destination;

    /* Set by wsc_run_batch. */
    const wsc_arguments *arguments;
    wsc_sources sources;
    bool has_several;
    struct wsc_batch_job *jobs; /* for each source, or NULL */
    size_t submitted;
    size_t sound, flawed, failed;
};

/* Goes on past a bad file, and returns the worst status. */
wsc_status wsc_run_batch(wsc_batch *batch);

/* On stderr, each after the file's path. */
void wsc_print_file_warnings(const wsc_input *source, const struct wsc__Warning *warnings,
                             int count);

#endif
