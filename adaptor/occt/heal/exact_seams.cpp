#include "adaptor/occt/heal/exact_seams.hpp"

#include <Adaptor3d_CurveOnSurface.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Line.hxx>
#include <TopoDS.hxx>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::heal {
namespace {

// The exact line or circle of an isoparametric seam, parameterised like its pcurve.
Handle(Geom_Curve) curve_of_seam(const Adaptor3d_Curve &seam) {
    gp_Pnt point;
    gp_Vec velocity;
    gp_Vec bend;
    seam.D2(0, point, velocity, bend);
    if (bend.Magnitude() < Precision::Confusion()) {
        return new Geom_Line(point, velocity);
    }
    return new Geom_Circle(gp_Ax2(point.Translated(bend), velocity.Crossed(bend), bend.Reversed()),
                           bend.Magnitude());
}

void make_seam_exact(const TopoDS_Edge &edge, const TopoDS_Face &face) {
    const Handle(BRepAdaptor_Surface) surface = new BRepAdaptor_Surface(face, false);
    const BRepAdaptor_Curve fitted(edge);
    if (surface->GetType() > GeomAbs_Torus || fitted.GetType() != GeomAbs_BSplineCurve) {
        return;
    }
    const Handle(Geom_Curve) exact =
        curve_of_seam(Adaptor3d_CurveOnSurface(new BRepAdaptor_Curve2d(edge, face), surface));
    constexpr int steps = 7;
    const double first = fitted.FirstParameter();
    for (int i = 0; i <= steps; i++) {
        const double at = first + (fitted.LastParameter() - first) * i / steps;
        if (!(exact->Value(at).Distance(fitted.Value(at)) <=
              BRep_Tool::Tolerance(edge) + WSC_FIT_ACCURACY)) {
            return;
        }
    }
    BRep_Builder().UpdateEdge(edge, exact, 0);
}

} // namespace

void make_seams_exact(const Labels &labels, const TopoDS_Shape &shape) {
    for (const TopoDS_Shape &face : all_of(shape, TopAbs_FACE)) {
        for (const TopoDS_Shape &edge : all_of(face, TopAbs_EDGE)) {
            if (!labels.find(edge) && BRep_Tool::IsClosed(TopoDS::Edge(edge), TopoDS::Face(face))) {
                attempt([&] { make_seam_exact(TopoDS::Edge(edge), TopoDS::Face(face)); });
            }
        }
    }
}

} // namespace wsc::heal
