#include "client/proxy/proxy.h"

#include <limits.h>
#include <string.h>

#include <wsc/WscSoap.nsmap>

enum {
    CONNECT_SECONDS = 10,
    /* The service is silent while it reads a file, and has a time limit of its own. */
    SILENT_SECONDS = 3600,
    /* Parsing recurses, so the stack needs some bound. Each assembly level takes two XML levels. */
    MAX_LEVELS = 10000
};

static int skip_unknown_element(struct soap *soap, const char *tag) {
    (void)soap;
    (void)tag;
    return SOAP_OK;
}

/* Has OpenSSL check the host name: its check follows RFC 6125, and gSOAP's does not. */
static void demand_host_name(const SSL *tls, int event, int result) {
    (void)result;
    if (event & SSL_CB_HANDSHAKE_START) {
        const struct soap *soap = SSL_CTX_get_app_data(SSL_get_SSL_CTX(tls));
        X509_VERIFY_PARAM *demands = SSL_get0_param((SSL *)tls);
        X509_VERIFY_PARAM_set1_ip(demands, NULL, 0);
        X509_VERIFY_PARAM_set1_host(demands, NULL, 0);
        if (X509_VERIFY_PARAM_set1_ip_asc(demands, soap->host) != 1) {
            X509_VERIFY_PARAM_set1_host(demands, soap->host, 0);
        }
    }
}

/* gSOAP calls this before the first https connection, so plain calls never pay for it. */
static int set_up_tls(struct soap *soap) {
    SSL_CTX *context = SSL_CTX_new(TLS_client_method());
    const char *problem = NULL;
    if (!context || SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION) != 1) {
        problem = "TLS cannot be set up";
    } else if ((soap->cafile ? SSL_CTX_load_verify_file(context, soap->cafile)
                             : SSL_CTX_set_default_verify_paths(context)) != 1) {
        problem = "the file of authorities cannot be read as PEM";
    } else if (soap->keyfile &&
               (SSL_CTX_use_certificate_chain_file(context, soap->keyfile) != 1 ||
                SSL_CTX_use_PrivateKey_file(context, soap->keyfile, SSL_FILETYPE_PEM) != 1)) {
        problem = "the certificate's file cannot be read as PEM, with its key";
    }
    if (problem) {
        SSL_CTX_free(context);
        return soap_set_receiver_error(soap, problem, NULL, SOAP_SSL_ERROR);
    }
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
    SSL_CTX_set_app_data(context, soap);
    SSL_CTX_set_info_callback(context, demand_host_name);
    SSL_CTX_free(soap->ctx);
    soap->ctx = context;
    return SOAP_OK;
}

bool wsc_proxy_use_tls_files(struct soap *soap, const char *authorities, const char *identity) {
    soap->cafile = authorities;
    soap->keyfile = identity;
    return set_up_tls(soap) == SOAP_OK;
}

struct soap *wsc_proxy_new(void) {
    /* Outside tree mode gSOAP takes id and ref attributes for its own. Outside strict mode a
     * missing number reads as 0. */
    struct soap *soap = soap_new1(SOAP_C_UTFSTRING | SOAP_XML_TREE | SOAP_XML_STRICT);
    if (!soap) {
        return NULL;
    }
    soap_set_namespaces(soap, namespaces);
    soap->fignore = skip_unknown_element; /* a later service may add some */
    soap->fsslauth = set_up_tls;
    soap->ssl_flags = SOAP_SSL_REQUIRE_SERVER_AUTHENTICATION | SOAP_SSL_SKIP_HOST_CHECK;
    soap->maxoccurs = INT_MAX;
    soap->maxlevel = MAX_LEVELS;
    soap->maxlength = 0;
    soap->recv_maxlength = 0;
    soap->double_format = "%.17G";
    soap->socket_flags = MSG_NOSIGNAL;
    soap->connect_timeout = CONNECT_SECONDS;
    soap->send_timeout = SILENT_SECONDS;
    soap->recv_timeout = SILENT_SECONDS;
    return soap;
}

void wsc_proxy_free(struct soap *soap) {
    if (soap) {
        soap_destroy(soap);
        soap_end(soap);
        soap_free(soap);
    }
}

const struct _wsc__FaultDetail *wsc_proxy_fault(const struct soap *soap) {
    if (soap->error == SOAP_OK || !soap->fault) {
        return NULL;
    }
    const struct SOAP_ENV__Detail *detail =
        soap->fault->detail ? soap->fault->detail : soap->fault->SOAP_ENV__Detail;
    const struct _wsc__FaultDetail *fault = detail ? detail->wsc__FaultDetail : NULL;
    return fault && fault->Code && fault->Message ? fault : NULL;
}

/* In strict mode gSOAP itself tells this only if the sender's prefix is SOAP-ENV. */
bool wsc_proxy_fault_is_callers(struct soap *soap) {
    const char *code = wsc_proxy_fault(soap) ? *soap_faultcode(soap) : NULL;
    const char *name = code ? strrchr(code, ':') : NULL;
    return name && (strcmp(name, ":Client") == 0 || strcmp(name, ":Sender") == 0);
}
