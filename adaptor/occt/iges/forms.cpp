#include "adaptor/occt/iges/forms.hpp"

#include <BRepTools.hxx>
#include <BRepTools_Modification.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <ShapeCustom_DirectModification.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/repair.hpp"

namespace wsc {
namespace {

bool needs_spline_fit(const Adaptor3d_Curve &curve) {
    const GeomAbs_CurveType type = curve.GetType();
    return type == GeomAbs_Parabola || type == GeomAbs_Hyperbola || type == GeomAbs_OffsetCurve;
}

// To give a whole ellipse another start, the writer turns it about its axis, as if it were a
// circle.
bool would_be_turned(const Adaptor3d_Curve &curve, double first, double last) {
    return curve.GetType() == GeomAbs_Ellipse && last - first > 2 * M_PI - WSC_ANGLE_NEGLIGIBLE &&
           std::abs(std::sin(first)) > WSC_ANGLE_ROUNDING;
}

bool needs_spline_fit(const Adaptor3d_Surface &surface) {
    const GeomAbs_SurfaceType type = surface.GetType();
    // The writer would give the extrusion of an endless line coordinates of 1e100.
    if (type == GeomAbs_SurfaceOfExtrusion && surface.BasisCurve()->GetType() == GeomAbs_Line) {
        return true;
    }
    const bool swept = type == GeomAbs_SurfaceOfExtrusion || type == GeomAbs_SurfaceOfRevolution;
    return swept ? needs_spline_fit(*surface.BasisCurve()) : type == GeomAbs_OffsetSurface;
}

// The fits keep the parameters of what they replace, so the pcurves hold as they are.
class FitSplines : public BRepTools_Modification {
public:
    double worst_error = -1; // until something is fitted

    bool NewSurface(const TopoDS_Face &face, Handle(Geom_Surface) & surface,
                    TopLoc_Location &location, double &tolerance, bool &reverse_wires,
                    bool &reverse_face) override {
        surface = BRep_Tool::Surface(face, location);
        if (!needs_spline_fit(GeomAdaptor_Surface(surface))) {
            return false;
        }
        double uv[4] = {};
        BRepTools::UVBounds(face, uv[0], uv[1], uv[2], uv[3]);
        const GeomConvert_ApproxSurface fit(
            new GeomAdaptor_Surface(surface, uv[0], uv[1], uv[2], uv[3]), aim, GeomAbs_C1,
            GeomAbs_C1, degree, degree, spans, 1);
        surface = result_of(fit, fit.Surface());
        tolerance = BRep_Tool::Tolerance(face);
        reverse_wires = reverse_face = false;
        return true;
    }

    bool NewCurve(const TopoDS_Edge &edge, Handle(Geom_Curve) & curve, TopLoc_Location &location,
                  double &tolerance) override {
        double first = 0;
        double last = 0;
        curve = BRep_Tool::Curve(edge, location, first, last);
        tolerance = BRep_Tool::Tolerance(edge);
        if (curve && (needs_spline_fit(GeomAdaptor_Curve(curve)) ||
                      would_be_turned(GeomAdaptor_Curve(curve), first, last))) {
            const GeomConvert_ApproxCurve fit(new GeomAdaptor_Curve(curve, first, last), aim,
                                              GeomAbs_C1, spans, degree);
            curve = result_of(fit, fit.Curve());
        }
        return true;
    }

    bool NewPoint(const TopoDS_Vertex &vertex, gp_Pnt &point, double &tolerance) override {
        point = BRep_Tool::Pnt(vertex);
        tolerance = BRep_Tool::Tolerance(vertex);
        return true;
    }

    bool NewCurve2d(const TopoDS_Edge &edge, const TopoDS_Face &face,
                    const TopoDS_Edge & /*new_edge*/, const TopoDS_Face & /*new_face*/,
                    Handle(Geom2d_Curve) & curve, double &tolerance) override {
        double first = 0;
        double last = 0;
        curve = BRep_Tool::CurveOnSurface(edge, face, first, last);
        tolerance = BRep_Tool::Tolerance(edge);
        return !curve.IsNull();
    }

    bool NewParameter(const TopoDS_Vertex & /*vertex*/, const TopoDS_Edge & /*edge*/,
                      double & /*parameter*/, double & /*tolerance*/) override {
        return false;
    }

    GeomAbs_Shape Continuity(const TopoDS_Edge &edge, const TopoDS_Face &one,
                             const TopoDS_Face &other, const TopoDS_Edge & /*new_edge*/,
                             const TopoDS_Face & /*new_one*/,
                             const TopoDS_Face & /*new_other*/) override {
        return BRep_Tool::Continuity(edge, one, other);
    }

private:
    static constexpr double aim = WSC_LENGTH_RESOLUTION;
    static constexpr int degree = 9;
    static constexpr int spans = 200;

    template <typename Fit, typename Spline>
    Spline result_of(const Fit &fit, const Spline &spline) {
        if (!fit.HasResult()) {
            throw Standard_Failure("no fit");
        }
        worst_error = std::max(worst_error, fit.MaxError());
        return spline;
    }
};

} // namespace

TopoDS_Shape fit_for_iges(wsc_kernel &kernel, const TopoDS_Shape &shape) {
    const Handle(FitSplines) fitter = new FitSplines;
    const TopoDS_Shape fitted = modified(kernel.labels, shape, fitter);
    const bool is_fitted = fitter->worst_error >= 0;
    if (is_fitted) {
        wsc_warn(kernel.model, WSC_WARNING_SHAPE_APPROXIMATED,
                 place_of(kernel.model, "#", kernel.labels.of(shape, {})),
                 "Parabolas, hyperbolas, offsets, extruded lines and some whole ellipses are "
                 "written as B-splines within %.0e mm of them.",
                 std::max(fitter->worst_error, WSC_LENGTH_RESOLUTION));
    }
    return modified(kernel.labels, is_fitted ? fitted : shape, new ShapeCustom_DirectModification);
}

} // namespace wsc
