/* Compares the paths that files use for each other with the names in a zip. */
#ifndef WSC_INTAKE_PATH_H
#define WSC_INTAKE_PATH_H

#include "base/arena.h"

/* Folders, then the file: in lower case and composed form, with no "." or "..", and with no sign of
 * compression in the extension. */
typedef struct {
    const char **parts;
    size_t count;
} wsc_path;

/* `from` is the file that a relative path starts beside, or NULL. */
wsc_path wsc_path_parse(const char *text, const wsc_path *from, wsc_arena *arena);

/* How many parts two paths share at their ends. */
size_t wsc_path_shared_end(wsc_path a, wsc_path b);

/* The steps from the folder of one to the folder of the other. */
size_t wsc_path_distance(wsc_path a, wsc_path b);

#endif
