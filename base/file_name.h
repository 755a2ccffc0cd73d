/* File names as labels. */
#ifndef WSC_BASE_FILE_NAME_H
#define WSC_BASE_FILE_NAME_H

#include "base/arena.h"

/* The name without its folders, Unix or Windows, and without its extension: "part" for
 * "C:\work\part.stp.gz". Never empty. */
const char *wsc_file_stem(wsc_arena *arena, const char *name);

#endif
