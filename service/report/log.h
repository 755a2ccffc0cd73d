/* A line for each request. It holds nothing that a caller wrote. */
#ifndef WSC_SERVICE_REPORT_LOG_H
#define WSC_SERVICE_REPORT_LOG_H

#include "base/report.h"
#include "service/report/record.h"

/* Also reopens the log after rotation. An empty path is standard error. */
bool wsc_log_open(const char *path, wsc_fault *fault);

/* Never waits for a reader: the line is dropped instead, and it returns false. */
bool wsc_log_write(const wsc_record *record);

#endif
