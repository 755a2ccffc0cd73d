/* Where the results of a batch go. */
#ifndef WSC_CLIENT_COMMAND_CALL_DESTINATION_H
#define WSC_CLIENT_COMMAND_CALL_DESTINATION_H

#include "client/command/call/sources.h"

typedef struct {
    const char *file, *folder; /* what -o is; with neither, results go beside their sources */
    const char *ending;        /* follows the stem of the source, as ".healed.stp" does */
    bool saves_reports;
} wsc_destination;

/* Leaves the ending to the caller. */
wsc_status wsc_read_destination(const wsc_arguments *arguments, wsc_destination *destination);

typedef struct {
    const char *model;
    const char *report; /* NULL if none is saved */
} wsc_result_paths;

/* Chooses paths that overwrite no protected file, and makes their folder. */
wsc_status wsc_place_result(const wsc_destination *destination, const wsc_sources *sources,
                            const wsc_input *source, wsc_result_paths *paths);

#endif
