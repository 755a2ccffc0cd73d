/* The colours that styled items give. A broken style is warned of and gives none. */
#ifndef WSC_STEP_READ_CONTEXT_COLOURS_H
#define WSC_STEP_READ_CONTEXT_COLOURS_H

#include "adaptor/formats/step/read/context/reader.h"

/* The item's own colour wherever it is used, or NULL. */
const wsc_colour *step_colour_of(step_reader *reader, p21_instance item);

/* Gives occurrences the colours that hold for one use alone. The slots of the usage, its placing
 * relationship and its mapped item must already map to the occurrence. */
void step_colour_occurrences(step_reader *reader);

#endif
