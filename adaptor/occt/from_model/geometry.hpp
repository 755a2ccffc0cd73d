// The model's curves and surfaces as the kernel's. What cannot be made throws.
#ifndef WSC_OCCT_FROM_MODEL_GEOMETRY_HPP
#define WSC_OCCT_FROM_MODEL_GEOMETRY_HPP

#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>

#include "adaptor/occt/space.hpp"

extern "C" {
#include "adaptor/geometry/curve_projection.h"
#include "adaptor/geometry/surface.h"
}

namespace wsc {

// `from` is the greater where it runs against its curve.
struct Run {
    Handle(Geom_Curve) curve;
    double from, to;
};

// From a parameter of the model's to the kernel's, which rises with it.
struct Parameter {
    double scale = 1, shift = 0;

    // False on a composite curve, where no such map exists.
    bool is_linear() const {
        return !std::isnan(scale);
    }

    double operator()(double value) const {
        return finite(scale * value + shift);
    }
};

struct KernelCurve {
    Handle(Geom_Curve) curve;
    Parameter t{};
};

struct KernelSurface {
    Handle(Geom_Surface) surface;
    Parameter u{}, v{};
};

// Both hold the parameters that are `used`, which may run on past the end of closed geometry. The
// curve may go on beyond them, and the surface is not a trimmed one.
KernelCurve to_kernel(const wsc_curve_evaluator &curve, wsc_interval used);
KernelSurface to_kernel(const wsc_surface_evaluator &surface, const wsc_interval used[2]);

// Whether the parameters cross the surface's own seam.
bool wraps_round(const wsc_surface_evaluator &surface, const wsc_interval used[2]);

// All of a curve whose parameter is not the model's.
Run run_of(const KernelCurve &on, wsc_curve_run run);

Handle(Geom_Curve) to_kernel(const wsc_curve &curve);

} // namespace wsc

#endif
