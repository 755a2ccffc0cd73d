/* One SOAP request while it is served. gSOAP's hooks find it in soap->user. */
#ifndef WSC_SERVICE_SOAP_CALL_H
#define WSC_SERVICE_SOAP_CALL_H

#include "base/block.h"
#include "service/access/admission.h"
#include "service/access/request.h"
#include "service/http/body.h"
#include "service/http/multipart.h"
#include "service/soap/xml_input.h"

#define WSC_SOAP_1_1 "http://schemas.xmlsoap.org/soap/envelope/"
#define WSC_SOAP_1_2 "http://www.w3.org/2003/05/soap-envelope"

/* The WS-Security header, as far as it has been read. */
typedef struct {
    bool is_open; /* the parser is inside the header */
    bool has_token, has_digest;
    wsc_buffer name, password;
} wsc_security;

/* The layers around the envelope, as far as they have been read. */
typedef struct {
    wsc_byte_source source; /* the body, unpacked */
    const bool *is_authenticated;
    uint64_t consumed;
    wsc_body_source body;
    wsc_byte_source *inflater;     /* or NULL */
    wsc_multipart *parts;          /* or NULL */
    char early_id[WSC_FIELD_SIZE]; /* of an attachment that came before the envelope */
} wsc_message;

typedef struct wsc_call {
    wsc_request *request;
    wsc_security security;
    wsc_admission admission;
    wsc_message message;
    wsc_xml_input *input;
    bool is_soap_1_2;
    wsc_block payload;               /* the request's file or Part */
    char attachment[WSC_FIELD_SIZE]; /* the Content-ID of the file, if it is not inline */
    wsc_fault fault;
    const char *envelope_fault; /* SOAP's own code for the fault, if it has one; or NULL */

    /* What the envelope held, for the message of a fault. */
    bool has_body;
    wsc_xml_element operation;
    char arguments[256]; /* the names of the operation's children, as "<A><B>" */
} wsc_call;

#endif
