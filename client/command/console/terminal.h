/* Text for people. Names come from files and answers from the network, so whatever could steer a
 * terminal or forge a line is shown as an escape. */
#ifndef WSC_CLIENT_COMMAND_CONSOLE_TERMINAL_H
#define WSC_CLIENT_COMMAND_CONSOLE_TERMINAL_H

#include <stdio.h>

#include "base/report.h"
#include "client/command/console/status.h"

/* Both escape newlines too; only wsc_print_line ends the line. */
void wsc_print(FILE *stream, const char *format, ...) WSC_PRINTF(2);
void wsc_print_line(FILE *stream, const char *format, ...) WSC_PRINTF(2);

/* Prints "wsc: " and the message on stderr, and returns the status. */
wsc_status wsc_complain(wsc_status status, const char *format, ...) WSC_PRINTF(2);

#endif
