// A cache of the mass properties and the validity of shapes.
#ifndef WSC_OCCT_HEAL_MEASUREMENTS_HPP
#define WSC_OCCT_HEAL_MEASUREMENTS_HPP

#include "adaptor/occt/heal/healer.h"
#include "adaptor/occt/measure/measure.hpp"

namespace wsc::heal {

class Measurements {
public:
    wsc_mass_properties mass_properties(const TopoDS_Shape &shape) {
        return mass_properties_.of(shape);
    }
    bool is_valid(const TopoDS_Shape &shape);

    // As wsc_kernel_measure_summary().
    bool measure_summary(wsc_kernel &kernel, wsc_heal_summary &summary, wsc_fault *fault);

private:
    MassPropertiesCache mass_properties_;
    NCollection_DataMap<TopoDS_Shape, bool, TopTools_OrientedShapeMapHasher> validities_;
};

} // namespace wsc::heal

#endif
