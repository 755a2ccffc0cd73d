/* Addresses written as HOST:PORT, with an IPv6 host in brackets. */
#ifndef WSC_SERVICE_HTTP_ADDRESS_H
#define WSC_SERVICE_HTTP_ADDRESS_H

#include "base/report.h"

enum {
    WSC_ADDRESS_SIZE = 272
};

/* Returns a listening socket, or -1. */
int wsc_listen(const char *address, wsc_fault *fault);

void wsc_local_address(int socket, char address[WSC_ADDRESS_SIZE]);
void wsc_peer_address(int socket, char address[WSC_ADDRESS_SIZE]);

/* Whether HOST or HOST:PORT can only mean this machine, whatever a name server says. */
bool wsc_is_loopback(const char *address);

#endif
