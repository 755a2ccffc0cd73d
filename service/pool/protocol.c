#include "service/pool/protocol.h"

#include "base/utf8.h"

bool wsc_job_makes_file(const wsc_job *job) {
    return job->kind == WSC_JOB_BUILD || job->kind == WSC_JOB_HEAL ||
           job->kind == WSC_JOB_CONVERT || job->wants_copy;
}

bool wsc_frame_is_valid(wsc_frame frame, bool job_taken) {
    switch (frame.kind) {
    case WSC_FRAME_TAKEN:
        return !job_taken && frame.size == 0;
    case WSC_FRAME_DATA:
    case WSC_FRAME_FILE:
        return job_taken && frame.size > 0 && frame.size <= WSC_MAX_DATA_FRAME;
    case WSC_FRAME_PROGRESS:
        return job_taken && frame.size == 1;
    case WSC_FRAME_DONE:
        return job_taken && frame.size == 0;
    case WSC_FRAME_FAULT:
        return job_taken && frame.size == sizeof(wsc_fault);
    default:
        return false;
    }
}

bool wsc_fault_accept(wsc_fault *fault) {
    fault->entity[sizeof fault->entity - 1] = '\0';
    fault->message[sizeof fault->message - 1] = '\0';
    wsc_utf8_scrub(fault->entity);
    wsc_utf8_scrub(fault->message);
    if (fault->line > INT64_MAX) {
        fault->line = 0;
    }
    return fault->code > WSC_FAULT_NONE && fault->code < WSC_FAULT_CODE_COUNT;
}
