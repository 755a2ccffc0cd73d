/* A call to the service as the command makes it: the address, progress, and what a failure means.
 */
#ifndef WSC_CLIENT_COMMAND_CALL_CONNECTION_H
#define WSC_CLIENT_COMMAND_CALL_CONNECTION_H

#include "client/command/call/identity.h"
#include "client/command/console/arguments.h"
#include "client/command/console/progress.h"
#include "client/proxy/proxy.h"

typedef struct wsc_connection {
    struct soap *soap;
    char url[SOAP_TAGLEN];
    const wsc_arguments *arguments;
    wsc_identity identity;
    bool compresses;
    wsc_progress progress;
    int (*send_field)(struct soap *, const char *, const char *);
    int (*send)(struct soap *, const char *, size_t);
    size_t (*receive)(struct soap *, char *, size_t);
    int (*disconnect)(struct soap *);
    long verify_result;         /* OpenSSL's, for the server's certificate in the last call */
    const char *expected_fault; /* a code that the caller deals with, and that is not printed */
} wsc_connection;

/* Completes an address such as "host:8080". False if it is no HTTP address. */
bool wsc_service_url(const char *address, char url[SOAP_TAGLEN]);

/* Does not connect yet. Close it whatever the outcome. */
wsc_status wsc_connection_open(wsc_connection *connection, const wsc_arguments *arguments);
void wsc_connection_close(wsc_connection *connection);

/* These go around each call of the proxy. wsc_call_end explains a failure on stderr. gSOAP takes an
 * empty body for success, so `required` is a member that every real response has. */
void wsc_call_begin(wsc_connection *connection);
void wsc_call_begin_quietly(wsc_connection *connection); /* shows no progress; end optional */
wsc_status wsc_call_end(wsc_connection *connection, const void *required);

/* Whether the last call failed in a way that a restart of the service explains. */
bool wsc_is_transient_failure(const wsc_connection *connection);

/* If the last call was told to come back later, waits for that and returns true. */
bool wsc_wait_if_busy(const wsc_connection *connection);

/* Clears expected_fault. True if the last call ended in that fault. */
bool wsc_stop_expecting(wsc_connection *connection);

#endif
