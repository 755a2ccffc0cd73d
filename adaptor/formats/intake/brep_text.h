/* Recognises BREP files, and gives the text form LF line ends. */
#ifndef WSC_INTAKE_BREP_TEXT_H
#define WSC_INTAKE_BREP_TEXT_H

#include "adaptor/formats/intake/bytes.h"

bool wsc_is_text_brep(wsc_bytes text);
bool wsc_is_binary_brep(wsc_bytes bytes);

/* Leaves `out` empty if the text is right as it is. */
bool wsc_normalise_brep(wsc_bytes text, const wsc_intake_context *context, wsc_buffer *out);

#endif
