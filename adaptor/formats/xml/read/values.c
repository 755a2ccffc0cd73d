#include "adaptor/formats/xml/read/values.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

enum {
    MAX_QUOTED = 40
};

static const char *text_of(const wsc_xml_document *document, const wsc_xml_element *element) {
    return document->text.bytes + element->text;
}

static const char *skip_space(const char *text) {
    return text + strspn(text, WSC_XML_SPACE);
}

const char *wsc_xml_text(wsc_xml_document *document, const wsc_xml_element *parent,
                         const char *name) {
    const wsc_xml_element *element = wsc_xml_child(parent, name);
    return element ? wsc_arena_text(&document->model->arena, text_of(document, element),
                                    element->text_size)
                   : NULL;
}

bool wsc_xml_boolean(wsc_xml_document *document, const wsc_xml_element *parent, const char *name,
                     bool if_absent) {
    const wsc_xml_element *element = wsc_xml_child(parent, name);
    if (!element) {
        return if_absent;
    }
    const char first = *skip_space(text_of(document, element));
    return first == 't' || first == '1';
}

/* Reads the word at the cursor, and moves to the next. */
static double scan_number(wsc_xml_document *document, const wsc_xml_element *element,
                          const char **cursor) {
    const char *word = *cursor;
    const size_t size = strcspn(word, WSC_XML_SPACE);
    *cursor = skip_space(word + size);
    double value = 0;
    if (wsc_scan_double(word, word + size, &value) == word + size && isfinite(value)) {
        return value;
    }
    wsc_xml_fail_at(document, WSC_FAULT_INVALID_PART, wsc_xml_place(element),
                    "%s holds \"%.*s\", which is not a finite number.", element->name,
                    size < MAX_QUOTED ? (int)size : MAX_QUOTED, word);
    return 0;
}

double wsc_xml_number(wsc_xml_document *document, const wsc_xml_element *parent, const char *name) {
    const wsc_xml_element *element = wsc_xml_child(parent, name);
    if (!element) {
        return 0;
    }
    const char *cursor = skip_space(text_of(document, element));
    return scan_number(document, element, &cursor);
}

double wsc_xml_positive(wsc_xml_document *document, const wsc_xml_element *parent,
                        const char *name) {
    const double value = wsc_xml_number(document, parent, name);
    return wsc_xml_require(document, value > 0, wsc_xml_child(parent, name),
                           "must be greater than 0")
               ? value
               : 0;
}

double wsc_xml_not_negative(wsc_xml_document *document, const wsc_xml_element *parent,
                            const char *name) {
    const double value = wsc_xml_number(document, parent, name);
    wsc_xml_require(document, value >= 0, wsc_xml_child(parent, name), "must not be negative");
    return value;
}

wsc_xml_numbers wsc_xml_number_list(wsc_xml_document *document, const wsc_xml_element *parent,
                                    const char *name) {
    wsc_xml_numbers list = {0};
    const wsc_xml_element *element = wsc_xml_child(parent, name);
    if (!element) {
        return list;
    }
    const char *cursor = skip_space(text_of(document, element));
    for (const char *at = cursor; *at; at = skip_space(at + strcspn(at, WSC_XML_SPACE))) {
        list.count++;
    }
    list.items = WSC_NEW_ARRAY(&document->model->arena, double, list.count);
    for (size_t i = 0; i < list.count && !document->fault->code; i++) {
        list.items[i] = scan_number(document, element, &cursor);
    }
    return list;
}

wsc_vec3 wsc_xml_coordinates(wsc_xml_document *document, const wsc_xml_element *element) {
    return (wsc_vec3){wsc_xml_number(document, element, "X"),
                      wsc_xml_number(document, element, "Y"),
                      wsc_xml_number(document, element, "Z")};
}

wsc_vec3 wsc_xml_point(wsc_xml_document *document, const wsc_xml_element *parent,
                       const char *name) {
    return wsc_xml_coordinates(document, wsc_xml_child(parent, name));
}

wsc_vec3 wsc_xml_direction(wsc_xml_document *document, const wsc_xml_element *parent,
                           const char *name) {
    const wsc_xml_element *element = wsc_xml_child(parent, name);
    wsc_vec3 direction = wsc_xml_coordinates(document, element);
    wsc_xml_require(document, vec3_normalise(&direction), element,
                    "is no direction: its length is 0 or out of range");
    return direction;
}

wsc_vector wsc_xml_vector(wsc_xml_document *document, const wsc_xml_element *parent,
                          const char *name) {
    const wsc_xml_element *element = wsc_xml_child(parent, name);
    return (wsc_vector){wsc_xml_direction(document, element, "Orientation"),
                        wsc_xml_positive(document, element, "Magnitude")};
}

wsc_placement wsc_xml_placement(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_placement placement = {wsc_xml_point(document, element, "Location"),
                               wsc_xml_direction(document, element, "Axis"),
                               wsc_xml_direction(document, element, "RefDirection")};
    wsc_xml_require(document, wsc_placement_normalise(&placement), element,
                    "has a RefDirection that is parallel to its Axis");
    return placement;
}

const wsc_xml_element *wsc_xml_bare(wsc_xml_document *document, const wsc_xml_element *element) {
    const wsc_xml_element *name = wsc_xml_child(element, "Name");
    if ((name && name->text_size > 0) || wsc_xml_child(element, "Colour")) {
        wsc_warn(document->model, WSC_WARNING_NOT_CARRIED, wsc_xml_place(element),
                 "The Name and Colour of a %s within another entity are not written. Give them to "
                 "that entity.",
                 element->name);
    }
    return element;
}

wsc_placement wsc_xml_position(wsc_xml_document *document, const wsc_xml_element *parent,
                               const char *name) {
    return wsc_xml_placement(document, wsc_xml_bare(document, wsc_xml_child(parent, name)));
}

static double fraction(wsc_xml_document *document, const wsc_xml_element *parent,
                       const char *name) {
    const double value = wsc_xml_number(document, parent, name);
    wsc_xml_require(document, value >= 0 && value <= 1, wsc_xml_child(parent, name),
                    "must be from 0 to 1");
    return value;
}

void wsc_xml_name_and_colour(wsc_xml_document *document, const wsc_xml_element *element,
                             wsc_entity *entity) {
    entity->name = wsc_xml_text(document, element, "Name");
    const wsc_xml_element *given = wsc_xml_child(element, "Colour");
    if (given) {
        wsc_colour *colour = WSC_NEW(&document->model->arena, wsc_colour);
        *colour = (wsc_colour){fraction(document, given, "Red"), fraction(document, given, "Green"),
                               fraction(document, given, "Blue"),
                               fraction(document, given, "Transparency")};
        entity->colour = colour;
    }
}
