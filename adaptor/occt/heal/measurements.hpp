// A cache of the mass properties and the validity of shapes.
#ifndef WSC_OCCT_HEAL_MEASUREMENTS_HPP
#define WSC_OCCT_HEAL_MEASUREMENTS_HPP

#include <TopTools_OrientedShapeMapHasher.hxx>

#include "adaptor/occt/heal/healer.h"
#include "adaptor/occt/state.hpp"

namespace wsc::heal {

class Measurements {
public:
    wsc_mass_properties mass_properties(const TopoDS_Shape &shape);
    bool is_valid(const TopoDS_Shape &shape);

    // As wsc_kernel_measure_summary().
    bool measure_summary(wsc_kernel &kernel, wsc_heal_summary &summary, wsc_fault *fault);

private:
    template <typename Value>
    using Known = NCollection_DataMap<TopoDS_Shape, Value, TopTools_OrientedShapeMapHasher>;

    wsc_mass_properties placed_mass_properties(wsc_kernel &kernel, const wsc_part *part);

    Known<wsc_mass_properties> mass_properties_;
    Known<bool> validities_;
    std::map<const wsc_part *, wsc_mass_properties> placed_;
};

} // namespace wsc::heal

#endif
