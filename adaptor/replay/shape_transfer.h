/* Gives the kernel those of a model's shapes that a replay starts from or cuts with. */
#ifndef WSC_REPLAY_SHAPE_TRANSFER_H
#define WSC_REPLAY_SHAPE_TRANSFER_H

#include "adaptor/formats/reading.h"

/* Of the base and the features that are not made from parameters. */
void wsc_lend_shapes(const wsc_model *model, wsc_kernel *kernel, const wsc_procedure *procedure);

/* Into a reading of its own, with `to_close` marked. False if the part has no solid. */
bool wsc_read_solids(const wsc_model *model, const wsc_part *part, wsc_targets to_close,
                     wsc_reading *reading);

#endif
