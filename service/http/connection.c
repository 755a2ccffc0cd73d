#include "service/http/connection.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stddef.h>
#include <string.h>
#include <sys/socket.h>

#include <openssl/err.h>
#include <openssl/ssl.h>

#include "base/clock.h"
#include "service/http/tls.h"

enum {
    FIRST_PROBE_PAUSE_MS = 250,
    TLS_HANDSHAKE_RECORD = 22,
    LONGEST_POLL_MS = 60000
};

static void switch_on(int socket, int tcp_option) {
    const int on = 1;
    setsockopt(socket, IPPROTO_TCP, tcp_option, &on, sizeof on);
}

void wsc_connection_open(wsc_connection *connection, int socket, wsc_timeouts timeouts) {
    memset(connection, 0, offsetof(wsc_connection, bytes));
    connection->socket = socket;
    connection->timeouts = timeouts;
    connection->time_budget = timeouts.io_timeout * 1000;
    connection->unadmitted_since = wsc_milliseconds();
    fcntl(socket, F_SETFL, O_NONBLOCK);
    switch_on(socket, TCP_NODELAY);
}

/* OpenSSL forbids a closing alert after a fatal error. */
static void end_tls(wsc_connection *connection) {
    if (connection->tls && !connection->tls_failed && SSL_is_init_finished(connection->tls)) {
        SSL_shutdown(connection->tls);
    }
    SSL_free(connection->tls);
    connection->tls = NULL;
}

void wsc_connection_close(wsc_connection *connection) {
    end_tls(connection);
    explicit_bzero(connection->bytes, connection->received < sizeof connection->bytes
                                          ? connection->received
                                          : sizeof connection->bytes);
}

static void add_to_budget(wsc_connection *connection, size_t size) {
    const uint64_t most = connection->timeouts.io_timeout * 1000;
    const uint64_t budget =
        connection->time_budget + size * 1000000 / connection->timeouts.minimum_rate;
    connection->time_budget = budget < most ? budget : most;
}

static bool is_past_deadline(const wsc_connection *connection) {
    return connection->deadline > 0 && wsc_milliseconds() >= connection->deadline;
}

static bool wait_for(wsc_connection *connection, short event) {
    struct pollfd state = {.fd = connection->socket, .events = event};
    while (connection->time_budget > 0 && !is_past_deadline(connection)) {
        const uint64_t before = wsc_microseconds();
        uint64_t wait = connection->time_budget / 1000 + 1;
        if (connection->deadline > 0 && before / 1000 + wait > connection->deadline) {
            wait = connection->deadline > before / 1000 ? connection->deadline - before / 1000 : 0;
        }
        const int ready = poll(&state, 1, (int)(wait < LONGEST_POLL_MS ? wait : LONGEST_POLL_MS));
        const uint64_t waited = wsc_microseconds() - before;
        connection->time_budget -=
            waited < connection->time_budget ? waited : connection->time_budget;
        if (ready > 0) {
            return true;
        }
    }
    connection->timed_out = true;
    return false;
}

/* After a call of OpenSSL that did nothing: true if it is to be repeated. */
static bool wait_for_tls(wsc_connection *connection, int result) {
    const int error = SSL_get_error(connection->tls, result);
    connection->tls_failed |= error == SSL_ERROR_SSL || error == SSL_ERROR_SYSCALL;
    ERR_clear_error();
    return (error == SSL_ERROR_WANT_READ || error == SSL_ERROR_WANT_WRITE) &&
           wait_for(connection, error == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT);
}

bool wsc_connection_await(wsc_connection *connection) {
    connection->time_budget = connection->timeouts.io_timeout * 1000;
    const bool begun = connection->start < connection->end ||
                       (connection->tls && SSL_has_pending(connection->tls)) ||
                       wait_for(connection, POLLIN);
    connection->time_budget = connection->timeouts.io_timeout * 1000;
    return begun;
}

bool wsc_connection_secure(wsc_connection *connection) {
    char first = 0;
    if (recv(connection->socket, &first, 1, MSG_PEEK) != 1 || first != TLS_HANDSHAKE_RECORD) {
        return first != 0;
    }
    connection->tls = wsc_tls_begin(connection->socket);
    int result = 0;
    while (connection->tls && (ERR_clear_error(), result = SSL_accept(connection->tls)) != 1 &&
           wait_for_tls(connection, result)) {
    }
    connection->unread_input = result != 1; /* so that the alert which says why arrives */
    return result == 1;
}

