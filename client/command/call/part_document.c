#include "client/command/call/part_document.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include <libxml/parser.h>

#include "client/command/console/terminal.h"
#include "client/proxy/proxy.h"

enum {
    BLOCK_SIZE = 1 << 16,
    MAX_ENCODING_NAME = 64
};

typedef struct {
    const char *path;
    xmlParserCtxtPtr parser;
    const char *unread;
    const char *end;
    bool refused;
    bool has_root;
    char encoding[MAX_ENCODING_NAME]; /* empty for UTF-8 */
} check;

static void refuse(check *self, int line, const char *what, const char *detail) {
    if (!self->refused) {
        self->refused = true;
        wsc_complain(WSC_STATUS_BAD_INPUT, "%s, line %d: %s: %.*s", self->path, line, what,
                     (int)strcspn(detail, "\n"), detail);
    }
}

static void on_error(void *context, xmlErrorPtr error) {
    check *self = context;
    if (error->level >= XML_ERR_ERROR) {
        refuse(self, error->line,
               self->has_root ? "the XML is not well-formed"
                              : "this is not a Part document, such as wsc retrieve -o saves",
               error->message ? error->message : "no reason given");
    }
}

static void on_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
                       const xmlChar *system_id) {
    (void)name;
    (void)public_id;
    (void)system_id;
    check *self = context;
    refuse(self, self->parser->input->line, "a Part document may have no DTD",
           "remove the DOCTYPE declaration");
    xmlStopParser(self->parser);
}

static void on_element(void *context, const xmlChar *name, const xmlChar *prefix,
                       const xmlChar *uri, int namespace_count, const xmlChar **namespace_list,
                       int attribute_count, int default_count, const xmlChar **attributes) {
    (void)prefix, (void)namespace_count, (void)namespace_list;
    (void)attribute_count, (void)default_count, (void)attributes;
    check *self = context;
    if (self->has_root) {
        return;
    }
    self->has_root = true;
    if (!xmlStrEqual(name, BAD_CAST "Part") || !xmlStrEqual(uri, BAD_CAST SOAP_NAMESPACE_OF_wsc)) {
        refuse(self, self->parser->input->line, "this is not a Part document",
               "its root must be <Part xmlns=\"" SOAP_NAMESPACE_OF_wsc "\">");
    }
    const xmlCharEncodingHandler *decoder = self->parser->input->buf->encoder;
    snprintf(self->encoding, sizeof self->encoding, "%s", decoder ? decoder->name : "");
}

static int read_block(void *context, char *block, int capacity) {
    check *self = context;
    const size_t left = self->refused ? 0 : (size_t)(self->end - self->unread);
    const size_t size = left < (size_t)capacity ? left : (size_t)capacity;
    memcpy(block, self->unread, size);
    self->unread += size;
    return (int)size;
}

static void parse(check *self) {
    xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                             .internalSubset = on_doctype,
                             .startElementNs = on_element,
                             .serror = on_error};
    xmlSetStructuredErrorFunc(self, on_error); /* decoding errors go only here */
    self->parser =
        xmlCreateIOParserCtxt(&handler, self, read_block, NULL, self, XML_CHAR_ENCODING_NONE);
    if (!self->parser) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    xmlCtxtUseOptions(self->parser, XML_PARSE_NONET | XML_PARSE_HUGE);
    xmlParseDocument(self->parser);
    xmlFreeParserCtxt(self->parser);
    xmlSetStructuredErrorFunc(NULL, NULL);
}

static bool convert_to_utf8(wsc_buffer *document, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    wsc_buffer converted = {.maximum = WSC_MAX_FILE_SIZE};
    char *unread = document->bytes;
    size_t left = document->size;
    bool ok = true;
    while (ok && left > 0) {
        char block[BLOCK_SIZE];
        char *end = block;
        size_t room = sizeof block;
        ok = (iconv(converter, &unread, &left, &end, &room) != (size_t)-1 || errno == E2BIG) &&
             wsc_buffer_append(&converted, block, sizeof block - room);
    }
    iconv_close(converter);
    wsc_buffer_free(document);
    *document = converted;
    return ok && converted.bytes;
}

/* The text is well-formed, so all before the root is declarations, comments and blanks. */
static void blank_prolog(char *text) {
    char *root = strchr(text, '<');
    while (root && (root[1] == '?' || root[1] == '!')) {
        root = root[1] == '?' ? strstr(root, "?>") : strstr(root + strlen("<!--"), "-->");
        root = root ? strchr(root, '<') : NULL;
    }
    if (!root) {
        return;
    }
    for (char *at = text; at < root; at++) {
        *at = *at == '\n' ? '\n' : ' ';
    }
    /* The service counts lines from the root's start tag, so the blanks move into that tag. */
    const size_t name_size = strcspn(root, " \t\r\n/>");
    for (size_t i = 0; i < name_size; i++) {
        const char letter = root[i];
        memmove(text + i + 1, text + i, (size_t)(root - text));
        text[i] = letter;
    }
}

wsc_status wsc_prepare_part_document(const char *path, wsc_buffer *document) {
    if (document->size == 0) {
        return wsc_complain(WSC_STATUS_BAD_INPUT, "%s is empty", path);
    }
    check self = {.path = path, .unread = document->bytes, .end = document->bytes + document->size};
    parse(&self);
    if (self.refused) {
        return WSC_STATUS_BAD_INPUT;
    }
    if (*self.encoding && !convert_to_utf8(document, self.encoding)) {
        return wsc_complain(WSC_STATUS_BAD_INPUT, "%s: cannot read it as %s; save it as UTF-8",
                            path, self.encoding);
    }
    blank_prolog(document->bytes);
    return WSC_STATUS_OK;
}
