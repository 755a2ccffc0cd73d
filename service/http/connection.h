/* A caller's socket. All bytes to and from callers pass through here. */
#ifndef WSC_SERVICE_HTTP_CONNECTION_H
#define WSC_SERVICE_HTTP_CONNECTION_H

#include <stdint.h>

#include <openssl/types.h>

#include "base/socket_io.h"

/* Every response starts with these bytes. */
#define WSC_RESPONSE_START "HTTP/1.1 "

enum {
    WSC_RECEIVE_SIZE = 128 << 10
};

/* Times are in milliseconds. */
typedef struct {
    uint64_t io_timeout;   /* the longest wait, and the most that the time budget can hold */
    uint64_t minimum_rate; /* so many bytes add a second to the time budget */
} wsc_timeouts;

typedef struct {
    int socket;
    SSL *tls; /* or NULL */
    bool tls_failed;
    wsc_timeouts timeouts;
    uint64_t time_budget; /* how long we may still wait, in microseconds */
    uint64_t deadline;    /* for all waiting, by wsc_milliseconds(); 0 if there is none */
    uint64_t received, sent;
    bool timed_out;
    bool unread_input; /* the caller may still be sending what nobody will read */
    size_t sent_early; /* how much of WSC_RESPONSE_START went ahead of the next response */
    uint64_t next_probe;
    /* Since when it has had no admitted request, or 0. Other threads read these two. */
    _Atomic uint64_t unadmitted_since;
    _Atomic bool is_idle;
    size_t start; /* bytes[start..end) are received and not yet used */
    size_t end;
    char bytes[WSC_RECEIVE_SIZE];
} wsc_connection;

/* The socket stays the caller's to close, after wsc_connection_close. */
void wsc_connection_open(wsc_connection *connection, int socket, wsc_timeouts timeouts);
void wsc_connection_close(wsc_connection *connection);

/* Waits for the first bytes of a request or a handshake, and refills the time budget. */
bool wsc_connection_await(wsc_connection *connection);

/* Does the TLS handshake. True also for a caller with plain HTTP, which leaves `tls` NULL. */
bool wsc_connection_secure(wsc_connection *connection);

/* Waits for more bytes. False at the end of the input, or if the caller is too slow. */
bool wsc_connection_receive(wsc_connection *connection);

/* Copies the next line without its end. Returns its length: `size` if it is too long for `line`,
 * or -1 if the input ended. */
long wsc_connection_read_line(wsc_connection *connection, char *line, size_t size);

bool wsc_connection_send(wsc_connection *connection, struct iovec *pieces, size_t count);

/* For a request that was read and is not answered yet; never waits. A caller that merely finished
 * sending has not hung up. */
bool wsc_connection_hung_up(wsc_connection *connection, bool response_began);

/* Closing with unread input resets the connection, and the caller loses the response. So this
 * reads on until the caller has finished, for at most `most` milliseconds. */
void wsc_connection_linger(wsc_connection *connection, uint64_t most);

#endif
