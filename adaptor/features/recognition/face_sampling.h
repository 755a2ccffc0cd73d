/* What recognition learns of a face from samples of its surface. */
#ifndef WSC_FEATURES_RECOGNITION_FACE_SAMPLING_H
#define WSC_FEATURES_RECOGNITION_FACE_SAMPLING_H

#include "adaptor/brep/brep.h"
#include "adaptor/geometry/fit_samples.h"

/* The elementary surface that the face really lies on, which the face is then put on; or else the
 * surface that the model gives it. */
wsc_surface *rec_simplify_surface(wsc_arena *arena, wsc_brep_face *face);

/* Points inside a face that has its domain, with normals that point out of the shell. */
wsc_sample *rec_inner_samples(wsc_arena *arena, const wsc_brep_face *face, size_t *count);

#endif
