/* A zip, made in memory. */
#ifndef WSC_CLIENT_COMMAND_GATHER_PACK_H
#define WSC_CLIENT_COMMAND_GATHER_PACK_H

#include "adaptor/formats/intake/bytes.h"
#include "client/command/console/status.h"

typedef struct {
    const char *name;
    wsc_bytes contents;
} wsc_packed_file;

/* The caller frees the zip, whatever the outcome. */
wsc_status wsc_pack(const wsc_packed_file *files, size_t count, wsc_buffer *zip);

#endif
