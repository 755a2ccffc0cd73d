/* Recognises ISO 10303-21 text, and makes it UTF-8. */
#ifndef WSC_INTAKE_STEP_TEXT_H
#define WSC_INTAKE_STEP_TEXT_H

#include "adaptor/formats/intake/bytes.h"

bool wsc_is_step(wsc_bytes text);

/* Whether an upper-case word occurs, in any case and with line ends anywhere in it. The search goes
 * by its letter `rare`, so choose one that STEP seldom has. */
bool wsc_step_mentions(wsc_bytes text, const char *word, char rare);

/* Whether the header names an IFC schema. */
bool wsc_is_ifc(wsc_bytes text);

/* The number of bytes of other text, such as a mail header, before a whole STEP file; else 0. */
size_t wsc_step_preamble_size(wsc_bytes text);

/* Leaves `out` empty if the text is right as it is. */
void wsc_normalise_step(wsc_bytes text, const wsc_intake_context *context, wsc_buffer *out);

#endif
