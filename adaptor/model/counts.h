/* How much a model holds. */
#ifndef WSC_MODEL_COUNTS_H
#define WSC_MODEL_COUNTS_H

#include "adaptor/model/model.h"

/* Of the placed whole: a part that occurs twice counts twice. Supplemental geometry is left out. */
typedef struct {
    uint64_t faces;       /* a lone surface counts as one */
    uint64_t exact_items; /* all but bare coordinate systems */
    uint64_t meshes;
    uint64_t occurrences;
} wsc_counts;

/* Counts stop at INT64_MAX. */
wsc_counts wsc_count_model(const wsc_model *model);

/* Fails if the assembly expands past the limit on occurrences. */
bool wsc_check_expansion(const wsc_model *model, wsc_fault *fault);

/* Whether the part itself has a solid or a shell that is not supplemental. */
bool wsc_has_explicit_shape(const wsc_part *part);

#endif
