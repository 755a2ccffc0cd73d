/* The types of xsd/quality.xsd, and the response of DiagnosePart. */
#ifndef WSC_XML_WRITE_DIAGNOSIS_WRITER_H
#define WSC_XML_WRITE_DIAGNOSIS_WRITER_H

#include "adaptor/formats/xml/write/response.h"
#include "adaptor/model/diagnosis.h"

const char *xml_verdict_name(wsc_verdict verdict);

/* Sorts each check's findings. `copy` may be NULL. */
bool wsc_xml_write_diagnosis(wsc_diagnosis *diagnosis, const wsc_named_file *copy,
                             wsc_answer response);

#endif
