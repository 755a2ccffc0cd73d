#include "adaptor/formats/xml/read/stream.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <stdlib.h>
#include <string.h>

#include "adaptor/formats/xml/read/rules.h"
#include "adaptor/formats/xml/read/schema.h"
#include "adaptor/formats/xml/read/symbols.h"
#include "adaptor/formats/xml/read/values.h"

enum {
    /* Well above what the deepest assembly with the deepest geometry needs. */
    MAX_ELEMENT_DEPTH = 512,
    FIRST_CAPACITY = 256
};

/* The fields of one attribute, as libxml2 lists them. */
enum {
    ATTRIBUTE_NAME,
    ATTRIBUTE_PREFIX,
    ATTRIBUTE_NAMESPACE,
    ATTRIBUTE_VALUE,
    ATTRIBUTE_VALUE_END,
    ATTRIBUTE_FIELDS
};

typedef struct {
    wsc_xml_document *document;
    const char *unread;
    size_t unread_size;
    xmlParserCtxtPtr parser;
    xmlSAXHandlerPtr validator;
    void *validation;
    wsc_xml_element *elements;
    size_t count, capacity;
    size_t current; /* the innermost open element, while depth > 0 */
    size_t depth;
    size_t ignored_depth; /* that of the open element that is ignored, or 0 */
    size_t pending_text;  /* where the text since the last tag starts */
} stream;

static wsc_place here(const stream *s) {
    return (wsc_place){s->depth > 0 ? wsc_xml_place(&s->elements[s->current]).entity : NULL,
                       s->parser ? (size_t)xmlSAX2GetLineNumber(s->parser) : 0};
}

static bool has_failed(const stream *s) {
    return s->document->fault->code != WSC_FAULT_NONE;
}

static void on_error(void *context, xmlErrorPtr error) {
    static const char qualifier[] = "{" WSC_XML_NAMESPACE "}";
    stream *s = context;
    if (error->level < XML_ERR_ERROR) {
        return;
    }
    char cause[WSC_MESSAGE_SIZE / 2];
    size_t size = 0;
    for (const char *at = error->message; at && *at && size < sizeof cause;) {
        if (strncmp(at, qualifier, sizeof qualifier - 1) == 0) {
            at += sizeof qualifier - 1;
        } else {
            cause[size++] = (char)(*at == '\n' ? ' ' : *at);
            at++;
        }
    }
    while (size > 0 && (cause[size - 1] == ' ' || cause[size - 1] == '.')) {
        size--;
    }
    const bool is_invalid = error->domain == XML_FROM_SCHEMASV;
    wsc_xml_fail_at(s->document,
                    error->code == XML_ERR_NO_MEMORY ? WSC_FAULT_MEMORY_LIMIT
                    : is_invalid                     ? WSC_FAULT_INVALID_PART
                                                     : WSC_FAULT_INVALID_XML,
                    here(s), "%s. %.*s.",
                    is_invalid ? "it does not follow the schema" : "it is not well-formed XML",
                    (int)size, cause);
}

static void on_loose_message(void *context, const char *format, ...) {
    (void)context;
    (void)format;
}

static void on_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
                       const xmlChar *system_id) {
    (void)name;
    (void)public_id;
    (void)system_id;
    stream *s = context;
    wsc_xml_fail_at(s->document, WSC_FAULT_INVALID_XML, here(s),
                    "a DTD is not allowed. Remove the DOCTYPE declaration.");
    xmlStopParser(s->parser);
}

/* After a fault the input ends, and so does the parser. */
static int on_read(void *context, char *buffer, int room) {
    stream *s = context;
    const size_t size = s->unread_size < (size_t)room ? s->unread_size : (size_t)room;
    if (size == 0 || has_failed(s)) {
        return 0;
    }
    memcpy(buffer, s->unread, size);
    s->unread += size;
    s->unread_size -= size;
    return (int)size;
}

static void keep_text(stream *s, const char *text, size_t size) {
    if (!wsc_buffer_append(&s->document->text, text, size)) {
        wsc_xml_fail_at(s->document, WSC_FAULT_LIMIT_EXCEEDED, here(s),
                        "one entity holds more than %zu bytes of text.", s->document->text.maximum);
    }
}

