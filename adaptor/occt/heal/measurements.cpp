#include "adaptor/occt/heal/measurements.hpp"

#include <BRepCheck_Analyzer.hxx>

namespace wsc::heal {

bool Measurements::is_valid(const TopoDS_Shape &shape) {
    if (!validities_.IsBound(shape)) {
        bool valid = false;
        attempt([&] { valid = BRepCheck_Analyzer(shape).IsValid(); });
        validities_.Bind(shape, valid);
    }
    return validities_(shape);
}

bool Measurements::measure_summary(wsc_kernel &kernel, wsc_heal_summary &summary,
                                   wsc_fault *fault) {
    summary.mass_properties = mass_properties_.of(kernel, kernel.model->root);
    summary.is_valid = true;
    for (const auto &[part, bodies] : kernel.bodies) {
        for (const Body &body : bodies) {
            summary.is_valid = summary.is_valid && is_valid(body.shape);
        }
    }
    if (summary.mass_properties.is_incomplete) {
        wsc_warn(kernel.model, WSC_WARNING_SHAPE_INVALID, {},
                 "A face could not be measured, so the volume and the area cannot be trusted.");
    }
    return summary.mass_properties.solids <= 0x1p53 ||
           wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                    "The assembly places more solids than can be counted. Heal its subassemblies "
                    "one by one.");
}

} // namespace wsc::heal

bool wsc_kernel_measure_summary(wsc_kernel *kernel, wsc_heal_summary *summary, wsc_fault *fault) {
    return wsc::guarded(fault, "measure the model", [&] {
        return wsc::heal::Measurements().measure_summary(*kernel, *summary, fault);
    });
}
