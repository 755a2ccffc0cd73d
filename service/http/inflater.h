/* A request body with a Content-Encoding, unpacked as it is read. */
#ifndef WSC_SERVICE_HTTP_INFLATER_H
#define WSC_SERVICE_HTTP_INFLATER_H

#include "service/http/byte_source.h"
#include "service/state/config.h"

/* NULL, with a fault, for an encoding other than gzip and deflate. */
wsc_byte_source *wsc_inflater_open(wsc_byte_source *packed, const char *encoding,
                                   const wsc_config *config, wsc_fault *fault);
void wsc_inflater_close(wsc_byte_source *source);

#endif
