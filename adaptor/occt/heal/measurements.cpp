#include "adaptor/occt/heal/measurements.hpp"

#include <BRepCheck_Analyzer.hxx>

#include "adaptor/occt/heal/mass_properties.hpp"

namespace wsc::heal {

wsc_bulk Assay::bulk(const TopoDS_Shape &shape) {
    const wsc_bulk *known = bulks_.Seek(shape);
    return known ? *known : *bulks_.Bound(shape, bulk_of(shape));
}

bool Assay::is_valid(const TopoDS_Shape &shape) {
    if (!validities_.IsBound(shape)) {
        bool valid = false;
        attempt([&] { valid = BRepCheck_Analyzer(shape).IsValid(); });
        validities_.Bind(shape, valid);
    }
    return validities_(shape);
}

wsc_bulk Assay::placed_bulk(wsc_kernel &kernel, const wsc_part *part) {
    if (placed_.count(part) == 0) {
        wsc_bulk sum{};
        for (const Body &body : kernel.bodies[part]) {
            wsc_add_bulk(&sum, bulk(body.shape), 1, 1);
        }
        for (size_t i = 0; i < part->occurrence_count; i++) {
            const wsc_occurrence &use = part->occurrences[i];
            wsc_add_bulk(&sum, placed_bulk(kernel, use.part), 1, use.transform.scale);
        }
        placed_[part] = sum;
    }
    return placed_[part];
}

bool Assay::weigh(wsc_kernel &kernel, wsc_condition &condition, wsc_fault *fault) {
    condition.bulk = placed_bulk(kernel, kernel.model->root);
    condition.is_valid = true;
    for (const auto &[part, bodies] : kernel.bodies) {
        for (const Body &body : bodies) {
            condition.is_valid = condition.is_valid && is_valid(body.shape);
        }
    }
    if (condition.bulk.has_gaps) {
        wsc_warn(kernel.model, WSC_WARNING_SHAPE_INVALID, {},
                 "A face could not be measured, so the volume and the area cannot be trusted.");
    }
    return condition.bulk.solids <= 0x1p53 ||
           wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                    "The assembly places more solids than can be counted. Heal its subassemblies "
                    "one by one.");
}

} // namespace wsc::heal

bool wsc_kernel_weigh(wsc_kernel *kernel, wsc_condition *condition, wsc_fault *fault) {
    return wsc::guarded(fault, "measure the model",
                        [&] { return wsc::heal::Assay().weigh(*kernel, *condition, fault); });
}