static void on_text(void *context, const xmlChar *text, int size) {
    keep_text(context, (const char *)text, (size_t)size);
}

static void drop_text_from(stream *s, size_t start) {
    s->document->text.size = s->pending_text = start;
}

static const char *trimmed(const char *start, const char *end, size_t *size) {
    while (start < end && strchr(WSC_XML_SPACE, *start)) {
        start++;
    }
    while (start < end && strchr(WSC_XML_SPACE, end[-1])) {
        end--;
    }
    *size = (size_t)(end - start);
    return start;
}

/* In one piece, because the validator takes quadratic time to join many; and trimmed, because it
 * refuses an integer with space around it. */
static void validate_pending_text(stream *s) {
    const wsc_buffer *text = &s->document->text;
    size_t size = 0;
    const char *start = trimmed(text->bytes + s->pending_text, text->bytes + text->size, &size);
    if (size > 0) {
        s->validator->characters(s->validation, (const xmlChar *)start, (int)size);
    }
}

static wsc_xml_element *open_element(stream *s, const char *name) {
    if (s->count == s->capacity) {
        s->capacity = s->capacity > 0 ? 2 * s->capacity : FIRST_CAPACITY;
        s->elements = wsc_reallocate(s->elements, s->capacity, sizeof *s->elements);
    }
    wsc_xml_element *element = &s->elements[s->count];
    *element = (wsc_xml_element){.name = name,
                                 .line = (size_t)xmlSAX2GetLineNumber(s->parser),
                                 .parent = s->count - s->current,
                                 .text = s->pending_text};
    s->current = s->count++;
    s->depth++;
    return element;
}

/* Returns the value of `ref`, or NULL. */
static const char *read_attributes(stream *s, wsc_xml_element *element, int count,
                                   const xmlChar **fields) {
    const char *ref = NULL;
    wsc_arena *arena = &s->document->model->arena;
    element->keeps_attributes = (element - element->parent)->keeps_attributes ||
                                wsc_xml_is(element, "ProceduralShapeRepresentation") ||
                                wsc_xml_is(element, "Tolerances");
    const bool keeps_all = element->keeps_attributes && s->ignored_depth == 0;
    const char **kept =
        keeps_all ? WSC_NEW_ARRAY(arena, const char *, 2 * (size_t)count + 1) : NULL;
    element->attributes = kept;
    for (int i = 0; i < count; i++, fields += ATTRIBUTE_FIELDS) {
        const char *name = fields[ATTRIBUTE_NAMESPACE] ? "" : (const char *)fields[ATTRIBUTE_NAME];
        size_t size = 0;
        const char *value = trimmed((const char *)fields[ATTRIBUTE_VALUE],
                                    (const char *)fields[ATTRIBUTE_VALUE_END], &size);
        const bool is_true = size > 0 && (*value == 't' || *value == '1');
        if (kept) {
            *kept++ = name;
            *kept++ = wsc_arena_text(arena, value, size);
        }
        if (strcmp(name, "id") == 0) {
            element->id = wsc_arena_text(arena, value, size);
        } else if (strcmp(name, "ref") == 0) {
            ref = wsc_arena_text(&s->document->scratch, value, size);
        }
        element->supplemental |= is_true && strcmp(name, "supplemental") == 0;
        element->outer |= is_true && strcmp(name, "outer") == 0;
        element->closed |= is_true && strcmp(name, "closed") == 0;
    }
    return ref;
}

