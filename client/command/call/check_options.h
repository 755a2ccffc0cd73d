/* The options that choose checks and their thresholds. */
#ifndef WSC_CLIENT_COMMAND_CALL_CHECK_OPTIONS_H
#define WSC_CLIENT_COMMAND_CALL_CHECK_OPTIONS_H

#include "client/command/call/connection.h"

/* Both make an array in the arena, for a request. */
wsc_status wsc_read_checks(const wsc_connection *connection, wsc_arena *arena,
                           enum wsc__CheckName **checks, int *count);
wsc_status wsc_read_thresholds(const wsc_connection *connection, wsc_arena *arena,
                               struct wsc__Threshold **thresholds, int *count);

#endif
