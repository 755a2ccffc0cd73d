#include "client/command/store/listing.h"

#include <string.h>

#include "client/command/console/terminal.h"

const char *wsc_time_text(wsc_arena *arena, const time_t *when) {
    struct tm calendar;
    char text[48];
    return when && localtime_r(when, &calendar) &&
                   strftime(text, sizeof text, "%F %T", &calendar) > 0
               ? wsc_arena_format(arena, "%s", text)
               : NULL;
}

void wsc_print_list(const wsc_table *table, const char *nothing) {
    if (table->cell_count > strlen(table->alignment)) {
        wsc_table_print(table);
    } else {
        wsc_complain(WSC_STATUS_OK, "%s", nothing);
    }
}
