// One IGES entity as a shape. The kernel translates it, once all that it would misread is
// normalised.
#ifndef WSC_OCCT_IGES_TRANSLATE_HPP
#define WSC_OCCT_IGES_TRANSLATE_HPP

#include "adaptor/occt/iges/matrix.hpp"

class IGESToBRep_CurveAndSurface;

namespace wsc {

// Null if there is none. Unrepaired, and in millimetres.
TopoDS_Shape translate(IgesFile &file, IGESToBRep_CurveAndSurface &translator,
                       const IgesEntity &entity);

// Whether the shape is still to be moved by the entity's matrix.
bool needs_placement(const IgesEntity &entity);

} // namespace wsc

#endif
