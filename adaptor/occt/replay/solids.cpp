#include "adaptor/occt/replay/solids.hpp"

#include <BOPTools_AlgoTools3D.hxx>
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepGProp.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepTools_ReShape.hxx>
#include <BRep_Builder.hxx>
#include <GProp_GProps.hxx>
#include <IntTools_Context.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>

#include <algorithm>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/measure/measure.hpp"
#include "adaptor/occt/replay/definition.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::features {
namespace {

constexpr double integration_error = WSC_RELATIVE_ROUNDING;

TopoDS_Shape combine(BRepAlgoAPI_BooleanOperation &&operation, const Shapes &shapes) {
    TopTools_ListOfShape first;
    TopTools_ListOfShape others;
    for (const TopoDS_Shape &shape : shapes) {
        (first.IsEmpty() ? first : others).Append(shape);
    }
    operation.SetArguments(first);
    operation.SetTools(others);
    operation.SetFuzzyValue(fuzz);
    operation.SetNonDestructive(true);
    operation.SetToFillHistory(false);
    operation.Build();
    if (operation.HasErrors()) {
        refuse("its pieces could not be joined or trimmed");
    }
    return operation.Shape();
}

wsc_mass_properties complete(const wsc_mass_properties &found) {
    if (found.is_incomplete) {
        refuse("one of its faces cannot be measured");
    }
    return found;
}

// The kernel sees a torus only in an arc whose circle starts farthest from the axis.
TopoDS_Shape with_arcs_starting_toward(const TopoDS_Shape &section, const gp_Dir &side) {
    BRepTools_ReShape changes;
    for (const TopoDS_Shape &use : all_of(section, TopAbs_EDGE)) {
        const TopoDS_Edge edge = TopoDS::Edge(use.Oriented(TopAbs_FORWARD));
        const BRepAdaptor_Curve curve(edge);
        if (curve.GetType() == GeomAbs_Circle) {
            const gp_Circ old = curve.Circle();
            const gp_Circ circle({old.Location(), old.Axis().Direction(), side}, old.Radius());
            const TopoDS_Vertex start = TopExp::FirstVertex(edge);
            const TopoDS_Vertex end = TopExp::LastVertex(edge);
            changes.Replace(edge, start.IsSame(end)
                                      ? BRepBuilderAPI_MakeEdge(circle).Edge()
                                      : BRepBuilderAPI_MakeEdge(circle, start, end).Edge());
        }
    }
    return changes.Apply(section);
}

} // namespace

bool is_valid(const TopoDS_Shape &shape) {
    return !shape.IsNull() && BRepCheck_Analyzer(shape).IsValid();
}

Bnd_Box box_of(const TopoDS_Shape &shape) {
    Bnd_Box box;
    if (!shape.IsNull()) {
        BRepBndLib::Add(shape, box, false);
    }
    return box;
}

double volume_of(const TopoDS_Shape &shape) {
    double sum = 0;
    for (const TopoDS_Shape &solid : all_of(shape, TopAbs_SOLID)) {
        sum += complete(signed_mass_properties_of(solid)).volume;
    }
    return sum;
}

double area_of(const TopoDS_Shape &shape) {
    return complete(mass_properties_of(shape)).area;
}

gp_Pnt centre_of_area(const TopoDS_Shape &shape) {
    GProp_GProps integrals;
    BRepGProp::SurfaceProperties(shape, integrals, integration_error);
    return integrals.CentreOfMass();
}

TopoDS_Shape compound_of(const Shapes &shapes) {
    TopoDS_Compound compound;
    const BRep_Builder builder;
    builder.MakeCompound(compound);
    for (const TopoDS_Shape &shape : shapes) {
        builder.Add(compound, shape);
    }
    return compound;
}

TopoDS_Shape moved(const TopoDS_Shape &shape, const gp_Trsf &move) {
    return BRepBuilderAPI_Transform(shape, move, true).Shape();
}

TopoDS_Shape placed(const TopoDS_Shape &shape, const gp_Ax2 &frame) {
    gp_Trsf move;
    move.SetDisplacement(gp_Ax3(), gp_Ax3(frame));
    return moved(shape, move);
}

TopoDS_Shape shifted(const TopoDS_Shape &shape, const gp_Vec &by) {
    gp_Trsf move;
    move.SetTranslation(by);
    return moved(shape, move);
}

double distance_between(const TopoDS_Shape &shape, const gp_Pnt &point) {
    return BRepExtrema_DistShapeShape(BRepBuilderAPI_MakeVertex(point).Vertex(), shape).Value();
}

TopoDS_Shape extruded(const TopoDS_Shape &section, const gp_Vec &by) {
    return BRepPrimAPI_MakePrism(section, by, true).Shape();
}

