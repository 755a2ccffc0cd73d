/* The little XML that the service writes itself. */
#ifndef WSC_BASE_MARKUP_H
#define WSC_BASE_MARKUP_H

#include "base/buffer.h"

#define WSC_NAMESPACE "urn:wsc:cad:1"

/* Escapes the text. What XML cannot carry becomes '?'. */
void wsc_markup_text(wsc_buffer *xml, const char *text, size_t size);

/* Writes nothing for a NULL text. */
void wsc_markup_element(wsc_buffer *xml, const char *name, const char *text);

/* Writes nothing for 0. */
void wsc_markup_number(wsc_buffer *xml, const char *name, size_t number);

#endif
