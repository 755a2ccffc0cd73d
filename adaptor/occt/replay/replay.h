/* The C interface to the kernel's replay of a procedural model. */
#ifndef WSC_OCCT_REPLAY_REPLAY_H
#define WSC_OCCT_REPLAY_REPLAY_H

#include "adaptor/occt/kernel.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Gives a feature that is not made from parameters the shape that `source` has read. */
void wsc_kernel_transfer_shape(wsc_kernel *kernel, const wsc_feature *feature,
                               const wsc_kernel *source);

/* Takes faces out of the shape that the kernel has read, and extends their neighbours over the gap.
 * `numbers` are those of the faces in the file that was read. False if no valid solid results. */
bool wsc_kernel_close_faces(wsc_kernel *kernel, const uint64_t *numbers, size_t count);

/* Whether the part's procedural model makes the shape that the kernel has read. */
bool wsc_kernel_is_made_by(wsc_kernel *kernel, const wsc_part *part);

/* Gives each feature of the part its solid, or warns why it cannot. */
bool wsc_kernel_restore_features(wsc_kernel *kernel, const wsc_part *part, wsc_fault *fault);

/* Adds the solids that the part's procedural model makes to its items. */
bool wsc_kernel_replay(wsc_kernel *kernel, wsc_part *part, wsc_fault *fault);

#ifdef __cplusplus
}
#endif

#endif
