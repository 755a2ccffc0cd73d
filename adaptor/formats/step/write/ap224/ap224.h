/* A part's stock, features and tolerances as the entities of AP224, which AP238's schema holds too.
 * docs/ap224.md has the mapping. */
#ifndef WSC_STEP_WRITE_AP224_AP224_H
#define WSC_STEP_WRITE_AP224_AP224_H

#include "adaptor/formats/step/write/output/state.h"

typedef struct {
    wsc_step_writer *writer;
    wsc_step_output *out;
    const wsc_part *part;
    wsc_step_ref definition, shape, context;
    wsc_step_ref product_context, definition_context, millimetre, radian;
} ap224_part;

/* Reserves the numbers in the ids of features and tolerances. Call after reserving the shape's. */
void ap224_reserve_numbers(wsc_step_writer *writer, const wsc_part *part);

/* Call these after the part's shape is written. */
void ap224_put_features(const ap224_part *part);
void ap224_put_tolerances(const ap224_part *part);

#endif
