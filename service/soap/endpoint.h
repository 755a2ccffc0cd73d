/* POST /wsc: runs the generated skeleton on a request. */
#ifndef WSC_SERVICE_SOAP_ENDPOINT_H
#define WSC_SERVICE_SOAP_ENDPOINT_H

#include "service/access/request.h"

void wsc_serve_soap(wsc_request *request);

#endif
