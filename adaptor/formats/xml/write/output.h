/* XML text, gathered into blocks for a sink. Tags are literals, so that each is a few moves. */
#ifndef WSC_XML_WRITE_OUTPUT_H
#define WSC_XML_WRITE_OUTPUT_H

#include <string.h>

#include "adaptor/geometry/entity.h"
#include "adaptor/geometry/space.h"
#include "base/number.h"
#include "base/sink.h"

enum {
    XML_BLOCK_SIZE = 128 * 1024,
    XML_MAX_PIECE = 512 /* what may be written after one xml_room */
};

typedef struct {
    char *at;
    wsc_sink sink;
    bool failed;
    bool *written; /* by entity index */
    bool geometry; /* whether vertices, edges and faces are written with their geometry */
    char block[XML_BLOCK_SIZE + XML_MAX_PIECE];
} xml_output;

xml_output *xml_open(wsc_sink sink, size_t entity_count);

/* False if the sink failed at any time. */
bool xml_close(xml_output *out);
void xml_flush(xml_output *out);

static inline char *xml_room(xml_output *out) {
    if (out->at >= out->block + XML_BLOCK_SIZE) {
        xml_flush(out);
    }
    return out->at;
}

static inline char *xml_copy(char *at, const char *text, size_t size) {
    memcpy(at, text, size);
    return at + size;
}

#define XML_COPY(at, literal) xml_copy(at, "" literal, sizeof(literal) - 1)
#define XML_PUT(out, literal) ((void)((out)->at = XML_COPY(xml_room(out), literal)))

/* The element `name` around what the statement writes. */
#define XML_ELEMENT(out, name, statement)                                                          \
    do {                                                                                           \
        XML_PUT(out, "<" name ">");                                                                \
        statement;                                                                                 \
        XML_PUT(out, "</" name ">");                                                               \
    } while (0)

#define XML_DOUBLE(out, name, value) XML_ELEMENT(out, name, xml_double(out, value))
#define XML_COUNT(out, name, value) XML_ELEMENT(out, name, xml_count(out, value))
#define XML_XYZ(out, name, value) XML_ELEMENT(out, name, xml_xyz(out, value))
#define XML_BOOLEAN(out, name, value)                                                              \
    ((value) ? XML_PUT(out, "<" name ">true</" name ">")                                           \
             : XML_PUT(out, "<" name ">false</" name ">"))

/* Nothing, if the text is NULL. */
#define XML_TEXT(out, name, text) xml_text_element(out, "<" name ">", text, "</" name ">")

static inline void xml_double(xml_output *out, double value) {
    out->at = wsc_print_double(xml_room(out), value);
}

static inline void xml_count(xml_output *out, uint64_t value) {
    out->at = wsc_print_unsigned(xml_room(out), value);
}

/* Escaped for content and attributes alike; what XML cannot carry becomes U+FFFD. */
void xml_text(xml_output *out, const char *text);
void xml_text_element(xml_output *out, const char *open, const char *text, const char *close);

/* Nothing, if the value is NULL. */
void xml_attribute(xml_output *out, const char *name, const char *value);
void xml_doubles(xml_output *out, const double *values, size_t count);
void xml_integers(xml_output *out, const int *values, size_t count);
void xml_xyz(xml_output *out, wsc_vec3 value);

/* The content of an Axis2Placement. */
void xml_placement(xml_output *out, const wsc_placement *placement);
void xml_colour(xml_output *out, const wsc_colour *colour);

/* An id and the quote that closes its attribute. */
void xml_id_value(xml_output *out, const char *id);

/* After the attributes of a RepresentationItem: the '>', its name and its colour. */
void xml_item_head(xml_output *out, const wsc_entity *entity);

/* True once for each entity: when it is to be written whole. */
static inline bool xml_is_first(xml_output *out, const wsc_entity *entity) {
    const bool first = !out->written[entity->index];
    out->written[entity->index] = true;
    return first;
}

/* The start tag up to its id, left open for more attributes. */
#define XML_START(out, name, entity)                                                               \
    (XML_PUT(out, "<" name " id=\""), xml_id_value(out, (entity)->id))
#define XML_REFERENCE(out, name, entity)                                                           \
    (XML_PUT(out, "<" name "Ref ref=\""), xml_id_value(out, (entity)->id), XML_PUT(out, "/>"))

#endif
