/* Meshes a model that has been read. */
#ifndef WSC_MESHING_H
#define WSC_MESHING_H

#include "adaptor/formats/reading.h"

/* Adds to each part a mesh for each face and a polyline for each edge that it still holds. The
 * triangles of a solid face out of its material. */
bool wsc_mesh_reading(wsc_reading *reading, wsc_mesh_plan plan, wsc_fault *fault);

#endif
