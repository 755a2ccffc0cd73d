#include "service/http/body.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNK_LINE_SIZE = 1024,
    MOST_TRAILERS = 64
};

static bool fail_cut_short(const wsc_http_request *request, wsc_fault *fault) {
    return wsc_fail(
        fault, WSC_FAULT_INVALID_REQUEST,
        "The request is truncated: %s after %" PRIu64 " bytes of its body. Send it again.",
        request->connection->timed_out ? "it came too slowly, or nothing more came in time,"
                                       : "it ended",
        request->body.announced - request->body.left);
}

static bool fail_chunking(const wsc_http_request *request, wsc_fault *fault) {
    return wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                    "The request's chunked encoding is broken after %" PRIu64
                    " bytes of its body. Check the HTTP client, or send Content-Length.",
                    request->body.announced);
}

static bool read_line(wsc_http_request *request, char line[CHUNK_LINE_SIZE], wsc_fault *fault) {
    const long length = wsc_connection_read_line(request->connection, line, CHUNK_LINE_SIZE);
    if (length < 0) {
        fail_cut_short(request, fault);
    } else if (length == CHUNK_LINE_SIZE) {
        fail_chunking(request, fault);
    }
    return length >= 0 && length < CHUNK_LINE_SIZE;
}

/* Reads up to an empty line, which may follow at most `most` others. */
static bool skip_lines(wsc_http_request *request, size_t most, wsc_fault *fault) {
    char line[CHUNK_LINE_SIZE];
    for (size_t count = 0; count <= most && read_line(request, line, fault); count++) {
        if (!*line) {
            return true;
        }
    }
    return fail_chunking(request, fault);
}

static bool start_chunk(wsc_http_request *request, wsc_fault *fault) {
    wsc_body *body = &request->body;
    char line[CHUNK_LINE_SIZE];
    if ((body->announced > 0 && !skip_lines(request, 0, fault)) ||
        !read_line(request, line, fault)) {
        return false;
    }
    const size_t digits = strspn(line, "0123456789abcdefABCDEF");
    const uint64_t size = strtoull(line, NULL, 16);
    if (digits == 0 || !strchr("; \t", line[digits]) || size > UINT64_MAX / 2) {
        return fail_chunking(request, fault);
    }
    if (size == 0 && !skip_lines(request, MOST_TRAILERS, fault)) {
        return false;
    }
    body->left = size;
    body->announced += size;
    body->more_chunks = size > 0;
    return true;
}

static bool is_within(const wsc_body *body, uint64_t limit, wsc_fault *fault) {
    return body->announced <= limit ||
           wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                    "The request is larger than the limit of %" PRIu64
                    " bytes. Send a smaller file, or have the service's request_size raised.",
                    limit);
}

static void send_continue(wsc_http_request *request) {
    static const char go_on[] = WSC_RESPONSE_START "100 Continue\r\n\r\n";
    struct iovec piece = wsc_piece(go_on, sizeof go_on - 1);
    wsc_connection_send(request->connection, &piece, 1); /* a failure shows when we read */
    request->body.awaits_continue = false;
}

static bool peek_body(wsc_byte_source *source, wsc_span *next) {
    const wsc_body_source *self = (wsc_body_source *)source;
    wsc_http_request *request = self->request;
    wsc_fault *fault = self->fault;
    const uint64_t limit = self->limit;
    wsc_body *body = &request->body;
    wsc_connection *connection = request->connection;
    if (!is_within(body, limit, fault)) {
        return false;
    }
    if (body->awaits_continue) {
        send_continue(request);
    }
    if (body->left == 0 && body->more_chunks &&
        !(start_chunk(request, fault) && is_within(body, limit, fault))) {
        return false;
    }
    if (body->left > 0 && connection->start == connection->end &&
        !wsc_connection_receive(connection)) {
        return fail_cut_short(request, fault);
    }
    const size_t available = connection->end - connection->start;
    *next = (wsc_span){connection->bytes + connection->start,
                       available < body->left ? available : (size_t)body->left};
    return true;
}

static void skip(wsc_http_request *request, size_t size) {
    request->connection->start += size;
    request->body.left -= size;
}

static void consume_body(wsc_byte_source *source, size_t size) {
    skip(((wsc_body_source *)source)->request, size);
}

wsc_body_source wsc_body_open(wsc_http_request *request, uint64_t limit, wsc_fault *fault) {
    return (wsc_body_source){{peek_body, consume_body}, request, limit, fault};
}

bool wsc_body_discard(wsc_http_request *request) {
    const wsc_connection *connection = request->connection;
    if (request->body.more_chunks || request->body.left > connection->end - connection->start) {
        return false;
    }
    skip(request, (size_t)request->body.left);
    return true;
}
