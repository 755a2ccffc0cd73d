#include "service/access/admission.h"

#include <inttypes.h>
#include <string.h>

#include "service/pool/pool.h"

enum {
    HOLD_STEP = 256 << 10
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, wsc_ticket) tickets;

typedef struct {
    uint64_t requests, bytes;
} usage;

/* Of everyone, for NULL. */
static usage usage_of(const char *partner) {
    usage sum = {0, 0};
    const wsc_ticket *each = NULL;
    LIST_FOREACH(each, &tickets, link) {
        if (!partner || strcmp(each->partner, partner) == 0) {
            sum = (usage){sum.requests + 1, sum.bytes + each->bytes};
        }
    }
    return sum;
}

bool wsc_admit(wsc_ticket *ticket, const char *partner, const wsc_service *service,
               wsc_fault *fault) {
    const wsc_config *config = service->config;
    const uint64_t most = wsc_pool_state_of(service->pool).workers + config->queue_length;
    pthread_mutex_lock(&lock);
    const uint64_t own = usage_of(partner).requests;
    if (*partner && own >= config->partner_requests) {
        wsc_fail(fault, WSC_FAULT_OVERLOADED,
                 "Your requests under way fill one partner's share, which is %" PRIu64
                 ". Try again "
                 "when one has ended.",
                 own);
    } else if (own > 0 && usage_of(NULL).requests >= most) { /* others cannot shut one out */
        wsc_fail(fault, WSC_FAULT_OVERLOADED, "The service's queue is full. Try again later.");
    } else {
        *ticket = (wsc_ticket){.partner = partner};
        LIST_INSERT_HEAD(&tickets, ticket, link);
    }
    pthread_mutex_unlock(&lock);
    return ticket->partner != NULL;
}

bool wsc_ticket_hold(wsc_ticket *ticket, uint64_t bytes, const wsc_config *config,
                     wsc_fault *fault) {
    if (bytes >= ticket->bytes && bytes < ticket->bytes + HOLD_STEP) {
        return true;
    }
    pthread_mutex_lock(&lock);
    const bool grows = bytes > ticket->bytes;
    ticket->bytes = bytes;
    const uint64_t own = usage_of(ticket->partner).bytes;
    const bool is_past_share = *ticket->partner && own > bytes && own > config->upload_memory / 2;
    const bool fits = !grows || (usage_of(NULL).bytes <= config->upload_memory && !is_past_share);
    ticket->bytes = fits ? bytes : 0;
    pthread_mutex_unlock(&lock);
    if (bytes > config->upload_memory) {
        return wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                        "The upload is larger than the service's upload_memory of %" PRIu64
                        " bytes. Send a smaller file, or have that raised.",
                        config->upload_memory);
    }
    return fits || wsc_fail(fault, WSC_FAULT_OVERLOADED,
                            "Other uploads hold the memory that this one needs. Try again later.");
}

void wsc_ticket_return(wsc_ticket *ticket) {
    if (ticket->partner) {
        pthread_mutex_lock(&lock);
        LIST_REMOVE(ticket, link);
        pthread_mutex_unlock(&lock);
    }
}
