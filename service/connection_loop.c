#include "service/connection_loop.h"

#include "base/clock.h"
#include "service/http/response.h"
#include "service/http/tls.h"
#include "service/report/log.h"
#include "service/report/metrics.h"
#include "service/routes.h"

enum {
    OVER_LIMIT_TIMEOUT_MS = 1000
};

typedef struct {
    const wsc_service *service;
    wsc_connection *connection;
    bool is_over_limit;
    char peer[WSC_ADDRESS_SIZE];
    uint64_t received, sent; /* bytes already logged for earlier requests */
} connection_loop;

static const char *outcome_of(int status) {
    switch (status) {
    case 200:
        return "ok";
    case 401:
        return "unauthenticated";
    case 403:
        return "forbidden";
    case 404:
        return "not_found";
    case 408:
        return "too_slow";
    case 503:
        return "unavailable";
    default:
        return "bad_request";
    }
}

static void report(connection_loop *self, const wsc_request *request, uint64_t began) {
    const wsc_connection *connection = self->connection;
    const uint64_t received = connection->received - (connection->end - connection->start);
    const wsc_record record = {request->http->id,
                               self->peer,
                               request->partner,
                               request->operation,
                               request->outcome ? request->outcome
                                                : outcome_of(request->http->status),
                               request->http->status,
                               received - self->received,
                               connection->sent - self->sent,
                               (double)(wsc_microseconds() - began) / 1e6};
    self->received = received;
    self->sent = connection->sent;
    wsc_metrics_count(&record, wsc_log_write(&record));
}

/* A drain ends the connections that are idle, and each one that becomes idle. */
static bool await_caller(const connection_loop *self) {
    wsc_connection *connection = self->connection;
    connection->deadline = self->is_over_limit ? wsc_milliseconds() + OVER_LIMIT_TIMEOUT_MS : 0;
    connection->is_idle = true;
    const bool has_begun = !self->service->is_draining && wsc_connection_await(connection);
    connection->is_idle = false;
    if (!self->is_over_limit) {
        connection->deadline = wsc_milliseconds() + self->service->config->head_timeout;
    }
    return has_begun;
}

/* Returns whether another request may follow. */
static bool serve_request(connection_loop *self) {
    const uint64_t began = wsc_microseconds();
    wsc_http_request http;
    if (!wsc_http_request_read(&http, self->connection)) {
        return false;
    }
    wsc_request request = {self->service, &http, self->is_over_limit, .operation = "none"};
    http.keep_alive &= !self->is_over_limit;
    if (*self->service->config->tls_certificate && !self->connection->tls) {
        http.refusal = "This port speaks TLS. Use https:// in the address.\n";
        http.refusal_status = 400;
    }
    if (http.refusal) {
        wsc_respond_text(&http, http.refusal_status, http.refusal);
    } else {
        wsc_route(&request);
    }
    report(self, &request, began);
    if (request.is_authenticated || self->connection->unadmitted_since == 0) {
        self->connection->unadmitted_since = wsc_milliseconds();
    }
    return http.keep_alive;
}

static bool do_tls_handshake(connection_loop *self) {
    const uint64_t began = wsc_microseconds();
    const bool is_secure = wsc_connection_secure(self->connection);
    if (!is_secure && self->connection->tls) {
        const wsc_record record = {"-",
                                   self->peer,
                                   "",
                                   "handshake",
                                   wsc_tls_refusal(self->connection->tls),
                                   .seconds = (double)(wsc_microseconds() - began) / 1e6};
        wsc_metrics_count(&record, wsc_log_write(&record));
    }
    return is_secure;
}

void wsc_run_connection_loop(const wsc_service *service, wsc_connection *connection,
                             bool is_over_limit) {
    connection_loop self = {service, connection, .is_over_limit = is_over_limit};
    wsc_peer_address(connection->socket, self.peer);
    if (!*service->config->tls_certificate || (await_caller(&self) && do_tls_handshake(&self))) {
        while (await_caller(&self) && serve_request(&self)) {
        }
    }
    wsc_connection_linger(connection,
                          is_over_limit ? OVER_LIMIT_TIMEOUT_MS : service->config->io_timeout);
    wsc_connection_close(connection);
}
