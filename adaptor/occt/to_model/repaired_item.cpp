// An item that the core cannot measure, repaired by the kernel and converted back.
#include "adaptor/occt/from_model/items.hpp"
#include "adaptor/occt/repair.hpp"
#include "adaptor/occt/to_model/items.hpp"

const wsc_part *wsc_kernel_repair_item(wsc_kernel *kernel, const wsc_item *item,
                                       double uncertainty) {
    wsc_model *model = &kernel->repaired.model;
    wsc_model_free(model);
    wsc_part *copy = WSC_NEW_ENTITY(model, wsc_part);
    wsc_fault ignored{};
    const bool is_repaired = wsc::guarded(&ignored, "repair a shape", [&] {
        wsc_kernel scratch(model);
        wsc::Body body = wsc::build_item(scratch, *item, uncertainty);
        if (body.shape.IsNull()) {
            return false;
        }
        body.shape = wsc::repair(scratch, body, std::max(uncertainty, WSC_LENGTH_NEGLIGIBLE),
                                 wsc::Purpose::computation);
        wsc::ItemConverter(scratch, false).add(copy, body, {});
        // A copy that lacks a face would give wrong measures, with nothing to show it.
        return std::none_of(
            model->warnings, model->warnings + model->warning_count,
            [](const wsc_warning &each) { return each.code == WSC_WARNING_ENTITY_SKIPPED; });
    });
    return is_repaired ? copy : nullptr;
}