static void start_rule(stream *s, wsc_xml_element *element, const char *ref) {
    const wsc_xml_rule *rule = wsc_xml_find_rule(element->name, element - element->parent);
    element->rule = rule;
    if (rule && rule->role == WSC_XML_IGNORED) {
        s->ignored_depth = s->depth;
    } else if (rule && rule->role == WSC_XML_REFERENCE) {
        wsc_xml_refer(s->document, element, rule->kind, ref);
    } else {
        wsc_xml_define(s->document, element, rule ? rule->kind : WSC_XML_OTHER);
    }
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
    stream *s = context;
    if (has_failed(s)) {
        return;
    }
    validate_pending_text(s);
    drop_text_from(s, s->pending_text);
    wsc_xml_element *element = open_element(s, (const char *)name);
    const char *ref = read_attributes(s, element, attribute_count, attributes);
    if (s->depth == 1 &&
        !(wsc_xml_is(element, "Part") && xmlStrEqual(uri, (const xmlChar *)WSC_XML_NAMESPACE))) {
        wsc_xml_fail_at(s->document, WSC_FAULT_INVALID_PART, here(s),
                        "the root must be a Part in the namespace " WSC_XML_NAMESPACE
                        ", not %.64s in %.128s.",
                        element->name, uri ? (const char *)uri : "no namespace");
    } else if (s->depth > MAX_ELEMENT_DEPTH) {
        wsc_xml_fail_at(s->document, WSC_FAULT_LIMIT_EXCEEDED, here(s),
                        "elements are nested more than %d deep.", MAX_ELEMENT_DEPTH);
    } else {
        s->validator->startElementNs(s->validation, name, prefix, uri, namespace_count, namespaces,
                                     attribute_count, defaulted_count, attributes);
    }
    if (!has_failed(s) && s->ignored_depth == 0) {
        start_rule(s, element, ref);
    }
}

static void close_element(stream *s) {
    wsc_xml_element *element = &s->elements[s->current];
    element->size = s->count - s->current;
    if (element->rule || s->ignored_depth > 0) {
        if (s->ignored_depth == 0) {
            wsc_xml_build(s->document, element);
        }
        element->size = 1;
        s->count = s->current + 1;
        drop_text_from(s, element->text);
    } else if (element->size == 1) {
        element->text_size = s->document->text.size - element->text;
        keep_text(s, "", 1);
        s->pending_text = s->document->text.size;
    } else {
        drop_text_from(s, s->pending_text);
    }
    wsc_xml_element *parent = element - element->parent;
    if (element->geometry_depth > parent->geometry_depth) {
        parent->geometry_depth = element->geometry_depth;
    }
    s->current -= element->parent;
    s->ignored_depth = s->ignored_depth == s->depth ? 0 : s->ignored_depth;
    s->depth--;
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    stream *s = context;
    if (has_failed(s)) {
        return;
    }
    validate_pending_text(s);
    s->validator->endElementNs(s->validation, name, prefix, uri);
    if (!has_failed(s)) {
        close_element(s);
    }
}

/* With no handler for a DTD's contents, no entity is ever declared, let alone fetched. */
static void parse(stream *s) {
    xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                             .internalSubset = on_doctype,
                             .startElementNs = on_start,
                             .endElementNs = on_end,
                             .characters = on_text,
                             .ignorableWhitespace = on_text,
                             .cdataBlock = on_text,
                             .serror = on_error};
    s->parser = xmlCreateIOParserCtxt(&handler, s, on_read, NULL, s, XML_CHAR_ENCODING_NONE);
    if (s->parser) {
        xmlCtxtUseOptions(s->parser, XML_PARSE_NONET | XML_PARSE_HUGE);
        xmlParseDocument(s->parser);
        xmlFreeParserCtxt(s->parser);
        s->parser = NULL;
    }
}

bool wsc_xml_stream(wsc_xml_document *document, const char *text, size_t size) {
    stream s = {.document = document, .unread = text, .unread_size = size};
    keep_text(&s, "", 0);
    xmlSchemaPtr schema = wsc_xml_part_schema();
    xmlSchemaValidCtxtPtr validation = schema ? xmlSchemaNewValidCtxt(schema) : NULL;
    xmlSchemaSetValidStructuredErrors(validation, on_error, &s);
    xmlSchemaSAXPlugPtr plug = xmlSchemaSAXPlug(validation, &s.validator, &s.validation);
    if (plug) {
        /* Errors of encoding go to the global handlers, which would print them. */
        xmlSetStructuredErrorFunc(&s, on_error);
        xmlSetGenericErrorFunc(NULL, on_loose_message);
        parse(&s);
        xmlSchemaSAXUnplug(plug);
        xmlSetGenericErrorFunc(NULL, NULL);
        xmlSetStructuredErrorFunc(NULL, NULL);
    }
    xmlSchemaFreeValidCtxt(validation);
    free(s.elements);
    return !has_failed(&s) &&
           (document->model->root ||
            wsc_fail(document->fault, WSC_FAULT_INTERNAL, "The XML parser could not be started."));
}
