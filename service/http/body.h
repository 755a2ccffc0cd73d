/* The body of a request, read in place from the connection's buffer. */
#ifndef WSC_SERVICE_BODY_H
#define WSC_SERVICE_BODY_H

#include "service/http/feed.h"
#include "service/http/request.h"

typedef struct {
    wsc_feed source;
    wsc_http_request *request;
    uint64_t limit;
    wsc_fault *fault;
} wsc_body_feed;

/* It fails if the body is cut short, badly chunked or larger than the limit. */
wsc_body_feed wsc_body_open(wsc_http_request *request, uint64_t limit, wsc_fault *fault);

/* Drops the rest of the body if that needs no waiting. True if nothing of it is left. */
bool wsc_body_discard(wsc_http_request *request);

#endif
