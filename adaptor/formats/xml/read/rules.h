/* What is made of each element. One with no rule waits to be read by an element around it. */
#ifndef WSC_XML_READ_RULES_H
#define WSC_XML_READ_RULES_H

#include "adaptor/formats/xml/read/document.h"

typedef enum {
    WSC_XML_DEFINITION,
    WSC_XML_CURVE,
    WSC_XML_SURFACE,
    WSC_XML_REFERENCE,
    WSC_XML_IGNORED /* validated, and no more */
} wsc_xml_role;

/* Fills in the element's object, which exists by then. */
typedef void wsc_xml_builder(wsc_xml_document *document, const wsc_xml_element *element);

typedef struct wsc_xml_rule {
    const char *name;
    wsc_xml_builder *build; /* or NULL */
    wsc_xml_role role;
    wsc_xml_kind kind;
    int geometry_kind; /* of a curve or a surface */
} wsc_xml_rule;

/* NULL if there is none. */
const wsc_xml_rule *wsc_xml_find_rule(const char *name, const wsc_xml_element *parent);

/* Applies the rule of an element that has ended. */
void wsc_xml_build(wsc_xml_document *document, wsc_xml_element *element);

/* geometry.c */
wsc_xml_builder wsc_xml_build_curve, wsc_xml_build_surface;

/* spline.c */
wsc_xml_builder wsc_xml_build_spline_curve, wsc_xml_build_spline_surface;
wsc_pcurve wsc_xml_pcurve(wsc_xml_document *document, const wsc_xml_element *element);

/* topology.c */
wsc_xml_builder wsc_xml_build_vertex, wsc_xml_build_edge, wsc_xml_build_loop, wsc_xml_build_face,
    wsc_xml_build_shell, wsc_xml_build_solid;
wsc_edge_list wsc_xml_edge_list(wsc_xml_document *document, const wsc_xml_element *element);

/* features.c */
wsc_xml_builder wsc_xml_build_feature;
wsc_procedure *wsc_xml_procedure(wsc_xml_document *document, const wsc_xml_element *element);

/* tolerances.c. Each takes NULL for an element that is absent. */
wsc_tolerances *wsc_xml_tolerances(wsc_xml_document *document, const wsc_xml_element *element);
wsc_targets wsc_xml_targets(wsc_xml_document *document, const wsc_xml_element *element);

/* As a measure with only a value; NULL if it is absent. */
const wsc_measure *wsc_xml_measure_attribute(wsc_xml_document *document,
                                             const wsc_xml_element *element, const char *name);
const wsc_measure *wsc_xml_measure(wsc_xml_document *document, const wsc_xml_element *parent,
                                   const char *name);

/* product.c */
wsc_xml_builder wsc_xml_build_part;

#endif
