/* Meshes a whole model. */
#ifndef WSC_MESH_TESSELLATION_H
#define WSC_MESH_TESSELLATION_H

#include "adaptor/model/model.h"

/* For a face that the tessellator cannot cut open. */
typedef struct {
    /* Sets the points, normals and triangles, in the model's arena, with the face's own normal. */
    bool (*mesh)(void *context, const wsc_face *face, double deflection, double angle,
                 wsc_mesh *mesh);
    void *context;
} wsc_spare_mesher;

/* Adds to each part a mesh for each use of a face, and a polyline for each edge and bare curve; the
 * solids of its features count too. `spare` may be NULL. The result is the same on any number of
 * cores. */
void wsc_tessellate_model(wsc_model *model, wsc_mesh_plan plan, const wsc_spare_mesher *spare);

/* Keeps one mesh or polyline for each face or edge that the Part document has, in the part where it
 * stands whole. */
void wsc_keep_listed_meshes(wsc_model *model);

#endif
