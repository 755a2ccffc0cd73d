#include "service/http/multipart.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_HEAD_SIZE = 16 << 10
};

static bool fail_framing(const wsc_multipart *self, const char *problem) {
    return wsc_fail(self->fault, WSC_FAULT_INVALID_REQUEST,
                    "The multipart request %s. Check the client's MTOM: each line of the framing "
                    "ends in CR LF, and the last part in the closing boundary.",
                    problem);
}

static bool fill(wsc_multipart *self) {
    self->end -= self->start;
    memmove(self->bytes, self->bytes + self->start, self->end);
    self->start = self->content_end = 0;
    wsc_span next;
    if (!self->body->peek(self->body, &next)) {
        return false;
    }
    const size_t room = sizeof self->bytes - self->end;
    const size_t size = next.size < room ? next.size : room;
    memcpy(self->bytes + self->end, next.bytes, size);
    self->end += size;
    self->body->consume(self->body, size);
    return size > 0 || fail_framing(self, "ends before its closing boundary");
}

static bool peek_content(wsc_byte_source *source, wsc_span *next) {
    wsc_multipart *self = (wsc_multipart *)source;
    const size_t length = strlen(self->delimiter);
    while (self->content_end <= self->start) {
        const size_t available = self->end - self->start;
        const char *found = memmem(self->bytes + self->start, available, self->delimiter, length);
        if (found) {
            self->content_end = (size_t)(found - self->bytes);
            break;
        }
        if (available >= length) {
            self->content_end = self->end - length + 1;
        } else if (!fill(self)) {
            return false;
        }
    }
    *next = (wsc_span){self->bytes + self->start, self->content_end - self->start};
    return true;
}

static void consume_content(wsc_byte_source *source, size_t size) {
    ((wsc_multipart *)source)->start += size;
}

static bool drain(wsc_byte_source *source) {
    wsc_span next = {NULL, 0};
    do {
        source->consume(source, next.size);
        if (!source->peek(source, &next)) {
            return false;
        }
    } while (next.size > 0);
    return true;
}

void wsc_bare_content_id(char *id) {
    const char *start = id + (*id == '<');
    const size_t length = strcspn(start, ">");
    memmove(id, start, length);
    id[length] = '\0';
}

static bool read_part_field(wsc_multipart *self, char *value) {
    const char *name = strsep(&value, ":");
    value = value ? value + strspn(value, " \t") : "";
    if (strcasecmp(name, "Content-ID") == 0) {
        snprintf(self->id, sizeof self->id, "%s", value);
        wsc_bare_content_id(self->id);
    } else if (strcasecmp(name, "Content-Type") == 0) {
        snprintf(self->type, sizeof self->type, "%s", value);
    } else if (strcasecmp(name, "Content-Transfer-Encoding") == 0 &&
               !wsc_type_is(value, "binary") && !wsc_type_is(value, "8bit") &&
               !wsc_type_is(value, "7bit")) {
        return wsc_fail(self->fault, WSC_FAULT_INVALID_REQUEST,
                        "A part of the request has the Content-Transfer-Encoding \"%.40s\". MTOM "
                        "sends its parts as binary.",
                        value);
    }
    return true;
}

/* The reader is just past a boundary, so the head begins with the rest of that line. */
static bool read_part_head(wsc_multipart *self) {
    char *end = NULL;
    while (!(end = memmem(self->bytes + self->start, self->end - self->start, "\r\n\r\n", 4))) {
        if (self->end - self->start > MOST_HEAD_SIZE) {
            return fail_framing(self, "has a part whose head does not end");
        }
        if (!fill(self)) {
            return false;
        }
    }
    *end = '\0';
    char *lines = self->bytes + self->start;
    self->start = self->content_end = (size_t)(end + 4 - self->bytes);
    for (char *at = lines; (at = strstr(at, "\r\n")); at++) {
        if (at[2] == ' ' || at[2] == '\t') { /* a folded line */
            at[0] = at[1] = ' ';
        }
    }
    *self->id = *self->type = '\0';
    while (lines && read_part_field(self, strsep(&lines, "\r\n"))) {
    }
    return self->fault->code == WSC_FAULT_NONE;
}

bool wsc_multipart_next(wsc_multipart *parts) {
    if (!drain(&parts->source)) {
        return false;
    }
    parts->start += strlen(parts->delimiter);
    while (parts->end - parts->start < 2) {
        if (!fill(parts)) {
            return false;
        }
    }
    if (memcmp(parts->bytes + parts->start, "--", 2) == 0) {
        drain(parts->body);
        return false;
    }
    return read_part_head(parts);
}

wsc_multipart *wsc_multipart_open(wsc_byte_source *body, const char *type, wsc_fault *fault) {
    char boundary[WSC_BOUNDARY_SIZE];
    if (!wsc_type_parameter(type, "boundary", boundary, sizeof boundary)) {
        wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                 "The request is multipart, but its Content-Type names no boundary.");
        return NULL;
    }
    wsc_multipart *self = calloc(1, sizeof *self);
    if (!self) {
        wsc_fail(fault, WSC_FAULT_OVERLOADED, "The service is out of memory. Try again later.");
        return NULL;
    }
    self->source = (wsc_byte_source){peek_content, consume_content};
    self->body = body;
    self->fault = fault;
    snprintf(self->delimiter, sizeof self->delimiter, "\r\n--%s", boundary);
    /* The first boundary needs no line end before it. */
    self->end = (size_t)snprintf(self->bytes, sizeof self->bytes, "\r\n");
    return self;
}

void wsc_multipart_close(wsc_multipart *parts) {
    free(parts);
}
