/* Slots and steps whose section is the run of their walls. */
#ifndef WSC_FEATURES_RECOGNITION_CHANNELS_H
#define WSC_FEATURES_RECOGNITION_CHANNELS_H

#include "adaptor/features/recognition/cut.h"

/* Along the walls, from their feet. */
void rec_add_swept(rec_cut *self, wsc_kind kind);
/* A round floor between two planes is a disc cutter's, if they are nearer than it is wide. */
bool rec_try_disc_slot(rec_cut *self);

#endif
