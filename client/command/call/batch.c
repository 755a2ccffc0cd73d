#include "client/command/call/batch.h"

#include <string.h>

#include "client/command/call/cad_output.h"
#include "client/command/console/summary.h"
#include "client/command/console/terminal.h"

enum {
    MOST_TRIES = 12
};

typedef struct wsc_batch_job {
    wsc_status status;
    char id[WSC_JOB_ID_SIZE];
    bool has_failed, is_saved, is_transient;
} submission;

/* With `id`, only submits a job and stores the job's id there. */
static wsc_status send_file(wsc_batch *self, const wsc_input *source, wsc_result_paths *paths,
                            wsc_outcome *outcome, char *id) {
    wsc_arguments one = *self->arguments;
    one.file = source->path;
    wsc_arguments gathering = one;
    if (self->has_several) { /* a file gets one line, with no list of its components */
        gathering.options[WSC_OPTION_QUIET].values[0] = "";
        gathering.options[WSC_OPTION_QUIET].count = 1;
    }
    wsc_upload upload = {0};
    wsc_status status = wsc_upload_read(&gathering, &upload);
    if (status == WSC_STATUS_OK && !id && !paths->model) {
        status = wsc_place_result(&self->destination, &self->sources, source, paths);
    }
    if (status == WSC_STATUS_OK) {
        const wsc_work work = self->operation->work_for(self->context, &upload);
        self->connection->arguments = &one;
        int tries = self->has_several ? MOST_TRIES : 1;
        do {
            status = id ? wsc_submit(self->connection, work, id)
                        : wsc_perform(self->connection, work, outcome,
                                      self->operation->report_element, paths->report);
        } while (--tries > 0 && wsc_wait_if_busy(self->connection));
        self->connection->arguments = self->arguments;
    }
    wsc_upload_free(&upload);
    return status;
}

static wsc_status collect_file(wsc_batch *self, size_t index, wsc_result_paths *paths,
                               wsc_outcome *outcome) {
    const wsc_input *source = &self->sources.items[index];
    const submission *job = &self->jobs[index];
    wsc_arguments one = *self->arguments;
    one.file = source->path;
    self->connection->arguments = &one;
    struct wsc__Job *state = NULL;
    wsc_status status = job->status;
    status = status == WSC_STATUS_OK
                 ? wsc_place_result(&self->destination, &self->sources, source, paths)
                 : status;
    self->connection->expected_fault = status == WSC_STATUS_OK ? "not_found" : NULL;
    status =
        status == WSC_STATUS_OK ? wsc_await_job(self->connection, job->id, true, &state) : status;
    status = status == WSC_STATUS_OK ? wsc_collect(self->connection, job->id, outcome,
                                                   self->operation->report_element, paths->report)
                                     : status;
    if (wsc_stop_expecting(self->connection)) { /* another run has taken it */
        return send_file(self, source, paths, outcome, NULL);
    }
    self->jobs[index].is_transient = wsc_ends_with_command(state);
    self->jobs[index].has_failed = state && state->FaultDetail;
    self->connection->arguments = self->arguments;
    return status;
}

void wsc_print_file_warnings(const wsc_input *source, const struct wsc__Warning *warnings,
                             int count) {
    for (int i = 0; i < count; i++) {
        wsc_print(stderr, "wsc: %s: ", source->path);
        wsc_print_warnings(stderr, &warnings[i], 1);
    }
}

static wsc_status process_one(wsc_batch *self, size_t index) {
    const wsc_input *source = &self->sources.items[index];
    wsc_result_paths paths = {0};
    wsc_outcome outcome = {0};
    wsc_status status = self->jobs ? collect_file(self, index, &paths, &outcome)
                                   : send_file(self, source, &paths, &outcome, NULL);
    if (status == WSC_STATUS_OK) {
        const struct xsd__base64Binary *file = self->operation->file_of(&outcome);
        status = file ? wsc_save_contents(paths.model, source->path, file)
                      : wsc_complain(WSC_STATUS_USAGE, "that job is of another operation");
    }
    if (self->jobs) {
        self->jobs[index].is_saved = status == WSC_STATUS_OK;
    }
    const bool printed = wsc_wants_report(self->arguments);
    if (printed && self->has_several) {
        printf("[%zu/%zu] ", index + 1, self->sources.count);
    }
    if (status != WSC_STATUS_OK) {
        if (printed && self->has_several) {
            wsc_print_line(stdout, "%s  FAILED", source->path);
        }
        self->failed++;
        return status;
    }
    wsc_protect_file(&self->sources, paths.model); /* from the results still to come */
    const bool sound = self->operation->present(self, source, paths, &outcome);
    ++*(sound ? &self->sound : &self->flawed);
    return sound ? WSC_STATUS_OK : WSC_STATUS_NOT_FIT;
}

static void print_remark(const char *label, size_t count, const char *one, const char *many) {
    if (count > 0) {
        printf(WSC_LABEL "%zu %s\n", label, count, count == 1 ? one : many);
    }
}

