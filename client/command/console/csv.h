/* CSV in which a spreadsheet takes no text for a formula, date or number. */
#ifndef WSC_CLIENT_COMMAND_CONSOLE_CSV_H
#define WSC_CLIENT_COMMAND_CONSOLE_CSV_H

#include <stdio.h>

/* The byte-order mark, without which a spreadsheet takes the symbols for a code page. */
void wsc_csv_begin(FILE *stream);

/* `kinds` has 't' for each text, and 'n' for each number that we printed. NULL is empty. */
void wsc_csv_row(FILE *stream, const char *kinds, const char *const *cells);

#endif
