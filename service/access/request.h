/* One request while it is served: who made it, and what came of it. */
#ifndef WSC_SERVICE_ACCESS_REQUEST_H
#define WSC_SERVICE_ACCESS_REQUEST_H

#include "service/access/partners.h"
#include "service/http/request.h"
#include "service/state/service.h"

#define WSC_OVER_LIMIT_MESSAGE "The service has all the connections that it takes. Try again later."

typedef struct {
    const wsc_service *service;
    wsc_http_request *http;
    bool is_over_limit;          /* past the limit on connections: it gets 503 */
    bool is_authenticated;       /* it has shown credentials, or needs none */
    char partner[WSC_NAME_SIZE]; /* empty where there are no partners */
    /* For the log and the metrics: constants, never the caller's text. */
    const char *operation;
    const char *outcome; /* if NULL, the HTTP status gives the outcome */
} wsc_request;

#endif
