#include "client/command/call/cad_output.h"
#include "client/command/call/commands.h"
#include "client/command/call/perform.h"
#include "client/command/call/upload.h"
#include "client/command/console/summary.h"
#include "client/command/console/terminal.h"
#include "client/command/heal/destination.h"
#include "client/command/heal/options.h"
#include "client/command/heal/outcome.h"

enum {
    MOST_TRIES = 12
};

typedef struct {
    wsc_status status;
    char id[WSC_JOB_ID_SIZE];
    bool has_failed, is_saved, is_transient;
} submission;

typedef struct {
    wsc_connection *connection;
    const wsc_arguments *arguments;
    struct wsc__HealOptions options;
    wsc_destination destination;
    wsc_sources sources;
    bool is_batch;
    submission *jobs; /* for each source, or NULL */
    size_t submitted;
    size_t sound, flawed, failed;
} healing;

/* With `id`, only submits a job and stores the job's id there. */
static wsc_status send_file(healing *self, const wsc_input *source, wsc_result_paths *paths,
                            wsc_outcome *outcome, char *id) {
    wsc_arguments one = *self->arguments;
    one.file = source->path;
    wsc_arguments gathering = one;
    if (self->is_batch) { /* a file gets one line, with no list of its components */
        gathering.options[WSC_OPTION_QUIET].values[0] = "";
        gathering.options[WSC_OPTION_QUIET].count = 1;
    }
    wsc_upload upload = {0};
    wsc_status status = wsc_upload_read(&gathering, &upload);
    if (status == WSC_STATUS_OK && !id && !paths->model) {
        status = wsc_place_result(&self->destination, &self->sources, source, paths);
    }
    if (status == WSC_STATUS_OK) {
        struct _wsc__HealPartRequest request = {WSC_UPLOAD_FIELDS(&upload),
                                                .Options = &self->options};
        const wsc_work work = {.HealPartRequest = &request};
        self->connection->arguments = &one;
        int tries = self->is_batch ? MOST_TRIES : 1;
        do {
            status =
                id ? wsc_submit(self->connection, work, id)
                   : wsc_perform(self->connection, work, outcome, "wsc:HealReport", paths->report);
        } while (--tries > 0 && wsc_wait_if_busy(self->connection));
        self->connection->arguments = self->arguments;
    }
    wsc_upload_free(&upload);
    return status;
}

static wsc_status collect_file(healing *self, size_t index, wsc_result_paths *paths,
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
    status = status == WSC_STATUS_OK
                 ? wsc_collect(self->connection, job->id, outcome, "wsc:HealReport", paths->report)
                 : status;
    if (wsc_stop_expecting(self->connection)) { /* another run has taken it */
        return send_file(self, source, paths, outcome, NULL);
    }
    self->jobs[index].is_transient = wsc_ends_with_command(state);
    self->jobs[index].has_failed = state && state->FaultDetail;
    self->connection->arguments = self->arguments;
    return status;
}

static void print_in_full(const healing *self, const wsc_input *source, wsc_result_paths paths,
                          const struct wsc__HealReport *report) {
    wsc_print_field("File", source->path);
    wsc_print_field("Saved as", paths.model);
    wsc_print_field("Report", paths.report);
    wsc_print_healing(self->connection->soap, report,
                      wsc_argument(self->arguments, WSC_OPTION_ALL) != NULL);
    wsc_print_warnings(stdout, report->Warning, report->__sizeWarning);
    printf(WSC_LABEL, "Result");
    wsc_print_outcome(stdout, report);
}

static void print_in_short(const healing *self, const wsc_input *source, wsc_result_paths paths,
                           const struct wsc__HealReport *report) {
    const bool printed = wsc_wants_report(self->arguments);
    if (printed || !wsc_is_sound(report)) {
        FILE *stream = printed ? stdout : stderr;
        wsc_print(stream, "%s%s -> %s  ", printed ? "" : "wsc: ", source->path, paths.model);
        wsc_print_outcome(stream, report);
        fflush(stream);
    }
    for (int i = 0; i < report->__sizeWarning; i++) {
        wsc_print(stderr, "wsc: %s: ", source->path);
        wsc_print_warnings(stderr, &report->Warning[i], 1);
    }
}