TopoDS_Shape revolved(const TopoDS_Shape &section, const gp_Ax1 &axis, const gp_Dir &side,
                      double angle) {
    const gp_Pln plane(axis.Location(), axis.Direction().Crossed(side));
    const Shapes faces = all_of(section, TopAbs_FACE);
    if (!std::all_of(faces.begin(), faces.end(), [&](auto &f) { return lies_in(f, plane); })) {
        refuse("its profile is not in a plane through its axis");
    }
    const TopoDS_Shape half =
        with_arcs_starting_toward(behind(section, gp_Pln(axis.Location(), side.Reversed())), side);
    return compound_of(all_of(angle >= 2 * M_PI
                                  ? BRepPrimAPI_MakeRevol(half, axis, true).Shape()
                                  : BRepPrimAPI_MakeRevol(half, axis, angle, true).Shape(),
                              TopAbs_SOLID));
}

TopoDS_Shape united(const Shapes &shapes) {
    Shapes solids = all_of(compound_of(shapes), TopAbs_SOLID);
    return solids.size() <= 1 ? compound_of(solids) : unified(combine(BRepAlgoAPI_Fuse(), solids));
}

TopoDS_Shape common(const TopoDS_Shape &a, const TopoDS_Shape &b) {
    return combine(BRepAlgoAPI_Common(), {a, b});
}

TopoDS_Shape behind(const TopoDS_Shape &shape, const gp_Pln &plane) {
    gp_Trsf into;
    into.SetTransformation(plane.Position());
    const Bnd_Box box = box_of(shape.Moved(into));
    if (box.IsVoid() || box.CornerMax().Z() < 2 * negligible) {
        return shape;
    }
    const gp_XYZ low = box.CornerMin().XYZ() - gp_XYZ(1, 1, 1);
    const TopoDS_Shape block =
        BRepPrimAPI_MakeBox(gp_Pnt(low.X(), low.Y(), std::min(low.Z(), -1.0)),
                            gp_Pnt(box.CornerMax().X() + 1, box.CornerMax().Y() + 1, 0))
            .Shape();
    return common(shape, moved(block, into.Inverted()));
}

// The unifier can loop for ever on round faces whose angles start in different places.
static Shapes edges_to_keep(const TopoDS_Shape &shape) {
    TopTools_IndexedDataMapOfShapeListOfShape faces_at;
    TopExp::MapShapesAndUniqueAncestors(shape, TopAbs_EDGE, TopAbs_FACE, faces_at);
    Shapes edges;
    for (int i = 1; i <= faces_at.Extent(); i++) {
        const BRepAdaptor_Surface first(TopoDS::Face(faces_at(i).First()), false);
        const BRepAdaptor_Surface second(TopoDS::Face(faces_at(i).Last()), false);
        if (first.IsUPeriodic() && first.GetType() == second.GetType() &&
            !(first.Value(0, 0).IsEqual(second.Value(0, 0), negligible) &&
              first.Value(1, 1).IsEqual(second.Value(1, 1), negligible))) {
            edges.push_back(faces_at.FindKey(i));
        }
    }
    return edges;
}

TopoDS_Shape unified(const TopoDS_Shape &shape) {
    TopoDS_Shape result = shape;
    attempt([&] {
        const TopoDS_Shape copy = BRepBuilderAPI_Copy(shape).Shape();
        ShapeUpgrade_UnifySameDomain unifier(copy);
        for (const TopoDS_Shape &edge : edges_to_keep(copy)) {
            unifier.KeepShape(edge);
        }
        unifier.Build();
        const double volume = volume_of(shape);
        if (is_valid(unifier.Shape()) &&
            std::abs(volume_of(unifier.Shape()) - volume) <= WSC_RELATIVE_RESOLUTION * volume) {
            result = unifier.Shape();
        }
    });
    return result;
}

bool lies_in(const TopoDS_Shape &face, const gp_Pln &plane) {
    const BRepAdaptor_Surface surface(TopoDS::Face(face));
    return surface.GetType() == GeomAbs_Plane &&
           surface.Plane().Axis().IsParallel(plane.Axis(), WSC_ANGLE_RESOLUTION) &&
           plane.Distance(surface.Value(surface.FirstUParameter(), surface.FirstVParameter())) <
               10 * negligible;
}

gp_Ax1 point_on(const TopoDS_Shape &face) {
    gp_Pnt point;
    gp_Pnt2d uv;
    gp_Vec normal;
    if (BOPTools_AlgoTools3D::PointInFace(TopoDS::Face(face), point, uv, new IntTools_Context) !=
        0) {
        refuse("one of its faces is ill-defined");
    }
    BRepGProp_Face(TopoDS::Face(face)).Normal(uv.X(), uv.Y(), point, normal);
    return {point, normal};
}

bool holds(const TopoDS_Shape &solids, const gp_Pnt &point) {
    const Shapes all = all_of(solids, TopAbs_SOLID);
    return std::any_of(all.begin(), all.end(), [&](const TopoDS_Shape &solid) {
        return BRepClass3d_SolidClassifier(solid, point, negligible).State() == TopAbs_IN;
    });
}

} // namespace wsc::features
