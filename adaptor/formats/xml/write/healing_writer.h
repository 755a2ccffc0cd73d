/* The types of xsd/healing.xsd, and the response of HealPart. */
#ifndef WSC_XML_WRITE_HEALING_WRITER_H
#define WSC_XML_WRITE_HEALING_WRITER_H

#include "adaptor/formats/xml/write/response.h"
#include "adaptor/model/healing.h"

bool wsc_xml_write_healing(const wsc_healing *healing, const wsc_named_file *file,
                           wsc_answer response);

#endif
