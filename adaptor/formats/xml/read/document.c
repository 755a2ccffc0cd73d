#include "adaptor/formats/xml/read/document.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

wsc_place wsc_xml_place(const wsc_xml_element *element) {
    const wsc_xml_element *named = element;
    while (!named->id && named->parent > 0) {
        named -= named->parent;
    }
    return (wsc_place){named->id, element->line};
}

bool wsc_xml_fail_at(wsc_xml_document *document, wsc_fault_code code, wsc_place place,
                     const char *format, ...) {
    char cause[WSC_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    return wsc_fail_at(document->fault, code, place, "Line %zu of the Part%s%.64s: %s", place.line,
                       place.entity ? ", in " : "", place.entity ? place.entity : "", cause);
}

bool wsc_xml_require(wsc_xml_document *document, bool condition, const wsc_xml_element *element,
                     const char *complaint) {
    return condition || wsc_xml_fail_at(document, WSC_FAULT_INVALID_PART, wsc_xml_place(element),
                                        "%s %s.", element->name, complaint);
}

bool wsc_xml_is(const wsc_xml_element *element, const char *name) {
    return strcmp(element->name, name) == 0;
}

static const wsc_xml_element *find_from(const wsc_xml_element *parent, const wsc_xml_element *from,
                                        const char *name) {
    for (; from < parent + parent->size; from += from->size) {
        if (!name || wsc_xml_is(from, name)) {
            return from;
        }
    }
    return NULL;
}

const wsc_xml_element *wsc_xml_child(const wsc_xml_element *parent, const char *name) {
    return parent ? find_from(parent, parent + 1, name) : NULL;
}

const wsc_xml_element *wsc_xml_next(const wsc_xml_element *element, const char *name) {
    return find_from(element - element->parent, element + element->size, name);
}

size_t wsc_xml_count(const wsc_xml_element *parent, const char *name) {
    size_t count = 0;
    WSC_XML_EACH(at, parent, name) {
        count++;
    }
    return count;
}

const char *wsc_xml_attribute(const wsc_xml_element *element, const char *name) {
    for (const char **at = element->attributes; at && *at; at += 2) {
        if (strcmp(*at, name) == 0) {
            return at[1];
        }
    }
    return NULL;
}

void *wsc_xml_handled(const wsc_xml_element *parent, const char *handle) {
    const wsc_xml_element *choice = wsc_xml_child(wsc_xml_child(parent, handle), NULL);
    return choice ? choice->object : NULL;
}
