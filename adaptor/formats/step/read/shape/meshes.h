/* AP242's tessellated shapes. */
#ifndef WSC_STEP_READ_SHAPE_MESHES_H
#define WSC_STEP_READ_SHAPE_MESHES_H

#include "adaptor/formats/step/read/context/reader.h"

/* Whether it only approximates an exact shape that the file has too. */
bool step_mesh_repeats_shape(step_reader *reader, p21_instance instance);

/* Adds one mesh for each face of a tessellated solid, shell, face or surface set. */
void step_add_meshes(step_reader *reader, const step_shape *shape, p21_instance instance);

#endif
