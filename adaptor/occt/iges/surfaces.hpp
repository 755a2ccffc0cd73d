// IGES surfaces, normalised in forms that the kernel reads as the standard defines them.
#ifndef WSC_OCCT_IGES_SURFACES_HPP
#define WSC_OCCT_IGES_SURFACES_HPP

#include <gp_XY.hxx>

#include "adaptor/occt/iges/file.hpp"

class IGESToBRep_CurveAndSurface;

namespace wsc {

// Whether the file's pcurves can be used on the kernel's surface.
enum class Parameters {
    standard,
    unreliable, // some writers depart from the standard, so a curve in space is better
    different   // the kernel's surface has other parameters
};

struct NormalisedSurface {
    IgesEntity entity; // null, with a warning, if it cannot be read
    Parameters parameters = Parameters::standard;
    gp_XY stretch{1, 1}; // to be applied to its parameter curves
};

// `is_bounded`: whether the user of the surface gives it an outer boundary. What no entity can say
// to the kernel is built here, and left with the translator as the result for a substitute.
NormalisedSurface normalise_surface(IgesFile &file, IGESToBRep_CurveAndSurface &translator,
                                    const IgesEntity &surface, bool is_bounded);

} // namespace wsc

#endif
