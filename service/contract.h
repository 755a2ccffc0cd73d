/* The WSDL and the schemas, as they are served. */
#ifndef WSC_SERVICE_CONTRACT_H
#define WSC_SERVICE_CONTRACT_H

#include "base/buffer.h"

#define WSC_SCHEMA_PATH "/xsd/"

/* Writes the file with every location in it pointing to the origin. False if there is none of that
 * name. */
bool wsc_contract_file(const char *name, const char *origin, wsc_buffer *text);

#endif
