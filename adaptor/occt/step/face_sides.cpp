#include "adaptor/occt/step/face_sides.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Line.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>
#include <optional>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/shapes.hpp"

namespace wsc {
namespace {

constexpr double full_turn = 2 * M_PI;

// The point that lies this far through the edge, as it is run.
std::optional<gp_Pnt> point_on(const TopoDS_Edge &edge, double fraction) {
    double first = 0;
    double last = 0;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
    if (curve.IsNull()) {
        return {};
    }
    return curve->Value(
        first + (last - first) * (edge.Orientation() == TopAbs_REVERSED ? 1 - fraction : fraction));
}

// A loop in the parameters of its surface, which are angles.
struct UvLoop {
    long u_turns = 0, v_turns = 0;
    double area = 0; // negative for a hole
};

// Nothing for a loop that has a seam, or that goes straight over a pole.
std::optional<UvLoop> trace(const TopoDS_Shape &wire, ShapeAnalysis_Surface &surface,
                            double precision) {
    constexpr int samples = 12;
    const std::vector<TopoDS_Edge> edges = in_run_order(TopoDS::Wire(wire), {});
    std::vector<gp_XY> path;
    for (const TopoDS_Edge &edge : edges) {
        const auto is_same = [&](const TopoDS_Edge &other) { return other.IsSame(edge); };
        if (std::count_if(edges.begin(), edges.end(), is_same) > 1) {
            return {};
        }
        for (int i = 0; i < samples; i++) {
            const std::optional<gp_Pnt> point = point_on(edge, (i + 0.5) / samples);
            if (!point) {
                return {};
            }
            path.push_back(surface.ValueOfUV(*point, precision).XY());
        }
    }
    UvLoop loop;
    gp_XY at;
    for (size_t i = 0; i < path.size(); i++) {
        const gp_XY jump = path[(i + 1) % path.size()] - path[i];
        const gp_XY step(std::remainder(jump.X(), full_turn), std::remainder(jump.Y(), full_turn));
        if (std::abs(step.X()) > M_PI - WSC_ANGLE_GRAZING) {
            return {};
        }
        loop.area += at.Crossed(step) / 2;
        at += step;
    }
    loop.u_turns = std::lround(at.X() / full_turn);
    loop.v_turns = std::lround(at.Y() / full_turn);
    return loop;
}

// Whether it is swept from an arc that has both ends on the axis.
bool is_spindle(const GeomAdaptor_Surface &surface, double precision) {
    if (surface.GetType() != GeomAbs_SurfaceOfRevolution ||
        surface.BasisCurve()->GetType() != GeomAbs_Circle) {
        return false;
    }
    const gp_Lin axis(surface.AxeOfRevolution());
    return axis.Contains(surface.Value(0, surface.FirstVParameter()), precision) &&
           axis.Contains(surface.Value(0, surface.LastVParameter()), precision);
}

// A loop of one edge of no length, run against the face's other loop.
void add_pole(TopoDS_Face face, const GeomAdaptor_Surface &surface, bool at_top, double precision) {
    const double v = at_top ? surface.LastVParameter() : surface.FirstVParameter();
    const BRep_Builder builder;
    TopoDS_Vertex pole;
    builder.MakeVertex(pole, surface.Value(0, v), precision);
    TopoDS_Edge edge;
    builder.MakeEdge(edge);
    builder.UpdateEdge(edge,
                       new Geom2d_Line({at_top ? full_turn : 0, v}, gp_Dir2d(at_top ? -1 : 1, 0)),
                       face, precision);
    builder.Range(edge, face, 0, full_turn);
    builder.Degenerated(edge, true);
    builder.Add(edge, pole.Oriented(TopAbs_FORWARD));
    builder.Add(edge, pole.Oriented(TopAbs_REVERSED));
    TopoDS_Wire wire;
    builder.MakeWire(wire);
    builder.Add(wire, edge);
    face.Free(true);
    builder.Add(face, wire);
}

gp_Vec normal_near(const TopoDS_Shape &face, const gp_Pnt &point, double precision) {
    ShapeAnalysis_Surface surface(BRep_Tool::Surface(TopoDS::Face(face)));
    const gp_Pnt2d uv = surface.ValueOfUV(point, precision);
    gp_Pnt on;
    gp_Vec along_u;
    gp_Vec along_v;
    surface.Surface()->D1(uv.X(), uv.Y(), on, along_u, along_v);
    return along_u.Crossed(along_v) * (face.Orientation() == TopAbs_REVERSED ? -1 : 1);
}

// A small face with a wrong flag also looks like a hole. It runs an edge the same way as its
// neighbour, or folds back on a neighbour that it should be tangent to.
bool fits_neighbours(const TopoDS_Shape &face, const std::vector<TopoDS_Shape> &faces,
                     double precision) {
    const std::vector<TopoDS_Shape> edges = all_of(face, TopAbs_EDGE);
    const auto clashes = [&](const TopoDS_Shape &other, const TopoDS_Shape &edge) {
        const auto own = std::find_if(edges.begin(), edges.end(),
                                      [&](const TopoDS_Shape &each) { return each.IsSame(edge); });
        const auto middle = own == edges.end() ? std::nullopt : point_on(TopoDS::Edge(edge), 0.5);
        if (!middle) {
            return false;
        }
        const gp_Vec a = normal_near(face, *middle, precision);
        const gp_Vec b = normal_near(other, *middle, precision);
        return own->IsEqual(edge) || a.Dot(b) < -0.9999 * a.Magnitude() * b.Magnitude();
    };
    for (const TopoDS_Shape &other : faces) {
        for (const TopoDS_Shape &edge : all_of(other, TopAbs_EDGE)) {
            if (!other.IsSame(face) && clashes(other, edge)) {
                return false;
            }
        }
    }
    return true;
}

// Returns whether the face has only a hole.
bool resolve_side(const TopoDS_Face &face, double precision) {
    const Handle(Geom_Surface) geometry = BRep_Tool::Surface(face);
    const GeomAdaptor_Surface surface(geometry);
    const bool spindle = is_spindle(surface, precision);
    const bool is_round = surface.GetType() == GeomAbs_Sphere || surface.GetType() == GeomAbs_Torus;
    if (!spindle && !(is_round && face.NbChildren() == 1)) {
        return false;
    }
    ShapeAnalysis_Surface projector(geometry);
    UvLoop sum;
    for (const TopoDS_Shape &wire : all_of(face, TopAbs_WIRE)) {
        const std::optional<UvLoop> loop = trace(wire, projector, precision);
        if (!loop) {
            return false;
        }
        sum = {sum.u_turns + loop->u_turns, loop->v_turns, loop->area};
    }
    if (spindle && sum.u_turns != 0) {
        add_pole(face, surface, sum.u_turns > 0, precision);
    }
    return face.NbChildren() == 1 && sum.u_turns == 0 && sum.v_turns == 0 && sum.area < 0;
}

} // namespace

bool resolve_face_sides(const TopoDS_Shape &shape, double precision) {
    const std::vector<TopoDS_Shape> faces = all_of(shape, TopAbs_FACE);
    bool found = false;
    bool is_consistent = true;
    for (const TopoDS_Shape &face : faces) {
        if (resolve_side(TopoDS::Face(face.Oriented(TopAbs_FORWARD)), precision)) {
            found = true;
            is_consistent = is_consistent && fits_neighbours(face, faces, precision);
        }
    }
    return found && is_consistent;
}

} // namespace wsc
