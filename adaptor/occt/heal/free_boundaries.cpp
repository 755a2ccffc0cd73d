// Chains free edges into closed free boundaries, and measures the boundaries.
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepGProp_Face.hxx>
#include <TopExp.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <gce_MakeCirc.hxx>

#include <algorithm>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/heal/missing_faces.hpp"

namespace wsc::heal::solid_repair {
namespace {

void measure_outline(FreeBoundary &boundary) {
    for (const TopoDS_Shape &edge : boundary.edges) {
        std::vector<gp_Pnt> points = points_along(edge, 25);
        if (edge.Orientation() == TopAbs_REVERSED) {
            std::reverse(points.begin(), points.end());
        }
        boundary.points.insert(boundary.points.end(), points.begin(), points.end() - 1);
    }
    const gp_XYZ origin = boundary.points.front().XYZ();
    gp_XYZ from = boundary.points.back().XYZ();
    for (const gp_Pnt &to : boundary.points) {
        const double step = to.Distance(from);
        boundary.length += step;
        boundary.centre += (from + to.XYZ()) * (step / 2);
        boundary.normal += ((from - origin) ^ (to.XYZ() - origin)) / 2;
        from = to.XYZ();
    }
    boundary.centre /= std::max(boundary.length, WSC_LEAST_NORM);
    boundary.area = boundary.normal.Modulus();
    boundary.normal /= std::max(boundary.area, WSC_LEAST_NORM);
    for (const gp_Pnt &point : boundary.points) {
        boundary.flatness_error = std::max(
            boundary.flatness_error, std::abs((point.XYZ() - boundary.centre) * boundary.normal));
    }
}

void measure_surroundings(FreeBoundary &boundary) {
    double total = 0;
    for (size_t i = 0; i < boundary.edges.size(); i++) {
        const TopoDS_Edge &edge = TopoDS::Edge(boundary.edges[i]);
        const TopoDS_Face &face = TopoDS::Face(boundary.faces[i]);
        const BRepAdaptor_Curve2d pcurve(edge, face);
        const double middle = (pcurve.FirstParameter() + pcurve.LastParameter()) / 2;
        const gp_Pnt2d uv = pcurve.Value(middle);
        gp_Pnt point;
        gp_Vec normal;
        BRepGProp_Face(face).Normal(uv.X(), uv.Y(), point, normal);
        const gp_Vec inwards = normal ^ BRepAdaptor_Curve(edge).DN(middle, 1);
        if (inwards.Magnitude() > gp::Resolution()) {
            const double length = length_of(edge);
            const double sense = edge.Orientation() == TopAbs_REVERSED ? -1 : 1;
            boundary.coplanarity += length * std::abs(normal.Normalized().XYZ() * boundary.normal);
            boundary.inclination += length * sense * (inwards.Normalized().XYZ() * boundary.normal);
            total += length;
        }
    }
    boundary.coplanarity /= std::max(total, WSC_LEAST_NORM);
    boundary.inclination /= std::max(total, WSC_LEAST_NORM);
}

void find_circle(FreeBoundary &boundary, double tolerance) {
    const size_t count = boundary.points.size();
    const gce_MakeCirc made(boundary.points[0], boundary.points[count / 3],
                            boundary.points[2 * count / 3]);
    if (made.IsDone() &&
        std::all_of(boundary.points.begin(), boundary.points.end(),
                    [&](const auto &point) { return made.Value().Distance(point) < tolerance; })) {
        boundary.circle = made.Value();
        boundary.centre = made.Value().Location().XYZ();
    }
}

} // namespace

// Where free boundaries touch, the walk comes back to a vertex and that loop is cut off.
std::vector<Shapes> closed_chains(const Shapes &edges) {
    AncestorMap leaving;
    for (const TopoDS_Shape &edge : edges) {
        leaving(leaving.Add(TopExp::FirstVertex(TopoDS::Edge(edge), true), TopTools_ListOfShape()))
            .Append(edge);
    }
    std::vector<Shapes> chains;
    for (int i = 1; i <= leaving.Extent(); i++) {
        Shapes path;
        TopoDS_Shape at = leaving.FindKey(i);
        while (leaving.Contains(at) && !leaving.FindFromKey(at).IsEmpty()) {
            path.push_back(leaving.FindFromKey(at).First());
            leaving.ChangeFromKey(at).RemoveFirst();
            at = TopExp::LastVertex(TopoDS::Edge(path.back()), true);
            const auto start = std::find_if(path.begin(), path.end(), [&](const auto &edge) {
                return TopExp::FirstVertex(TopoDS::Edge(edge), true).IsSame(at);
            });
            if (start != path.end()) {
                chains.emplace_back(start, path.end());
                path.erase(start, path.end());
            }
        }
    }
    return chains;
}

std::vector<FreeBoundary> free_boundaries_of(const std::vector<Shapes> &shells,
                                             const Limits &limits) {
    std::vector<FreeBoundary> boundaries;
    for (size_t shell = 0; shell < shells.size(); shell++) {
        const AncestorMap ancestors = faces_by_edge(shells[shell]);
        for (const Shapes &chain : closed_chains(free_edges(shells[shell]))) {
            FreeBoundary boundary;
            boundary.edges = chain;
            boundary.shell = shell;
            for (const TopoDS_Shape &edge : chain) {
                boundary.faces.push_back(ancestors.FindFromKey(edge).First());
            }
            measure_outline(boundary);
            measure_surroundings(boundary);
            find_circle(boundary, limits.small / 5);
            boundaries.push_back(std::move(boundary));
        }
    }
    std::stable_sort(boundaries.begin(), boundaries.end(),
                     [](const FreeBoundary &a, const FreeBoundary &b) { return a.area > b.area; });
    return boundaries;
}

} // namespace wsc::heal::solid_repair
