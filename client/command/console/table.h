/* Text in columns, by the room that it takes on a terminal. */
#ifndef WSC_CLIENT_COMMAND_CONSOLE_TABLE_H
#define WSC_CLIENT_COMMAND_CONSOLE_TABLE_H

#include "base/arena.h"

/* Set `arena` and `alignment`, and zero the rest. */
typedef struct {
    wsc_arena *arena;
    const char *alignment; /* 'l' or 'r' for each column */
    const char **cells;
    size_t cell_count;
} wsc_table;

/* One text for each column; NULL is empty. The first row is the heading. */
void wsc_table_add(wsc_table *table, const char *const *cells);

/* On stdout, without the columns that have only a heading. */
void wsc_table_print(const wsc_table *table);

#endif
