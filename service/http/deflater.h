/* gzip for responses. */
#ifndef WSC_SERVICE_HTTP_DEFLATER_H
#define WSC_SERVICE_HTTP_DEFLATER_H

#include "base/block.h"

typedef struct z_stream_s wsc_deflater;

/* NULL without memory. */
wsc_deflater *wsc_deflater_new(void);
void wsc_deflater_free(wsc_deflater *deflater);

/* Appends what is ready; after the last piece, all the rest. */
bool wsc_deflate(wsc_deflater *deflater, const char *bytes, size_t size, bool is_last,
                 wsc_block *out);

#endif
