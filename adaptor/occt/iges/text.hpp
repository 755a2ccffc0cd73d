// Finds, in the text of an IGES file, damage that the kernel's parser would miss or crash on.
#ifndef WSC_OCCT_IGES_TEXT_HPP
#define WSC_OCCT_IGES_TEXT_HPP

#include <string_view>

#include "adaptor/occt/kernel.h"

namespace wsc {

bool check_iges_text(std::string_view text, wsc_fault *fault);

} // namespace wsc

#endif
