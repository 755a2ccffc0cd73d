#include "service/soap/job_operations.h"

#include <string.h>

#include "base/markup.h"
#include "service/jobs/queue.h"
#include "service/soap/answer.h"
#include "service/soap/job_request.h"
#include "service/soap/reply.h"
#include "service/store/chunks.h"

enum {
    LONGEST_KEY = 200
};

static void put_job(void *context, const wsc_queued_job *job) {
    wsc_answer_draft *draft = context;
    if (!wsc_draft_takes(draft, job->id)) {
        return;
    }
    wsc_buffer *xml = &draft->xml;
    wsc_buffer_append_text(xml, "<Job>");
    wsc_markup_element(xml, "JobId", job->id);
    wsc_markup_element(xml, "Key", job->key);
    wsc_markup_element(xml, "Operation", job->operation);
    wsc_markup_element(xml, "FileName", job->file_name);
    wsc_markup_element(xml, "State", job->state);
    wsc_draft_integer(draft, "Progress", job->progress);
    wsc_draft_integer(draft, "Attempts", job->attempts);
    wsc_draft_time(draft, "Submitted", job->submitted);
    wsc_draft_time(draft, "NotBefore", job->not_before);
    wsc_draft_time(draft, "Finished", job->finished);
    wsc_draft_time(draft, "Expires", job->expires);
    if (job->fault.code != WSC_FAULT_NONE) {
        wsc_append_fault_detail(xml, &job->fault);
    }
    wsc_buffer_append_text(xml, "</Job>");
}

static bool check_key(const char *key, wsc_fault *fault) {
    return !key || (*key && strlen(key) <= LONGEST_KEY) ||
           wsc_fail(fault, WSC_FAULT_INVALID_REQUEST, "A Key has from 1 to %d bytes.", LONGEST_KEY);
}

bool wsc_answer_submit_job(wsc_call *call, struct _wsc__SubmitJobRequest *request) {
    wsc_fault *fault = &call->fault;
    wsc_submission job = {.key = request->Key,
                          .file = &call->payload,
                          .not_before = request->NotBefore && *request->NotBefore > 0
                                            ? *request->NotBefore * 1000
                                            : 0};
    wsc_task_spec spec = wsc_specify_job(request, &job.operation, fault);
    wsc_buffer text = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_arena arena = {0};
    uint64_t size = 0;
    if (wsc_check_task_spec(&spec, "The job's request", fault) && check_key(job.key, fault) &&
        wsc_complete_task_spec(&spec, call->request->service->store, call->request->partner, &size,
                               fault) &&
        wsc_write_job_request(request, &text, fault)) {
        const wsc_buffer *arguments = &spec.task.arguments;
        job.file_name =
            wsc_arguments_named(&arena, arguments->bytes, arguments->size, "FileName").items[0];
        job.request = text.bytes;
        job.model = spec.model;
    }
    wsc_answer_draft draft = wsc_draft_answer(call);
    wsc_session session = wsc_begin_writing(call->request->service->store, fault);
    if (job.request) {
        wsc_submit_job(&session, call->request->partner, &job, call->request->service->config,
                       put_job, &draft);
    }
    const bool replied = wsc_send_draft(&draft, &session);
    if (replied) {
        wsc_runners_wake(call->request->service->runners);
    }
    wsc_arena_free(&arena);
    wsc_buffer_free(&text);
    wsc_buffer_free(&spec.task.arguments);
    return replied;
}

bool wsc_answer_get_job(wsc_call *call, const struct _wsc__GetJobRequest *request) {
    if (!request->JobId == !request->Key) {
        return wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                        "GetJobRequest has either a JobId or a Key.");
    }
    wsc_answer_draft draft = wsc_draft_answer(call);
    wsc_session session = wsc_begin_reading(call->request->service->store, &call->fault);
    wsc_find_job(&session, call->request->partner, request->JobId, request->Key, put_job, &draft);
    return wsc_send_draft(&draft, &session);
}

static bool is_one_of(const char *text, const char *const *names) {
    while (*names && strcmp(text, *names) != 0) {
        names++;
    }
    return *names != NULL;
}

