// The model's items as the kernel's shapes, labelled with their entities.
#ifndef WSC_OCCT_FROM_MODEL_ITEMS_HPP
#define WSC_OCCT_FROM_MODEL_ITEMS_HPP

#include "adaptor/occt/state.hpp"

namespace wsc {

// The shape is null for what is endless, or cannot be built. Warns of each repair and
// each loss. `uncertainty` is that of the item's part.
Body build_item(wsc_kernel &kernel, const wsc_item &item, double uncertainty);

} // namespace wsc

#endif
