/* The files in a folder and below it. A reference is only ever compared with their names, so it
 * cannot lead anywhere else. */
#ifndef WSC_CLIENT_COMMAND_GATHER_FOLDER_H
#define WSC_CLIENT_COMMAND_GATHER_FOLDER_H

#include "adaptor/formats/intake/reference.h"

enum {
    WSC_MAX_FOLDER_ENTRIES = 200000
};

typedef struct {
    wsc_arena *arena;
    const char *path;    /* as the user gave it: empty, or ending in a slash */
    wsc_listing listing; /* names start at the folder; the top file is the first */
    const char **subfolders;
    size_t subfolder_count, subfolders_listed;
    size_t entry_count; /* the search ends at WSC_MAX_FOLDER_ENTRIES */
} wsc_folder;

/* Lists the folder of the file, and not yet those below. */
wsc_folder wsc_folder_of(const char *top_file, wsc_arena *arena);

/* Lists the folders below once a reference needs them. Indexes into the listing stay as they are.
 */
wsc_matches wsc_folder_match(wsc_folder *folder, size_t from, const char *reference,
                             wsc_arena *arena);

/* The path to read a listed file by. NULL unless it is a regular file, and inside the folder once
 * links are followed. */
const char *wsc_folder_locate(const wsc_folder *folder, size_t index);

#endif
