/* wsc store, models and delete. */
#include <inttypes.h>

#include "client/command/call/commands.h"
#include "client/command/call/connection.h"
#include "client/command/call/upload.h"
#include "client/command/console/summary.h"
#include "client/command/console/terminal.h"
#include "client/command/store/listing.h"

/* Calls `act` with the command's file set to each operand in turn. */
static wsc_status for_each_operand(wsc_connection *connection,
                                   wsc_status (*act)(wsc_connection *connection)) {
    const wsc_arguments *all = connection->arguments;
    wsc_arguments one = *all;
    wsc_status worst = WSC_STATUS_OK;
    connection->arguments = &one;
    for (int i = 0; i < all->file_count && worst < WSC_STATUS_NO_SERVICE; i++) {
        one.file = all->files[i];
        const wsc_status status = act(connection);
        worst = status > worst ? status : worst;
        soap_end(connection->soap);
    }
    connection->arguments = all;
    return worst;
}

static wsc_status store_one(wsc_connection *connection) {
    const wsc_arguments *arguments = connection->arguments;
    wsc_arguments gathering = *arguments; /* standard output is for the ids */
    gathering.options[WSC_OPTION_QUIET].values[0] = "";
    gathering.options[WSC_OPTION_QUIET].count = 1;
    wsc_arena arena = {0};
    wsc_upload upload = {0};
    struct _wsc__StoreModelResponse stored = {0};
    wsc_status status = wsc_upload_read(&gathering, &upload);
    if (status == WSC_STATUS_OK) {
        struct wsc__StoreOptions options = {
            wsc_text_option(arguments, WSC_OPTION_ENCODING, &arena)};
        struct _wsc__StoreModelRequest request = {upload.name, wsc_upload_contents(&upload),
                                                  &options};
        wsc_call_begin(connection);
        soap_call___wsc__StoreModel(connection->soap, connection->url, NULL, &request, &stored);
        status = wsc_call_end(connection, stored.ModelId);
    }
    if (status == WSC_STATUS_OK) {
        const bool is_one_of_many = arguments->file_count > 1;
        wsc_print_line(stdout, "%s%s%s", stored.ModelId, is_one_of_many ? "  " : "",
                       is_one_of_many ? arguments->file : "");
        fflush(stdout);
        wsc_print_warnings(stderr, stored.Warning, stored.__sizeWarning);
    }
    wsc_upload_free(&upload);
    wsc_arena_free(&arena);
    return status;
}

static wsc_status store(wsc_connection *connection) {
    return for_each_operand(connection, store_one);
}

const wsc_command wsc_store_command = {
    .name = "store",
    .summary = "Keeps files on the service, and prints the id of each, which --model takes.",
    .usage = "store FILE...",
    .takes_several_files = true,
    .options =
        {[WSC_OPTION_ENCODING] = WSC_ENCODING_HELP, [WSC_OPTION_NO_GATHER] = WSC_NO_GATHER_HELP},
    .run = store};

static wsc_status list_models(wsc_connection *connection) {
    wsc_arena arena = {0};
    wsc_table table = {&arena, .alignment = "lrlll"};
    wsc_table_add(&table, (const char *[]){"Model", "Bytes", "Stored", "Expires", "File"});
    struct _wsc__ListModelsResponse page = {0};
    wsc_status status = WSC_STATUS_OK;
    do {
        struct _wsc__ListModelsRequest request = {page.Next, &(int){WSC_PAGE_SIZE}};
        wsc_call_begin_quietly(connection);
        soap_call___wsc__ListModels(connection->soap, connection->url, NULL, &request, &page);
        status = wsc_call_end(connection, page.QuotaBytes > 0 ? &page : NULL);
        for (int i = 0; status == WSC_STATUS_OK && i < page.__sizeModel; i++) {
            const struct wsc__StoredModel *model = &page.Model[i];
            wsc_table_add(&table,
                          (const char *[]){model->ModelId,
                                           wsc_arena_format(&arena, "%" PRId64, model->Size),
                                           wsc_time_text(&arena, &model->Stored),
                                           wsc_time_text(&arena, model->Expires), model->FileName});
        }
    } while (status == WSC_STATUS_OK && page.Next);
    if (status == WSC_STATUS_OK) {
        wsc_print_list(&table, "you have no stored model");
        if (wsc_wants_report(connection->arguments)) {
            printf("Models and jobs take %" PRId64 " of %" PRId64 " bytes.\n", page.UsedBytes,
                   page.QuotaBytes);
        }
    }
    wsc_arena_free(&arena);
    return status;
}

const wsc_command wsc_models_command = {.name = "models",
                                        .summary = "Lists your stored models.",
                                        .usage = "models",
                                        .takes_no_file = true,
                                        .run = list_models};

static wsc_status delete_one(wsc_connection *connection) {
    char *id = soap_strdup(connection->soap, connection->arguments->file);
    wsc_call_begin_quietly(connection);
    if (*id == 'j') {
        struct _wsc__DeleteJobResponse deleted = {0};
        soap_call___wsc__DeleteJob(connection->soap, connection->url, NULL,
                                   &(struct _wsc__DeleteJobRequest){id}, &deleted);
        return wsc_call_end(connection, deleted.JobId);
    }
    struct _wsc__DeleteModelResponse deleted = {0};
    soap_call___wsc__DeleteModel(connection->soap, connection->url, NULL,
                                 &(struct _wsc__DeleteModelRequest){id}, &deleted);
    return wsc_call_end(connection, deleted.ModelId);
}

static wsc_status delete_all(wsc_connection *connection) {
    return for_each_operand(connection, delete_one);
}

const wsc_command wsc_delete_command = {.name = "delete",
                                        .summary =
                                            "Removes stored models, or jobs with their results.",
                                        .usage = "delete ID...",
                                        .takes_several_files = true,
                                        .operand = "model or job",
                                        .run = delete_all};
