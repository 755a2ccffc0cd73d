/* Reports how far an operation has come to an optional listener. */
#ifndef WSC_BASE_PROGRESS_H
#define WSC_BASE_PROGRESS_H

extern void (*wsc_progress_listener)(unsigned percent);

void wsc_report_progress(unsigned percent);

#endif
