/* The server's certificate and TLS policy, which can be replaced while it runs. */
#ifndef WSC_SERVICE_TLS_H
#define WSC_SERVICE_TLS_H

#include <openssl/types.h>

#include "service/state/config.h"

/* Leaves what is in force as it is if it fails. With no certificate in the settings, TLS is off. */
bool wsc_tls_load(const wsc_config *config, wsc_fault *fault);

/* The state for one connection. NULL without memory. */
SSL *wsc_tls_begin(int socket);

/* A word for why the handshake failed. */
const char *wsc_tls_refusal(const SSL *state);

#endif
