/* The head of an HTTP request. gSOAP's own HTTP layer is not used: it reads a body without regard
 * to Content-Length, so a document that is cut short would wait instead of getting its fault. */
#ifndef WSC_SERVICE_HTTP_REQUEST_H
#define WSC_SERVICE_HTTP_REQUEST_H

#include "service/http/address.h"
#include "service/http/connection.h"

enum {
    WSC_LINE_SIZE = 16 << 10,
    WSC_FIELD_SIZE = 1024,
    WSC_REQUEST_ID_SIZE = 17
};

/* How far the body has been read. */
typedef struct {
    bool more_chunks;
    bool awaits_continue;
    uint64_t left;      /* of the body, or of the current chunk */
    uint64_t announced; /* by Content-Length, or by all chunks so far */
} wsc_body;

typedef struct {
    wsc_connection *connection;
    const char *refusal; /* why the head is not acceptable, or NULL */
    int refusal_status;
    const char *method;
    const char *path;
    const char *query;
    char host[WSC_ADDRESS_SIZE]; /* as the caller named us, with the port */
    char content_type[WSC_FIELD_SIZE];
    char content_encoding[32];
    char authorization[WSC_FIELD_SIZE];
    char origin[WSC_FIELD_SIZE];
    bool accepts_gzip;
    bool accepts_mtom;
    bool is_http_1_0;
    bool keep_alive;
    wsc_body body;
    char id[WSC_REQUEST_ID_SIZE]; /* for the log and the response */
    int status;                   /* of the response, once it has begun */
    char first_line[WSC_LINE_SIZE];
} wsc_http_request;

/* False if the connection ended before a whole head came. */
bool wsc_http_request_read(wsc_http_request *request, wsc_connection *connection);

/* Copies a parameter of a Content-Type, such as "charset". False if there is none. */
bool wsc_type_parameter(const char *type, const char *name, char *value, size_t size);

bool wsc_type_is(const char *type, const char *start);

#endif
