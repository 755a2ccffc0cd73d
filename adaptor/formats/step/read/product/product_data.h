/* What a file says of a product besides its shape. */
#ifndef WSC_STEP_READ_PRODUCT_PRODUCT_DATA_H
#define WSC_STEP_READ_PRODUCT_PRODUCT_DATA_H

#include "adaptor/formats/step/read/context/reader.h"

/* Name, part number, revision, description and material. */
void step_describe_part(step_reader *reader, p21_instance definition, wsc_part *part);

/* The name of a NEXT_ASSEMBLY_USAGE_OCCURRENCE, or NULL. */
const char *step_usage_name(step_reader *reader, p21_instance usage);

#endif
