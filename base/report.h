/* Faults and warnings. Their codes are public and stable; docs/faults.md lists them. Messages name
 * the cause and what the caller can do, and never the kernel. */
#ifndef WSC_BASE_REPORT_H
#define WSC_BASE_REPORT_H

#include <stdbool.h>
#include <stddef.h>

/* A process that cannot allocate exits with this status. */
enum {
    WSC_EXIT_OUT_OF_MEMORY = 12
};

typedef enum {
    WSC_FAULT_NONE,
    /* The caller can mend these. */
    WSC_FAULT_INVALID_XML,
    WSC_FAULT_INVALID_BASE64,
    WSC_FAULT_INVALID_REQUEST,
    WSC_FAULT_INVALID_PART,
    WSC_FAULT_EMPTY_FILE,
    WSC_FAULT_TRUNCATED_FILE,
    WSC_FAULT_MALFORMED_FILE,
    WSC_FAULT_UNKNOWN_FORMAT,
    WSC_FAULT_UNSUPPORTED_FORMAT,
    WSC_FAULT_UNSUPPORTED_CONSTRUCT,
    WSC_FAULT_NO_EXACT_SHAPE,
    WSC_FAULT_MISSING_FILE,
    WSC_FAULT_FEATURE_FAILED,
    WSC_FAULT_LIMIT_EXCEEDED,
    WSC_FAULT_UNAUTHENTICATED,
    WSC_FAULT_NOT_FOUND,
    WSC_FAULT_NOT_READY,
    WSC_FAULT_CANCELLED,
    WSC_FAULT_QUOTA_EXCEEDED,
    /* These are failures of the service. */
    WSC_FAULT_TIME_LIMIT,
    WSC_FAULT_MEMORY_LIMIT,
    WSC_FAULT_WORKER_CRASHED,
    WSC_FAULT_KERNEL_FAILED,
    WSC_FAULT_OVERLOADED,
    WSC_FAULT_UNAVAILABLE,
    WSC_FAULT_INTERNAL,
    WSC_FAULT_CODE_COUNT
} wsc_fault_code;

enum {
    WSC_MESSAGE_SIZE = 768,
    WSC_ENTITY_LABEL_SIZE = 64
};

/* Holds no pointers, so it can cross to another process as it is. */
typedef struct {
    wsc_fault_code code;
    size_t line; /* 0 if there is none */
    char entity[WSC_ENTITY_LABEL_SIZE];
    char message[WSC_MESSAGE_SIZE]; /* UTF-8 that XML can carry */
} wsc_fault;

/* A place in a file. Either half may be missing: NULL, 0. */
typedef struct {
    const char *entity;
    size_t line;
} wsc_place;

typedef enum {
    WSC_WARNING_ENTITY_SKIPPED,
    WSC_WARNING_ENTITY_MALFORMED,
    WSC_WARNING_DANGLING_REFERENCE,
    WSC_WARNING_UNIT_ASSUMED,
    WSC_WARNING_ENCODING_GUESSED,
    WSC_WARNING_PLACEMENT_ASSUMED,
    WSC_WARNING_MISSING_FILE,
    WSC_WARNING_SHAPE_REPAIRED,
    WSC_WARNING_GAP_TOLERATED, /* changes no geometry; its public name is shape_repaired too */
    WSC_WARNING_SHAPE_APPROXIMATED,
    WSC_WARNING_SHAPE_INVALID,
    WSC_WARNING_NOT_EXACT,
    WSC_WARNING_NOT_RECOGNIZED,
    WSC_WARNING_NOT_CARRIED,
    WSC_WARNING_TOLERANCE_NOT_TIED,
    WSC_WARNING_TOLERANCE_DOUBTFUL,
    WSC_WARNING_PMI_ONLY_GRAPHICAL,
    WSC_WARNING_FEATURE_DISAGREES,
    WSC_WARNING_FEATURE_DOUBTFUL,
    WSC_WARNING_FEATURE_NOT_RESTORED,
    WSC_WARNING_CODE_COUNT
} wsc_warning_code;

typedef struct {
    wsc_warning_code code;
    const char *message;
    wsc_place place; /* where it first arose */
    size_t count;
} wsc_warning;

#define WSC_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

const char *wsc_fault_code_name(wsc_fault_code code);
const char *wsc_warning_code_name(wsc_warning_code code);
bool wsc_fault_is_callers(wsc_fault_code code);

/* Both return false, so that a failing function can end with `return wsc_fail(...)`. The first
 * fault stays: it is the cause, and later ones follow from it. Start with a zeroed fault. */
bool wsc_fail(wsc_fault *fault, wsc_fault_code code, const char *format, ...) WSC_PRINTF(3);
bool wsc_fail_at(wsc_fault *fault, wsc_fault_code code, wsc_place place, const char *format, ...)
    WSC_PRINTF(4);

#endif
