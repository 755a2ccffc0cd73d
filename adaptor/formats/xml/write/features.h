/* The types of xsd/features.xsd. */
#ifndef WSC_XML_WRITE_FEATURES_H
#define WSC_XML_WRITE_FEATURES_H

#include "adaptor/formats/xml/write/output.h"
#include "adaptor/model/features.h"

/* The whole ProceduralShapeRepresentation. */
void xml_procedure(xml_output *out, const wsc_procedure *procedure);

#endif