static wsc_status heal_one(healing *self, size_t index) {
    const wsc_input *source = &self->sources.items[index];
    wsc_result_paths paths = {0};
    wsc_outcome outcome = {0};
    wsc_status status = self->jobs ? collect_file(self, index, &paths, &outcome)
                                   : send_file(self, source, &paths, &outcome, NULL);
    const struct _wsc__HealPartResponse healed =
        outcome.HealPartResponse ? *outcome.HealPartResponse : (struct _wsc__HealPartResponse){0};
    if (status == WSC_STATUS_OK) {
        status = healed.HealReport ? wsc_save_contents(paths.model, source->path, &healed.Contents)
                                   : wsc_complain(WSC_STATUS_USAGE, "that job is no healing");
    }
    if (self->jobs) {
        self->jobs[index].is_saved = status == WSC_STATUS_OK;
    }
    const bool printed = wsc_wants_report(self->arguments);
    if (printed && self->is_batch) {
        printf("[%zu/%zu] ", index + 1, self->sources.count);
    }
    if (status != WSC_STATUS_OK) {
        if (printed && self->is_batch) {
            wsc_print_line(stdout, "%s  FAILED", source->path);
        }
        self->failed++;
        return status;
    }
    wsc_protect_file(&self->sources, paths.model); /* from the results still to come */
    if (printed && !self->is_batch) {
        print_in_full(self, source, paths, healed.HealReport);
    } else {
        print_in_short(self, source, paths, healed.HealReport);
    }
    const bool sound = wsc_is_sound(healed.HealReport);
    ++*(sound ? &self->sound : &self->flawed);
    return sound ? WSC_STATUS_OK : WSC_STATUS_NOT_FIT;
}

static void print_remark(const char *label, size_t count, const char *one, const char *many) {
    if (count > 0) {
        printf(WSC_LABEL "%zu %s\n", label, count, count == 1 ? one : many);
    }
}

static void print_summary(const healing *self) {
    const wsc_sources *sources = &self->sources;
    putchar('\n');
    print_remark("Skipped", sources->earlier_results, "earlier result", "earlier results");
    print_remark("Skipped", sources->components, "component, sent with its assembly",
                 "components, sent with their assemblies");
    print_remark("Skipped", sources->repeats, "further name of a file", "further names of files");
    print_remark("Unreadable", sources->unreadable_folders, "folder", "folders");
    print_remark("Not tried", sources->count - self->sound - self->flawed - self->failed,
                 "file, for want of a service", "files, for want of a service");
    printf(WSC_LABEL "%zu file%s: %zu sound, %zu still flawed, %zu failed\n", "Summary",
           sources->count, sources->count == 1 ? "" : "s", self->sound, self->flawed, self->failed);
}

/* A call that times out or breaks off may be the fault of that file alone. */
static bool is_service_unusable(const healing *self, wsc_status status) {
    const int error = self->connection->soap->error;
    return status == WSC_STATUS_NOT_ADMITTED ||
           (status == WSC_STATUS_NO_SERVICE &&
            (error == SOAP_TCP_ERROR || error == SOAP_SSL_ERROR));
}

/* Jobs are deleted late, so that an interrupted run can collect them again. */
static void discard_jobs(healing *self) {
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
static wsc_status submit_ahead(healing *self, size_t first) {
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
            wsc_print_line(stdout, "%s%s%s", job->id, self->is_batch ? "  " : "",
                           self->is_batch ? source->path : "");
        }
        soap_end(self->connection->soap);
    }
    return worst;
}

