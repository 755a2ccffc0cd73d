#include "service/soap/model_operations.h"

#include <math.h>
#include <string.h>

#include "adaptor/adaptor.h"
#include "base/markup.h"
#include "service/pool/task.h"
#include "service/soap/answer.h"
#include "service/store/models.h"
#include "service/store/search.h"
#include "service/store/usage.h"

static const double same_size = WSC_FILE_GAP;
static const double any_size = 1e300;

static bool has_hung_up(void *call) {
    return wsc_connection_hung_up(((wsc_call *)call)->request->http->connection, false);
}

static bool keep_output(void *call) {
    (void)call;
    return true;
}

static bool catalogue(wsc_call *call, const wsc_stored_model *model, wsc_block *warnings,
                      wsc_block *records) {
    wsc_task task = {.job.kind = WSC_JOB_CATALOGUE,
                     .arguments.maximum = WSC_MAX_FILE_SIZE,
                     .payload = &call->payload,
                     .keeps_payload = true};
    wsc_add_argument(&task.arguments, "FileName", model->file_name);
    wsc_add_argument(&task.arguments, "Encoding", model->encoding);
    const wsc_task_output output = {warnings,
                                    records,
                                    {has_hung_up, call, .partner = call->request->partner},
                                    .grew = keep_output};
    const bool done = wsc_task_run(call->request->service, &task, &output, &call->fault);
    wsc_buffer_free(&task.arguments);
    return done;
}

bool wsc_answer_store_model(wsc_call *call, const struct _wsc__StoreModelRequest *request) {
    const wsc_service *service = call->request->service;
    char id[WSC_STORE_ID_SIZE];
    wsc_new_store_id('m', id);
    const wsc_stored_model model = {id, request->FileName ? request->FileName : "",
                                    .encoding =
                                        request->Options ? request->Options->Encoding : NULL};
    wsc_block warnings = {0};
    wsc_block records = {0};
    wsc_answer_draft draft = wsc_draft_answer(call);
    wsc_markup_element(&draft.xml, "ModelId", id);
    if (service->store && catalogue(call, &model, &warnings, &records) && warnings.size > 0) {
        wsc_buffer_append(&draft.xml, warnings.bytes, warnings.size);
    }
    wsc_session session = wsc_begin_writing(service->store, &call->fault);
    if (call->fault.code == WSC_FAULT_NONE) {
        wsc_add_model(&session, call->request->partner, &model, &call->payload, &records,
                      service->config);
    }
    wsc_block_release(&warnings);
    wsc_block_release(&records);
    return wsc_send_draft(&draft, &session);
}

static void put_model(void *context, const wsc_stored_model *model) {
    wsc_answer_draft *draft = context;
    if (wsc_draft_takes(draft, model->id)) {
        wsc_buffer_append_text(&draft->xml, "<Model>");
        wsc_markup_element(&draft->xml, "ModelId", model->id);
        wsc_markup_element(&draft->xml, "FileName", model->file_name);
        wsc_draft_integer(draft, "Size", model->size);
        wsc_draft_time(draft, "Stored", model->stored);
        wsc_draft_time(draft, "Expires", model->expires);
        wsc_buffer_append_text(&draft->xml, "</Model>");
    }
}

bool wsc_answer_list_models(wsc_call *call, const struct _wsc__ListModelsRequest *request) {
    wsc_answer_draft draft = wsc_draft_page(call, request->After, request->Limit);
    wsc_session session = wsc_begin_reading(call->request->service->store, &call->fault);
    wsc_list_models(&session, call->request->partner, draft.page, put_model, &draft);
    wsc_draft_integer(&draft, "UsedBytes", wsc_bytes_used(&session, call->request->partner));
    wsc_draft_integer(&draft, "QuotaBytes",
                      (int64_t)call->request->service->config->partner_storage);
    return wsc_send_draft(&draft, &session);
}

bool wsc_answer_delete_model(wsc_call *call, const struct _wsc__DeleteModelRequest *request) {
    wsc_answer_draft draft = wsc_draft_answer(call);
    wsc_session session = wsc_begin_writing(call->request->service->store, &call->fault);
    wsc_delete_model(&session, call->request->partner, request->ModelId ? request->ModelId : "");
    wsc_markup_element(&draft.xml, "ModelId", request->ModelId);
    return wsc_send_draft(&draft, &session);
}

