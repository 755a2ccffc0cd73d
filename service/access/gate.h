/* Who may come in. */
#ifndef WSC_SERVICE_GATE_H
#define WSC_SERVICE_GATE_H

#include "service/access/request.h"

/* Fails if strangers could reach this listener, unprotected. */
bool wsc_check_exposure(const wsc_config *config, int listener, wsc_fault *fault);

/* Why a request from a foreign web page is refused, or NULL. */
const char *wsc_foreign_page_refusal(const wsc_request *visit);

/* Notes who the caller is. They fail for wrong credentials; with none, it stays unknown. */
bool wsc_identify_by_header(wsc_request *visit, wsc_fault *fault);
bool wsc_identify(wsc_request *visit, const char *name, const char *password, wsc_fault *fault);

/* Fails unless the caller is known. From then on only its pace limits its time. */
bool wsc_require_known(wsc_request *visit, wsc_fault *fault);

#endif
