/* From the procedural models of a model's parts to solids. */
#ifndef WSC_REPLAY_REPLAY_H
#define WSC_REPLAY_REPLAY_H

#include "adaptor/formats/reading.h"

/* Gives each feature its own solid. */
bool wsc_restore_features(wsc_reading *reading, wsc_fault *fault);

/* Gives an explicit shape to each part that has only a procedural one; with `always`, also to parts
 * that have both. With `keeps_features`, features and tolerances are updated for the new shape. */
bool wsc_replay_parts(wsc_model *model, bool always, bool keeps_features, wsc_fault *fault);

/* Warns of each part whose recognised features do not replay to its shape. */
void wsc_warn_of_partial_features(wsc_model *model);

#endif
