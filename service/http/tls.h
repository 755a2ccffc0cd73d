/* The server's certificate and TLS policy, which can be replaced while it runs. */
#ifndef WSC_SERVICE_HTTP_TLS_H
#define WSC_SERVICE_HTTP_TLS_H

#include <openssl/types.h>

#include "service/state/config.h"

/* On failure the old certificate and policy stay. With no tls_certificate, TLS is off. */
bool wsc_tls_load(const wsc_config *config, wsc_fault *fault);

/* The state for one connection. NULL without memory. */
SSL *wsc_tls_begin(int socket);

/* Why the handshake failed, as an outcome for the log. */
const char *wsc_tls_refusal(const SSL *state);

#endif
