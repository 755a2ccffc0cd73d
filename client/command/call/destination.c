#include "client/command/call/destination.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/file_name.h"
#include "client/command/call/cad_output.h"
#include "client/command/console/terminal.h"

wsc_status wsc_read_destination(const wsc_arguments *arguments, wsc_destination *destination) {
    const char *output = wsc_argument(arguments, WSC_OPTION_OUTPUT);
    const bool several = arguments->file_count > 1 || wsc_is_folder(arguments->file);
    *destination =
        (wsc_destination){.saves_reports = wsc_argument(arguments, WSC_OPTION_REPORTS) != NULL};
    enum wsc__ConvertFormat format = wsc__ConvertFormat__STEP;
    if (output && (wsc_is_folder(output) || output[strlen(output) - 1] == '/')) {
        destination->folder = output;
    } else if (output && several &&
               (wsc_is_standard_stream(output) ||
                wsc_conversion_of_extension(wsc_extension(output), &format))) {
        return wsc_complain(WSC_STATUS_USAGE, "for several files -o must be a folder, not %s",
                            output);
    } else {
        *(several ? &destination->folder : &destination->file) = output;
    }
    for (int i = 0; i < arguments->file_count; i++) {
        if (wsc_is_standard_stream(arguments->files[i]) && !destination->file) {
            return wsc_complain(WSC_STATUS_USAGE, "standard input is sent alone, with -o FILE");
        }
    }
    if (destination->saves_reports && wsc_saves_to_stdout(arguments)) {
        return wsc_complain(WSC_STATUS_USAGE,
                            "--reports saves beside the result, so -o cannot be %s", output);
    }
    return WSC_STATUS_OK;
}

/* The path ends in a slash. */
static wsc_status make_folders(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (!wsc_is_folder(path) && mkdir(path, ACCESSPERMS) != 0 && errno != EEXIST) {
            return wsc_complain(WSC_STATUS_LOCAL_FILE, "cannot make the folder %s: %s", path,
                                strerror(errno));
        }
        *slash = '/';
    }
    return WSC_STATUS_OK;
}

static wsc_result_paths paths_for(const wsc_destination *destination, wsc_arena *arena,
                                  const char *model) {
    return (wsc_result_paths){
        model, destination->saves_reports ? wsc_arena_format(arena, "%s.xml", model) : NULL};
}

/* A name that the user did not choose is never written through a link, or to a pipe. */
static bool is_free(const wsc_sources *sources, const char *path) {
    struct stat status;
    return !path || lstat(path, &status) != 0 ||
           (S_ISREG(status.st_mode) && !wsc_is_protected(sources, path));
}

/* Both of part.stp and part.igs keep their extension, so that neither's result is taken for the
 * other's. */
static bool shares_stem(const wsc_sources *sources, const wsc_input *source, const char *stem) {
    const size_t length = (size_t)(basename(source->path) - source->path) + strlen(stem);
    for (size_t i = 0; i < sources->count && length <= strlen(source->path); i++) {
        const char *other = sources->items[i].path;
        if (other != source->path && strncasecmp(other, source->path, length) == 0 &&
            !strchr(other + length, '/') &&
            strcasecmp(wsc_file_stem(sources->arena, other), stem) == 0) {
            return true;
        }
    }
    return false;
}

wsc_status wsc_place_result(const wsc_destination *destination, const wsc_sources *sources,
                            const wsc_input *source, wsc_result_paths *paths) {
    wsc_arena *arena = sources->arena;
    if (destination->file) {
        *paths = paths_for(destination, arena, destination->file);
        const char *path = paths->report && wsc_is_protected(sources, paths->report) ? paths->report
                                                                                     : paths->model;
        return wsc_is_protected(sources, path)
                   ? wsc_complain(WSC_STATUS_USAGE, "%s is an input file; choose another output",
                                  path)
                   : wsc_check_output(path, source->path);
    }
    const char *name = basename(source->path);
    const char *top = destination->folder;
    char *folder = top ? wsc_arena_format(arena, "%s%s%s", top,
                                          top[strlen(top) - 1] == '/' ? "" : "/", source->place)
                       : wsc_arena_text(arena, source->path, (size_t)(name - source->path));
    const char *stem = wsc_file_stem(arena, name);
    stem = shares_stem(sources, source, stem) ? name : stem;
    const char *number = "";
    size_t attempt = 1;
    do {
        *paths = paths_for(
            destination, arena,
            wsc_arena_format(arena, "%s%s%s%s", folder, stem, number, destination->ending));
        number = wsc_arena_format(arena, "-%zu", ++attempt);
    } while (!is_free(sources, paths->model) || !is_free(sources, paths->report));
    return top ? make_folders(folder) : WSC_STATUS_OK;
}