static wsc_status heal_all(healing *self) {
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
        const wsc_status status = heal_one(self, i);
        worst = status > worst ? status : worst;
        is_reachable = !is_service_unusable(self, status);
        soap_end(self->connection->soap);
        fflush(stdout);
    }
    if (self->jobs && is_reachable) {
        discard_jobs(self);
    }
    if (self->sources.count == 0) {
        wsc_complain(WSC_STATUS_OK, "warning: found no STEP or IGES file to heal");
    }
    if (self->is_batch && wsc_wants_report(self->arguments)) {
        print_summary(self);
    }
    return worst;
}

static wsc_status run(wsc_connection *connection) {
    const wsc_arguments *arguments = connection->arguments;
    wsc_arena arena = {0};
    healing self = {.connection = connection,
                    .arguments = arguments,
                    .sources.arena = &arena,
                    .is_batch = arguments->file_count > 1 || wsc_is_folder(arguments->file)};
    if (self.is_batch && wsc_argument(arguments, WSC_OPTION_KEY)) {
        return wsc_complain(WSC_STATUS_USAGE, "--key is for one file; several get their own keys");
    }
    wsc_status status = wsc_read_destination(arguments, &self.destination);
    if (status == WSC_STATUS_OK) {
        status = wsc_read_heal_options(connection, self.destination.file, &arena, &self.options);
    }
    if (status == WSC_STATUS_OK) {
        self.destination.extension = wsc_healed_extension(&self.options);
        if (wsc_argument(arguments, WSC_OPTION_MODEL)) {
            *WSC_APPEND(&arena, self.sources.items, self.sources.count) =
                (wsc_input){arguments->file, ""};
        } else {
            wsc_find_sources(&self.sources, arguments);
        }
        self.jobs = wsc_wants_job(arguments)
                        ? WSC_NEW_ARRAY(&arena, submission, self.sources.count + 1)
                        : NULL;
        status = heal_all(&self);
    }
    wsc_sources_free(&self.sources);
    wsc_arena_free(&arena);
    return status;
}

const wsc_command wsc_heal_command = {
    .name = "heal",
    .summary = "Cleans and repairs STEP and IGES files. Exits with 0 only if all come out sound.",
    .usage = "heal FILE-OR-FOLDER... [-o FILE-OR-FOLDER]",
    .takes_several_files = true,
    .options = {[WSC_OPTION_OUTPUT] = "or a folder; else NAME.healed.stp beside the input",
                [WSC_OPTION_FORMAT] = "AP214 (the default), AP203, AP242 or IGES",
                [WSC_OPTION_STRUCTURE] = "one_part (the default), assembly, or split into a zip",
                [WSC_OPTION_NO_REMOVE_CLUTTER] = "keep duplicates, leftovers and reference shapes",
                [WSC_OPTION_NO_REPLACE_NURBS] = "keep NURBS that are planes, cylinders and so on",
                [WSC_OPTION_NO_REPAIR_SURFACES] = "leave surfaces as they are",
                [WSC_OPTION_NO_REPAIR_SOLIDS] = "do not stitch, orient or fill",
                [WSC_OPTION_ANALYTIC_TOLERANCE] = "how far a NURBS may be from its form (0.001)",
                [WSC_OPTION_SEWING_TOLERANCE] = "the widest gap that is closed (0.1)",
                [WSC_OPTION_SMALL_SIZE] = "shorter edges and narrower faces go (0.01)",
                [WSC_OPTION_MAX_MOVE] = "how far geometry may move (0.1)",
                [WSC_OPTION_MAX_VOLUME_CHANGE] = "as a share of a sound solid's (0.0001)",
                [WSC_OPTION_MAX_DEGREE] = "higher degrees are lowered where they can be (9)",
                [WSC_OPTION_REPORTS] = "save each report beside its result, with .xml added",
                [WSC_OPTION_ALL] = "for one file, list every change and id",
                [WSC_OPTION_ENCODING] = WSC_ENCODING_HELP,
                [WSC_OPTION_NO_GATHER] = WSC_NO_GATHER_HELP,
                WSC_PERFORM_OPTIONS},
    .run = run};
