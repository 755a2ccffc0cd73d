// Interpolation: of pcurves, and of surfaces at a lower degree.
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <BSplCLib.hxx>
#include <BSplSLib.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Standard_ConstructionError.hxx>
#include <TopExp.hxx>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Pln.hxx>
#include <gp_Sphere.hxx>
#include <gp_Torus.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/fit/fit.hpp"

namespace wsc::heal::refit {
namespace {

// Knots, and the parameters at which a spline on them can be made to pass through points.
struct Knots {
    Knots(int of_degree, const Parameters &joints, int pieces,
          const std::function<int(double)> &count)
        : degree(of_degree) {
        const Parameters parameters = subdivided(joints, pieces);
        const int last = static_cast<int>(parameters.size());
        values.Resize(1, last, false);
        counts.Resize(1, last, false);
        for (int i = 1; i <= last; i++) {
            values(i) = parameters[static_cast<size_t>(i - 1)];
            const bool is_joint = (i - 1) % pieces == 0;
            counts(i) = i == 1 || i == last ? degree + 1 : is_joint ? count(values(i)) : 1;
        }
        flat.Resize(1, BSplCLib::KnotSequenceLength(counts, degree, false), false);
        BSplCLib::KnotSequence(values, counts, flat);
        sites.Resize(1, flat.Length() - degree - 1, false);
        BSplCLib::BuildSchoenbergPoints(degree, flat, sites);
        for (double &site : sites) {
            site = std::clamp(site, parameters.front(), parameters.back());
        }
    }

