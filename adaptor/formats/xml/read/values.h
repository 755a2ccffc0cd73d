/* The values of a child element, by name. The schema has checked their syntax and presence; these
 * functions check their range. After a fault they return something harmless, so a builder runs to
 * its end. */
#ifndef WSC_XML_READ_VALUES_H
#define WSC_XML_READ_VALUES_H

#include "adaptor/formats/xml/read/document.h"

typedef struct {
    double *items; /* NULL if the element is absent */
    size_t count;
} wsc_xml_numbers;

/* A copy in the model, or NULL if the element is absent. */
const char *wsc_xml_text(wsc_xml_document *document, const wsc_xml_element *parent,
                         const char *name);
bool wsc_xml_boolean(wsc_xml_document *document, const wsc_xml_element *parent, const char *name,
                     bool if_absent);

/* 0 if the element is absent. */
double wsc_xml_number(wsc_xml_document *document, const wsc_xml_element *parent, const char *name);
double wsc_xml_positive(wsc_xml_document *document, const wsc_xml_element *parent,
                        const char *name);
double wsc_xml_not_negative(wsc_xml_document *document, const wsc_xml_element *parent,
                            const char *name);
wsc_xml_numbers wsc_xml_number_list(wsc_xml_document *document, const wsc_xml_element *parent,
                                    const char *name);

/* These three read the element itself. */
wsc_vec3 wsc_xml_coordinates(wsc_xml_document *document, const wsc_xml_element *element);
wsc_placement wsc_xml_placement(wsc_xml_document *document, const wsc_xml_element *element);
void wsc_xml_name_and_colour(wsc_xml_document *document, const wsc_xml_element *element,
                             wsc_entity *entity);

/* Warns if an element that the model holds as bare geometry has a name or a colour. */
const wsc_xml_element *wsc_xml_bare(wsc_xml_document *document, const wsc_xml_element *element);

wsc_vec3 wsc_xml_point(wsc_xml_document *document, const wsc_xml_element *parent, const char *name);
wsc_vec3 wsc_xml_direction(wsc_xml_document *document, const wsc_xml_element *parent,
                           const char *name);
wsc_vector wsc_xml_vector(wsc_xml_document *document, const wsc_xml_element *parent,
                          const char *name);
wsc_placement wsc_xml_position(wsc_xml_document *document, const wsc_xml_element *parent,
                               const char *name);

#define WSC_XML_SPACE " \t\r\n"

#endif
