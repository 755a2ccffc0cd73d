#include "client/command/call/connection.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "client/command/console/summary.h"
#include "client/command/console/terminal.h"

enum {
    MAX_TIMEOUT_SECONDS = 1000000,
    RETRY_AFTER_SECONDS = 5,
    FIRST_HTTP_STATUS = 200,
    HTTP_BAD_REQUEST = 400,
    HTTP_UNAUTHORIZED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_TOO_LARGE = 413,
    HTTP_BAD_GATEWAY = 502,
    HTTP_UNAVAILABLE = 503,
    HTTP_GATEWAY_TIMEOUT = 504,
    LAST_HTTP_STATUS = 599
};

bool wsc_service_url(const char *address, char url[SOAP_TAGLEN]) {
    static const char route[] = "/wsc";
    const size_t route_size = sizeof route - 1;
    const bool secure = strncasecmp(address, "https://", 8) == 0;
    const char *host = secure ? address + 8 : address;
    host += strncasecmp(address, "http://", 7) == 0 ? 7 : 0;
    if (strstr(host, "://") || strcspn(host, ":/?#") == 0) {
        return false;
    }
    for (const char *at = host; *at; at++) {
        if ((unsigned char)*at <= ' ') {
            return false;
        }
    }
    /* gSOAP would take a port that is no number, or too large, for some other port. */
    const char *after_name = host + (*host == '[' ? strcspn(host, "]/") : 0);
    after_name += strcspn(after_name, ":/?#");
    if (*after_name == ':') {
        char *end = NULL;
        const long port = strtol(after_name + 1, &end, 10);
        if (port < 1 || port > UINT16_MAX || !strchr("/?#", *end)) {
            return false;
        }
    }
    size_t size = strcspn(host, "?#");
    while (host[size - 1] == '/') {
        size--;
    }
    if (size > route_size && memcmp(host + size - route_size, route, route_size) == 0) {
        size -= route_size;
    }
    return snprintf(url, SOAP_TAGLEN, "%s://%.*s%s", secure ? "https" : "http", (int)size, host,
                    route) < SOAP_TAGLEN;
}

static int send_counted(struct soap *soap, const char *bytes, size_t size) {
    wsc_connection *connection = soap->user;
    const int error = connection->send(soap, bytes, size);
    connection->progress.sent += size;
    /* A service that refuses a request may hang up before its end; its answer says why. */
    if (error && (soap->errnum == EPIPE || soap->errnum == ECONNRESET)) {
        return SOAP_OK;
    }
    return error;
}

static size_t receive_counted(struct soap *soap, char *bytes, size_t capacity) {
    wsc_connection *connection = soap->user;
    connection->progress.waiting = true;
    const size_t size = connection->receive(soap, bytes, capacity);
    connection->progress.received += size;
    return size;
}

/* gSOAP always asks for gzip, which only slows a local call. */
static int send_field(struct soap *soap, const char *name, const char *value) {
    const wsc_connection *connection = soap->user;
    return name && strcmp(name, "Accept-Encoding") == 0 && !connection->compresses
               ? SOAP_OK
               : connection->send_field(soap, name, value);
}

/* gSOAP frees the TLS state as it disconnects, before a failure can be explained. */
static int disconnect_noting_verify_result(struct soap *soap) {
    wsc_connection *connection = soap->user;
    if (soap->ssl) {
        connection->verify_result = SSL_get_verify_result(soap->ssl);
    }
    return connection->disconnect(soap);
}

static bool is_local(const char *address) {
    const char *host = strstr(address, "://");
    host = host ? host + strlen("://") : address;
    const size_t length = strcspn(host, ":/");
    return (length == strlen("localhost") && strncasecmp(host, "localhost", length) == 0) ||
           (strncmp(host, "127.", 4) == 0 && strspn(host, "0123456789.") == length) ||
           strncmp(host, "[::1]", 5) == 0;
}

static wsc_status set_address(wsc_connection *connection) {
    const char *address =
        wsc_argument_or_variable(connection->arguments, WSC_OPTION_URL, "WSC_URL");
    address = address ? address : WSC_DEFAULT_URL;
    /* A password must not travel in the clear because a scheme was left out. */
    const bool implies_tls =
        connection->identity.user && !strstr(address, "://") && !is_local(address);
    char whole[2 * SOAP_TAGLEN];
    snprintf(whole, sizeof whole, "%s%s", implies_tls ? "https://" : "", address);
    connection->compresses =
        !is_local(address) || wsc_argument(connection->arguments, WSC_OPTION_COMPRESS);
    if (connection->compresses) {
        soap_set_omode(connection->soap, SOAP_ENC_ZLIB | SOAP_IO_CHUNK);
        connection->soap->z_level = Z_BEST_SPEED;
    }
    return wsc_service_url(whole, connection->url)
               ? WSC_STATUS_OK
               : wsc_complain(WSC_STATUS_USAGE, "'%s' is not an address like %s", address,
                              WSC_DEFAULT_URL);
}

