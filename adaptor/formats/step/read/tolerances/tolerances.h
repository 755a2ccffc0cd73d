/* A file's tolerances, read from its entities once the shapes are in the model. */
#ifndef WSC_STEP_READ_TOLERANCES_TOLERANCES_H
#define WSC_STEP_READ_TOLERANCES_TOLERANCES_H

#include "adaptor/formats/step/read/tolerances/aspects.h"

/* Whatever is broken is warned of; nothing here is a fault. */
void step_read_tolerances(step_aspects *aspects);

#endif
