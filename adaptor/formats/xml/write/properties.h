/* The types of xsd/properties.xsd. */
#ifndef WSC_XML_WRITE_PROPERTIES_H
#define WSC_XML_WRITE_PROPERTIES_H

#include "adaptor/formats/xml/write/output.h"
#include "adaptor/model/properties.h"

/* The content of a Properties element. */
void xml_properties(xml_output *out, const wsc_properties *properties);

#endif
