#include "base/progress.h"

void (*wsc_progress_listener)(unsigned percent);

void wsc_report_progress(unsigned percent) {
    if (wsc_progress_listener) {
        wsc_progress_listener(percent);
    }
}
