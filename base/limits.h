/* What one upload may hold. */
#ifndef WSC_BASE_LIMITS_H
#define WSC_BASE_LIMITS_H

#include <stdint.h>

#include "base/report.h"

typedef struct {
    uint64_t unpacked_size; /* bytes, of all its packed files together */
    uint64_t unpack_ratio;  /* unpacked to packed, once past WSC_ALWAYS_UNPACKED */
    uint64_t entities;      /* of one STEP or IGES file */
    uint64_t nesting;       /* levels of an assembly, and of parentheses in STEP */
    uint64_t occurrences;   /* of the assembly, with every subassembly expanded */
} wsc_limits;

enum {
    WSC_ALWAYS_UNPACKED = 256 << 20,
    WSC_MOST_NESTING = 200 /* what the recursions and the XML parsers can take */
};

/* For a caller that sets none. */
extern const wsc_limits wsc_default_limits;

/* For reading back a file that we wrote, whose counts differ from the upload's. */
extern const wsc_limits wsc_widest_limits;

/* The most that so many packed bytes may unpack to. */
uint64_t wsc_unpacked_limit(uint64_t packed, uint64_t most, uint64_t ratio);

bool wsc_check_entity_count(const wsc_limits *limits, uint64_t count, wsc_fault *fault);

#endif
