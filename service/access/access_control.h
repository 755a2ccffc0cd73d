/* Access control: which listeners, origins and callers are allowed. */
#ifndef WSC_SERVICE_ACCESS_ACCESS_CONTROL_H
#define WSC_SERVICE_ACCESS_ACCESS_CONTROL_H

#include "service/access/request.h"

/* Fails if other machines could reach this listener without TLS or without credentials. */
bool wsc_check_exposure(const wsc_config *config, int listener, wsc_fault *fault);

/* Why a request from a foreign web page is refused, or NULL. */
const char *wsc_foreign_page_refusal(const wsc_request *request);

/* Both fail for wrong credentials. A request without any stays unauthenticated. */
bool wsc_authenticate_by_header(wsc_request *request, wsc_fault *fault);
bool wsc_authenticate(wsc_request *request, const char *name, const char *password,
                      wsc_fault *fault);

/* Fails unless the caller is authenticated. Lifts head_timeout, which leaves io_timeout and
 * minimum_rate. */
bool wsc_require_authenticated(wsc_request *request, wsc_fault *fault);

#endif
