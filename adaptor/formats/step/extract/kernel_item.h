/* One item in forms that the kernel reads rightly, even where the standard reads them otherwise. */
#ifndef WSC_STEP_EXTRACT_KERNEL_ITEM_H
#define WSC_STEP_EXTRACT_KERNEL_ITEM_H

#include "adaptor/formats/step/write/output/state.h"

/* Returns a solid, a shell, a set of edges, a curve or a surface; 0 for an item of another kind.
 * Changes the item's geometry, and writes no pcurves: the kernel computes its own. */
wsc_step_ref wsc_step_put_kernel_item(wsc_step_writer *writer, wsc_item *item);

#endif
