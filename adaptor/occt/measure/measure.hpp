// Properties of a shape that is in no part.
#ifndef WSC_OCCT_MEASURE_MEASURE_HPP
#define WSC_OCCT_MEASURE_MEASURE_HPP

#include "adaptor/occt/state.hpp"

namespace wsc {

wsc_properties properties_of(wsc_kernel &kernel, const Body &body);

} // namespace wsc

#endif
