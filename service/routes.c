#include "service/routes.h"

#include <string.h>
#include <strings.h>

#include "service/access/access_control.h"
#include "service/contract.h"
#include "service/http/response.h"
#include "service/page.h"
#include "service/pool/pool.h"
#include "service/report/metrics.h"
#include "service/soap/endpoint.h"

static void send_not_found(wsc_http_request *http) {
    wsc_respond_text(http, 404,
                     "Not found. The service is at /wsc, and its contract at /wsc?wsdl.\n");
}

static void send_contract_file(const wsc_request *request, const char *name) {
    wsc_http_request *http = request->http;
    const bool is_secure =
        http->connection->tls || request->service->config->proxy_provides != WSC_PROXY_NONE;
    char origin[WSC_FIELD_SIZE];
    snprintf(origin, sizeof origin, "%s://%s", is_secure ? "https" : "http", http->host);
    wsc_buffer text = {.maximum = WSC_MAX_FILE_SIZE};
    if (wsc_contract_file(name, origin, &text)) {
        const wsc_response response = {.status = 200, .type = "text/xml; charset=utf-8"};
        wsc_respond(http, &response, text.bytes, text.size);
    } else {
        send_not_found(http);
    }
    wsc_buffer_free(&text);
}

static void get_wsdl(wsc_request *request) {
    send_contract_file(request, "wsc.wsdl");
}

static void get_schema(wsc_request *request) {
    send_contract_file(request, request->http->path + strlen(WSC_SCHEMA_PATH));
}

static void get_page(wsc_request *request) {
    const char *path = request->http->path;
    if (!wsc_send_page_file(request->http, path[1] ? path + strlen(WSC_PAGE_PATH) : "index.html")) {
        send_not_found(request->http);
    }
}

static void get_health(wsc_request *request) {
    if (wsc_pool_is_healthy(request->service->pool)) {
        wsc_respond_text(request->http, 200, "ok\n");
    } else {
        wsc_respond_text(request->http, 503, "No worker can be started.\n");
    }
}

static void get_metrics(wsc_request *request) {
    wsc_buffer text = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_metrics_write(request->service, &text);
    const wsc_response response = {.status = 200,
                                   .type = "text/plain; version=0.0.4; charset=utf-8"};
    wsc_respond(request->http, &response, text.bytes, text.size);
    wsc_buffer_free(&text);
}

typedef struct {
    const char *name;   /* in the log */
    const char *method; /* GET stands for HEAD too */
    const char *path;
    void (*serve)(wsc_request *request);
    const char *query; /* NULL for any */
    bool is_folder;
    bool needs_credentials; /* in the HTTP head; the SOAP endpoint checks them itself */
} route;

/* Generators of clients cannot log in, and the contract is no secret. */
static const route routes[] = {
    {"soap", "POST", "/wsc", .serve = wsc_serve_soap},
    {"contract", "GET", "/wsc", get_wsdl, .query = "wsdl"},
    {"contract", "GET", WSC_SCHEMA_PATH, get_schema, .is_folder = true},
    {"page", "GET", "/", get_page, .needs_credentials = true},
    {"page", "GET", WSC_PAGE_PATH, get_page, .is_folder = true, .needs_credentials = true},
    {"health", "GET", "/healthz", .serve = get_health},
    {"metrics", "GET", "/metrics", get_metrics, .needs_credentials = true},
};

static bool leads_to(const wsc_http_request *http, const route *entry) {
    const size_t compared = strlen(entry->path) + (entry->is_folder ? 0 : 1);
    return strncmp(http->path, entry->path, compared) == 0 &&
           (!entry->query || strcasecmp(http->query, entry->query) == 0);
}

static void follow(wsc_request *request, const route *entry) {
    const char *refusal = wsc_foreign_page_refusal(request);
    wsc_fault fault = {0};
    request->operation = entry->name;
    if (refusal) {
        wsc_respond_text(request->http, 403, refusal);
    } else if (request->is_over_limit && entry->serve != wsc_serve_soap) {
        wsc_respond_text(request->http, 503, WSC_OVER_LIMIT_MESSAGE "\n");
    } else if (entry->needs_credentials && !(wsc_authenticate_by_header(request, &fault) &&
                                             wsc_require_authenticated(request, &fault))) {
        wsc_respond_text(request->http, 401, "This needs a partner's user name and password.\n");
    } else {
        entry->serve(request);
    }
}

void wsc_route(wsc_request *request) {
    wsc_http_request *http = request->http;
    const char *method = strcmp(http->method, "HEAD") == 0 ? "GET" : http->method;
    char allowed[64] = "";
    for (const route *entry = routes; entry < routes + sizeof routes / sizeof *routes; entry++) {
        if (!leads_to(http, entry)) {
            continue;
        }
        if (strcmp(method, entry->method) == 0) {
            follow(request, entry);
            return;
        }
        const size_t used = strlen(allowed);
        snprintf(allowed + used, sizeof allowed - used, "%s%s", used > 0 ? ", " : "Allow: ",
                 strcmp(entry->method, "GET") == 0 ? "GET, HEAD" : entry->method);
    }
    if (*allowed) {
        static const char text[] =
            "Method not allowed. POST a SOAP request to /wsc, or GET /wsc?wsdl.\n";
        const wsc_response response = {.status = 405, .type = WSC_PLAIN_TEXT, .header = allowed};
        wsc_respond(http, &response, text, sizeof text - 1);
    } else {
        send_not_found(http);
    }
}
