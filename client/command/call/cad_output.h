/* A CAD file that the service writes and the command saves. */
#ifndef WSC_CLIENT_COMMAND_CALL_CAD_OUTPUT_H
#define WSC_CLIENT_COMMAND_CALL_CAD_OUTPUT_H

#include "client/command/call/connection.h"
#include "client/command/console/files.h"

/* The path's extension with its dot; empty if there is none. */
const char *wsc_extension(const char *path);
bool wsc_format_of_extension(const char *extension, enum wsc__FileFormat *format);

/* From --format, else from the path's extension; STEP if it has none. */
wsc_status wsc_choose_format(const wsc_connection *connection, const char *path,
                             enum wsc__FileFormat *format);

void wsc_output_contents(wsc_output *output, const struct xsd__base64Binary *contents);
wsc_status wsc_save_contents(const char *path, const char *input,
                             const struct xsd__base64Binary *contents);

#endif
