#include "service/access/admission.h"

#include <inttypes.h>
#include <string.h>

#include "service/pool/pool.h"

enum {
    RESERVE_STEP = 256 << 10
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, wsc_admission) admissions;

typedef struct {
    uint64_t requests, bytes;
} usage;

/* The partner's admitted requests and their memory; for NULL, everyone's. */
static usage usage_of(const char *partner) {
    usage sum = {0, 0};
    const wsc_admission *each = NULL;
    LIST_FOREACH(each, &admissions, link) {
        if (!partner || strcmp(each->partner, partner) == 0) {
            sum = (usage){sum.requests + 1, sum.bytes + each->bytes};
        }
    }
    return sum;
}

bool wsc_admit(wsc_admission *admission, const char *partner, const wsc_service *service,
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
    } else if (own > 0 && usage_of(NULL).requests >= most) { /* a first request gets in */
        wsc_fail(fault, WSC_FAULT_OVERLOADED, "The service's queue is full. Try again later.");
    } else {
        *admission = (wsc_admission){.partner = partner};
        LIST_INSERT_HEAD(&admissions, admission, link);
    }
    pthread_mutex_unlock(&lock);
    return admission->partner != NULL;
}

bool wsc_admission_reserve(wsc_admission *admission, uint64_t bytes, const wsc_config *config,
                           wsc_fault *fault) {
    if (bytes >= admission->bytes && bytes < admission->bytes + RESERVE_STEP) {
        return true;
    }
    pthread_mutex_lock(&lock);
    const bool grows = bytes > admission->bytes;
    admission->bytes = bytes;
    const uint64_t own = usage_of(admission->partner).bytes;
    const bool is_past_share =
        *admission->partner && own > bytes && own > config->upload_memory / 2;
    const bool fits = !grows || (usage_of(NULL).bytes <= config->upload_memory && !is_past_share);
    admission->bytes = fits ? bytes : 0;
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

void wsc_admission_release(wsc_admission *admission) {
    if (admission->partner) {
        pthread_mutex_lock(&lock);
        LIST_REMOVE(admission, link);
        pthread_mutex_unlock(&lock);
    }
}
