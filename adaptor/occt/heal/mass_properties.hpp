// Volume and area alone. Healing needs them several times over, and this takes a small fraction of
// the time that Properties do.
#ifndef WSC_OCCT_HEAL_MASS_PROPERTIES_HPP
#define WSC_OCCT_HEAL_MASS_PROPERTIES_HPP

#include <TopoDS_Shape.hxx>

#include "adaptor/occt/heal/healer.h"

namespace wsc::heal {

// Each solid and face counts as positive. A face that cannot be integrated sets `is_incomplete`.
wsc_mass_properties mass_properties_of(const TopoDS_Shape &shape);

} // namespace wsc::heal

#endif
