/* Properties: each part is integrated once, and assemblies are summed by arithmetic. */
#ifndef WSC_MEASURE_PROPERTIES_H
#define WSC_MEASURE_PROPERTIES_H

#include "adaptor/model/model.h"

/* For an item that cannot be measured as it is written. */
typedef struct {
    /* A part whose items stand for it, and live until the next call; or NULL. */
    const wsc_part *(*repair)(void *context, const wsc_item *item, double uncertainty);
    void *context;
} wsc_repairer;

/* Sets the model's properties, of the placed whole, and warns of each flaw that bears on them. The
 * repairer may be NULL. */
bool wsc_measure_model(wsc_model *model, const wsc_repairer *repairer, wsc_fault *fault);

/* Likewise for any part; the model only takes the warnings. */
bool wsc_measure_part(wsc_model *model, const wsc_part *part, const wsc_repairer *repairer,
                      wsc_properties *properties, wsc_fault *fault);

#endif