    int degree;
    TColStd_Array1OfReal values, flat, sites;
    TColStd_Array1OfInteger counts;
};

Handle(Geom2d_Curve)
    interpolated(const Knots &knots, const std::function<gp_Pnt2d(double)> &place) {
    TColgp_Array1OfPnt2d poles(1, knots.sites.Length());
    TColStd_Array1OfInteger orders(1, poles.Length());
    for (int i = 1; i <= poles.Length(); i++) {
        poles(i) = place(knots.sites(i));
        orders(i) = 0;
    }
    int problem = 0;
    BSplCLib::Interpolate(knots.degree, knots.flat, knots.sites, orders, poles, problem);
    if (problem != 0) {
        throw Standard_ConstructionError();
    }
    return new Geom2d_BSplineCurve(poles, knots.values, knots.counts, knots.degree);
}

// A straight pcurve through two interior points, because an end may be at a pole.
Handle(Geom2d_Curve)
    straight(double first, double last, const std::function<gp_Pnt2d(double)> &place) {
    const double quarter = (last - first) / 4;
    const gp_XY early = place(first + quarter).XY();
    const gp_XY speed = (place(last - quarter).XY() - early) / (2 * quarter);
    const auto at = [&](double t) { return gp_Pnt2d(early + (t - first - quarter) * speed); };
    if (std::abs(speed.Modulus() - 1) < WSC_RELATIVE_ROUNDING) {
        return new Geom2d_Line(at(0), gp_Dir2d(speed));
    }
    return interpolated(Knots(1, {first, last}, 1, {}), at);
}

gp_Ax3 frame_of_surface(const GeomAdaptor_Surface &surface) {
    switch (surface.GetType()) {
    case GeomAbs_Plane:
        return surface.Plane().Position();
    case GeomAbs_Cylinder:
        return surface.Cylinder().Position();
    case GeomAbs_Cone:
        return surface.Cone().Position();
    case GeomAbs_Sphere:
        return surface.Sphere().Position();
    default:
        return surface.Torus().Position();
    }
}

double profile_parameter(const GeomAdaptor_Surface &surface, double reach, double height) {
    switch (surface.GetType()) {
    case GeomAbs_Cylinder:
        return height;
    case GeomAbs_Cone:
        return (reach - surface.Cone().RefRadius()) * std::sin(surface.Cone().SemiAngle()) +
               height * std::cos(surface.Cone().SemiAngle());
    case GeomAbs_Sphere:
        return std::atan2(height, reach);
    default:
        return std::atan2(height, reach - surface.Torus().MajorRadius());
    }
}

} // namespace

GeomAdaptor_Curve curve_of(const TopoDS_Edge &edge) {
    double first = 0;
    double last = 0;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
    return {curve, first, last};
}

double gap_of(const Handle(Geom2d_Curve) & pcurve, const GeomAdaptor_Curve &curve,
              const GeomAdaptor_Surface &surface) {
    const auto spline = Handle(Geom2d_BSplineCurve)::DownCast(pcurve);
    // A multiple of the 22 steps that the check of validity takes.
    const int spans = std::max(spline ? spline->NbKnots() : 1, curve.NbIntervals(GeomAbs_CN));
    double gap = 0;
    for (const double t :
         subdivided({curve.FirstParameter(), curve.LastParameter()}, 22 * (2 + spans / 8))) {
        const gp_Pnt2d uv = pcurve->Value(t);
        gap = std::max(gap, surface.Value(uv.X(), uv.Y()).Distance(curve.Value(t)));
    }
    return gap;
}

PcurveFit fit_pcurve(const GeomAdaptor_Curve &curve, const GeomAdaptor_Surface &surface,
                     const Parameters &joints, bool smooth,
                     const std::function<gp_Pnt2d(double)> &place) {
    constexpr int degree = 5;
    constexpr size_t most_spans = 256;
    double goal = 5 * exact;
    for (const double t : subdivided({joints.front(), joints.back()}, 11)) {
        const gp_Pnt2d uv = place(t);
        goal = std::max(goal, 1.5 * surface.Value(uv.X(), uv.Y()).Distance(curve.Value(t)));
    }
    PcurveFit best{straight(joints.front(), joints.back(), place)};
    best.gap = gap_of(best.pcurve, curve, surface);
    const auto count = [&](double) { return smooth ? degree - 1 : degree; };
    for (size_t pieces = 1;
         best.gap > goal && (pieces <= 2 || pieces * (joints.size() - 1) <= most_spans);
         pieces *= 2) {
        const auto pcurve =
            interpolated(Knots(degree, joints, static_cast<int>(pieces), count), place);
        if (const double gap = gap_of(pcurve, curve, surface); gap < best.gap) {
            best = {pcurve, gap};
        }
    }
    return best;
}

gp_Vec2d whole_periods(const GeomAdaptor_Surface &surface, const gp_Vec2d &step) {
    const auto whole = [](double angle) { return 2 * M_PI * std::round(angle / (2 * M_PI)); };
    return {surface.GetType() == GeomAbs_Plane ? 0 : whole(step.X()),
            surface.GetType() == GeomAbs_Torus ? whole(step.Y()) : 0};
}

PcurveFit project(const GeomAdaptor_Curve &curve, const GeomAdaptor_Surface &surface) {
    const double first = curve.FirstParameter();
    const double last = curve.LastParameter();
    if (surface.GetType() == GeomAbs_Plane) {
        TopoDS_Edge edge;
        BRep_Builder().MakeEdge(edge, curve.Curve(), exact);
        BRep_Builder().Range(edge, first, last);
        double from = 0;
        double to = 0;
        const auto pcurve = BRep_Tool::CurveOnPlane(edge, surface.Surface(), {}, from, to);
        if (pcurve.IsNull()) {
            throw Standard_ConstructionError();
        }
        return {pcurve, gap_of(pcurve, curve, surface)};
    }
    const gp_Ax3 frame = frame_of_surface(surface);
    const auto local = [&](double t) {
        const gp_Vec offset(frame.Location(), curve.Value(t));
        return gp_XYZ(offset.Dot(frame.XDirection()), offset.Dot(frame.YDirection()),
                      offset.Dot(frame.Direction()));
    };
    const auto nearest = [&](double t) {
        const gp_XYZ point = local(t);
        const double reach = std::hypot(point.X(), point.Y());
        // On the axis, the angle is the one at which the curve arrives.
        const gp_XYZ aside =
            reach > 10 * exact ? point : local(t + WSC_RELATIVE_FAITHFUL * (first + last - 2 * t));
        return gp_Pnt2d(std::atan2(aside.Y(), aside.X()),
                        profile_parameter(surface, reach, point.Z()));
    };
    const auto next_to = [&](const gp_Pnt2d &guide, const gp_Pnt2d &uv) {
        return uv.Translated(whole_periods(surface, gp_Vec2d(uv, guide)));
    };
    const Parameters parameters = subdivided(breaks(curve, GeomAbs_CN), 2, 32);
    std::vector<gp_Pnt2d> guides;
    for (const double t : parameters) {
        guides.push_back(guides.empty() ? nearest(t) : next_to(guides.back(), nearest(t)));
    }
    return fit_pcurve(
        curve, surface, breaks(curve, GeomAbs_C3), curve.NbIntervals(GeomAbs_C1) == 1,
        [&](double t) {
            const auto parameter = std::lower_bound(parameters.begin(), parameters.end() - 1, t);
            return next_to(guides[static_cast<size_t>(parameter - parameters.begin())], nearest(t));
        });
}

void widen_tolerances(const TopoDS_Edge &edge, const PcurveFit &pcurve_fit,
                      const GeomAdaptor_Surface &surface) {
    constexpr double margin = 1.1; // for what lies between the samples
    const BRep_Builder builder;
    builder.UpdateEdge(edge, margin * pcurve_fit.gap);
    double first = 0;
    double last = 0;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
    for (const auto &[vertex, t] :
         {std::pair(TopExp::FirstVertex(edge), first), std::pair(TopExp::LastVertex(edge), last)}) {
        const gp_Pnt point = BRep_Tool::Pnt(vertex);
        const gp_Pnt2d uv = pcurve_fit.pcurve->Value(t);
        builder.UpdateVertex(vertex,
                             std::max({BRep_Tool::Tolerance(edge),
                                       margin * point.Distance(surface.Value(uv.X(), uv.Y())),
                                       curve ? margin * point.Distance(curve->Value(t)) : 0}));
    }
}

Handle(Geom_BSplineSurface) fit_spline(const Region &region, int degree, int pieces) {
    const auto knots_along = [&](int axis) {
        const Parameters corners = region.breaks(axis, GeomAbs_C1);
        const Parameters bends = region.breaks(axis, GeomAbs_C2);
        return Knots(degree, region.breaks(axis), pieces, [&](double knot) {
            const auto among = [&](const Parameters &parameters) {
                return std::binary_search(parameters.begin(), parameters.end(), knot);
            };
            return among(corners) ? degree : among(bends) ? std::max(degree - 1, 1) : 1;
        });
    };
    const Knots u = knots_along(0);
    const Knots v = knots_along(1);
    TColgp_Array2OfPnt poles(1, u.sites.Length(), 1, v.sites.Length());
    for (int i = 1; i <= u.sites.Length(); i++) {
        for (int j = 1; j <= v.sites.Length(); j++) {
            poles(i, j) = region.surface.Value(u.sites(i), v.sites(j));
        }
    }
    int problem = 0;
    BSplSLib::Interpolate(degree, degree, u.flat, v.flat, u.sites, v.sites, poles, problem);
    if (problem != 0) {
        throw Standard_ConstructionError();
    }
    return new Geom_BSplineSurface(poles, u.values, v.values, u.counts, v.counts, degree, degree);
}

} // namespace wsc::heal::refit
