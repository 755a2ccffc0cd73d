/* One connection from its handshake to its end: its requests, each served and reported. */
#ifndef WSC_SERVICE_CONNECTION_LOOP_H
#define WSC_SERVICE_CONNECTION_LOOP_H

#include "service/http/connection.h"
#include "service/state/service.h"

void wsc_run_connection_loop(const wsc_service *service, wsc_connection *connection,
                             bool is_over_limit);

#endif
