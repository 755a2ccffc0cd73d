#include "adaptor/formats/meshing.h"

bool wsc_mesh_reading(wsc_reading *reading, wsc_mesh_plan plan, wsc_fault *fault) {
    return wsc_kernel_mesh(wsc_reading_kernel(reading), plan, fault);
}
