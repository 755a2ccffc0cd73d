/* Who the command calls as, and whom it trusts. */
#ifndef WSC_CLIENT_COMMAND_CALL_IDENTITY_H
#define WSC_CLIENT_COMMAND_CALL_IDENTITY_H

#include "client/command/console/arguments.h"
#include "client/proxy/proxy.h"

typedef struct {
    const char *user; /* or NULL */
    char password[260];
} wsc_identity;

wsc_status wsc_identity_load(wsc_identity *identity, struct soap *soap,
                             const wsc_arguments *arguments);

/* Explains a failed handshake on stderr. `verify_result` is from SSL_get_verify_result. */
wsc_status wsc_explain_tls_failure(struct soap *soap, const char *url, long verify_result);

#endif
