#include "adaptor/formats/meshing.h"

#include "adaptor/mesh/tessellation.h"

static bool mesh_by_kernel(void *reading, const wsc_face *face, double deflection, double angle,
                           wsc_mesh *mesh) {
    return wsc_kernel_mesh_face(wsc_reading_kernel(reading), face, deflection, angle, mesh);
}

void wsc_mesh_reading(wsc_reading *reading, wsc_mesh_plan plan) {
    wsc_tessellate_model(&reading->model, plan, &(wsc_spare_mesher){mesh_by_kernel, reading});
}
