// The bulk and the validity of shapes, each worked out once.
#ifndef WSC_OCCT_HEAL_MEASUREMENTS_HPP
#define WSC_OCCT_HEAL_MEASUREMENTS_HPP

#include <TopTools_OrientedShapeMapHasher.hxx>

#include "adaptor/occt/heal/healer.h"
#include "adaptor/occt/state.hpp"

namespace wsc::heal {

class Assay {
public:
    wsc_bulk bulk(const TopoDS_Shape &shape);
    bool is_valid(const TopoDS_Shape &shape);

    // As wsc_kernel_weigh.
    bool weigh(wsc_kernel &kernel, wsc_condition &condition, wsc_fault *fault);

private:
    template <typename Value>
    using Known = NCollection_DataMap<TopoDS_Shape, Value, TopTools_OrientedShapeMapHasher>;

    wsc_bulk placed_bulk(wsc_kernel &kernel, const wsc_part *part);

    Known<wsc_bulk> bulks_;
    Known<bool> validities_;
    std::map<const wsc_part *, wsc_bulk> placed_;
};

} // namespace wsc::heal

#endif
