/* A request body with a Content-Encoding, unpacked as it is read. */
#ifndef WSC_SERVICE_INFLATER_H
#define WSC_SERVICE_INFLATER_H

#include "service/http/feed.h"
#include "service/state/config.h"

/* NULL, with a fault, for an encoding other than gzip and deflate. */
wsc_feed *wsc_inflater_open(wsc_feed *packed, const char *encoding, const wsc_config *config,
                            wsc_fault *fault);
void wsc_inflater_close(wsc_feed *source);

#endif
