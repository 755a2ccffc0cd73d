// The model's curves and surfaces as the kernel's. What cannot be made throws.
#ifndef WSC_OCCT_FROM_MODEL_GEOMETRY_HPP
#define WSC_OCCT_FROM_MODEL_GEOMETRY_HPP

#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>

#include "adaptor/occt/kernel.h"

namespace wsc {

// `from` is the greater where it runs against its curve.
struct Run {
    Handle(Geom_Curve) curve;
    double from, to;
};

Handle(Geom_Curve) to_kernel(const wsc_curve &curve);

// The normal is the model's. A curve-bounded surface gives its basis.
Handle(Geom_Surface) to_kernel(const wsc_surface &surface);

// Between the points of the curve that are nearest to these two, which may be off it.
Run run_between(const Handle(Geom_Curve) & curve, const gp_Pnt &start, const gp_Pnt &end,
                bool same_sense);

} // namespace wsc

#endif
