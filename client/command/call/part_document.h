/* A Part document on its way into a request. It travels as text, because the proxy would drop what
 * it does not know, where the service names the mistake and its line. */
#ifndef WSC_CLIENT_COMMAND_CALL_PART_DOCUMENT_H
#define WSC_CLIENT_COMMAND_CALL_PART_DOCUMENT_H

#include "base/buffer.h"
#include "client/command/console/status.h"

/* Checks that the document is well-formed and a Part, and makes it fit to stand inside another: in
 * UTF-8, with nothing before its root, and with its lines numbered as before. Complains on stderr.
 */
wsc_status wsc_prepare_part_document(const char *path, wsc_buffer *document);

#endif
