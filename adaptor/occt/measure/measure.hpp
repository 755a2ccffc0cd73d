// Volume and area of the kernel's shapes, measured by the core on a scratch model. A shape is taken
// as it is: no face is turned and no gap is closed, so that the harm a step has done shows.
#ifndef WSC_OCCT_MEASURE_MEASURE_HPP
#define WSC_OCCT_MEASURE_MEASURE_HPP

#include <TopTools_OrientedShapeMapHasher.hxx>

#include "adaptor/occt/state.hpp"

namespace wsc {

// Each solid counts as positive. A face that cannot be measured sets `is_incomplete`.
wsc_mass_properties mass_properties_of(const TopoDS_Shape &shape);

// Of all faces of the shape as one shell, whose volume is negative if they point inward.
wsc_mass_properties signed_mass_properties_of(const TopoDS_Shape &shape);

// All Properties of shapes that are a part of the model already, which takes the warnings of their
// flaws. Throws if a measure is too large for a number.
wsc_properties properties_of(wsc_model *model, const wsc_part *part);

// Measures each shape and each part once.
class MassPropertiesCache {
public:
    using Measure = wsc_mass_properties (*)(const TopoDS_Shape &);

    explicit MassPropertiesCache(Measure measure = mass_properties_of) : measure_(measure) {}

    wsc_mass_properties of(const TopoDS_Shape &shape);
    // Of the part's kept shapes, and of all that it places.
    wsc_mass_properties of(wsc_kernel &kernel, const wsc_part *part);

private:
    Measure measure_;
    NCollection_DataMap<TopoDS_Shape, wsc_mass_properties, TopTools_OrientedShapeMapHasher> shapes_;
    std::map<const wsc_part *, wsc_mass_properties> parts_;
};

} // namespace wsc

#endif
