#include "adaptor/occt/heal/measurements.hpp"

#include <BRepCheck_Analyzer.hxx>

#include "adaptor/occt/heal/mass_properties.hpp"

namespace wsc::heal {

wsc_mass_properties Measurements::mass_properties(const TopoDS_Shape &shape) {
    const wsc_mass_properties *known = mass_properties_.Seek(shape);
    return known ? *known : *mass_properties_.Bound(shape, mass_properties_of(shape));
}

bool Measurements::is_valid(const TopoDS_Shape &shape) {
    if (!validities_.IsBound(shape)) {
        bool valid = false;
        attempt([&] { valid = BRepCheck_Analyzer(shape).IsValid(); });
        validities_.Bind(shape, valid);
    }
    return validities_(shape);
}

wsc_mass_properties Measurements::placed_mass_properties(wsc_kernel &kernel, const wsc_part *part) {
    if (placed_.count(part) == 0) {
        wsc_mass_properties sum{};
        for (const Body &body : kernel.bodies[part]) {
            wsc_add_mass_properties(&sum, mass_properties(body.shape), 1, 1);
        }
        for (size_t i = 0; i < part->occurrence_count; i++) {
            const wsc_occurrence &use = part->occurrences[i];
            wsc_add_mass_properties(&sum, placed_mass_properties(kernel, use.part), 1,
                                    use.transform.scale);
        }
        placed_[part] = sum;
    }
    return placed_[part];
}

bool Measurements::measure_summary(wsc_kernel &kernel, wsc_heal_summary &summary,
                                   wsc_fault *fault) {
    summary.mass_properties = placed_mass_properties(kernel, kernel.model->root);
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
