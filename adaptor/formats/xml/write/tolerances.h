/* The types of xsd/tolerances.xsd. */
#ifndef WSC_XML_WRITE_TOLERANCES_H
#define WSC_XML_WRITE_TOLERANCES_H

#include "adaptor/formats/xml/write/output.h"
#include "adaptor/model/tolerances.h"

/* The whole element. What is already written is referred to; anything else is named by its id. */
void xml_tolerances(xml_output *out, const wsc_tolerances *tolerances);

/* An element of the type AppliesTo. */
void xml_targets(xml_output *out, const char *name, const wsc_targets *targets);

#endif
