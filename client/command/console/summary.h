/* A Part, for people to read. */
#ifndef WSC_CLIENT_COMMAND_CONSOLE_SUMMARY_H
#define WSC_CLIENT_COMMAND_CONSOLE_SUMMARY_H

#include <stdio.h>

#include "client/proxy/proxy.h"

/* Starts a line of the summary. */
#define WSC_LABEL "%-14s"

/* On stdout: a line with a label, unless the text is NULL or empty; and "(1, 2, 3)". */
void wsc_print_field(const char *label, const char *text);
void wsc_print_point(const char *before, const struct wsc__CartesianPoint *point);

/* On stdout, without the warnings. */
void wsc_print_summary(struct wsc__Part *part);

void wsc_print_warnings(FILE *stream, const struct wsc__Warning *warnings, int count);

/* ", #42, line 7". Either may be NULL. */
void wsc_print_place(FILE *stream, const char *entity, const LONG64 *line);

#endif
