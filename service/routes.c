#include "service/routes.h"

#include <string.h>
#include <strings.h>

#include "service/access/gate.h"
#include "service/contract.h"
#include "service/http/response.h"
#include "service/page.h"
#include "service/pool/pool.h"
#include "service/report/metrics.h"
#include "service/soap/endpoint.h"

static void send_not_found(wsc_http_request *request) {
    wsc_respond_text(request, 404,
                     "Not found. The service is at /wsc, and its contract at /wsc?wsdl.\n");
}

static void send_contract_file(const wsc_request *visit, const char *name) {
    wsc_http_request *request = visit->request;
    const bool is_secure =
        request->connection->tls || visit->service->config->proxy_provides != WSC_PROXY_NONE;
    char origin[WSC_FIELD_SIZE];
    snprintf(origin, sizeof origin, "%s://%s", is_secure ? "https" : "http", request->host);
    wsc_buffer text = {.maximum = WSC_MAX_FILE_SIZE};
    if (wsc_contract_file(name, origin, &text)) {
        const wsc_response response = {.status = 200, .type = "text/xml; charset=utf-8"};
        wsc_respond(request, &response, text.bytes, text.size);
    } else {
        send_not_found(request);
    }
    wsc_buffer_free(&text);
}

static void get_wsdl(wsc_request *visit) {
    send_contract_file(visit, "wsc.wsdl");
}

static void get_schema(wsc_request *visit) {
    send_contract_file(visit, visit->request->path + strlen(WSC_SCHEMA_PATH));
}

static void get_page(wsc_request *visit) {
    const char *path = visit->request->path;
    if (!wsc_send_page_file(visit->request,
                            path[1] ? path + strlen(WSC_PAGE_PATH) : "index.html")) {
        send_not_found(visit->request);
    }
}

static void get_health(wsc_request *visit) {
    if (wsc_pool_is_healthy(visit->service->pool)) {
        wsc_respond_text(visit->request, 200, "ok\n");
    } else {
        wsc_respond_text(visit->request, 503, "No worker can be started.\n");
    }
}

static void get_metrics(wsc_request *visit) {
    wsc_buffer text = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_metrics_write(visit->service, &text);
    const wsc_response response = {.status = 200,
                                   .type = "text/plain; version=0.0.4; charset=utf-8"};
    wsc_respond(visit->request, &response, text.bytes, text.size);
    wsc_buffer_free(&text);
}

typedef struct {
    const char *name;   /* in the log */
    const char *method; /* GET stands for HEAD too */
    const char *path;
    void (*serve)(wsc_request *visit);
    const char *query; /* NULL for any */
    bool is_folder;
    bool needs_credentials; /* in the head; SOAP sees to its own */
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

static bool leads_to(const wsc_http_request *request, const route *way) {
    const size_t compared = strlen(way->path) + (way->is_folder ? 0 : 1);
    return strncmp(request->path, way->path, compared) == 0 &&
           (!way->query || strcasecmp(request->query, way->query) == 0);
}

static void follow(wsc_request *visit, const route *way) {
    const char *refusal = wsc_foreign_page_refusal(visit);
    wsc_fault fault = {0};
    visit->operation = way->name;
    if (refusal) {
        wsc_respond_text(visit->request, 403, refusal);
    } else if (visit->is_surplus && way->serve != wsc_serve_soap) {
        wsc_respond_text(visit->request, 503, WSC_SURPLUS_MESSAGE "\n");
    } else if (way->needs_credentials &&
               !(wsc_identify_by_header(visit, &fault) && wsc_require_known(visit, &fault))) {
        wsc_respond_text(visit->request, 401, "This needs a partner's user name and password.\n");
    } else {
        way->serve(visit);
    }
}

void wsc_route(wsc_request *visit) {
    wsc_http_request *request = visit->request;
    const char *method = strcmp(request->method, "HEAD") == 0 ? "GET" : request->method;
    char allowed[64] = "";
    for (const route *way = routes; way < routes + sizeof routes / sizeof *routes; way++) {
        if (!leads_to(request, way)) {
            continue;
        }
        if (strcmp(method, way->method) == 0) {
            follow(visit, way);
            return;
        }
        const size_t used = strlen(allowed);
        snprintf(allowed + used, sizeof allowed - used, "%s%s", used > 0 ? ", " : "Allow: ",
                 strcmp(way->method, "GET") == 0 ? "GET, HEAD" : way->method);
    }
    if (*allowed) {
        static const char text[] =
            "Method not allowed. POST a SOAP request to /wsc, or GET /wsc?wsdl.\n";
        const wsc_response response = {.status = 405, .type = WSC_PLAIN_TEXT, .header = allowed};
        wsc_respond(request, &response, text, sizeof text - 1);
    } else {
        send_not_found(request);
    }
}
