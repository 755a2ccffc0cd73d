/* The operations on stored models. Each returns false if the call's fault is to be the answer. */
#ifndef WSC_SERVICE_SOAP_MODEL_OPERATIONS_H
#define WSC_SERVICE_SOAP_MODEL_OPERATIONS_H

#include "service/soap/call.h"
#include "soapH.h"

bool wsc_answer_store_model(wsc_call *call, const struct _wsc__StoreModelRequest *request);
bool wsc_answer_list_models(wsc_call *call, const struct _wsc__ListModelsRequest *request);
bool wsc_answer_delete_model(wsc_call *call, const struct _wsc__DeleteModelRequest *request);
bool wsc_answer_search_models(wsc_call *call, const struct _wsc__SearchModelsRequest *request);

#endif
