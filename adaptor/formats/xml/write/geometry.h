/* The types of xsd/geometry.xsd. Each writes the content of its handle. */
#ifndef WSC_XML_WRITE_GEOMETRY_H
#define WSC_XML_WRITE_GEOMETRY_H

#include "adaptor/formats/xml/write/output.h"
#include "adaptor/geometry/geometry.h"

void xml_curve(xml_output *out, const wsc_curve *curve);
void xml_pcurve(xml_output *out, const wsc_pcurve *pcurve);
void xml_surface(xml_output *out, const wsc_surface *surface);

#endif
