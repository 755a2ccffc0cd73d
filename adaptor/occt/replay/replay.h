/* The C interface to the kernel's replay of a procedural model. */
#ifndef WSC_OCCT_REPLAY_REPLAY_H
#define WSC_OCCT_REPLAY_REPLAY_H

#include "adaptor/occt/kernel.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Gives the feature the part's solids as its shape, with the faces taken out and their neighbours
 * extended over the gaps. False if no valid solid results. */
bool wsc_kernel_close_faces(wsc_kernel *kernel, const wsc_part *part, wsc_targets faces,
                            const wsc_feature *feature);

/* Whether the procedural model makes the part's solids. */
bool wsc_kernel_is_made_by(const wsc_part *part, wsc_procedure *procedure);

/* Gives each feature of the part its solid, or warns why it cannot. */
bool wsc_kernel_restore_features(wsc_kernel *kernel, const wsc_part *part, wsc_fault *fault);

/* Adds the solids that the part's procedural model makes to its items. */
bool wsc_kernel_replay(wsc_kernel *kernel, wsc_part *part, wsc_fault *fault);

#ifdef __cplusplus
}
#endif

#endif
