#include "service/connection_loop.h"

#include "base/clock.h"
#include "service/http/response.h"
#include "service/http/tls.h"
#include "service/report/log.h"
#include "service/report/metrics.h"
#include "service/routes.h"

enum {
    SURPLUS_PATIENCE_MS = 1000
};

typedef struct {
    const wsc_service *service;
    wsc_connection *connection;
    bool is_surplus;
    char peer[WSC_ADDRESS_SIZE];
    uint64_t received, sent; /* so much has been reported */
} dialogue;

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

static void report(dialogue *self, const wsc_request *visit, uint64_t began) {
    const wsc_connection *connection = self->connection;
    const uint64_t received = connection->received - (connection->end - connection->start);
    const wsc_record record = {visit->request->id,
                               self->peer,
                               visit->partner,
                               visit->operation,
                               visit->outcome ? visit->outcome : outcome_of(visit->request->status),
                               visit->request->status,
                               received - self->received,
                               connection->sent - self->sent,
                               (double)(wsc_microseconds() - began) / 1e6};
    self->received = received;
    self->sent = connection->sent;
    wsc_metrics_count(&record, wsc_log_write(&record));
}

/* A drain ends the connections that are idle, and each that becomes so. */
static bool await_caller(const dialogue *self) {
    wsc_connection *connection = self->connection;
    connection->deadline = self->is_surplus ? wsc_milliseconds() + SURPLUS_PATIENCE_MS : 0;
    connection->is_idle = true;
    const bool has_begun = !self->service->is_draining && wsc_connection_await(connection);
    connection->is_idle = false;
    if (!self->is_surplus) {
        connection->deadline = wsc_milliseconds() + self->service->config->head_timeout;
    }
    return has_begun;
}

/* Returns whether another may follow. */
static bool serve_request(dialogue *self) {
    const uint64_t began = wsc_microseconds();
    wsc_http_request request;
    if (!wsc_request_read(&request, self->connection)) {
        return false;
    }
    wsc_request visit = {self->service, &request, self->is_surplus, .operation = "none"};
    request.keep_alive &= !self->is_surplus;
    if (*self->service->config->tls_certificate && !self->connection->tls) {
        request.refusal = "This port speaks TLS. Use https:// in the address.\n";
        request.refusal_status = 400;
    }
    if (request.refusal) {
        wsc_respond_text(&request, request.refusal_status, request.refusal);
    } else {
        wsc_route(&visit);
    }
    report(self, &visit, began);
    if (visit.is_known || self->connection->unproven_since == 0) {
        self->connection->unproven_since = wsc_milliseconds();
    }
    return request.keep_alive;
}

static bool shake_hands(dialogue *self) {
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

void wsc_hold_dialogue(const wsc_service *service, wsc_connection *connection, bool is_surplus) {
    dialogue self = {service, connection, .is_surplus = is_surplus};
    wsc_peer_address(connection->socket, self.peer);
    if (!*service->config->tls_certificate || (await_caller(&self) && shake_hands(&self))) {
        while (await_caller(&self) && serve_request(&self)) {
        }
    }
    wsc_connection_linger(connection,
                          is_surplus ? SURPLUS_PATIENCE_MS : service->config->io_timeout);
    wsc_connection_close(connection);
}
