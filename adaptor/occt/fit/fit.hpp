// Simple geometry that comes close to given geometry.
#ifndef WSC_OCCT_FIT_FIT_HPP
#define WSC_OCCT_FIT_FIT_HPP

#include <Geom2d_Curve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineSurface.hxx>

#include <functional>
#include <optional>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/fit/surface_region.hpp"

namespace wsc::heal::refit {

// A fit within this distance, in mm, is exact.
constexpr double exact = WSC_LENGTH_RESOLUTION;

// A plane, cylinder, cone, sphere or torus.
struct Form {
    GeomAbs_SurfaceType kind = GeomAbs_Plane;
    gp_XYZ origin, axis;
    double radius = 0;    // at the origin; the major one of a torus
    double second = 0;    // a cone's semi-angle, a torus's minor radius
    double deviation = 0; // of the furthest sample
    bool against = false; // the samples' normals point to the other side
};

// The simplest form within the tolerance of the face, with the face's normals all on one side.
std::optional<Form> fit_form(const Region &region, double tolerance);
// The least-squares plane. Ignores the normals.
Form fit_plane(const Samples &samples);

// A line, circle or ellipse that runs the same way.
struct CurveFit {
    GeomAdaptor_Curve curve;
    double deviation = 0;
    Parameters old_parameters, new_parameters; // the same places on either curve
};

std::optional<CurveFit> fit_curve(const GeomAdaptor_Curve &old, bool closed, double tolerance);
// The parameter of the old curve at the point that has `parameter` on the fitted curve.
double old_parameter(const CurveFit &fit, const GeomAdaptor_Curve &old, double parameter);

// A pcurve with the same parameter as its curve in space.
struct PcurveFit {
    Handle(Geom2d_Curve) pcurve;
    double gap = 0; // between the two
};

double gap_of(const Handle(Geom2d_Curve) & pcurve, const GeomAdaptor_Curve &curve,
              const GeomAdaptor_Surface &surface);
// `place` is smooth but for the joints, where it keeps its first derivative if `smooth`.
PcurveFit fit_pcurve(const GeomAdaptor_Curve &curve, const GeomAdaptor_Surface &surface,
                     const Parameters &joints, bool smooth,
                     const std::function<gp_Pnt2d(double)> &place);
// The pcurve on a plane, cylinder, cone, sphere or torus, in any period.
PcurveFit project(const GeomAdaptor_Curve &curve, const GeomAdaptor_Surface &surface);
// The whole periods of such a surface that come closest to the step.
gp_Vec2d whole_periods(const GeomAdaptor_Surface &surface, const gp_Vec2d &step);

// Widens the tolerances of the edge and its vertices to cover the pcurve's gap.
void widen_tolerances(const TopoDS_Edge &edge, const PcurveFit &pcurve_fit,
                      const GeomAdaptor_Surface &surface);
GeomAdaptor_Curve curve_of(const TopoDS_Edge &edge);

// Interpolates the surface over the region's (u, v) box, with the same parameters and each span cut
// into `pieces`.
Handle(Geom_BSplineSurface) fit_spline(const Region &region, int degree, int pieces);

} // namespace wsc::heal::refit

#endif
