/* How much a text looks like the names in a CAD file. */
#ifndef WSC_INTAKE_PLAUSIBILITY_H
#define WSC_INTAKE_PLAUSIBILITY_H

#include "adaptor/formats/intake/bytes.h"

/* Roughly -log2 of the chance of meeting the text that the bytes give in this encoding. Only the
 * difference between two readings of the same bytes means anything. */
double wsc_decoding_cost(const char *encoding, wsc_bytes bytes);

#endif
