/* The schema of a Part document, from the files that are compiled into the program. */
#ifndef WSC_XML_READ_SCHEMA_H
#define WSC_XML_READ_SCHEMA_H

#include <libxml/xmlschemas.h>

#define WSC_XML_NAMESPACE "urn:wsc:cad:1"

/* Compiled on the first call and kept. NULL if that fails. */
xmlSchemaPtr wsc_xml_part_schema(void);

#endif
