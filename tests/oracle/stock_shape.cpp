// Prints, as BREP, one of a set of shapes that are awkward to convert and whose measures follow
// from arithmetic. It shares no code with the service.
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Splitter.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <Geom2d_Line.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Pln.hxx>

#include <iostream>
#include <map>
#include <string>
#include <vector>

namespace {

using Shape = TopoDS_Shape;
using Edge = BRepBuilderAPI_MakeEdge;

constexpr double tolerance = 1e-7;

Shape compound(const std::vector<Shape> &shapes) {
    TopoDS_Compound all;
    BRep_Builder().MakeCompound(all);
    for (const Shape &shape : shapes) {
        BRep_Builder().Add(all, shape);
    }
    return all.Located({});
}

Shape box() {
    return BRepPrimAPI_MakeBox(10, 20, 30);
}

Shape rod(const gp_Pnt &base, const gp_Dir &axis, double radius) {
    return BRepPrimAPI_MakeCylinder(gp_Ax2(base, axis), radius, 30);
}

gp_Trsf mirror() {
    gp_Trsf in_yz;
    in_yz.SetMirror(gp_Ax2(gp::Origin(), gp::DX()));
    return in_yz;
}

Shape mirrored(const Shape &shape) {
    return BRepBuilderAPI_Transform(shape, mirror(), true);
}

Shape patch(const Handle(Geom_Surface) & surface, double u1, double u2, double v1, double v2) {
    return BRepBuilderAPI_MakeFace(surface, u1, u2, v1, v2, tolerance);
}

// 10 high, over the region that the edge and its chord enclose.
Shape prism(Edge edge) {
    BRepBuilderAPI_MakeWire wire(edge, Edge(edge.Vertex2(), edge.Vertex1()));
    const gp_Pln plane;
    return BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(plane, wire), gp_Vec(0, 0, 10));
}

// A ball of radius 10, less a cap of height 2.
Shape capped_ball(const gp_Dir &toward) {
    return BRepAlgoAPI_Cut(BRepPrimAPI_MakeSphere(10), rod(toward.XYZ() * 8, toward, 20));
}

Shape cut_cone(const gp_Ax2 &plane) {
    return BRepAlgoAPI_Cut(BRepPrimAPI_MakeCone(3, 0, 4),
                           rod(plane.Location(), plane.Direction(), 20));
}

Shape bezier_square() {
    TColgp_Array2OfPnt poles(0, 2, 0, 2);
    for (int i = 0; i <= 2; i++) {
        for (int j = 0; j <= 2; j++) {
            poles(i, j) = gp_Pnt(5 * i, 5 * j, 0);
        }
    }
    return patch(new Geom_BezierSurface(poles), 0, 1, 0, 1);
}

// Two thirds of a periodic B-spline tube, with the start of the period in its middle.
Shape tube_across_its_seam() {
    const Handle(Geom_BSplineSurface) tube =
        GeomConvert::SurfaceToBSplineSurface(new Geom_RectangularTrimmedSurface(
            new Geom_CylindricalSurface(gp_Ax3(), 5), 0.0, 10.0, false));
    return patch(tube, 4 * M_PI / 3, 8 * M_PI / 3, 0, 10);
}

Shape ball_without_wires() {
    Shape face;
    BRep_Builder().MakeFace(TopoDS::Face(face), new Geom_SphericalSurface(gp_Ax3(), 10), tolerance);
    return face;
}

Shape two_cells() {
    BRepAlgoAPI_Splitter splitter;
    TopTools_ListOfShape solids;
    TopTools_ListOfShape knives;
    solids.Append(box());
    knives.Append(BRepBuilderAPI_MakeFace(gp_Pln({0, 0, 10}, gp::DZ()), -50, 50, -50, 50));
    splitter.SetArguments(solids);
    splitter.SetTools(knives);
    splitter.Build();
    return splitter;
}

Shape box_with_inclusions() {
    Shape solid = box();
    solid.Free(true);
    BRep_Builder().Add(solid, Edge({1, 1, 1}, gp_Pnt(2, 2, 2)).Shape().Oriented(TopAbs_INTERNAL));
    BRep_Builder().Add(solid,
                       BRepBuilderAPI_MakeVertex({5, 5, 5}).Shape().Oriented(TopAbs_INTERNAL));
    return solid;
}

Shape scaled_and_mirrored() {
    gp_Trsf doubling;
    doubling.SetScale({-50, 0, 0}, 2);
    const Shape one = box();
    return compound({one, one.Moved(mirror(), false), one.Moved(doubling, false)});
}

// 2^40 boxes: each level holds the one below twice, once turned a little.
Shape doubling_tree() {
    Shape level = box();
    for (int i = 0; i < 40; i++) {
        gp_Trsf turn;
        turn.SetRotation(gp::OZ(), std::sqrt(i + 2));
        level = compound({level, level.Moved(turn)});
    }
    return level;
}

Handle(Geom_Curve) circle(const gp_Ax2 &frame, double radius) {
    return new Geom_Circle(frame, radius);
}

