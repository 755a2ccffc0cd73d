/* A Part document into the model. */
#ifndef WSC_XML_READ_PART_READER_H
#define WSC_XML_READ_PART_READER_H

#include "adaptor/model/model.h"

/* Compiles the schema ahead of the first document. May be called again. */
void wsc_xml_reader_start(void);

/* Validates against the schema, and refuses a DTD. Nothing outside the text is ever opened. On
 * success the model keeps every promise that its headers make. */
bool wsc_xml_read_part(const char *text, size_t size, wsc_model *model, wsc_fault *fault);

#endif
