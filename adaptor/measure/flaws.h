/* The warnings for what measuring finds wrong with an item. */
#ifndef WSC_MEASURE_FLAWS_H
#define WSC_MEASURE_FLAWS_H

#include "adaptor/measure/item.h"

void wsc_warn_of_flaws(wsc_model *model, const wsc_item_measures *measures);

/* For a shape that is meshed or converted: of what was turned over, and of its widest gap. */
void wsc_warn_of_turns_and_gap(wsc_model *model, const wsc_flaw *flaws);

/* That the item was measured after a repair, and why it needed one. */
void wsc_warn_of_repair(wsc_model *model, const wsc_item_measures *as_written);

#endif
