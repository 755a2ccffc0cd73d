/* The C proxy of the WSC service. The types and the soap_call___wsc__* functions are generated from
 * the WSDL (see wsc_Stub.h); this header adds what is needed to use them safely. */
#ifndef WSC_PROXY_H
#define WSC_PROXY_H

#include <stdbool.h>
#include <stddef.h>

#include <wsc/wsc_H.h>

#ifdef __cplusplus
extern "C" {
#endif

#define WSC_DEFAULT_URL "http://127.0.0.1:8080/wsc"

/* A context for one thread, or NULL if memory is short. It owns all that it receives, until
 * soap_end() or wsc_proxy_free(). */
struct soap *wsc_proxy_new(void);
void wsc_proxy_free(struct soap *soap);

/* For https. A new context trusts the system's authorities and checks the server's name.
 * `authorities` is a PEM file of issuers to trust instead, and `identity` a PEM file with a client
 * certificate and its key; either may be NULL, and both must outlive the context. False if a file
 * cannot be used. */
bool wsc_proxy_use_tls_files(struct soap *soap, const char *authorities, const char *identity);

/* The service's fault after a failed call. NULL if the call failed in some other way, which
 * soap->error and soap_print_fault() tell. */
const struct _wsc__FaultDetail *wsc_proxy_fault(const struct soap *soap);

/* Whether the call got a fault that the caller can mend, such as one for a damaged file. */
bool wsc_proxy_fault_is_callers(struct soap *soap);

/* A value within a Part. */
typedef struct {
    void *value;
    int type;            /* SOAP_TYPE_wsc__Face for a struct wsc__Face, and so on */
    const char *element; /* the name of its XML element */
} wsc_node;

typedef void wsc_visitor(void *context, wsc_node node);

/* Visits every value in document order, without following references. False if memory is short. */
bool wsc_walk(struct wsc__Part *part, wsc_visitor *visit, void *context);

/* The entities of a Part by id. NULL if memory is short. It points into the Part. */
typedef struct wsc_id_index wsc_id_index;
wsc_id_index *wsc_id_index_new(struct wsc__Part *part);
void wsc_id_index_free(wsc_id_index *index);

/* The entity with this id, or NULL if there is none of this SOAP_TYPE_. */
void *wsc_id_index_find(const wsc_id_index *index, const char *id, int type);

/* The numbers of an xs:list, owned by the context. NULL if it is absent or malformed. */
double *wsc_parse_doubles(struct soap *soap, const char *list, size_t *count);
int *wsc_parse_integers(struct soap *soap, const char *list, size_t *count);

#ifdef __cplusplus
}
#endif

#endif
