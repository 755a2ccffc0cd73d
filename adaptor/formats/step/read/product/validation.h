/* The CAx-IF's geometric validation properties: volume, area and centroid. */
#ifndef WSC_STEP_READ_PRODUCT_VALIDATION_H
#define WSC_STEP_READ_PRODUCT_VALIDATION_H

#include "adaptor/formats/step/read/context/reader.h"

/* The validation properties of the part, and of each of its solids. */
void step_read_part_validation(step_reader *reader, p21_instance definition, wsc_part *part);

/* NULL if the usage has none. */
const wsc_validation *step_read_usage_validation(step_reader *reader, p21_instance usage);

#endif
