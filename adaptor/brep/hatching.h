/* The stretches of a parameter line that lie in a face. */
#ifndef WSC_BREP_HATCHING_H
#define WSC_BREP_HATCHING_H

#include "adaptor/brep/domain.h"

typedef struct {
    wsc_interval across;
    int winding; /* never 0; negative in the lobe of a loop that crosses itself */
} wsc_hatch;

typedef struct {
    wsc_hatch *items; /* rising */
    size_t count;
} wsc_hatches;

/* Of the line on which the domain's `along` parameter has the value. */
wsc_hatches wsc_hatch_domain(wsc_arena *arena, const wsc_domain *domain, double value);

#endif
