/* ExplicitShapeRepresentation and the types of xsd/topology.xsd. */
#ifndef WSC_XML_WRITE_SHAPE_H
#define WSC_XML_WRITE_SHAPE_H

#include "adaptor/formats/xml/write/output.h"
#include "adaptor/model/model.h"

/* Each writes its whole element, or nothing if the part has nothing for it. */
void xml_shape(xml_output *out, const wsc_part *part);
void xml_selection(xml_output *out, const wsc_part *part);

/* A SolidModel, or a SolidModelRef if it is written already. */
void xml_solid(xml_output *out, const wsc_solid *solid);

#endif
