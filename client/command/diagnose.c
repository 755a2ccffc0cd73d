#include <string.h>

#include "client/command/call/cad_output.h"
#include "client/command/call/check_options.h"
#include "client/command/call/commands.h"
#include "client/command/call/perform.h"
#include "client/command/call/upload.h"
#include "client/command/console/report.h"
#include "client/command/console/summary.h"
#include "client/command/console/terminal.h"

static wsc_status choose_copy(const wsc_connection *connection, wsc_arena *arena,
                              struct wsc__DiagnoseOptions *options) {
    const wsc_arguments *arguments = connection->arguments;
    const char *path = wsc_argument(arguments, WSC_OPTION_COLOURED);
    const char *output = wsc_argument(arguments, WSC_OPTION_OUTPUT);
    if (!path) {
        return wsc_argument(arguments, WSC_OPTION_FORMAT)
                   ? wsc_complain(WSC_STATUS_USAGE, "--format is that of --coloured FILE")
                   : WSC_STATUS_OK;
    }
    if (output && strcmp(output, path) == 0) {
        return wsc_complain(WSC_STATUS_USAGE, "-o and --coloured cannot both be %s", path);
    }
    options->ColouredCopy = WSC_NEW(arena, enum wsc__FileFormat);
    if (wsc_choose_format(connection, path, options->ColouredCopy) != WSC_STATUS_OK) {
        return WSC_STATUS_USAGE;
    }
    if (*options->ColouredCopy == wsc__FileFormat__BREP) {
        return wsc_complain(WSC_STATUS_USAGE,
                            "BREP has no colours; end the copy's name with .stp or .igs");
    }
    if (*options->ColouredCopy == wsc__FileFormat__AP224) {
        return wsc_complain(WSC_STATUS_USAGE, "AP224 has no colours; give --format STEP or IGES");
    }
    return wsc_check_output(path, arguments->file);
}

static wsc_status read_options(const wsc_connection *connection, wsc_arena *arena,
                               struct wsc__DiagnoseOptions *options) {
    options->Encoding = wsc_text_option(connection->arguments, WSC_OPTION_ENCODING, arena);
    wsc_status status = wsc_read_checks(connection, arena, &options->Check, &options->__sizeCheck);
    if (status == WSC_STATUS_OK) {
        status =
            wsc_read_thresholds(connection, arena, &options->Threshold, &options->__sizeThreshold);
    }
    return status == WSC_STATUS_OK ? choose_copy(connection, arena, options) : status;
}

static wsc_status save_copy(const wsc_arguments *arguments, const char *path,
                            const struct wsc__CadFile *copy) {
    if (!copy) {
        return wsc_complain(WSC_STATUS_SERVICE_FAILED, "the service sent no coloured copy");
    }
    return wsc_save_contents(path, arguments->file, &copy->Contents);
}

static void print_report(const wsc_arguments *arguments,
                         const struct _wsc__DiagnosePartResponse *report, const char *copy_path) {
    wsc_print_field("Name", report->Name);
    wsc_print_field("File", report->Source->FileName);
    printf(WSC_LABEL, "Verdict");
    wsc_print_verdict(stdout, report);
    wsc_print_field("Saved as", wsc_argument(arguments, WSC_OPTION_OUTPUT));
    wsc_print_field("Coloured copy", copy_path);
    putchar('\n');
    wsc_print_checks(report->Check, report->__sizeCheck,
                     (wsc_report_detail){wsc_argument(arguments, WSC_OPTION_HISTOGRAMS) != NULL,
                                         wsc_argument(arguments, WSC_OPTION_ALL) != NULL});
    fputs(report->__sizeWarning > 0 ? "\n" : "", stdout);
}

wsc_status wsc_present_diagnosis(const wsc_arguments *arguments,
                                 const struct _wsc__DiagnosePartResponse *report) {
    const char *copy_path = wsc_argument(arguments, WSC_OPTION_COLOURED);
    const wsc_status saved =
        copy_path ? save_copy(arguments, copy_path, report->ColouredCopy) : WSC_STATUS_OK;
    const bool stopped_by_notices =
        report->Verdict == wsc__Verdict__fit && wsc_argument(arguments, WSC_OPTION_STRICT) &&
        wsc_total_checks(report->Check, report->__sizeCheck).notices > 0;
    const bool printed = wsc_wants_report(arguments);
    if (printed) {
        print_report(arguments, report, saved == WSC_STATUS_OK ? copy_path : NULL);
    }
    wsc_print_warnings(printed ? stdout : stderr, report->Warning, report->__sizeWarning);
    if (saved != WSC_STATUS_OK) {
        return saved;
    }
    if (stopped_by_notices) {
        return wsc_complain(WSC_STATUS_NOT_FIT, "%s has notices, which --strict does not allow",
                            arguments->file);
    }
    if (report->Verdict != wsc__Verdict__fit && !printed) {
        wsc_print(stderr, "wsc: %s is ", arguments->file);
        wsc_print_verdict(stderr, report);
    }
    return report->Verdict == wsc__Verdict__fit ? WSC_STATUS_OK : WSC_STATUS_NOT_FIT;
}

static wsc_status run(wsc_connection *connection) {
    const wsc_arguments *arguments = connection->arguments;
    wsc_arena arena = {0};
    wsc_upload upload = {0};
    struct wsc__DiagnoseOptions options = {0};
    wsc_outcome outcome = {0};
    wsc_status status = read_options(connection, &arena, &options);
    if (status == WSC_STATUS_OK) {
        status = wsc_upload_read(arguments, &upload);
    }
    if (status == WSC_STATUS_OK) {
        struct _wsc__DiagnosePartRequest request = {WSC_UPLOAD_FIELDS(&upload),
                                                    .Options = &options};
        status =
            wsc_perform(connection, (wsc_work){.DiagnosePartRequest = &request}, &outcome,
                        "wsc:DiagnosePartResponse", wsc_argument(arguments, WSC_OPTION_OUTPUT));
    }
    wsc_upload_free(&upload);
    wsc_arena_free(&arena);
    return status == WSC_STATUS_OK && outcome.DiagnosePartResponse
               ? wsc_present_diagnosis(arguments, outcome.DiagnosePartResponse)
               : status;
}

const wsc_command wsc_diagnose_command = {
    .name = "diagnose",
    .summary = "Says what is wrong with a model. Exits with 0 only if it is fit to pass on.",
    .usage = "diagnose FILE [-o report.xml] [--coloured FILE]",
    .options = {[WSC_OPTION_OUTPUT] = "save the report as XML; - is standard output",
                [WSC_OPTION_CHECK] = "only these checks, such as tiny_edge,free_edge",
                [WSC_OPTION_THRESHOLD] = "such as tiny_edge=0.05 or non_tangent_faces=2deg",
                [WSC_OPTION_COLOURED] = "save a copy with the entities at fault in red",
                [WSC_OPTION_FORMAT] = "of that copy: STEP or IGES; else told from its extension",
                [WSC_OPTION_ALL] = "list every finding, not only the worst of each check",
                [WSC_OPTION_HISTOGRAMS] = "draw the histograms of checks without findings too",
                [WSC_OPTION_STRICT] = "exit with 1 for notices too",
                [WSC_OPTION_ENCODING] = WSC_ENCODING_HELP,
                [WSC_OPTION_NO_GATHER] = WSC_NO_GATHER_HELP,
                WSC_PERFORM_OPTIONS},
    .run = run};