/* A misspelt name would find nothing, which looks like an answer. */
static bool is_parameter(const char *path) {
    const char *dot = strchr(path, '.');
    if (!dot) {
        return wsc_parameter_form(WSC_HOLDER_Feature, path) ||
               wsc_parameter_form(WSC_HOLDER_FeatureProfile, path);
    }
    for (size_t i = 0; i <= WSC_ROLE_COUNT; i++) {
        const wsc_component_form *form =
            i < WSC_ROLE_COUNT ? &wsc_role_forms[i] : &wsc_series_forms[WSC_SERIES_STEPS];
        const char *element = form->item_element ? form->item_element : form->element;
        if (strlen(element) == (size_t)(dot - path) &&
            strncmp(path, element, strlen(element)) == 0) {
            return wsc_parameter_form(form->holder, dot + 1) != NULL;
        }
    }
    return false;
}

static double bound_of(wsc_fault *fault, const double *given, double otherwise) {
    if (given && !(fabs(*given) < any_size)) {
        wsc_fail(fault, WSC_FAULT_INVALID_REQUEST, "A size in a search cannot be %g.", *given);
    }
    return given ? *given : otherwise;
}

static wsc_feature_condition feature_condition(wsc_fault *fault,
                                               const struct wsc__FeatureCondition *given) {
    const bool has_size = given->Value || given->Minimum || given->Maximum;
    if (given->Parameter && !is_parameter(given->Parameter)) {
        wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                 "A feature has no Parameter \"%.100s\". Use a name such as Diameter, Depth, "
                 "Radius, Width or Bottom.TipAngle.",
                 given->Parameter);
    }
    if (given->Minimum && given->Maximum && *given->Minimum > *given->Maximum) {
        wsc_fail(fault, WSC_FAULT_INVALID_REQUEST, "The Minimum of %g is above the Maximum of %g.",
                 *given->Minimum, *given->Maximum);
    }
    return (wsc_feature_condition){
        given->Kind,
        given->Parameter ? given->Parameter
        : has_size       ? "Diameter"
                         : NULL,
        fmax(bound_of(fault, given->Value, -any_size), bound_of(fault, given->Minimum, -any_size)) -
            same_size,
        fmin(bound_of(fault, given->Value, any_size), bound_of(fault, given->Maximum, any_size)) +
            same_size};
}

static void put_match(void *context, const wsc_found_part *part) {
    wsc_answer_draft *draft = context;
    char position[sizeof draft->last];
    snprintf(position, sizeof position, "%s %s", part->model, part->part);
    if (wsc_draft_takes(draft, position)) {
        const char *const fields[][2] = {
            {"ModelId", part->model},     {"FileName", part->file_name},
            {"PartId", part->part},       {"Name", part->name},
            {"PartNumber", part->number}, {"Revision", part->revision},
            {"Material", part->material}};
        wsc_buffer_append_text(&draft->xml, "<Match>");
        for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
            wsc_markup_element(&draft->xml, fields[i][0], fields[i][1]);
        }
        wsc_buffer_append_text(&draft->xml, "</Match>");
    }
}

bool wsc_answer_search_models(wsc_call *call, const struct _wsc__SearchModelsRequest *request) {
    if (request->__sizeFeature > WSC_MOST_CONDITIONS ||
        request->__sizeTolerance > WSC_MOST_CONDITIONS) {
        return wsc_fail(
            &call->fault, WSC_FAULT_LIMIT_EXCEEDED,
            "A search has at most %d conditions on features, and as many on tolerances.",
            WSC_MOST_CONDITIONS);
    }
    wsc_answer_draft draft = wsc_draft_page(call, request->After, request->Limit);
    wsc_search search = {request->PartNumber, request->Name, request->Material, .page = draft.page};
    for (int i = 0; i < request->__sizeFeature; i++) {
        search.features[search.feature_count++] =
            feature_condition(&call->fault, &request->Feature[i]);
    }
    for (int i = 0; i < request->__sizeTolerance; i++) {
        const struct wsc__ToleranceCondition *given = &request->Tolerance[i];
        if (bound_of(&call->fault, given->TighterThan, 1) <= 0) {
            wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST, "TighterThan must be above 0.");
        }
        search.tolerances[search.tolerance_count++] =
            (wsc_tolerance_condition){given->Kind, given->TighterThan};
    }
    wsc_session session = wsc_begin_reading(call->request->service->store, &call->fault);
    wsc_search_parts(&session, call->request->partner, &search, put_match, &draft);
    return wsc_send_draft(&draft, &session);
}
