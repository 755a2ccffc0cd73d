/* What several responses share. */
#ifndef WSC_XML_WRITE_RESPONSE_H
#define WSC_XML_WRITE_RESPONSE_H

#include "adaptor/formats/xml/write/output.h"
#include "adaptor/model/model.h"
#include "base/named_file.h"

#define XML_NAMESPACE " xmlns=\"urn:wsc:cad:1\""

void xml_source(xml_output *out, const wsc_source *source);
void xml_warnings(xml_output *out, const wsc_model *model);

/* FileName and Contents. */
void xml_file(xml_output *out, const wsc_named_file *file, wsc_sink binary);

bool wsc_xml_write_build_response(const wsc_model *model, const wsc_named_file *file,
                                  wsc_answer response);
bool wsc_xml_write_convert_response(const wsc_model *model, const wsc_named_file *file,
                                    wsc_answer response);

#endif
