/* What the lists of models and jobs share. */
#ifndef WSC_CLIENT_COMMAND_STORE_LISTING_H
#define WSC_CLIENT_COMMAND_STORE_LISTING_H

#include <time.h>

#include "client/command/console/table.h"

enum {
    WSC_PAGE_SIZE = 1000
};

/* Local time, to the second; NULL for none. */
const char *wsc_time_text(wsc_arena *arena, const time_t *when);

/* Prints the table, or `nothing` on stderr if the table has no rows. */
void wsc_print_list(const wsc_table *table, const char *nothing);

#endif
