/* Writes an IGES file anew in its strictest form. The kernel misreads much that the standard allows
 * or that writers do, often with no error. Directory entries keep their numbers. */
#ifndef WSC_INTAKE_IGES_TEXT_H
#define WSC_INTAKE_IGES_TEXT_H

#include "adaptor/formats/intake/bytes.h"

bool wsc_normalise_iges(wsc_bytes text, const wsc_intake_context *context, wsc_buffer *out);

#endif
