/* What each path and method leads to. */
#ifndef WSC_SERVICE_ROUTES_H
#define WSC_SERVICE_ROUTES_H

#include "service/access/request.h"

/* Answers a request whose head has been read. */
void wsc_route(wsc_request *request);

#endif