// Turned by 1 about (1, 2, 3) through (40, 0, 0), with all of its geometry as splines.
Shape as_splines(const Shape &shape) {
    gp_Trsf turn;
    turn.SetRotation(gp_Ax1({40, 0, 0}, gp_Dir(1, 2, 3)), 1);
    return BRepBuilderAPI_NurbsConvert(BRepBuilderAPI_Transform(shape, turn, true), true);
}

std::map<std::string, Shape (*)()> shapes() {
    return {
        {"box", box},
        {"inside-out", [] { return box().Reversed(); }},
        {"inclusions", box_with_inclusions},
        {"two-cells", two_cells},
        {"scaled-and-mirrored", scaled_and_mirrored},
        {"doubling-tree", doubling_tree},
        {"hollow",
         []() -> Shape {
             return BRepAlgoAPI_Cut(box(), BRepPrimAPI_MakeSphere(gp_Pnt(5, 10, 15), 3));
         }},
        {"ball", []() -> Shape { return BRepPrimAPI_MakeSphere(10); }},
        {"ball-cut-at-seam", [] { return capped_ball(gp::DX()); }},
        {"ball-cut-at-side", [] { return capped_ball(gp::DY()); }},
        {"ball-without-wires", ball_without_wires},
        {"mirrored-ball", [] { return mirrored(capped_ball(gp::DZ())); }},
        {"ball-octant",
         []() -> Shape { return BRepPrimAPI_MakeSphere(10, 0, M_PI / 2, M_PI / 2); }},
        {"slanted-rod",
         []() -> Shape {
             return BRepAlgoAPI_Cut(rod({}, gp::DZ(), 5), rod({0, 0, 20}, gp_Dir(1, 1, 3), 20));
         }},
        {"cone", []() -> Shape { return BRepPrimAPI_MakeCone(3, 0, 4); }},
        {"cone-cut-in-hyperbola",
         [] {
             return cut_cone(gp_Ax2({1, 0, 0}, gp::DX()));
         }},
        {"cone-cut-in-parabola",
         [] {
             return cut_cone(gp_Ax2({1, 0, 0}, gp_Dir(4, 0, 3)));
         }},
        {"mirrored-cone", [] { return mirrored(BRepPrimAPI_MakeCone(6, 3, 4)); }},
        {"mirrored-rod", [] { return mirrored(rod({}, gp::DZ(), 5)); }},
        {"spline-rod", []() -> Shape { return BRepBuilderAPI_NurbsConvert(rod({}, gp::DZ(), 5)); }},
        {"torus", []() -> Shape { return BRepPrimAPI_MakeTorus(10, 2); }},
        {"mirrored-torus", [] { return mirrored(BRepPrimAPI_MakeTorus(10, 2, M_PI)); }},
        {"apple",
         [] { return patch(new Geom_ToroidalSurface(gp_Ax3(), 2, 4), 0, 2 * M_PI, -2, 2); }},
        {"lemon",
         [] { return patch(new Geom_ToroidalSurface(gp_Ax3(), 2, 4), 0, 1, M_PI - 1, M_PI + 1); }},
        {"parabola-prism", [] { return prism(Edge(new Geom_Parabola(gp::XOY(), 1), -4, 4)); }},
        {"offset-prism",
         [] {
             return prism(Edge(new Geom_OffsetCurve(circle(gp::XOY(), 3), 2, gp::DZ()), 0, M_PI));
         }},
        {"turned-arc",
         [] {
             const Handle(Geom_Curve) arc = new Geom_TrimmedCurve(circle(gp::ZOX(), 10), 4, 5);
             return patch(new Geom_SurfaceOfRevolution(arc, gp::OZ()), 0, 1, 4, 5);
         }},
        {"mirrored-offset",
         [] {
             const Handle(Geom_Surface) tube =
                 new Geom_CylindricalSurface(gp_Ax3().Transformed(mirror()), 5);
             return patch(new Geom_OffsetSurface(tube, 1), 0, 1, 0, 10);
         }},
        {"bezier", bezier_square},
        {"tube-across-its-seam", tube_across_its_seam},
        {"helix-without-curve",
         []() -> Shape {
             return Edge(new Geom2d_Line({0, 0}, {1, 1}), new Geom_CylindricalSurface(gp_Ax3(), 5),
                         0, 4);
         }},
        {"endless",
         [] {
             return compound({BRepBuilderAPI_MakeFace(gp_Pln()), Edge(gp_Lin())});
         }},
    };
}

} // namespace

int main(int argc, char **argv) {
    const auto known = shapes();
    const auto wanted = known.find(argc > 1 ? argv[1] : "");
    if (wanted == known.end()) {
        std::cerr << "usage: stock-shape NAME [--binary | --splines]\nThe names are:\n";
        for (const auto &each : known) {
            std::cerr << each.first << '\n';
        }
        return 2;
    }
    const std::string option = argc > 2 ? argv[2] : "";
    if (option == "--binary") {
        BinTools::Write(wanted->second(), std::cout);
    } else if (option == "--splines") {
        BRepTools::Write(as_splines(wanted->second()), std::cout);
    } else {
        BRepTools::Write(wanted->second(), std::cout);
    }
    return 0;
}
