/* The parts of a MIME multipart body (RFC 2046), one after the other. */
#ifndef WSC_SERVICE_HTTP_MULTIPART_H
#define WSC_SERVICE_HTTP_MULTIPART_H

#include "service/http/byte_source.h"
#include "service/http/request.h"

enum {
    WSC_BOUNDARY_SIZE = 128
};

typedef struct {
    wsc_byte_source source;  /* the content of the current part */
    char id[WSC_FIELD_SIZE]; /* its Content-ID, without the angle brackets */
    char type[WSC_FIELD_SIZE];

    wsc_byte_source *body;
    wsc_fault *fault;
    char delimiter[WSC_BOUNDARY_SIZE + 4];
    size_t start, content_end, end; /* bytes[start..content_end) are known to be content */
    char bytes[128 << 10];
} wsc_multipart;

/* The reader starts before the first part. NULL, with a fault, if the type has no boundary. */
wsc_multipart *wsc_multipart_open(wsc_byte_source *body, const char *type, wsc_fault *fault);
void wsc_multipart_close(wsc_multipart *parts);

/* False after the last part, when the whole body is read, and after a fault. */
bool wsc_multipart_next(wsc_multipart *parts);

/* Takes the angle brackets off a Content-ID, in place. */
void wsc_bare_content_id(char *id);

#endif
