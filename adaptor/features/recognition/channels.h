/* Slots and steps whose section is the run of their walls. */
#ifndef WSC_FEATURES_RECOGNITION_CHANNELS_H
#define WSC_FEATURES_RECOGNITION_CHANNELS_H

#include "adaptor/features/recognition/cut.h"

/* Adds a slot or a step that is swept along the walls, starting at their lower ends. */
void rec_add_swept(rec_cut *self, wsc_kind kind);
/* A cylindrical floor between two planes is a disc cutter's, if the gap is less than its radius. */
bool rec_try_disc_slot(rec_cut *self);

#endif
