/* One request while it is served: who made it, and what came of it. */
#ifndef WSC_SERVICE_ACCESS_REQUEST_H
#define WSC_SERVICE_ACCESS_REQUEST_H

#include "service/access/roster.h"
#include "service/http/request.h"
#include "service/state/service.h"

#define WSC_SURPLUS_MESSAGE "The service has all the connections that it takes. Try again later."

typedef struct {
    const wsc_service *service;
    wsc_http_request *request;
    bool is_surplus;             /* its connection is past the limit, and only to be told so */
    bool is_known;               /* it has shown credentials, or needs none */
    char partner[WSC_NAME_SIZE]; /* empty where there are no partners */
    /* For the log and the metrics: constants, never the caller's text. */
    const char *operation;
    const char *outcome; /* NULL leaves it to the status */
} wsc_request;

#endif
