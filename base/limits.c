#include "base/limits.h"

#include <inttypes.h>

/* At a nesting of 64, a document stays within the 256 levels that XML parsers allow. */
const wsc_limits wsc_default_limits = {UINT64_MAX, UINT32_MAX, UINT64_MAX, 64, UINT64_MAX};
const wsc_limits wsc_widest_limits = {UINT64_MAX, UINT32_MAX, UINT64_MAX, WSC_MOST_NESTING,
                                      UINT64_MAX};

uint64_t wsc_unpacked_limit(uint64_t packed, uint64_t most, uint64_t ratio) {
    const uint64_t likely = packed > most / ratio ? most : packed * ratio;
    const uint64_t bound = likely > WSC_ALWAYS_UNPACKED ? likely : WSC_ALWAYS_UNPACKED;
    return bound < most ? bound : most;
}

bool wsc_check_entity_count(const wsc_limits *limits, uint64_t count, wsc_fault *fault) {
    return count <= limits->entities ||
           wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                    "The file has more than %" PRIu64 " entities. Send the model in smaller parts, "
                    "or have the service's entities raised.",
                    limits->entities);
}
