// The bytes of a BREP file, text or binary, as a shape.
#ifndef WSC_OCCT_BREP_FILE_FILE_HPP
#define WSC_OCCT_BREP_FILE_FILE_HPP

#include <TopoDS_Shape.hxx>

#include <string_view>

#include "adaptor/occt/kernel.h"

namespace wsc {

// Notes the version in the model's source. The shape of a sound file may be null.
bool parse_brep(std::string_view text, wsc_model *model, TopoDS_Shape &shape, wsc_fault *fault);

} // namespace wsc

#endif
