#include "client/command/gather/gather.h"

#include "client/command/console/files.h"
#include "client/command/console/summary.h"
#include "client/command/console/terminal.h"
#include "client/command/gather/folder.h"
#include "client/command/gather/pack.h"
#include "client/command/gather/references.h"

enum {
    MAX_FILES_NAMED = 200
};

/* A listed file that some reference matched. */
typedef struct {
    size_t index; /* in the listing */
    wsc_buffer contents;
    wsc_references references;
    const char *refusal; /* why it cannot be sent, or NULL */
    bool is_gathered;
} candidate;

typedef struct {
    const wsc_arguments *arguments;
    wsc_arena *arena;
    wsc_folder folder;
    candidate **candidates, **gathered;
    size_t candidate_count, gathered_count;
    wsc_status status;
    bool is_silent;
} gathering;

static const char *name_of(const gathering *self, const candidate *file) {
    return self->folder.listing.files[file->index].name;
}

static void read_candidate(gathering *self, candidate *file) {
    const char *path = wsc_folder_locate(&self->folder, file->index);
    if (!path) {
        file->refusal = "is not a regular file inside the folder";
        return;
    }
    if (wsc_read_input(path, &file->contents) != WSC_STATUS_OK) {
        file->refusal = "cannot be read";
        return;
    }
    file->references = wsc_find_references(
        &file->contents, wsc_argument(self->arguments, WSC_OPTION_ENCODING), self->arena);
    if (!file->references.is_step) {
        file->refusal = "is not a STEP file";
        wsc_buffer_free(&file->contents);
        return;
    }
    for (int i = 0; wsc_output_path(self->arguments, i); i++) {
        if (wsc_check_output(wsc_output_path(self->arguments, i), path) != WSC_STATUS_OK) {
            self->status = WSC_STATUS_USAGE;
        }
    }
}

static candidate *candidate_at(gathering *self, size_t index) {
    for (size_t i = 0; i < self->candidate_count; i++) {
        if (self->candidates[i]->index == index) {
            return self->candidates[i];
        }
    }
    candidate *file = WSC_NEW(self->arena, candidate);
    file->index = index;
    *WSC_APPEND(self->arena, self->candidates, self->candidate_count) = file;
    read_candidate(self, file);
    return file;
}

static void take(gathering *self, candidate *file) {
    if (!file->is_gathered) {
        file->is_gathered = true;
        *WSC_APPEND(self->arena, self->gathered, self->gathered_count) = file;
    }
}

static bool differ(const candidate *a, const candidate *b) {
    return a->contents.size != b->contents.size ||
           !wsc_bytes_start_with(wsc_bytes_of(&a->contents), wsc_bytes_of(&b->contents));
}

/* NULL if no file of that name can be sent; `refused` is then a match that was refused, if any. */
static candidate *choose(gathering *self, const candidate *from, const char *name,
                         const candidate **refused) {
    wsc_arena scratch = {0};
    const wsc_matches matches = wsc_folder_match(&self->folder, from->index, name, &scratch);
    candidate *chosen = NULL;
    for (size_t i = 0; i < matches.count && matches.indexes[i] != from->index; i++) {
        candidate *file = candidate_at(self, matches.indexes[i]);
        if (file->refusal) {
            *refused = file;
        } else if (!chosen) {
            chosen = file;
        } else if (!self->is_silent && differ(chosen, file)) {
            wsc_complain(WSC_STATUS_OK,
                         "warning: %s refers to %s, which may be %s or %s; they differ, and the "
                         "first is sent",
                         name_of(self, from), name, name_of(self, chosen), name_of(self, file));
        }
    }
    wsc_arena_free(&scratch);
    return chosen;
}

static const char *folder_name(const gathering *self) {
    return *self->folder.path ? self->folder.path : "./";
}

