/* Which requests are taken on, so that neither the service nor one partner has too many. */
#ifndef WSC_SERVICE_ADMISSION_H
#define WSC_SERVICE_ADMISSION_H

#include <sys/queue.h>

#include "service/state/service.h"

typedef struct wsc_ticket {
    LIST_ENTRY(wsc_ticket) link;
    const char *partner; /* NULL until it is admitted */
    uint64_t bytes;      /* of memory that it holds */
} wsc_ticket;

/* Both fail with the fault overloaded. The partner "" has no share to keep to. */
bool wsc_admit(wsc_ticket *ticket, const char *partner, const wsc_service *service,
               wsc_fault *fault);
bool wsc_ticket_hold(wsc_ticket *ticket, uint64_t bytes, const wsc_config *config,
                     wsc_fault *fault);

void wsc_ticket_return(wsc_ticket *ticket);

#endif
