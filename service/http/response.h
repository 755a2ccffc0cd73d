/* HTTP responses. Each function clears the request's keep_alive if the connection must end.
 * All but small ones are compressed for a caller that accepts gzip. */
#ifndef WSC_SERVICE_HTTP_RESPONSE_H
#define WSC_SERVICE_HTTP_RESPONSE_H

#include "service/http/deflater.h"
#include "service/http/request.h"

#define WSC_PLAIN_TEXT "text/plain; charset=utf-8"

typedef struct {
    int status;
    const char *type;
    const char *header; /* more lines, the last without its end; or NULL */
} wsc_response;

/* Returns whether all of it was sent. */
bool wsc_respond(wsc_http_request *request, const wsc_response *response, const char *body,
                 size_t size);
void wsc_respond_text(wsc_http_request *request, int status, const char *text);

/* A chunked response. One that is closed before it has ended reads as incomplete. */
typedef struct {
    wsc_http_request *request;
    wsc_deflater *deflater; /* or NULL */
    wsc_block packed;
} wsc_stream;

bool wsc_stream_begin(wsc_stream *stream, wsc_http_request *request, const wsc_response *response);
bool wsc_stream_send(wsc_stream *stream, const char *bytes, size_t size);
bool wsc_stream_end(wsc_stream *stream);
void wsc_stream_close(wsc_stream *stream);

#endif
