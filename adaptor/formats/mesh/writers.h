/* The writer of each format. The caller checks whether the file has overflowed. */
#ifndef WSC_MESH_WRITERS_H
#define WSC_MESH_WRITERS_H

#include "adaptor/mesh/picture/scene.h"
#include "base/buffer.h"

void wsc_write_glb(wsc_scene *scene, wsc_buffer *file);
void wsc_write_stl(wsc_scene *scene, wsc_buffer *file);
void wsc_write_obj(wsc_scene *scene, wsc_buffer *file);
bool wsc_write_3mf(wsc_scene *scene, wsc_buffer *file, wsc_fault *fault);
bool wsc_write_png(wsc_scene *scene, const wsc_picture_plan *plan, wsc_buffer *file,
                   wsc_fault *fault);

#endif
