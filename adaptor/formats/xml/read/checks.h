/* What can only be judged once every reference is resolved. */
#ifndef WSC_XML_READ_CHECKS_H
#define WSC_XML_READ_CHECKS_H

#include "adaptor/formats/xml/read/document.h"

/* structure.c. Fails unless the model keeps the promises of its headers, and has a shape. */
bool wsc_xml_check_structure(wsc_xml_document *document);

/* consistency.c. Warns of gaps between vertices, edges and surfaces, as an edit may leave. */
void wsc_xml_check_consistency(wsc_xml_document *document);

#endif
