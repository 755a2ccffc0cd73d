/* Ids. An object is made at the first mention of its id, so references may point forward. */
#ifndef WSC_XML_READ_SYMBOLS_H
#define WSC_XML_READ_SYMBOLS_H

#include "adaptor/formats/xml/read/document.h"

/* Both set the element's symbol and object. A definition has its `id` set, if it has one. */
void wsc_xml_define(wsc_xml_document *document, wsc_xml_element *element, wsc_xml_kind kind);
void wsc_xml_refer(wsc_xml_document *document, wsc_xml_element *element, wsc_xml_kind kind,
                   const char *id);

/* What the id stands for so far; NULL if it is nothing of that kind. */
void *wsc_xml_defined(const wsc_xml_document *document, const char *id, wsc_xml_kind kind);

/* For an entity that nothing refers to, but that has an id in the model. */
void wsc_xml_add_definition(wsc_xml_document *document, const wsc_xml_element *element,
                            wsc_entity *entity, const char *id_code);

/* At the end of the document. */
bool wsc_xml_resolve_references(wsc_xml_document *document);
void wsc_xml_complete_ids(wsc_xml_document *document);
void wsc_xml_free_symbols(wsc_xml_document *document);

#endif
