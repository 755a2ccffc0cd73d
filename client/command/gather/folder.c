#include "client/command/gather/folder.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/utf8.h"

static void add_file(wsc_folder *folder, const char *name) {
    *WSC_APPEND(folder->arena, folder->listing.files, folder->listing.count) =
        (wsc_listed_file){name, wsc_utf8_is_valid(name, strlen(name)) ? NULL : name,
                          wsc_path_parse(name, NULL, folder->arena)};
}

static const char *path_of(const wsc_folder *folder, const char *name) {
    return wsc_arena_format(folder->arena, "%s%s", *folder->path ? folder->path : "./", name);
}

/* A link to a folder does not count as a folder. */
static bool is_folder(const wsc_folder *folder, const struct dirent *entry, const char *name) {
    struct stat status;
    return entry->d_type == DT_DIR ||
           (entry->d_type == DT_UNKNOWN && lstat(path_of(folder, name), &status) == 0 &&
            S_ISDIR(status.st_mode));
}

/* `prefix` is empty, or ends in a slash. */
static void list(wsc_folder *folder, const char *prefix) {
    struct dirent **entries = NULL;
    const int count = scandir(path_of(folder, prefix), &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        const char *name = wsc_arena_format(folder->arena, "%s%s", prefix, entries[i]->d_name);
        if (!is_folder(folder, entries[i], name)) {
            if (strcmp(name, folder->listing.files[0].name) != 0) {
                add_file(folder, name);
            }
        } else if (entries[i]->d_name[0] != '.') {
            *WSC_APPEND(folder->arena, folder->subfolders, folder->subfolder_count) =
                wsc_arena_format(folder->arena, "%s/", name);
        }
        folder->entry_count++;
        free(entries[i]);
    }
    free((void *)entries);
}

wsc_folder wsc_folder_of(const char *top_file, wsc_arena *arena) {
    const char *name = basename(top_file);
    wsc_folder folder = {.arena = arena,
                         .path = wsc_arena_text(arena, top_file, (size_t)(name - top_file))};
    add_file(&folder, name);
    list(&folder, "");
    return folder;
}

static bool has_more(const wsc_folder *folder) {
    return folder->subfolders_listed < folder->subfolder_count &&
           folder->entry_count < WSC_MAX_FOLDER_ENTRIES;
}

wsc_matches wsc_folder_match(wsc_folder *folder, size_t from, const char *reference,
                             wsc_arena *arena) {
    const wsc_matches matches = wsc_match_reference(folder->listing, from, reference, arena);
    if (matches.is_where_it_points || !has_more(folder)) {
        return matches;
    }
    while (has_more(folder)) {
        list(folder, folder->subfolders[folder->subfolders_listed++]);
    }
    return wsc_match_reference(folder->listing, from, reference, arena);
}

const char *wsc_folder_locate(const wsc_folder *folder, size_t index) {
    char root[PATH_MAX];
    char path[PATH_MAX];
    struct stat status;
    if (!realpath(path_of(folder, ""), root) ||
        !realpath(path_of(folder, folder->listing.files[index].name), path) ||
        lstat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return NULL;
    }
    const size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
    const bool is_inside = strncmp(path, root, length) == 0 && path[length] == '/';
    return is_inside ? wsc_arena_format(folder->arena, "%s", path) : NULL;
}
