#include "adaptor/formats/xml/write/output.h"

#include <math.h>
#include <stdlib.h>

#include "base/arena.h"
#include "base/utf8.h"

xml_output *xml_open(wsc_sink sink, size_t entity_count) {
    xml_output *out = wsc_reallocate(NULL, 1, sizeof *out);
    out->at = out->block;
    out->sink = sink;
    out->failed = false;
    out->geometry = true;
    out->written = memset(wsc_reallocate(NULL, entity_count, sizeof(bool)), 0, entity_count);
    return out;
}

void xml_flush(xml_output *out) {
    const size_t size = (size_t)(out->at - out->block);
    out->failed =
        out->failed || (size > 0 && !out->sink.write(out->sink.context, out->block, size));
    out->at = out->block;
}

bool xml_close(xml_output *out) {
    xml_flush(out);
    const bool delivered = !out->failed;
    free(out->written);
    free(out);
    return delivered;
}

static char *put_character(char *at, uint32_t character) {
    switch (character) {
    case '<':
        return XML_COPY(at, "&lt;");
    case '>':
        return XML_COPY(at, "&gt;");
    case '&':
        return XML_COPY(at, "&amp;");
    case '"':
        return XML_COPY(at, "&quot;");
    case '\r':
        return XML_COPY(at, "&#13;");
    default:
        return at + wsc_utf8_encode(wsc_is_xml_character(character) ? character
                                                                    : WSC_REPLACEMENT_CHARACTER,
                                    at);
    }
}

void xml_text(xml_output *out, const char *text) {
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t character = 0;
        const size_t length = wsc_utf8_decode(text, (size_t)(end - text), &character);
        out->at = put_character(xml_room(out), length > 0 ? character : WSC_REPLACEMENT_CHARACTER);
        text += length > 0 ? length : 1;
    }
}

void xml_text_element(xml_output *out, const char *open, const char *text, const char *close) {
    if (text) {
        out->at = xml_copy(xml_room(out), open, strlen(open));
        xml_text(out, text);
        out->at = xml_copy(xml_room(out), close, strlen(close));
    }
}

void xml_doubles(xml_output *out, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out->at = wsc_print_double(xml_room(out), values[i]);
        *out->at++ = ' ';
    }
    out->at -= count > 0;
}

void xml_integers(xml_output *out, const int *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out->at = wsc_print_unsigned(xml_room(out), (uint64_t)values[i]);
        *out->at++ = ' ';
    }
    out->at -= count > 0;
}

/* Most directions lie along an axis. */
static inline char *print_coordinate(char *at, double value) {
    if (value != 0 && fabs(value) != 1) {
        return wsc_print_double(at, value);
    }
    *at = '-';
    at += value < 0;
    *at = value == 0 ? '0' : '1';
    return at + 1;
}

void xml_xyz(xml_output *out, wsc_vec3 value) {
    char *at = print_coordinate(XML_COPY(xml_room(out), "<X>"), value.x);
    at = print_coordinate(XML_COPY(at, "</X><Y>"), value.y);
    at = print_coordinate(XML_COPY(at, "</Y><Z>"), value.z);
    out->at = XML_COPY(at, "</Z>");
}

void xml_placement(xml_output *out, const wsc_placement *placement) {
    XML_XYZ(out, "Location", placement->location);
    XML_XYZ(out, "Axis", placement->axis);
    XML_XYZ(out, "RefDirection", placement->ref_direction);
}

void xml_colour(xml_output *out, const wsc_colour *colour) {
    if (!colour) {
        return;
    }
    XML_PUT(out, "<Colour>");
    XML_DOUBLE(out, "Red", colour->red);
    XML_DOUBLE(out, "Green", colour->green);
    XML_DOUBLE(out, "Blue", colour->blue);
    if (colour->transparency > 0) {
        XML_DOUBLE(out, "Transparency", colour->transparency);
    }
    XML_PUT(out, "</Colour>");
}

void xml_id_value(xml_output *out, const char *id) {
    do {
        char *at = xml_room(out);
        for (const char *limit = at + XML_MAX_PIECE - 1; *id != '\0' && at < limit;) {
            *at++ = *id++;
        }
        out->at = at;
    } while (*id != '\0');
    *out->at++ = '"';
}

void xml_item_head(xml_output *out, const wsc_entity *entity) {
    XML_PUT(out, ">");
    XML_TEXT(out, "Name", entity->name);
    xml_colour(out, entity->colour);
}

void xml_attribute(xml_output *out, const char *name, const char *value) {
    if (value) {
        xml_text_element(out, " ", name, "=\"");
        xml_text_element(out, "", value, "\"");
    }
}
