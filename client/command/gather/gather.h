/* Collects the files of a STEP assembly from the folder of its top file. */
#ifndef WSC_CLIENT_COMMAND_GATHER_GATHER_H
#define WSC_CLIENT_COMMAND_GATHER_GATHER_H

#include "base/buffer.h"
#include "client/command/console/arguments.h"

/* `contents` are those of the command's file. If the file refers to others, `contents` become a zip
 * of them all. */
wsc_status wsc_gather(const wsc_arguments *arguments, wsc_buffer *contents);

/* Visits the other files that wsc_gather would send, and prints nothing. */
typedef void wsc_component_visitor(void *context, const char *path);
void wsc_visit_components(const wsc_arguments *arguments, const wsc_buffer *contents,
                          wsc_component_visitor *visit, void *context);

#endif
