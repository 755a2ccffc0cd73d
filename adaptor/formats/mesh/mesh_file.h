/* A model's meshes as a file of triangles, or as a picture. */
#ifndef WSC_MESH_MESH_FILE_H
#define WSC_MESH_MESH_FILE_H

#include "adaptor/model/model.h"
#include "base/buffer.h"

/* Of the placed whole, from the meshes and polylines that the parts have. What the format cannot
 * hold is a warning in the model. The picture's plan is used for PNG alone. */
bool wsc_write_mesh_file(wsc_model *model, wsc_mesh_format format, const wsc_picture_plan *picture,
                         wsc_buffer *file, wsc_fault *fault);

#endif
