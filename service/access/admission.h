/* Admission control, so that neither the service nor one partner has too many. */
#ifndef WSC_SERVICE_ACCESS_ADMISSION_H
#define WSC_SERVICE_ACCESS_ADMISSION_H

#include <sys/queue.h>

#include "service/state/service.h"

typedef struct wsc_admission {
    LIST_ENTRY(wsc_admission) link;
    const char *partner; /* NULL until it is admitted */
    uint64_t bytes;      /* of memory that it holds */
} wsc_admission;

/* Both fail with the fault overloaded. The limits per partner do not apply to the partner "". */
bool wsc_admit(wsc_admission *admission, const char *partner, const wsc_service *service,
               wsc_fault *fault);
bool wsc_admission_reserve(wsc_admission *admission, uint64_t bytes, const wsc_config *config,
                           wsc_fault *fault);

void wsc_admission_release(wsc_admission *admission);

#endif
