/* The model as a Part element, streamed. */
#ifndef WSC_XML_WRITE_PART_WRITER_H
#define WSC_XML_WRITE_PART_WRITER_H

#include "adaptor/model/model.h"
#include "base/sink.h"

typedef struct {
    bool shape;
    bool topology_only; /* the shape comes without its geometry */
    bool meshes;
} wsc_xml_sections;

/* False if the sink failed. */
bool wsc_xml_write_part(const wsc_model *model, wsc_xml_sections sections, wsc_sink sink);

#endif
