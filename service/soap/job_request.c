#include "service/soap/job_request.h"

#include <string.h>

#include "service/store/chunks.h"

enum {
    MODE = SOAP_ENC_PLAIN | SOAP_XML_TREE | SOAP_C_UTFSTRING
};

wsc_task_spec wsc_specify_job(const struct _wsc__SubmitJobRequest *request, const char **operation,
                              wsc_fault *fault) {
    *operation = NULL;
    if (!request->PartBinaryContents + !request->DiagnosePartRequest + !request->HealPartRequest +
            !request->ConvertPartRequest !=
        3) {
        wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                 "SubmitJobRequest holds one of PartBinaryContents, DiagnosePartRequest, "
                 "HealPartRequest and ConvertPartRequest.");
        return (wsc_task_spec){0};
    }
    if (request->PartBinaryContents) {
        *operation = "RetrievePartData";
        return wsc_specify_retrieval(fault, request->PartBinaryContents);
    }
    if (request->ConvertPartRequest) {
        *operation = "ConvertPart";
        return wsc_specify_conversion(fault, request->ConvertPartRequest);
    }
    *operation = request->HealPartRequest ? "HealPart" : "DiagnosePart";
    return request->HealPartRequest ? wsc_specify_healing(fault, request->HealPartRequest)
                                    : wsc_specify_diagnosis(fault, request->DiagnosePartRequest);
}

static int append_text(struct soap *soap, const char *bytes, size_t size) {
    return wsc_buffer_append(soap->user, bytes, size) ? SOAP_OK : SOAP_EOM;
}

bool wsc_write_job_request(struct _wsc__SubmitJobRequest *request, wsc_buffer *text,
                           wsc_fault *fault) {
    if (request->PartBinaryContents) {
        request->PartBinaryContents->Contents = NULL;
    } else if (request->HealPartRequest) {
        request->HealPartRequest->Contents = NULL;
    } else if (request->ConvertPartRequest) {
        request->ConvertPartRequest->Contents = NULL;
    } else {
        request->DiagnosePartRequest->Contents = NULL;
    }
    /* A resubmission may say a later time, and is the same job. */
    struct _wsc__SubmitJobRequest bare = *request;
    bare.Key = NULL;
    bare.NotBefore = NULL;
    struct soap soap;
    soap_init1(&soap, MODE);
    soap.user = text;
    soap.fsend = append_text;
    const bool written = soap_write__wsc__SubmitJobRequest(&soap, &bare) == SOAP_OK;
    soap_end(&soap);
    soap_done(&soap);
    return written ||
           wsc_fail(fault, WSC_FAULT_INTERNAL, "The job's request could not be written.");
}

bool wsc_plan_job(const wsc_service *service, const char *partner, const char *request,
                  wsc_task *task, const char **operation, wsc_fault *fault) {
    struct soap soap;
    struct _wsc__SubmitJobRequest submitted;
    soap_init1(&soap, MODE);
    soap.is = request;
    if (soap_read__wsc__SubmitJobRequest(&soap, &submitted) != SOAP_OK) {
        wsc_fail(fault, WSC_FAULT_INTERNAL, "The job's request could not be read.");
    } else {
        const char *name = NULL;
        wsc_task_spec spec = wsc_specify_job(&submitted, &name, fault);
        uint64_t size = 0;
        *operation = name ? name : *operation;
        spec.task.job.is_background = true;
        spec.task.payload = task->payload;
        if (wsc_complete_task_spec(&spec, service->store, partner, &size, fault) && spec.model) {
            wsc_load_chunks(service->store, spec.model, size, task->payload, fault);
        }
        *task = spec.task;
    }
    soap_end(&soap);
    soap_done(&soap);
    return fault->code == WSC_FAULT_NONE;
}
