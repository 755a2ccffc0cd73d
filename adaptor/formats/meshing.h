/* Meshes a model that has been read. */
#ifndef WSC_MESHING_H
#define WSC_MESHING_H

#include "adaptor/formats/reading.h"

/* Adds to each part a mesh for each use of a face and a polyline for each edge. The triangles of a
 * solid face out of its material. The kernel is opened only for a face that needs a repair. */
void wsc_mesh_reading(wsc_reading *reading, wsc_mesh_plan plan);

#endif
