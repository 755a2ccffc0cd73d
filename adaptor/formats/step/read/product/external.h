/* References to parts whose shape is in another file. */
#ifndef WSC_STEP_READ_PRODUCT_EXTERNAL_H
#define WSC_STEP_READ_PRODUCT_EXTERNAL_H

#include "adaptor/formats/step/read/context/reader.h"

/* File names as written, the likeliest first. They are labels to look up, never paths to open. */
typedef struct {
    const char **names;
    size_t count;
} step_file_names;

step_file_names step_external_files(step_reader *reader, p21_instance definition);

#endif