static void follow(gathering *self, const candidate *from, const wsc_file_reference *reference) {
    const char **names = reference->names.names;
    const candidate *refused = NULL;
    for (size_t i = 0; i < reference->names.count; i++) {
        candidate *file = choose(self, from, names[i], &refused);
        if (file) {
            take(self, file);
            return;
        }
    }
    if (self->is_silent || !reference->holds_shape) {
        return;
    }
    if (refused) {
        wsc_complain(WSC_STATUS_OK, "warning: %s refers to %s, but %s %s and is not sent",
                     name_of(self, from), names[0], name_of(self, refused), refused->refusal);
    } else {
        const bool is_cut_short = self->folder.subfolders_listed < self->folder.subfolder_count;
        wsc_complain(WSC_STATUS_OK, "warning: %s refers to %s, which is not in %s or %s",
                     name_of(self, from), names[0], folder_name(self),
                     is_cut_short ? "the nearest of the many folders below it" : "below it");
    }
}

static void say_what_is_sent(const gathering *self) {
    if (wsc_argument(self->arguments, WSC_OPTION_QUIET)) {
        return;
    }
    FILE *stream = wsc_wants_report(self->arguments) ? stdout : stderr;
    const size_t count = self->gathered_count - 1;
    wsc_print_line(stream, WSC_LABEL "%zu more file%s from %s", "Gathered", count,
                   count == 1 ? "" : "s", folder_name(self));
    for (size_t i = 1; i <= count && i <= MAX_FILES_NAMED; i++) {
        wsc_print_line(stream, "  %s", name_of(self, self->gathered[i]));
    }
    if (count > MAX_FILES_NAMED) {
        fprintf(stream, "  ... and %zu more\n", count - MAX_FILES_NAMED);
    }
}

static wsc_status pack(const gathering *self, wsc_buffer *zip) {
    wsc_packed_file *files = WSC_NEW_ARRAY(self->arena, wsc_packed_file, self->gathered_count);
    for (size_t i = 0; i < self->gathered_count; i++) {
        const candidate *file = self->gathered[i];
        files[i] = (wsc_packed_file){name_of(self, file), wsc_bytes_of(&file->contents)};
    }
    return wsc_pack(files, self->gathered_count, zip);
}

static void gather_from(gathering *self, candidate *top) {
    top->references = wsc_find_references(
        &top->contents, wsc_argument(self->arguments, WSC_OPTION_ENCODING), self->arena);
    if (top->references.count == 0) {
        return;
    }
    self->folder = wsc_folder_of(self->arguments->file, self->arena);
    *WSC_APPEND(self->arena, self->candidates, self->candidate_count) = top;
    take(self, top);
    for (size_t i = 0; i < self->gathered_count; i++) {
        const candidate *file = self->gathered[i];
        for (size_t j = 0; j < file->references.count && self->status == WSC_STATUS_OK; j++) {
            follow(self, file, &file->references.items[j]);
        }
    }
}

static void end_gathering(gathering *self) {
    for (size_t i = 1; i < self->candidate_count; i++) {
        wsc_buffer_free(&self->candidates[i]->contents);
    }
    wsc_arena_free(self->arena);
}

wsc_status wsc_gather(const wsc_arguments *arguments, wsc_buffer *contents) {
    wsc_arena arena = {0};
    gathering self = {.arguments = arguments, .arena = &arena};
    candidate top = {.contents = *contents};
    gather_from(&self, &top);
    if (self.status == WSC_STATUS_OK && self.gathered_count > 1) {
        say_what_is_sent(&self);
        self.status = pack(&self, contents);
        wsc_buffer_free(&top.contents);
    }
    end_gathering(&self);
    return self.status;
}

void wsc_visit_components(const wsc_arguments *arguments, const wsc_buffer *contents,
                          wsc_component_visitor *visit, void *context) {
    wsc_arena arena = {0};
    gathering self = {.arguments = arguments, .arena = &arena, .is_silent = true};
    candidate top = {.contents = *contents};
    gather_from(&self, &top);
    for (size_t i = 1; i < self.gathered_count; i++) {
        const char *path = wsc_folder_locate(&self.folder, self.gathered[i]->index);
        if (path) {
            visit(context, path);
        }
    }
    end_gathering(&self);
}
