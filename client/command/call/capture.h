/* Saves a response as the service wrote it, while the proxy reads it. */
#ifndef WSC_CLIENT_COMMAND_CALL_CAPTURE_H
#define WSC_CLIENT_COMMAND_CALL_CAPTURE_H

#include "client/command/call/connection.h"

/* Calls the proxy. Returns a required member of the response, for wsc_call_end. */
typedef const void *wsc_operation(const wsc_connection *connection, void *request, void *response);

/* Makes the call and explains a failure. Given a path, it also saves the response's element, such
 * as "wsc:Part", or one near its top, as a standalone document; `response` then gets all but the
 * shapes, which are most of the time and memory. */
wsc_status wsc_call_and_capture(wsc_connection *connection, wsc_operation *operation, void *request,
                                void *response, const char *element, const char *path);

#endif
