/* The files that a batch is to send, and those that it must not write. */
#ifndef WSC_CLIENT_COMMAND_CALL_SOURCES_H
#define WSC_CLIENT_COMMAND_CALL_SOURCES_H

#include "client/command/console/arguments.h"

typedef struct {
    const char *path;
    const char *place; /* its folder below that of -o: empty, or ending in a slash */
} wsc_input;

/* Set the first three, and zero the rest. */
typedef struct {
    wsc_arena *arena;
    const char *mark; /* stands before the extension of an earlier result, which is skipped */
    bool takes_brep;
    wsc_input *items;
    size_t count;
    size_t earlier_results, components, repeats; /* skipped */
    size_t unreadable_folders;
    void *protected_files; /* a search tree of files */
} wsc_sources;

bool wsc_is_folder(const char *path);

/* Also protects every source and its components from being overwritten. */
void wsc_find_sources(wsc_sources *sources, const wsc_arguments *arguments);
void wsc_sources_free(wsc_sources *sources);

/* A file is protected under all its names. Protecting it a second time returns false. */
bool wsc_protect_file(wsc_sources *sources, const char *path);
bool wsc_is_protected(const wsc_sources *sources, const char *path);

#endif
