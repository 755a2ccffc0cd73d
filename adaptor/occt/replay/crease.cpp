#include "adaptor/occt/replay/crease.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepGProp_Face.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Curve.hxx>
#include <ShapeAnalysis_Curve.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopoDS.hxx>

#include "adaptor/occt/replay/definition.hpp"
#include "adaptor/occt/shapes.hpp"

namespace wsc::features {

Projection project_onto(const TopoDS_Edge &edge, const gp_Pnt &point) {
    const BRepAdaptor_Curve curve(edge);
    Projection projection;
    ShapeAnalysis_Curve().Project(curve, point, negligible, projection.point, projection.parameter,
                                  false);
    const double first = curve.FirstParameter();
    const double last = curve.LastParameter();
    if (projection.parameter < first || projection.parameter > last) {
        projection.parameter =
            point.Distance(curve.Value(first)) < point.Distance(curve.Value(last)) ? first : last;
    }
    curve.D1(projection.parameter, projection.point, projection.tangent);
    return projection;
}

gp_Vec Crease::normal(int side, const Projection &projection) const {
    double first = 0;
    double last = 0;
    const gp_Pnt2d uv =
        BRep_Tool::CurveOnSurface(edge, faces[side], first, last)->Value(projection.parameter);
    gp_Pnt point;
    gp_Vec found;
    BRepGProp_Face(faces[side]).Normal(uv.X(), uv.Y(), point, found);
    return found.Magnitude() > gp::Resolution() ? found.Normalized() : found;
}

gp_Vec Crease::forward(int side, const Projection &projection) const {
    for (const TopoDS_Shape &use : all_of(faces[side], TopAbs_EDGE)) {
        if (use.IsSame(edge) && use.Orientation() != TopAbs_FORWARD) {
            return -projection.tangent;
        }
    }
    return projection.tangent;
}

std::vector<Crease> creases_of(const TopoDS_Shape &part) {
    std::vector<Crease> creases;
    TopTools_IndexedDataMapOfShapeListOfShape faces;
    TopExp::MapShapesAndUniqueAncestors(part, TopAbs_EDGE, TopAbs_FACE, faces);
    for (int i = 1; i <= faces.Extent(); i++) {
        const TopoDS_Edge edge = TopoDS::Edge(faces.FindKey(i).Oriented(TopAbs_FORWARD));
        if (faces(i).Extent() == 2 && !BRep_Tool::Degenerated(edge)) {
            creases.push_back({edge,
                               {TopoDS::Face(faces(i).First()), TopoDS::Face(faces(i).Last())},
                               box_of(edge)});
        }
    }
    return creases;
}

} // namespace wsc::features
