#include "service/http/response.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "service/http/body.h"

enum {
    SMALLEST_PACKED = 1024
};

static const char gzip_field[] = "\r\nContent-Encoding: gzip\r\nVary: Accept-Encoding";

/* HTTP demands WWW-Authenticate with 401, and clients take their pause from Retry-After. */
static const char *field_for(int status) {
    return status == 401   ? "WWW-Authenticate: Basic realm=\"WSC\", charset=\"UTF-8\"\r\n"
           : status == 503 ? "Retry-After: 5\r\n"
                           : "";
}

static const char *reason_for(int status) {
    static const struct {
        int status;
        const char *reason;
    } reasons[] = {{200, "OK"},
                   {400, "Bad Request"},
                   {401, "Unauthorized"},
                   {403, "Forbidden"},
                   {404, "Not Found"},
                   {405, "Method Not Allowed"},
                   {408, "Request Timeout"},
                   {431, "Request Header Fields Too Large"},
                   {501, "Not Implemented"},
                   {503, "Service Unavailable"}};
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++) {
        if (reasons[i].status == status) {
            return reasons[i].reason;
        }
    }
    return "Internal Server Error";
}

static bool send_all(wsc_http_request *request, struct iovec *pieces, size_t count) {
    const bool sent = wsc_connection_send(request->connection, pieces, count);
    request->keep_alive &= sent;
    return sent;
}

static bool send_response(wsc_http_request *request, const wsc_response *response,
                          const char *framing, struct iovec body) {
    wsc_connection *connection = request->connection;
    connection->unread_input = request->refusal || !wsc_body_discard(request);
    request->keep_alive &= !connection->unread_input;

    request->status = response->status;
    connection->deadline = 0;

    const time_t now = time(NULL);
    struct tm calendar;
    char date[40];
    strftime(date, sizeof date, "%a, %d %b %Y %H:%M:%S GMT", gmtime_r(&now, &calendar));
    char head[2048];
    snprintf(head, sizeof head,
             WSC_RESPONSE_START "%d %s\r\nDate: %s\r\nContent-Type: %s\r\n%s\r\n"
                                "X-Request-Id: %s\r\nX-Content-Type-Options: "
                                "nosniff\r\nCache-Control: no-store\r\n%s%s%s%s\r\n",
             response->status, reason_for(response->status), date, response->type, framing,
             request->id, field_for(response->status), response->header ? response->header : "",
             response->header ? "\r\n" : "", request->keep_alive ? "" : "Connection: close\r\n");
    const char *unsent = head + connection->sent_early;
    connection->sent_early = 0;
    struct iovec pieces[] = {wsc_piece(unsent, strlen(unsent)), body};
    return send_all(request, pieces, strcmp(request->method, "HEAD") == 0 ? 1 : 2);
}

bool wsc_respond(wsc_http_request *request, const wsc_response *response, const char *body,
                 size_t size) {
    wsc_deflater *deflater =
        request->accepts_gzip && size >= SMALLEST_PACKED ? wsc_deflater_new() : NULL;
    wsc_block packed = {0};
    const bool is_packed = deflater && wsc_deflate(deflater, body, size, true, &packed);
    wsc_deflater_free(deflater);
    const struct iovec piece =
        is_packed ? wsc_piece(packed.bytes, packed.size) : wsc_piece(body, size);
    char framing[128];
    snprintf(framing, sizeof framing, "Content-Length: %zu%s", piece.iov_len,
             is_packed ? gzip_field : "");
    const bool sent = send_response(request, response, framing, piece);
    wsc_block_release(&packed);
    return sent;
}

void wsc_respond_text(wsc_http_request *request, int status, const char *text) {
    wsc_respond(request, &(wsc_response){.status = status, .type = WSC_PLAIN_TEXT}, text,
                strlen(text));
}

bool wsc_stream_begin(wsc_stream *stream, wsc_http_request *request, const wsc_response *response) {
    *stream = (wsc_stream){.request = request,
                           .deflater = request->accepts_gzip ? wsc_deflater_new() : NULL};
    char framing[128];
    snprintf(framing, sizeof framing, "Transfer-Encoding: chunked%s",
             stream->deflater ? gzip_field : "");
    return send_response(request, response, framing, wsc_piece(NULL, 0));
}

static bool send_chunk(wsc_http_request *request, const char *bytes, size_t size) {
    char line[24];
    snprintf(line, sizeof line, "%zx\r\n", size);
    struct iovec pieces[] = {wsc_piece(line, strlen(line)), wsc_piece(bytes, size),
                             wsc_piece("\r\n", 2)};
    return send_all(request, pieces, 3);
}

static bool pass_on(wsc_stream *stream, const char *bytes, size_t size, bool is_last) {
    if (stream->deflater) {
        stream->packed.size = 0;
        if (!wsc_deflate(stream->deflater, bytes, size, is_last, &stream->packed)) {
            return false;
        }
        bytes = stream->packed.bytes;
        size = stream->packed.size;
    }
    return size == 0 || send_chunk(stream->request, bytes, size);
}

bool wsc_stream_send(wsc_stream *stream, const char *bytes, size_t size) {
    return pass_on(stream, bytes, size, false);
}

bool wsc_stream_end(wsc_stream *stream) {
    return pass_on(stream, NULL, 0, true) && send_chunk(stream->request, NULL, 0);
}

void wsc_stream_close(wsc_stream *stream) {
    wsc_deflater_free(stream->deflater);
    wsc_block_release(&stream->packed);
}
