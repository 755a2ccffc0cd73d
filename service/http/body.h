/* The body of a request, read in place from the connection's buffer. */
#ifndef WSC_SERVICE_HTTP_BODY_H
#define WSC_SERVICE_HTTP_BODY_H

#include "service/http/byte_source.h"
#include "service/http/request.h"

typedef struct {
    wsc_byte_source source;
    wsc_http_request *request;
    uint64_t limit;
    wsc_fault *fault;
} wsc_body_source;

/* Reading fails if the body is cut short, badly chunked or larger than the limit. */
wsc_body_source wsc_body_open(wsc_http_request *request, uint64_t limit, wsc_fault *fault);

/* Drops the rest of the body if that needs no waiting. True if the whole body is consumed. */
bool wsc_body_discard(wsc_http_request *request);

#endif
