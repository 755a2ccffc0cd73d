#include "service/http/request.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/token.h"

#define DIGITS "0123456789"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

enum {
    MOST_LINES = 128
};

typedef struct {
    wsc_http_request *request;
    bool has_length;
} head;

static void refuse(wsc_http_request *request, int status, const char *reason) {
    if (!request->refusal) {
        request->refusal = reason;
        request->refusal_status = status;
    }
}

static bool consists_of(const char *text, const char *characters) {
    return *text && !text[strspn(text, characters)];
}

static void read_host(wsc_http_request *request, const char *host) {
    if (!consists_of(host, LETTERS DIGITS ".-_:[]") || strlen(host) >= sizeof request->host) {
        refuse(request, 400, "The Host header is not a host name or address.\n");
    } else if (!*request->host) {
        snprintf(request->host, sizeof request->host, "%s", host);
    }
}

static void read_first_line(wsc_http_request *request) {
    char *version = request->first_line;
    request->method = strsep(&version, " ");
    char *target = strsep(&version, " ");
    if (!version || (strcmp(version, "HTTP/1.1") != 0 && strcmp(version, "HTTP/1.0") != 0)) {
        refuse(request, 400, "This is not an HTTP/1.1 request.\n");
        return;
    }
    request->is_http_1_0 = strcmp(version, "HTTP/1.0") == 0;
    request->keep_alive = !request->is_http_1_0;
    const char *scheme = wsc_type_is(target, "https") ? "https://" : "http://";
    if (strncasecmp(target, scheme, strlen(scheme)) == 0) {
        target += strlen(scheme);
        const size_t length = strcspn(target, "/?");
        char host[WSC_FIELD_SIZE];
        snprintf(host, sizeof host, "%.*s", (int)length, target);
        read_host(request, host);
        target += length;
    }
    request->path = strsep(&target, "?");
    request->query = target ? target : "";
}

static void read_length(head *state, const char *value) {
    wsc_body *body = &state->request->body;
    const uint64_t length = strtoull(value, NULL, 10);
    if (!consists_of(value, DIGITS) || (state->has_length && length != body->announced)) {
        refuse(state->request, 400, "Content-Length is not one whole number.\n");
    }
    state->has_length = true;
    body->left = body->announced = length;
}

static bool accepts(const char *list, const char *name) {
    const char *found = strcasestr(list, name);
    char item[WSC_FIELD_SIZE];
    char weight[8];
    snprintf(item, sizeof item, "%.*s", found ? (int)strcspn(found, ",") : 0, found ? found : "");
    return found &&
           (!wsc_type_parameter(item, "q", weight, sizeof weight) || strpbrk(weight, "123456789"));
}

static void read_field(head *state, const char *name, const char *value) {
    wsc_http_request *request = state->request;
    if (strcasecmp(name, "Host") == 0) {
        read_host(request, value);
    } else if (strcasecmp(name, "Content-Length") == 0) {
        read_length(state, value);
    } else if (strcasecmp(name, "Transfer-Encoding") == 0) {
        request->body.more_chunks = true;
        if (strcasecmp(value, "chunked") != 0) {
            refuse(request, 501, "The only Transfer-Encoding supported is chunked.\n");
        }
    } else if (strcasecmp(name, "Content-Type") == 0) {
        snprintf(request->content_type, sizeof request->content_type, "%s", value);
    } else if (strcasecmp(name, "Content-Encoding") == 0) {
        snprintf(request->content_encoding, sizeof request->content_encoding, "%s",
                 strcasecmp(value, "identity") == 0 ? "" : value);
    } else if (strcasecmp(name, "Authorization") == 0) {
        snprintf(request->authorization, sizeof request->authorization, "%s", value);
    } else if (strcasecmp(name, "Origin") == 0) {
        snprintf(request->origin, sizeof request->origin, "%s", value);
    } else if (strcasecmp(name, "Accept-Encoding") == 0) {
        request->accepts_gzip |= accepts(value, "gzip");
    } else if (strcasecmp(name, "Accept") == 0) {
        request->accepts_mtom |= accepts(value, "application/xop+xml");
    } else if (strcasecmp(name, "Connection") == 0 && strcasestr(value, "close")) {
        request->keep_alive = false;
    } else if (strcasecmp(name, "Expect") == 0) {
        request->body.awaits_continue =
            !request->is_http_1_0 && strcasecmp(value, "100-continue") == 0;
    }
}

static void read_field_line(head *state, char *line) {
    char *value = line;
    const char *name = strsep(&value, ":");
    if (!value || !consists_of(name, LETTERS DIGITS "!#$%&'*+-.^_`|~")) {
        refuse(state->request, 400, "A header line is not of the form Name: value.\n");
        return;
    }
    for (char *end = strchr(value, '\0'); end > value && strchr(" \t", end[-1]);) {
        *--end = '\0';
    }
    read_field(state, name, value + strspn(value, " \t"));
}

bool wsc_http_request_read(wsc_http_request *request, wsc_connection *connection) {
    memset(request, 0, offsetof(wsc_http_request, first_line));
    request->connection = connection;
    request->method = request->path = request->query = "";
    wsc_random_token(request->id, sizeof request->id);
    head state = {.request = request};
    char field[WSC_LINE_SIZE];
    bool began = false;
    for (size_t count = 0; !request->refusal; count++) {
        char *line = began ? field : request->first_line;
        const long length = wsc_connection_read_line(connection, line, WSC_LINE_SIZE);
        if (length < 0 && !(began && connection->timed_out)) {
            return false;
        }
        if (length < 0) {
            refuse(request, 408, "The request's head did not come in time.\n");
        } else if (length == WSC_LINE_SIZE || count == MOST_LINES) {
            refuse(request, 431, "The request's head has too many lines, or too long a line.\n");
        } else if (strcspn(line, "\r") != (size_t)length) {
            refuse(request, 400, "The request's head holds a control character.\n");
        } else if (length > 0 && began) {
            read_field_line(&state, line);
        } else if (length > 0) {
            read_first_line(request);
            began = true;
        } else if (began) {
            break;
        }
    }
    if (state.has_length && request->body.more_chunks) {
        refuse(request, 400, "Send Content-Length or Transfer-Encoding, not both.\n");
    }
    if (!*request->host) {
        wsc_local_address(connection->socket, request->host);
    }
    return true;
}

bool wsc_type_parameter(const char *type, const char *name, char *value, size_t size) {
    for (const char *at = strchr(type, ';'); at; at = strchr(at, ';')) {
        at += strspn(at, "; \t");
        const size_t length = strcspn(at, "=; \t");
        const bool is_it = length == strlen(name) && strncasecmp(at, name, length) == 0;
        at += length;
        at += strspn(at, "= \t");
        const bool quoted = *at == '"';
        const char *start = at + quoted;
        for (at = start; *at && (quoted ? *at != '"' : !strchr("; \t", *at)); at++) {
            at += *at == '\\' && at[1];
        }
        if (is_it) {
            return snprintf(value, size, "%.*s", (int)(at - start), start) > 0;
        }
    }
    return false;
}

bool wsc_type_is(const char *type, const char *start) {
    return strncasecmp(type, start, strlen(start)) == 0;
}
