#include "base/report.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/utf8.h"

const char *wsc_fault_code_name(wsc_fault_code code) {
    static const char *const names[WSC_FAULT_CODE_COUNT] = {
        [WSC_FAULT_NONE] = "none",
        [WSC_FAULT_INVALID_XML] = "invalid_xml",
        [WSC_FAULT_INVALID_BASE64] = "invalid_base64",
        [WSC_FAULT_INVALID_REQUEST] = "invalid_request",
        [WSC_FAULT_INVALID_PART] = "invalid_part",
        [WSC_FAULT_EMPTY_FILE] = "empty_file",
        [WSC_FAULT_TRUNCATED_FILE] = "truncated_file",
        [WSC_FAULT_MALFORMED_FILE] = "malformed_file",
        [WSC_FAULT_UNKNOWN_FORMAT] = "unknown_format",
        [WSC_FAULT_UNSUPPORTED_FORMAT] = "unsupported_format",
        [WSC_FAULT_UNSUPPORTED_CONSTRUCT] = "unsupported_construct",
        [WSC_FAULT_NO_EXACT_SHAPE] = "no_exact_shape",
        [WSC_FAULT_MISSING_FILE] = "missing_file",
        [WSC_FAULT_FEATURE_FAILED] = "feature_failed",
        [WSC_FAULT_LIMIT_EXCEEDED] = "limit_exceeded",
        [WSC_FAULT_UNAUTHENTICATED] = "unauthenticated",
        [WSC_FAULT_NOT_FOUND] = "not_found",
        [WSC_FAULT_NOT_READY] = "not_ready",
        [WSC_FAULT_CANCELLED] = "cancelled",
        [WSC_FAULT_QUOTA_EXCEEDED] = "quota_exceeded",
        [WSC_FAULT_TIME_LIMIT] = "time_limit",
        [WSC_FAULT_MEMORY_LIMIT] = "memory_limit",
        [WSC_FAULT_WORKER_CRASHED] = "worker_crashed",
        [WSC_FAULT_KERNEL_FAILED] = "kernel_failed",
        [WSC_FAULT_OVERLOADED] = "overloaded",
        [WSC_FAULT_UNAVAILABLE] = "unavailable",
        [WSC_FAULT_INTERNAL] = "internal_error",
    };
    return names[code];
}

const char *wsc_warning_code_name(wsc_warning_code code) {
    static const char *const names[WSC_WARNING_CODE_COUNT] = {
        [WSC_WARNING_ENTITY_SKIPPED] = "entity_skipped",
        [WSC_WARNING_ENTITY_MALFORMED] = "entity_malformed",
        [WSC_WARNING_DANGLING_REFERENCE] = "dangling_reference",
        [WSC_WARNING_UNIT_ASSUMED] = "unit_assumed",
        [WSC_WARNING_ENCODING_GUESSED] = "encoding_guessed",
        [WSC_WARNING_PLACEMENT_ASSUMED] = "placement_assumed",
        [WSC_WARNING_MISSING_FILE] = "missing_file",
        [WSC_WARNING_SHAPE_REPAIRED] = "shape_repaired",
        [WSC_WARNING_GAP_TOLERATED] = "shape_repaired",
        [WSC_WARNING_SHAPE_APPROXIMATED] = "shape_approximated",
        [WSC_WARNING_SHAPE_INVALID] = "shape_invalid",
        [WSC_WARNING_NOT_EXACT] = "not_exact",
        [WSC_WARNING_NOT_RECOGNIZED] = "not_recognized",
        [WSC_WARNING_NOT_CARRIED] = "not_carried",
        [WSC_WARNING_TOLERANCE_NOT_TIED] = "tolerance_not_tied",
        [WSC_WARNING_TOLERANCE_DOUBTFUL] = "tolerance_doubtful",
        [WSC_WARNING_PMI_ONLY_GRAPHICAL] = "pmi_only_graphical",
        [WSC_WARNING_FEATURE_DISAGREES] = "feature_disagrees",
        [WSC_WARNING_FEATURE_DOUBTFUL] = "feature_doubtful",
        [WSC_WARNING_FEATURE_NOT_RESTORED] = "feature_not_restored",
    };
    return names[code];
}

bool wsc_fault_is_callers(wsc_fault_code code) {
    return code < WSC_FAULT_TIME_LIMIT;
}

__attribute__((format(printf, 4, 0))) static void
record(wsc_fault *fault, wsc_fault_code code, wsc_place place, const char *format, va_list values) {
    if (fault->code != WSC_FAULT_NONE) {
        return;
    }
    fault->code = code;
    fault->line = place.line;
    snprintf(fault->entity, sizeof fault->entity, "%s", place.entity ? place.entity : "");
    vsnprintf(fault->message, sizeof fault->message, format, values);
    wsc_utf8_scrub(fault->entity);
    wsc_utf8_scrub(fault->message);
}

bool wsc_fail(wsc_fault *fault, wsc_fault_code code, const char *format, ...) {
    va_list values;
    va_start(values, format);
    record(fault, code, (wsc_place){NULL, 0}, format, values);
    va_end(values);
    return false;
}

bool wsc_fail_at(wsc_fault *fault, wsc_fault_code code, wsc_place place, const char *format, ...) {
    va_list values;
    va_start(values, format);
    record(fault, code, place, format, values);
    va_end(values);
    return false;
}
