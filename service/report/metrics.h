/* Counts, in Prometheus's text format. They name no partner, because partners can read them. */
#ifndef WSC_SERVICE_REPORT_METRICS_H
#define WSC_SERVICE_REPORT_METRICS_H

#include "base/buffer.h"
#include "service/report/record.h"
#include "service/state/service.h"

void wsc_metrics_count(const wsc_record *record, bool was_logged);
void wsc_metrics_write(const wsc_service *service, wsc_buffer *text);

#endif