static wsc_status set_timeout(struct soap *soap, const char *text) {
    char *end = NULL;
    const long seconds = strtol(text, &end, 10);
    if (*end || seconds < 1 || seconds > MAX_TIMEOUT_SECONDS) {
        return wsc_complain(WSC_STATUS_USAGE,
                            "--timeout takes whole seconds from 1 to %d, not '%s'",
                            MAX_TIMEOUT_SECONDS, text);
    }
    soap->recv_timeout = soap->send_timeout = (int)seconds;
    return WSC_STATUS_OK;
}

wsc_status wsc_connection_open(wsc_connection *connection, const wsc_arguments *arguments) {
    struct soap *soap = wsc_proxy_new();
    if (!soap) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    *connection = (wsc_connection){.soap = soap,
                                   .arguments = arguments,
                                   .send = soap->fsend,
                                   .receive = soap->frecv,
                                   .disconnect = soap->fclose,
                                   .send_field = soap->fposthdr};
    soap->user = connection;
    soap->fsend = send_counted;
    soap->frecv = receive_counted;
    soap->fposthdr = send_field;
    soap->fclose = disconnect_noting_verify_result;

    wsc_status status = wsc_identity_load(&connection->identity, soap, arguments);
    status = status == WSC_STATUS_OK ? set_address(connection) : status;
    const char *timeout = wsc_argument(arguments, WSC_OPTION_TIMEOUT);
    return status == WSC_STATUS_OK && timeout ? set_timeout(soap, timeout) : status;
}

void wsc_connection_close(wsc_connection *connection) {
    wsc_proxy_free(connection->soap);
}

void wsc_call_begin_quietly(wsc_connection *connection) {
    /* gSOAP clears the credentials with each response. */
    connection->soap->userid = connection->identity.user;
    connection->soap->passwd = connection->identity.user ? connection->identity.password : NULL;
    signal(SIGPIPE, SIG_IGN); /* OpenSSL writes without MSG_NOSIGNAL */
    connection->verify_result = X509_V_OK;
    connection->progress.sent = 0;
    connection->progress.received = 0;
    connection->progress.waiting = false;
}

void wsc_call_begin(wsc_connection *connection) {
    wsc_call_begin_quietly(connection);
    const bool output_on_terminal =
        wsc_saves_to_stdout(connection->arguments) && isatty(STDOUT_FILENO);
    if (!output_on_terminal && !wsc_argument(connection->arguments, WSC_OPTION_QUIET)) {
        wsc_progress_start(&connection->progress);
    }
}

static wsc_status explain_fault(const wsc_connection *connection) {
    struct soap *soap = connection->soap;
    const struct _wsc__FaultDetail *fault = wsc_proxy_fault(soap);
    const char *subject = connection->arguments->file;
    wsc_print(stderr, "wsc: %s: ", subject ? subject : connection->arguments->command);
    if (fault) {
        wsc_print(stderr, "%s [%s", fault->Message, fault->Code);
        wsc_print_place(stderr, fault->SourceEntity, fault->Line);
        wsc_print_line(stderr, "]");
    } else {
        const char *reason = *soap_faultstring(soap);
        wsc_print_line(stderr, "%s", reason ? reason : "the service gave a fault with no reason");
    }
    return wsc_proxy_fault_is_callers(soap) ? WSC_STATUS_BAD_INPUT : WSC_STATUS_SERVICE_FAILED;
}

