/* The parts of one file and their occurrences. Their shapes are only listed here, not mapped. */
#ifndef WSC_STEP_READ_PRODUCT_ASSEMBLY_H
#define WSC_STEP_READ_PRODUCT_ASSEMBLY_H

#include "adaptor/formats/step/read/product/external.h"

typedef struct {
    wsc_part *part;
    const step_units *units; /* or NULL */
    unsigned height;         /* 1 for a part with no occurrences */
    bool is_empty;           /* neither shape nor components, here or in a missing file */
    bool is_used;            /* occurs in another */
} step_part;

typedef struct step_assembly {
    wsc_fault *fault;
    unsigned depth;
    /* The root of the first of the files that the upload has. NULL if it has none, or on a fault.
     */
    const step_part *(*read_external)(struct step_assembly *assembly, step_reader *from,
                                      step_file_names names);
    const char *first_missing_file;
} step_assembly;

/* The part that holds all else in the file. NULL on a fault. */
const step_part *step_read_assembly(step_assembly *assembly, step_reader *reader);

#endif
