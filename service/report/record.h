/* What is known of a request when it has ended. */
#ifndef WSC_SERVICE_REPORT_RECORD_H
#define WSC_SERVICE_REPORT_RECORD_H

#include <stdint.h>

typedef struct {
    const char *id, *peer, *partner;
    const char *operation, *outcome; /* constants */
    int status;
    uint64_t received, sent; /* bytes of HTTP */
    double seconds;
} wsc_record;

#endif
