/* The tolerances of a part and of its components, for an inspector. */
#ifndef WSC_CLIENT_COMMAND_TOLERANCES_LISTING_H
#define WSC_CLIENT_COMMAND_TOLERANCES_LISTING_H

#include "client/command/console/status.h"
#include "client/proxy/proxy.h"

/* On stdout, as tables. */
void wsc_print_tolerances(struct wsc__Part *part);

/* As CSV. */
wsc_status wsc_save_tolerances(struct wsc__Part *part, const char *path, const char *input);

#endif
