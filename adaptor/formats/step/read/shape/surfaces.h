/* Surfaces. */
#ifndef WSC_STEP_READ_SHAPE_SURFACES_H
#define WSC_STEP_READ_SHAPE_SURFACES_H

#include "adaptor/formats/step/read/context/reader.h"

/* NULL on a problem. A torus may come back with a negative major radius, which only a face can
 * make sense of. */
wsc_surface *step_face_surface(step_reader *reader, p21_instance instance);
wsc_surface *step_surface(step_reader *reader, p21_instance instance);

/* What turns the file's parameters on the surface into the model's. */
void step_surface_factors(step_reader *reader, const wsc_surface *surface, double factors[2]);

#endif