/* A client of 0.1.0 cannot collect the jobs of later operations, so those are listed on request. */
static bool choose_operations(const struct _wsc__ListJobsRequest *request, wsc_buffer *chosen,
                              wsc_fault *fault) {
    static const char *const operations[] = {"RetrievePartData", "DiagnosePart", "HealPart",
                                             "ConvertPart", NULL};
    if (request->__sizeOperation == 0) {
        wsc_buffer_append_text(chosen, " RetrievePartData DiagnosePart HealPart");
    }
    for (int i = 0; i < request->__sizeOperation; i++) {
        const char *name = request->Operation[i] ? request->Operation[i] : "";
        if (!is_one_of(name, operations)) {
            return wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                            "Operation cannot be \"%.100s\". Use one of: RetrievePartData, "
                            "DiagnosePart, HealPart, ConvertPart.",
                            name);
        }
        if (!chosen->bytes || !strstr(chosen->bytes, name)) {
            wsc_buffer_append_text(chosen, " ");
            wsc_buffer_append_text(chosen, name);
        }
    }
    return true;
}

bool wsc_answer_list_jobs(wsc_call *call, const struct _wsc__ListJobsRequest *request) {
    static const char *const states[] = {"queued", "running", "done", "failed", "cancelled", NULL};
    if (request->State && !is_one_of(request->State, states)) {
        return wsc_fail(
            &call->fault, WSC_FAULT_INVALID_REQUEST,
            "State cannot be \"%.100s\". Use one of: queued, running, done, failed, cancelled.",
            request->State);
    }
    wsc_buffer operations = {.maximum = WSC_MESSAGE_SIZE};
    if (!choose_operations(request, &operations, &call->fault)) {
        wsc_buffer_free(&operations);
        return false;
    }
    wsc_answer_draft draft = wsc_draft_page(call, request->After, request->Limit);
    wsc_session session = wsc_begin_reading(call->request->service->store, &call->fault);
    wsc_list_jobs(&session, call->request->partner, request->State, operations.bytes, draft.page,
                  put_job, &draft);
    wsc_buffer_free(&operations);
    return wsc_send_draft(&draft, &session);
}

/* A required element can still be nil. */
static const char *id_of(const char *given) {
    return given ? given : "";
}

bool wsc_answer_cancel_job(wsc_call *call, const struct _wsc__CancelJobRequest *request) {
    wsc_answer_draft draft = wsc_draft_answer(call);
    wsc_session session = wsc_begin_writing(call->request->service->store, &call->fault);
    wsc_cancel_job(&session, call->request->partner, id_of(request->JobId),
                   call->request->service->config);
    wsc_find_job(&session, call->request->partner, id_of(request->JobId), NULL, put_job, &draft);
    return wsc_send_draft(&draft, &session);
}

bool wsc_answer_delete_job(wsc_call *call, const struct _wsc__DeleteJobRequest *request) {
    wsc_answer_draft draft = wsc_draft_answer(call);
    wsc_session session = wsc_begin_writing(call->request->service->store, &call->fault);
    wsc_delete_job(&session, call->request->partner, id_of(request->JobId));
    wsc_markup_element(&draft.xml, "JobId", request->JobId);
    return wsc_send_draft(&draft, &session);
}

typedef struct {
    wsc_call *call;
    const char *id;
    uint64_t size;
    bool has_file;
} collection;

static void note_result(void *context, const wsc_queued_job *job) {
    collection *self = context;
    wsc_fault *fault = &self->call->fault;
    self->size = (uint64_t)job->size;
    self->has_file = job->has_file;
    if (job->fault.code != WSC_FAULT_NONE) {
        *fault = job->fault;
    } else if (strcmp(job->state, "cancelled") == 0) {
        wsc_fail(fault, WSC_FAULT_CANCELLED, "The job was cancelled, and has no result.");
    } else if (strcmp(job->state, "done") != 0) {
        wsc_fail(fault, WSC_FAULT_NOT_READY,
                 "The job is %s, and has no result yet. GetJob tells when it has ended.",
                 job->state);
    }
}

static bool put_tag(const wsc_task_output *output, const char *tag, wsc_fault *fault) {
    return wsc_block_append(output->text, tag, strlen(tag)) ||
           wsc_fail(fault, WSC_FAULT_OVERLOADED, "The service is out of memory. Try again later.");
}

static bool give_result(void *context, const wsc_task_output *output, wsc_fault *fault) {
    const collection *self = context;
    return put_tag(output, "<CollectJobResponse xmlns=\"" WSC_NAMESPACE "\">", fault) &&
           wsc_read_chunks(self->call->request->service->store, self->id, self->size, output,
                           fault) &&
           put_tag(output, "</CollectJobResponse>", fault);
}

bool wsc_answer_collect_job(wsc_call *call, const struct _wsc__CollectJobRequest *request) {
    collection self = {.call = call, .id = id_of(request->JobId)};
    wsc_session session = wsc_begin_reading(call->request->service->store, &call->fault);
    wsc_find_job(&session, call->request->partner, self.id, NULL, note_result, &self);
    return wsc_end_session(&session) && wsc_reply(call, self.has_file, give_result, &self);
}
