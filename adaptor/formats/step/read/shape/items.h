/* From the shapes of a file to the items of its parts. */
#ifndef WSC_STEP_READ_SHAPE_ITEMS_H
#define WSC_STEP_READ_SHAPE_ITEMS_H

#include "adaptor/formats/step/read/context/reader.h"

/* Whether a representation item is a piece of shape at all. */
bool step_is_shape(const p21_file *file, p21_instance item);

/* Points, axes and unbounded elementary geometry: both readers take these from the file's text. */
bool step_is_plain_reference(const p21_file *file, p21_instance item);

/* Adds the shape to its part. A broken one is left out with a warning. False, with the problem
 * still on the file, for a construct that the direct reader lacks and past a limit. */
bool step_add_shape(step_reader *reader, const step_shape *shape);

#endif
