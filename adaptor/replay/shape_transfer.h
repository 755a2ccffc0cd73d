/* Gives the kernel the shapes of a model that a replay starts from or cuts with. */
#ifndef WSC_REPLAY_SHAPE_TRANSFER_H
#define WSC_REPLAY_SHAPE_TRANSFER_H

#include "adaptor/formats/reading.h"

/* The shapes of the base and of the features that are not made from parameters. */
void wsc_transfer_shapes(const wsc_model *model, wsc_kernel *kernel,
                         const wsc_procedure *procedure);

/* A part's solids in a kernel of their own. */
typedef struct {
    wsc_reading reading;
    const uint64_t *face_numbers; /* by which that kernel knows each of the tracked faces */
} wsc_transferred_solids;

/* False if the part has no solid. Close the reading either way. */
bool wsc_transfer_solids(wsc_model *model, const wsc_part *part, wsc_targets tracked,
                         wsc_transferred_solids *solids);

#endif