static wsc_status explain_failure(const wsc_connection *connection) {
    struct soap *soap = connection->soap;
    const char *url = connection->url;
    soap_set_fault(soap);
    if (soap->error == SOAP_TCP_ERROR && soap->errnum == ECONNREFUSED) {
        return wsc_complain(WSC_STATUS_NO_SERVICE,
                            "cannot connect to %s: the service is not running there. Start it "
                            "with wscd, or give its address with --url or WSC_URL.",
                            url);
    }
    if (soap->error == SOAP_SSL_ERROR) {
        return wsc_explain_tls_failure(soap, url, connection->verify_result);
    }
    if (soap->error == SOAP_TCP_ERROR) {
        const char *reason = soap_fault_string(soap);
        const char *detail = soap_fault_detail(soap);
        return wsc_complain(WSC_STATUS_NO_SERVICE,
                            "cannot connect to %s: %.*s (%s). Check the address.", url,
                            (int)strcspn(reason, "\n"), reason, detail ? detail : "no detail");
    }
    if (soap->error == SOAP_EOF) {
        return wsc_complain(
            WSC_STATUS_NO_SERVICE, "%s %s: it hung up, or was silent for %d s (see --timeout)%s",
            url, connection->progress.received ? "broke off its answer" : "gave no answer",
            soap->recv_timeout,
            soap->ctx && !connection->progress.received
                ? ". It may demand a --certificate that it trusts"
                : "");
    }
    if (soap->error == HTTP_UNAUTHORIZED) {
        return wsc_complain(WSC_STATUS_NOT_ADMITTED, "%s %s", url,
                            connection->identity.user
                                ? "does not accept this user name and password"
                                : "needs credentials: give --user and WSC_PASSWORD");
    }
    if (soap->error == HTTP_FORBIDDEN) {
        return wsc_complain(WSC_STATUS_NOT_ADMITTED,
                            "%s refuses the call. With no partners, it answers only to localhost "
                            "and loopback addresses.",
                            url);
    }
    if (soap->error == HTTP_UNAVAILABLE) {
        /* gSOAP parses no fault under this status, and leaves the body as the detail. */
        const char *body = soap_fault_detail(soap);
        const char *message = body ? strstr(body, "<Message>") : NULL;
        message = message ? message + strlen("<Message>") : "It is not available. Try again later.";
        return wsc_complain(WSC_STATUS_SERVICE_FAILED, "%s: %.*s", url, (int)strcspn(message, "<"),
                            message);
    }
    if (soap->error == HTTP_BAD_REQUEST && !soap->ctx) {
        return wsc_complain(WSC_STATUS_NO_SERVICE,
                            "%s answered with HTTP status 400. If it speaks TLS, use https://.",
                            url);
    }
    if (soap->error == HTTP_TOO_LARGE) {
        return wsc_complain(WSC_STATUS_BAD_INPUT, "%s is larger than %s accepts",
                            connection->arguments->file, url);
    }
    if (soap->error > FIRST_HTTP_STATUS && soap->error <= LAST_HTTP_STATUS) {
        return wsc_complain(WSC_STATUS_NO_SERVICE,
                            "%s answered with HTTP status %d. Is a WSC service running there?", url,
                            soap->error);
    }
    return wsc_complain(WSC_STATUS_NO_SERVICE,
                        "cannot understand the answer of %s: %s. Is it a WSC service of this "
                        "version?",
                        url, soap_fault_string(soap));
}

static bool is_as_expected(const wsc_connection *connection) {
    const int error = connection->soap->error;
    const struct _wsc__FaultDetail *fault =
        connection->expected_fault && (error == SOAP_CLI_FAULT || error == SOAP_FAULT)
            ? wsc_proxy_fault(connection->soap)
            : NULL;
    return fault && strcmp(fault->Code, connection->expected_fault) == 0;
}

bool wsc_stop_expecting(wsc_connection *connection) {
    const bool has_come = is_as_expected(connection);
    connection->expected_fault = NULL;
    return has_come;
}

wsc_status wsc_call_end(wsc_connection *connection, const void *required) {
    wsc_progress_stop(&connection->progress);
    signal(SIGPIPE, SIG_DFL);
    if (connection->soap->error == SOAP_OK && !required) {
        connection->soap->error = SOAP_NO_DATA;
    }
    const int error = connection->soap->error;
    if (error == SOAP_OK) {
        return WSC_STATUS_OK;
    }
    if (error == SOAP_STOP) {
        return WSC_STATUS_LOCAL_FILE; /* closing the output tells why */
    }
    if (is_as_expected(connection)) {
        return WSC_STATUS_BAD_INPUT;
    }
    const bool is_fault = error == SOAP_CLI_FAULT || error == SOAP_SVR_FAULT || error == SOAP_FAULT;
    return is_fault ? explain_fault(connection) : explain_failure(connection);
}

bool wsc_is_transient_failure(const wsc_connection *connection) {
    const int error = connection->soap->error;
    return error == SOAP_TCP_ERROR || error == SOAP_EOF ||
           (error >= HTTP_BAD_GATEWAY && error <= HTTP_GATEWAY_TIMEOUT);
}

bool wsc_wait_if_busy(const wsc_connection *connection) {
    const bool is_busy = connection->soap->error == HTTP_UNAVAILABLE;
    if (is_busy) {
        sleep(RETRY_AFTER_SECONDS);
    }
    return is_busy;
}
