// The boundaries of IGES trimmed surfaces as the file has them in space. The translation cuts these
// curves into pieces, and drops them where they disagree with those in the surface's parameters.
#ifndef WSC_OCCT_IGES_CONTOURS_HPP
#define WSC_OCCT_IGES_CONTOURS_HPP

#include "adaptor/occt/iges/file.hpp"
#include "adaptor/occt/original.hpp"

class IGESToBRep_CurveAndSurface;

namespace wsc {

// Of a boundary (141) or a curve on a surface (142). Empty for any other entity, and if a curve
// is missing.
Contour contour_of(const IgesFile &file, const IGESToBRep_CurveAndSurface &translator,
                   const IgesEntity &entity);

} // namespace wsc

#endif
