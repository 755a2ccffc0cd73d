// Chains free edges into rims, and measures those.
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

namespace wsc::heal::mend {
namespace {

void measure_outline(Rim &rim) {
    for (const TopoDS_Shape &edge : rim.edges) {
        std::vector<gp_Pnt> points = points_along(edge, 25);
        if (edge.Orientation() == TopAbs_REVERSED) {
            std::reverse(points.begin(), points.end());
        }
        rim.points.insert(rim.points.end(), points.begin(), points.end() - 1);
    }
    const gp_XYZ origin = rim.points.front().XYZ();
    gp_XYZ from = rim.points.back().XYZ();
    for (const gp_Pnt &to : rim.points) {
        const double step = to.Distance(from);
        rim.length += step;
        rim.centre += (from + to.XYZ()) * (step / 2);
        rim.normal += ((from - origin) ^ (to.XYZ() - origin)) / 2;
        from = to.XYZ();
    }
    rim.centre /= std::max(rim.length, WSC_LEAST_NORM);
    rim.area = rim.normal.Modulus();
    rim.normal /= std::max(rim.area, WSC_LEAST_NORM);
    for (const gp_Pnt &point : rim.points) {
        rim.warp = std::max(rim.warp, std::abs((point.XYZ() - rim.centre) * rim.normal));
    }
}

void measure_surroundings(Rim &rim) {
    double total = 0;
    for (size_t i = 0; i < rim.edges.size(); i++) {
        const TopoDS_Edge &edge = TopoDS::Edge(rim.edges[i]);
        const TopoDS_Face &face = TopoDS::Face(rim.faces[i]);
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
            rim.flushness += length * std::abs(normal.Normalized().XYZ() * rim.normal);
            rim.lean += length * sense * (inwards.Normalized().XYZ() * rim.normal);
            total += length;
        }
    }
    rim.flushness /= std::max(total, WSC_LEAST_NORM);
    rim.lean /= std::max(total, WSC_LEAST_NORM);
}

void find_circle(Rim &rim, double tolerance) {
    const size_t count = rim.points.size();
    const gce_MakeCirc made(rim.points[0], rim.points[count / 3], rim.points[2 * count / 3]);
    if (made.IsDone() && std::all_of(rim.points.begin(), rim.points.end(), [&](const auto &point) {
            return made.Value().Distance(point) < tolerance;
        })) {
        rim.circle = made.Value();
        rim.centre = made.Value().Location().XYZ();
    }
}

} // namespace

// Where rims touch, the walk comes back to a vertex and that loop is cut off.
std::vector<Shapes> closed_chains(const Shapes &edges) {
    Holders leaving;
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

std::vector<Rim> rims_of(const std::vector<Shapes> &skins, const Limits &limits) {
    std::vector<Rim> rims;
    for (size_t skin = 0; skin < skins.size(); skin++) {
        const Holders holders = faces_by_edge(skins[skin]);
        for (const Shapes &chain : closed_chains(free_edges(skins[skin]))) {
            Rim rim;
            rim.edges = chain;
            rim.skin = skin;
            for (const TopoDS_Shape &edge : chain) {
                rim.faces.push_back(holders.FindFromKey(edge).First());
            }
            measure_outline(rim);
            measure_surroundings(rim);
            find_circle(rim, limits.small / 5);
            rims.push_back(std::move(rim));
        }
    }
    std::stable_sort(rims.begin(), rims.end(),
                     [](const Rim &a, const Rim &b) { return a.area > b.area; });
    return rims;
}

} // namespace wsc::heal::mend
