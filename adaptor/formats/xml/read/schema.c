#include "adaptor/formats/xml/read/schema.h"

#include <libxml/parserInternals.h>
#include <string.h>

#include "base/embedded_file.h"

extern const wsc_embedded_file wsc_xml_read_schemas[];

static xmlParserInputPtr load_embedded(const char *name, const char *public_id,
                                       xmlParserCtxtPtr parser) {
    (void)public_id;
    for (const wsc_embedded_file *file = wsc_xml_read_schemas; name && file->name; file++) {
        if (strcmp(file->name, name) == 0) {
            return xmlNewStringInputStream(parser, (const xmlChar *)file->text);
        }
    }
    return NULL;
}

xmlSchemaPtr wsc_xml_part_schema(void) {
    static xmlSchemaPtr schema;
    if (!schema) {
        xmlInitParser();
        const xmlExternalEntityLoader usual_loader = xmlGetExternalEntityLoader();
        xmlSetExternalEntityLoader(load_embedded);
        xmlSchemaParserCtxtPtr parser = xmlSchemaNewParserCtxt("part.xsd");
        schema = xmlSchemaParse(parser);
        xmlSchemaFreeParserCtxt(parser);
        xmlSetExternalEntityLoader(usual_loader);
    }
    return schema;
}