/* Returns 0 at the end of the input. */
static size_t read_some(wsc_connection *connection, char *bytes, size_t room) {
    size_t size = 0;
    if (connection->tls) {
        while (!connection->tls_failed && SSL_read_ex(connection->tls, bytes, room, &size) != 1 &&
               wait_for_tls(connection, 0)) {
        }
        return size;
    }
    ssize_t count = 0;
    while ((count = recv(connection->socket, bytes, room, 0)) < 0 &&
           (errno == EAGAIN || errno == EINTR) && wait_for(connection, POLLIN)) {
    }
    return count > 0 ? (size_t)count : 0;
}

bool wsc_connection_receive(wsc_connection *connection) {
    connection->end -= connection->start;
    memmove(connection->bytes, connection->bytes + connection->start, connection->end);
    connection->start = 0;
    if (is_past_deadline(connection)) {
        connection->timed_out = true;
        return false;
    }
    /* A caller under Nagle's rule holds the rest back until it gets an acknowledgement. */
    switch_on(connection->socket, TCP_QUICKACK);
    const size_t size = read_some(connection, connection->bytes + connection->end,
                                  sizeof connection->bytes - connection->end);
    connection->end += size;
    connection->received += size;
    add_to_budget(connection, size);
    return size > 0;
}

long wsc_connection_read_line(wsc_connection *connection, char *line, size_t size) {
    for (;;) {
        const char *start = connection->bytes + connection->start;
        const size_t available = connection->end - connection->start;
        const char *end = memchr(start, '\n', available < size ? available : size);
        if (end) {
            size_t length = (size_t)(end - start);
            connection->start += length + 1;
            length -= length > 0 && end[-1] == '\r';
            memcpy(line, start, length);
            line[length] = '\0';
            return (long)length;
        }
        if (available >= size) {
            return (long)size;
        }
        if (!wsc_connection_receive(connection)) {
            return -1;
        }
    }
}

static size_t size_of(const struct iovec *pieces, size_t count) {
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        size += pieces[i].iov_len;
    }
    return size;
}

static bool send_encrypted(wsc_connection *connection, const char *bytes, size_t size) {
    for (size_t at = 0, count = 0; at < size; at += count) {
        while (connection->tls_failed ||
               SSL_write_ex(connection->tls, bytes + at, size - at, &count) != 1) {
            if (connection->tls_failed || !wait_for_tls(connection, 0)) {
                connection->tls_failed = true;
                return false;
            }
        }
        add_to_budget(connection, count);
    }
    return true;
}

bool wsc_connection_send(wsc_connection *connection, struct iovec *pieces, size_t count) {
    size_t left = size_of(pieces, count);
    connection->sent += left;
    for (size_t i = 0; connection->tls && i < count; i++) {
        if (!send_encrypted(connection, pieces[i].iov_base, pieces[i].iov_len)) {
            return false;
        }
    }
    while (!connection->tls && !wsc_send_pieces(connection->socket, pieces, count)) {
        add_to_budget(connection, left - size_of(pieces, count));
        left = size_of(pieces, count);
        if (errno != EAGAIN || !wait_for(connection, POLLOUT)) {
            return false;
        }
    }
    return true;
}

/* Closing a socket and shutting down its sending half, as many SOAP clients do, look the same from
 * here. But a closed socket answers data with a reset, so the response's first bytes, which are
 * known already, go out one by one at growing intervals. */
static void probe(wsc_connection *connection) {
    const uint64_t now = wsc_milliseconds();
    struct iovec next = wsc_piece(&WSC_RESPONSE_START[connection->sent_early], 1);
    if (connection->sent_early < strlen(WSC_RESPONSE_START) && now >= connection->next_probe &&
        wsc_connection_send(connection, &next, 1)) {
        connection->next_probe = now + ((uint64_t)FIRST_PROBE_PAUSE_MS << connection->sent_early);
        connection->sent_early++;
    }
}

bool wsc_connection_hung_up(wsc_connection *connection, bool response_began) {
    struct pollfd state = {.fd = connection->socket, .events = POLLRDHUP};
    if (poll(&state, 1, 0) <= 0) {
        return false;
    }
    if (state.revents == POLLRDHUP && !response_began) {
        probe(connection);
    }
    return state.revents != POLLRDHUP;
}

void wsc_connection_linger(wsc_connection *connection, uint64_t most) {
    if (!connection->unread_input || connection->timed_out) {
        return;
    }
    end_tls(connection);
    shutdown(connection->socket, SHUT_WR);
    connection->deadline = wsc_milliseconds() + most;
    do {
        connection->start = connection->end;
    } while (wsc_connection_receive(connection));
}
