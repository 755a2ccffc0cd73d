/* A part's tolerances as rows of text, for the table and for CSV alike. */
#ifndef WSC_CLIENT_COMMAND_TOLERANCES_ROWS_H
#define WSC_CLIENT_COMMAND_TOLERANCES_ROWS_H

#include "base/arena.h"
#include "client/proxy/proxy.h"

/* NULL where there is nothing to say. */
typedef struct {
    const char *section; /* a section's rows are adjacent, and share the pointer */
    const char *id, *kind, *notation, *written_unit;
    const char *nominal, *least, *greatest, *zone;
    const char *unit; /* of those four: mm or deg */
    const char *refines, *applies_to;
} wsc_tolerance_row;

typedef struct {
    wsc_tolerance_row *items;
    size_t count;
} wsc_tolerance_rows;

wsc_tolerance_rows wsc_rows_of(const struct wsc__Tolerances *tolerances, wsc_arena *arena);

#endif
