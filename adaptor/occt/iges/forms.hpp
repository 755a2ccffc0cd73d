// Puts geometry into the forms that survive a round trip through IGES.
#ifndef WSC_OCCT_IGES_FORMS_HPP
#define WSC_OCCT_IGES_FORMS_HPP

#include "adaptor/occt/state.hpp"

namespace wsc {

// Frames become right-handed. Parabolas, hyperbolas, offsets and what is swept from those become
// B-splines, with a warning.
TopoDS_Shape fit_for_iges(wsc_kernel &kernel, const TopoDS_Shape &shape);

} // namespace wsc

#endif
