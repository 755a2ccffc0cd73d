/* Shapes that hold a form which the kernel misreads are mapped directly, and written again for it
 * in other forms. */
#ifndef WSC_STEP_EXTRACT_NORMALISE_H
#define WSC_STEP_EXTRACT_NORMALISE_H

#include "adaptor/formats/step/read/context/reader.h"
#include "adaptor/formats/step/write/output/state.h"

/* Whether the kernel misreads this instance, leaving aside those that it refers to. Its references
 * must resolve. */
bool step_is_misread(const p21_record *record, const step_units *units);

/* Start with a zeroed one, and set the text and the note of `out`. */
typedef struct {
    wsc_step_output out;
    wsc_model model; /* apart from the document's, because its geometry is changed */
    step_slot *slots;
    wsc_step_writer writer;
    wsc_part part; /* the items of the last shape */
} step_normaliser;

/* Maps the shape into the normaliser's `part`, and returns an instance for each item: 0 where
 * nothing is written. Empty if the direct reader cannot map the shape. With `warn`, the reader's
 * model gets the warnings of the mapping too. */
wsc_step_refs step_normalise(step_normaliser *normaliser, step_reader *reader,
                             const step_shape *shape, bool warn);

#endif
