/* Copies a file's shapes into the extract that the kernel reads (model/shape_extract.h). */
#ifndef WSC_STEP_EXTRACT_EXTRACT_H
#define WSC_STEP_EXTRACT_EXTRACT_H

#include "adaptor/formats/step/read/context/reader.h"
#include "adaptor/model/shape_extract.h"
#include "base/buffer.h"

/* With `add_to_parts`, the kernel is the reader; without, it only gets what Properties need. The
 * extract points into the text and the reader. */
bool step_extract_shapes(step_reader *reader, bool add_to_parts, wsc_buffer *text,
                         wsc_shape_extract *extract, wsc_fault *fault);

#endif
