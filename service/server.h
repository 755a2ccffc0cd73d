/* The threads that accept connections and serve them, one at a time each. */
#ifndef WSC_SERVICE_SERVER_H
#define WSC_SERVICE_SERVER_H

#include "service/state/service.h"

typedef struct wsc_server wsc_server;

wsc_server *wsc_server_start(int listener, wsc_service *service, wsc_fault *fault);

/* Accepts no more, and ends the connections that have no request under way. */
void wsc_server_drain(wsc_server *server);

/* Ends every connection, waits for the threads and frees the server. Stop the pool first. */
void wsc_server_stop(wsc_server *server);

#endif
