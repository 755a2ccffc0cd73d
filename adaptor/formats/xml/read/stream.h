/* Runs the text through the parser and the validator, and applies the rules to its elements. */
#ifndef WSC_XML_READ_STREAM_H
#define WSC_XML_READ_STREAM_H

#include "adaptor/formats/xml/read/document.h"

bool wsc_xml_stream(wsc_xml_document *document, const char *text, size_t size);

#endif
