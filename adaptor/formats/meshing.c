#include "adaptor/formats/meshing.h"

bool wsc_mesh_reading(wsc_reading *reading, wsc_mesh_plan plan, wsc_fault *fault) {
    wsc_kernel *kernel = wsc_reading_kernel(reading);
    return wsc_kernel_build(kernel, fault) && wsc_kernel_mesh(kernel, plan, fault);
}
