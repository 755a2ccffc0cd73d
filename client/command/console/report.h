/* The report of DiagnosePart, for people to read. */
#ifndef WSC_CLIENT_COMMAND_CONSOLE_REPORT_H
#define WSC_CLIENT_COMMAND_CONSOLE_REPORT_H

#include <stdio.h>

#include "client/proxy/proxy.h"

typedef struct {
    bool all_histograms; /* rather than those of checks with findings */
    bool all_findings;   /* rather than the first of each check */
} wsc_report_detail;

typedef struct {
    long long errors, notices, unfinished;
} wsc_report_totals;

wsc_report_totals wsc_total_checks(const struct wsc__Check *checks, int count);

/* One line, such as "UNFIT: 2 errors and 1 notice in 20 checks". */
void wsc_print_verdict(FILE *stream, const struct _wsc__DiagnosePartResponse *report);

/* On stdout: a row for each check, then its histogram, findings and unfinished entities. */
void wsc_print_checks(const struct wsc__Check *checks, int count, wsc_report_detail detail);

#endif
