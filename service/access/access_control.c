#include "service/access/access_control.h"

#include <string.h>
#include <strings.h>

#include "base/base64.h"
#include "service/access/credentials.h"

bool wsc_check_exposure(const wsc_config *config, int listener, wsc_fault *fault) {
    char address[WSC_ADDRESS_SIZE];
    wsc_local_address(listener, address);
    const bool is_local = wsc_is_loopback(address) && config->proxy_provides == WSC_PROXY_NONE;
    const bool lacks_tls = !*config->tls_certificate && config->proxy_provides == WSC_PROXY_NONE;
    const bool lacks_partners =
        !wsc_credentials_are_required() && config->proxy_provides != WSC_PROXY_TLS_AND_CREDENTIALS;
    return is_local || (!lacks_tls && !lacks_partners) ||
           wsc_fail(fault, WSC_FAULT_INTERNAL,
                    "refusing to serve other machines on %s without %s%s%s. If a proxy in front "
                    "provides that, set proxy_provides to %s",
                    config->listen, lacks_tls ? "TLS (set tls_certificate and tls_key)" : "",
                    lacks_tls && lacks_partners ? " and " : "",
                    lacks_partners ? "credentials (run wscd partner add NAME)" : "",
                    lacks_partners ? "tls+credentials" : "tls");
}

static bool is_listen_name(const char *host, const char *listen) {
    const size_t length = strcspn(host, ":");
    return *host != '[' && strncasecmp(host, listen, length) == 0 && listen[length] == ':';
}

const char *wsc_foreign_page_refusal(const wsc_request *request) {
    const wsc_http_request *http = request->http;
    const wsc_config *config = request->service->config;
    const char *origin = strstr(http->origin, "://");
    if (*http->origin && (!origin || strcasecmp(origin + strlen("://"), http->host) != 0)) {
        return "The request's Origin is not this service: other web pages may not call it.\n";
    }
    /* A page can have its own name resolve to this machine, and is then its own origin. */
    if (!wsc_is_loopback(http->host) && !is_listen_name(http->host, config->listen) &&
        config->proxy_provides == WSC_PROXY_NONE && !wsc_credentials_are_required()) {
        return "The request's Host is not this machine. With no partners, the service answers only "
               "to localhost and loopback addresses.\n";
    }
    return NULL;
}

bool wsc_authenticate(wsc_request *request, const char *name, const char *password,
                      wsc_fault *fault) {
    request->is_authenticated = wsc_credentials_match(name, password);
    snprintf(request->partner, sizeof request->partner, "%s",
             request->is_authenticated ? name : "");
    return request->is_authenticated ||
           wsc_fail(fault, WSC_FAULT_UNAUTHENTICATED,
                    "The user name or the password is wrong, or was revoked. Ask the service's "
                    "administrator for new ones.");
}

bool wsc_authenticate_by_header(wsc_request *request, wsc_fault *fault) {
    static const char scheme[] = "Basic ";
    const char *field = request->http->authorization;
    request->is_authenticated = !wsc_credentials_are_required();
    if (request->is_authenticated || !*field) {
        return true;
    }
    char pair[2 * WSC_FIELD_SIZE] = "";
    char *end = pair;
    if (wsc_type_is(field, scheme)) {
        wsc_base64_decoder decoder = {0};
        wsc_base64_decode(&decoder, field + strlen(scheme), strlen(field) - strlen(scheme), &end);
        *end = '\0';
    }
    char *password = pair;
    const bool has_no_nul = strlen(pair) == (size_t)(end - pair);
    const char *name = strsep(&password, ":");
    return password && has_no_nul
               ? wsc_authenticate(request, name, password, fault)
               : wsc_fail(fault, WSC_FAULT_UNAUTHENTICATED,
                          "The Authorization header is not Basic with a user name and a password.");
}

bool wsc_require_authenticated(wsc_request *request, wsc_fault *fault) {
    if (!request->is_authenticated) {
        return wsc_fail(fault, WSC_FAULT_UNAUTHENTICATED,
                        "The service needs credentials. Send them as HTTP Basic, or as a "
                        "WS-Security UsernameToken with PasswordText.");
    }
    request->http->connection->deadline = 0;
    request->http->connection->unadmitted_since = 0;
    return true;
}
