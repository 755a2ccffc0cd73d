// One STEP item as the kernel's shape, labelled and not yet repaired.
#ifndef WSC_OCCT_STEP_ITEM_HPP
#define WSC_OCCT_STEP_ITEM_HPP

#include <StepData_StepModel.hxx>

#include "adaptor/occt/repair.hpp"

namespace wsc {

struct StepSource {
    const wsc_shape_extract &extract;
    Handle(StepData_StepModel) entities;
    // Faces made here to stand for an ORIENTED_FACE, each with the face that it turns.
    std::map<Handle(Standard_Transient), Handle(Standard_Transient)> turned_faces{};

    Label label(uint32_t instance) const;
    Label label(const Handle(Standard_Transient) & entity) const;
};

// Null if nothing comes of it. Warns of each face, loop and edge that is missing from the result.
TopoDS_Shape translate_step_item(wsc_kernel &kernel, StepSource &source,
                                 const Handle(Standard_Transient) & item, double precision,
                                 Purpose purpose);

} // namespace wsc

#endif
