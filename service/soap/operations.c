#include "service/soap/operations.h"

#include "service/soap/job_operations.h"
#include "service/soap/message.h"
#include "service/soap/model_operations.h"
#include "service/soap/reply.h"
#include "service/soap/security.h"
#include "service/soap/task_specification.h"
#include "service/store/chunks.h"

const wsc_request_form wsc_request_forms[] = {
    {"PartBinaryContents", "RetrievePartData", {NULL}},
    {"BuildPartRequest", "BuildPart", {"Part"}},
    {"DiagnosePartRequest", "DiagnosePart", {NULL}},
    {"HealPartRequest", "HealPart", {NULL}},
    {"ConvertPartRequest", "ConvertPart", {NULL}},
    {"StoreModelRequest", "StoreModel", {"FileName", "Contents"}},
    {"ListModelsRequest", "ListModels", {NULL}},
    {"DeleteModelRequest", "DeleteModel", {"ModelId"}},
    {"SearchModelsRequest", "SearchModels", {NULL}},
    {"SubmitJobRequest", "SubmitJob", {NULL}},
    {"GetJobRequest", "GetJob", {NULL}},
    {"ListJobsRequest", "ListJobs", {NULL}},
    {"CancelJobRequest", "CancelJob", {"JobId"}},
    {"CollectJobRequest", "CollectJob", {"JobId"}},
    {"DeleteJobRequest", "DeleteJob", {"JobId"}},
    {NULL, NULL, {NULL}},
};

static bool carry_out(wsc_call *call, wsc_task_spec spec) {
    const wsc_service *service = call->request->service;
    uint64_t size = 0;
    spec.task.payload = &call->payload;
    const bool replied =
        wsc_check_task_spec(&spec, call->operation.name, &call->fault) &&
        wsc_complete_task_spec(&spec, service->store, call->request->partner, &size,
                               &call->fault) &&
        (!spec.model ||
         (wsc_admission_reserve(&call->admission, size, service->config, &call->fault) &&
          wsc_load_chunks(service->store, spec.model, size, &call->payload, &call->fault))) &&
        wsc_reply_with_task(call, &spec.task);
    wsc_buffer_free(&spec.task.arguments);
    return replied;
}

static bool retrieve_part_data(wsc_call *call, const struct _wsc__PartBinaryContents *request) {
    return carry_out(call, wsc_specify_retrieval(&call->fault, request));
}

static bool diagnose_part(wsc_call *call, const struct _wsc__DiagnosePartRequest *request) {
    return carry_out(call, wsc_specify_diagnosis(&call->fault, request));
}

static bool heal_part(wsc_call *call, const struct _wsc__HealPartRequest *request) {
    return carry_out(call, wsc_specify_healing(&call->fault, request));
}

static bool convert_part(wsc_call *call, const struct _wsc__ConvertPartRequest *request) {
    return carry_out(call, wsc_specify_conversion(&call->fault, request));
}

static bool build_part(wsc_call *call, const struct _wsc__BuildPartRequest *request) {
    const wsc_task task = {.job = wsc_job_of_building(&call->fault, request),
                           .payload = &call->payload};
    return call->fault.code == WSC_FAULT_NONE && wsc_reply_with_task(call, &task);
}

/* SOAP_STOP keeps the skeleton from writing a response of its own. */
#define BINDING(function, request, response, response_type, answer)                                \
    int function(struct soap *soap, struct _wsc__##request *wsc__##request,                        \
                 struct response_type *wsc__##response) {                                          \
        (void)wsc__##response;                                                                     \
        return wsc_security_admit(soap->user) && wsc_message_finish(soap->user) &&                 \
                       answer(soap->user, wsc__##request)                                          \
                   ? SOAP_STOP                                                                     \
                   : SOAP_FAULT;                                                                   \
    }

/* The skeleton has a function for each of the two SOAP bindings. */
#define BINDINGS(name, ...)                                                                        \
    BINDING(__wsc__##name, __VA_ARGS__)                                                            \
    BINDING(__wsc__##name##_, __VA_ARGS__)
#define OPERATION(name, answer)                                                                    \
    BINDINGS(name, name##Request, name##Response, _wsc__##name##Response, answer)

BINDINGS(RetrievePartData, PartBinaryContents, Part, wsc_payload, retrieve_part_data)
OPERATION(BuildPart, build_part)
OPERATION(DiagnosePart, diagnose_part)
OPERATION(HealPart, heal_part)
OPERATION(ConvertPart, convert_part)
OPERATION(StoreModel, wsc_answer_store_model)
OPERATION(ListModels, wsc_answer_list_models)
OPERATION(DeleteModel, wsc_answer_delete_model)
OPERATION(SearchModels, wsc_answer_search_models)
OPERATION(SubmitJob, wsc_answer_submit_job)
OPERATION(GetJob, wsc_answer_get_job)
OPERATION(ListJobs, wsc_answer_list_jobs)
OPERATION(CancelJob, wsc_answer_cancel_job)
OPERATION(CollectJob, wsc_answer_collect_job)
OPERATION(DeleteJob, wsc_answer_delete_job)
