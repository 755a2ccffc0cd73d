/* Stored models. Each function sees only those of the partner that it is given. */
#ifndef WSC_SERVICE_STORE_MODELS_H
#define WSC_SERVICE_STORE_MODELS_H

#include "base/block.h"
#include "service/state/config.h"
#include "service/store/store.h"

typedef struct {
    const char *id, *file_name, *encoding;
    int64_t size, stored, expires; /* the last is 0 for never */
} wsc_stored_model;

typedef void wsc_model_visitor(void *context, const wsc_stored_model *model);

/* The records are those of wsc_catalogue. */
void wsc_add_model(wsc_session *session, const char *partner, const wsc_stored_model *model,
                   const wsc_block *file, const wsc_block *records, const wsc_config *config);

/* Fails if there is none. One that has expired is still there for the jobs that wait for it. */
bool wsc_find_model(wsc_session *session, const char *partner, const char *id, bool is_for_a_job,
                    wsc_model_visitor *visit, void *context);

void wsc_list_models(wsc_session *session, const char *partner, wsc_page page,
                     wsc_model_visitor *visit, void *context);
void wsc_delete_model(wsc_session *session, const char *partner, const char *id);

/* Deletes one expired model of any partner. False if there was none. */
bool wsc_delete_an_expired_model(wsc_session *session);

#endif
