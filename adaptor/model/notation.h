/* Dimensions and frames as a drawing shows them, in the file's own units. */
#ifndef WSC_MODEL_NOTATION_H
#define WSC_MODEL_NOTATION_H

#include "adaptor/model/tolerances.h"
#include "base/buffer.h"

/* "⌀40 ±0.05" */
void wsc_notate_dimension(wsc_buffer *text, const wsc_dimension *dimension);

/* NULL for a kind of geometric tolerance that the standards lack. */
const char *wsc_tolerance_symbol(const char *kind);

/* "⌖ | ⌀0.75 Ⓜ | A | B-C" */
void wsc_notate_frame(wsc_buffer *text, const wsc_geometric_tolerance *tolerance);

#endif
