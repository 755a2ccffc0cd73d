/* The files that a run of wsc heal is to heal, and those that it must not write. */
#ifndef WSC_COMMAND_HEAL_SOURCES_H
#define WSC_COMMAND_HEAL_SOURCES_H

#include "client/command/console/arguments.h"

/* Stands before the extension of a result, by which a later run knows it. */
#define WSC_HEALED_MARK ".healed"

typedef struct {
    const char *path;
    const char *place; /* its folder below that of -o: empty, or ending in a slash */
} wsc_input;

/* Start with the arena. */
typedef struct {
    wsc_arena *arena;
    wsc_input *items;
    size_t count;
    size_t earlier_results, components, repeats; /* skipped */
    size_t unreadable_folders;
    void *guarded; /* a search tree of files */
} wsc_sources;

bool wsc_is_folder(const char *path);

/* Guards all that it finds, and their components. */
void wsc_find_sources(wsc_sources *sources, const wsc_arguments *arguments);
void wsc_sources_free(wsc_sources *sources);

/* A file is guarded under all its names. The first returns false if it was already. */
bool wsc_guard(wsc_sources *sources, const char *path);
bool wsc_is_guarded(const wsc_sources *sources, const char *path);

#endif
