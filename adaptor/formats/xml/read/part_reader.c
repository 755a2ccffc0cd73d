#include "adaptor/formats/xml/read/part_reader.h"

#include <limits.h>

#include "adaptor/formats/xml/read/checks.h"
#include "adaptor/formats/xml/read/schema.h"
#include "adaptor/formats/xml/read/stream.h"
#include "adaptor/formats/xml/read/symbols.h"

void wsc_xml_reader_start(void) {
    wsc_xml_part_schema();
}

bool wsc_xml_read_part(const char *text, size_t size, wsc_model *model, wsc_fault *fault) {
    /* libxml2 counts the bytes of a text in an int. */
    wsc_xml_document document = {.model = model, .fault = fault, .text.maximum = INT_MAX / 2};
    const bool sound = wsc_xml_stream(&document, text, size) &&
                       wsc_xml_resolve_references(&document) && wsc_xml_check_structure(&document);
    if (sound) {
        /* In this order, so that no message names an id that the document lacks. */
        wsc_xml_check_consistency(&document);
        wsc_xml_complete_ids(&document);
    }
    wsc_xml_free_symbols(&document);
    wsc_buffer_free(&document.text);
    wsc_arena_free(&document.scratch);
    return sound;
}
