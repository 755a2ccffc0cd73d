#include "service/http/inflater.h"

#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    GZIP_OR_ZLIB = 32 + MAX_WBITS
};

typedef struct {
    wsc_byte_source source;
    wsc_byte_source *packed;
    const wsc_config *config;
    wsc_fault *fault;
    z_stream stream;
    bool is_whole; /* the input so far ends with a whole gzip member */
    uint64_t taken, given;
    size_t start, end;
    char bytes[64 << 10];
} inflater;

static bool fail_packing(const inflater *self, const char *problem) {
    return wsc_fail(self->fault, WSC_FAULT_INVALID_REQUEST,
                    "The request's compressed body cannot be unpacked after %" PRIu64
                    " bytes: %s. Send it as gzip, or with no Content-Encoding.",
                    self->taken, problem);
}

static bool inflate_some(inflater *self, wsc_span input) {
    z_stream *stream = &self->stream;
    stream->next_in = (const Bytef *)input.bytes;
    stream->avail_in = (uInt)input.size;
    stream->next_out = (Bytef *)self->bytes;
    stream->avail_out = sizeof self->bytes;
    const int status = inflate(stream, Z_NO_FLUSH);
    self->packed->consume(self->packed, input.size - stream->avail_in);
    self->taken += input.size - stream->avail_in;
    self->start = 0;
    self->end = sizeof self->bytes - stream->avail_out;
    self->given += self->end;
    self->is_whole = status == Z_STREAM_END && inflateReset(stream) == Z_OK;
    if (status != Z_OK && !self->is_whole) {
        return fail_packing(self, stream->msg ? stream->msg : "it is cut short");
    }
    const uint64_t bound = wsc_unpacked_limit(self->taken, self->config->request_size,
                                              self->config->limits.unpack_ratio);
    return self->given <= bound ||
           wsc_fail(self->fault, WSC_FAULT_LIMIT_EXCEEDED,
                    "The request unpacks to more than the limit of %" PRIu64 " bytes. Send a "
                    "smaller file, or have the service's request_size or unpack_ratio raised.",
                    bound);
}

static bool peek_unpacked(wsc_byte_source *source, wsc_span *next) {
    inflater *self = (inflater *)source;
    while (self->start == self->end) {
        wsc_span input;
        if (!self->packed->peek(self->packed, &input)) {
            return false;
        }
        if (input.size == 0 && self->is_whole) {
            break;
        }
        if (!inflate_some(self, input)) {
            return false;
        }
    }
    *next = (wsc_span){self->bytes + self->start, self->end - self->start};
    return true;
}

static void consume_unpacked(wsc_byte_source *source, size_t size) {
    ((inflater *)source)->start += size;
}

wsc_byte_source *wsc_inflater_open(wsc_byte_source *packed, const char *encoding,
                                   const wsc_config *config, wsc_fault *fault) {
    if (strcasecmp(encoding, "gzip") != 0 && strcasecmp(encoding, "x-gzip") != 0 &&
        strcasecmp(encoding, "deflate") != 0) {
        wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                 "The Content-Encoding \"%s\" is not supported. Send gzip, or none.", encoding);
        return NULL;
    }
    inflater *self = calloc(1, sizeof *self);
    if (!self || inflateInit2(&self->stream, GZIP_OR_ZLIB) != Z_OK) {
        free(self);
        wsc_fail(fault, WSC_FAULT_OVERLOADED, "The service is out of memory. Try again later.");
        return NULL;
    }
    self->source = (wsc_byte_source){peek_unpacked, consume_unpacked};
    self->packed = packed;
    self->config = config;
    self->fault = fault;
    return &self->source;
}

void wsc_inflater_close(wsc_byte_source *source) {
    if (source) {
        inflateEnd(&((inflater *)source)->stream);
        free(source);
    }
}
