/* The options that retrieve and convert share. Each stays NULL unless it is given. */
#ifndef WSC_CLIENT_COMMAND_CALL_MODEL_OPTIONS_H
#define WSC_CLIENT_COMMAND_CALL_MODEL_OPTIONS_H

#include "client/command/console/arguments.h"
#include "client/proxy/proxy.h"

#define WSC_READER_HELP "auto (the default), direct or kernel"

wsc_status wsc_read_reader_option(struct soap *soap, const wsc_arguments *arguments,
                                  wsc_arena *arena, enum wsc__Reader **reader);

/* --mesh is a fineness or a deflection. */
wsc_status wsc_read_mesh_option(struct soap *soap, const wsc_arguments *arguments, wsc_arena *arena,
                                enum wsc__MeshFineness **fineness, double **deflection);

#endif
