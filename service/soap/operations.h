/* The operations, as the generated skeleton calls them. */
#ifndef WSC_SERVICE_SOAP_OPERATIONS_H
#define WSC_SERVICE_SOAP_OPERATIONS_H

/* What a fault needs to know of a request element and gSOAP does not tell. */
typedef struct {
    const char *element;
    const char *operation;
    const char *required[4]; /* children; ends with NULL */
} wsc_request_form;

/* Ends with a NULL element. */
extern const wsc_request_form wsc_request_forms[];

#endif
