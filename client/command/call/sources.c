#include "client/command/call/sources.h"

#include <dirent.h>
#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "adaptor/formats/intake/intake.h"
#include "adaptor/formats/intake/unpack.h"
#include "client/command/call/cad_output.h"
#include "client/command/console/terminal.h"
#include "client/command/gather/gather.h"

enum {
    HEAD_SIZE = 1U << 16U
};

typedef struct {
    dev_t device;
    ino_t inode;
    bool is_component;
} identity;

static int compare_identities(const void *left, const void *right) {
    const identity *a = left;
    const identity *b = right;
    if (a->device != b->device) {
        return a->device < b->device ? -1 : 1;
    }
    return (a->inode > b->inode) - (a->inode < b->inode);
}

static bool identify(const char *path, identity *file) {
    struct stat status;
    if (wsc_is_standard_stream(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return false;
    }
    *file = (identity){.device = status.st_dev, .inode = status.st_ino};
    return true;
}

static identity *find_protected(const wsc_sources *sources, const char *path) {
    identity file;
    void *node =
        identify(path, &file) ? tfind(&file, &sources->protected_files, compare_identities) : NULL;
    return node ? *(identity **)node : NULL;
}

bool wsc_is_protected(const wsc_sources *sources, const char *path) {
    return find_protected(sources, path) != NULL;
}

bool wsc_protect_file(wsc_sources *sources, const char *path) {
    identity *file = WSC_NEW(sources->arena, identity);
    if (!identify(path, file)) {
        return true;
    }
    void *node = tsearch(file, &sources->protected_files, compare_identities);
    if (!node) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    return *(identity **)node == file;
}

static void leave_to_arena(void *file) {
    (void)file;
}

void wsc_sources_free(wsc_sources *sources) {
    tdestroy(sources->protected_files, leave_to_arena);
}

bool wsc_is_folder(const char *path) {
    struct stat status;
    return !wsc_is_standard_stream(path) && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool is_model(const wsc_sources *sources, wsc_bytes bytes) {
    wsc_model model = {0};
    wsc_fault fault = {0};
    wsc_intake *intake = wsc_intake_open("", bytes.at, bytes.size, NULL, &model, &fault);
    const bool found =
        intake && (sources->takes_brep || wsc_intake_format(intake, 0) != WSC_FORMAT_BREP);
    wsc_intake_close(intake);
    wsc_model_free(&model);
    return found;
}

static bool holds_model(const wsc_sources *sources, const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return false;
    }
    char head[HEAD_SIZE];
    const wsc_bytes start = {head, fread(head, 1, sizeof head, file)};
    fclose(file);
    if (!wsc_is_zip(start) && !wsc_is_gzip(start)) {
        return is_model(sources, start);
    }
    wsc_buffer whole;
    const bool found =
        wsc_read_input(path, &whole) == WSC_STATUS_OK && is_model(sources, wsc_bytes_of(&whole));
    wsc_buffer_free(&whole);
    return found;
}

/* A damaged file is known by its name, so that it is reported rather than passed over. */
static bool has_model_name(const wsc_sources *sources, const char *name) {
    enum wsc__FileFormat format = wsc__FileFormat__BREP;
    const char *extension = wsc_extension(name);
    return strcasecmp(extension, ".stpz") == 0 ||
           (wsc_format_of_extension(extension, &format) &&
            (sources->takes_brep || format != wsc__FileFormat__BREP));
}

static bool is_earlier_result(const wsc_sources *sources, const char *name) {
    const size_t stem = strlen(name) - strlen(wsc_extension(name));
    const size_t mark = strlen(sources->mark);
    return stem > mark && strncmp(name + stem - mark, sources->mark, mark) == 0;
}

static void add_file(wsc_sources *sources, const char *path, const char *place) {
    if (wsc_protect_file(sources, path)) {
        *WSC_APPEND(sources->arena, sources->items, sources->count) = (wsc_input){path, place};
    } else {
        sources->repeats++;
    }
}

static void consider_file(wsc_sources *sources, const char *path, const char *place) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        return;
    }
    if (is_earlier_result(sources, basename(path))) {
        sources->earlier_results++;
    } else if (has_model_name(sources, path) || holds_model(sources, path)) {
        add_file(sources, path, place);
    }
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static void add_folder(wsc_sources *sources, const char *folder, const char *place) {
    struct dirent **entries = NULL;
    const int count =
        access(folder, X_OK) == 0 ? scandir(folder, &entries, is_visible, alphasort) : -1;
    if (count < 0) {
        wsc_complain(WSC_STATUS_LOCAL_FILE, "cannot read %s: %s", folder, strerror(errno));
        sources->unreadable_folders++;
    }
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        const char *path = wsc_arena_format(sources->arena, "%s%s%s", folder, slash, name);
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
            add_folder(sources, path, wsc_arena_format(sources->arena, "%s%s/", place, name));
        } else {
            consider_file(sources, path, place);
        }
        free(entries[i]);
    }
    free((void *)entries);
}

typedef struct {
    wsc_sources *sources;
    const identity *top;
} assembly;

static void mark_component(void *context, const char *path) {
    const assembly *self = context;
    wsc_protect_file(self->sources, path);
    identity *file = find_protected(self->sources, path);
    if (file && file != self->top) {
        file->is_component = true;
    }
}

/* A component's own references are not followed, so one file of a cycle remains a source. */
static void mark_components(wsc_sources *sources, const wsc_arguments *arguments) {
    wsc_arguments one = *arguments;
    one.options[WSC_OPTION_OUTPUT].count = 0;
    for (size_t i = 0; i < sources->count; i++) {
        one.file = sources->items[i].path;
        assembly self = {sources, find_protected(sources, one.file)};
        wsc_buffer contents = {0};
        if (self.top && !self.top->is_component && access(one.file, R_OK) == 0 &&
            wsc_read_input(one.file, &contents) == WSC_STATUS_OK) {
            wsc_visit_components(&one, &contents, mark_component, &self);
        }
        wsc_buffer_free(&contents);
    }
}

static void drop_components(wsc_sources *sources) {
    size_t kept = 0;
    for (size_t i = 0; i < sources->count; i++) {
        const identity *file = find_protected(sources, sources->items[i].path);
        if (!file || !file->is_component) {
            sources->items[kept++] = sources->items[i];
        }
    }
    sources->components = sources->count - kept;
    sources->count = kept;
}

void wsc_find_sources(wsc_sources *sources, const wsc_arguments *arguments) {
    for (int i = 0; i < arguments->file_count; i++) {
        const char *path = arguments->files[i];
        char whole[PATH_MAX];
        if (!wsc_is_folder(path)) {
            add_file(sources, path, "");
        } else if (arguments->file_count > 1 && realpath(path, whole)) {
            add_folder(sources, path, wsc_arena_format(sources->arena, "%s/", basename(whole)));
        } else {
            add_folder(sources, path, "");
        }
    }
    if (!wsc_argument(arguments, WSC_OPTION_NO_GATHER)) {
        mark_components(sources, arguments);
        drop_components(sources);
    }
}
