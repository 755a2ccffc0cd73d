/* The options of HealPart, from the command line. */
#ifndef WSC_CLIENT_COMMAND_HEAL_OPTIONS_H
#define WSC_CLIENT_COMMAND_HEAL_OPTIONS_H

#include "client/command/call/connection.h"

/* `output_file` may be NULL; without --format, its extension chooses. */
wsc_status wsc_read_heal_options(const wsc_connection *connection, const char *output_file,
                                 wsc_arena *arena, struct wsc__HealOptions *options);

/* The extension of the file that these options produce. */
const char *wsc_healed_extension(const struct wsc__HealOptions *options);

#endif