static void print_summary(const wsc_batch *self) {
    const wsc_sources *sources = &self->sources;
    putchar('\n');
    print_remark("Skipped", sources->earlier_results, "earlier result", "earlier results");
    print_remark("Skipped", sources->components, "component, sent with its assembly",
                 "components, sent with their assemblies");
    print_remark("Skipped", sources->repeats, "further name of a file", "further names of files");
    print_remark("Unreadable", sources->unreadable_folders, "folder", "folders");
    print_remark("Not tried", sources->count - self->sound - self->flawed - self->failed,
                 "file, for want of a service", "files, for want of a service");
    printf(WSC_LABEL "%zu file%s: ", "Summary", sources->count, sources->count == 1 ? "" : "s");
    self->operation->print_totals(self);
}

/* A call that times out or breaks off may be the fault of that file alone. */
static bool is_service_unusable(const wsc_batch *self, wsc_status status) {
    const int error = self->connection->soap->error;
    return status == WSC_STATUS_NOT_ADMITTED ||
           (status == WSC_STATUS_NO_SERVICE &&
            (error == SOAP_TCP_ERROR || error == SOAP_SSL_ERROR));
}

/* Jobs are deleted late, so that an interrupted run can collect them again. */
static void discard_jobs(wsc_batch *self) {
    for (size_t i = 0; i < self->submitted; i++) {
        submission *job = &self->jobs[i];
        if ((job->is_saved || job->has_failed) && job->is_transient) {
            wsc_discard_job(self->connection, job->id);
            job->is_saved = job->has_failed = false;
            soap_end(self->connection->soap);
        }
    }
}

/* Submits as many files as the quota allows, from `first` on. The file `first` gets a status even
 * if the quota refuses it. */
static wsc_status submit_ahead(wsc_batch *self, size_t first) {
    wsc_status worst = WSC_STATUS_OK;
    for (; self->submitted < self->sources.count; self->submitted++) {
        submission *job = &self->jobs[self->submitted];
        const wsc_input *source = &self->sources.items[self->submitted];
        const bool can_wait =
            self->submitted > first && !wsc_argument(self->arguments, WSC_OPTION_SUBMIT);
        self->connection->expected_fault = can_wait ? "quota_exceeded" : NULL;
        job->status = send_file(self, source, &(wsc_result_paths){0}, NULL, job->id);
        wsc_stop_expecting(self->connection);
        worst = job->status > worst ? job->status : worst;
        const struct _wsc__FaultDetail *fault =
            job->status == WSC_STATUS_BAD_INPUT ? wsc_proxy_fault(self->connection->soap) : NULL;
        if (is_service_unusable(self, job->status) ||
            (fault && strcmp(fault->Code, "quota_exceeded") == 0) ||
            job->status == WSC_STATUS_USAGE) {
            self->submitted += self->submitted == first;
            break;
        }
        if (job->status == WSC_STATUS_OK && wsc_argument(self->arguments, WSC_OPTION_SUBMIT)) {
            wsc_print_line(stdout, "%s%s%s", job->id, self->has_several ? "  " : "",
                           self->has_several ? source->path : "");
        }
        soap_end(self->connection->soap);
    }
    return worst;
}

static wsc_status process_all(wsc_batch *self) {
    wsc_status worst = self->sources.unreadable_folders > 0 ? WSC_STATUS_LOCAL_FILE : WSC_STATUS_OK;
    if (self->jobs && wsc_argument(self->arguments, WSC_OPTION_SUBMIT)) {
        const wsc_status status = submit_ahead(self, 0);
        return status > worst ? status : worst;
    }
    bool is_reachable = true;
    for (size_t i = 0; i < self->sources.count && is_reachable; i++) {
        if (self->jobs && self->submitted == i) {
            discard_jobs(self);
            submit_ahead(self, i);
        }
        const wsc_status status = process_one(self, i);
        worst = status > worst ? status : worst;
        is_reachable = !is_service_unusable(self, status);
        soap_end(self->connection->soap);
        fflush(stdout);
    }
    if (self->jobs && is_reachable) {
        discard_jobs(self);
    }
    if (self->sources.count == 0) {
        wsc_complain(WSC_STATUS_OK, "warning: %s", self->operation->nothing_found);
    }
    if (self->has_several && wsc_wants_report(self->arguments)) {
        print_summary(self);
    }
    return worst;
}

wsc_status wsc_run_batch(wsc_batch *batch) {
    const wsc_arguments *arguments = batch->connection->arguments;
    batch->arguments = arguments;
    batch->has_several = arguments->file_count > 1 || wsc_is_folder(arguments->file);
    if (batch->has_several && wsc_argument(arguments, WSC_OPTION_KEY)) {
        return wsc_complain(WSC_STATUS_USAGE, "--key is for one file; several get their own keys");
    }
    wsc_arena arena = {0};
    wsc_sources sources = {&arena, batch->operation->mark,
                           .takes_brep = batch->operation->takes_brep};
    if (wsc_argument(arguments, WSC_OPTION_MODEL)) {
        *WSC_APPEND(&arena, sources.items, sources.count) = (wsc_input){arguments->file, ""};
    } else {
        wsc_find_sources(&sources, arguments);
    }
    batch->sources = sources;
    batch->jobs =
        wsc_wants_job(arguments) ? WSC_NEW_ARRAY(&arena, submission, sources.count + 1) : NULL;
    const wsc_status status = process_all(batch);
    wsc_sources_free(&batch->sources);
    batch->sources = (wsc_sources){0};
    wsc_arena_free(&arena);
    return status;
}
