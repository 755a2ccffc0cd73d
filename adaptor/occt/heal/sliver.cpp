// Removes faces and edges that are too small to be meant, and lets their neighbours meet.
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <ShapeBuild_ReShape.hxx>
#include <TopExp.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>

#include <algorithm>

#include "adaptor/occt/heal/working_faces.hpp"

namespace wsc::heal::solid_repair {
namespace {

double rough_length(const TopoDS_Shape &edge) {
    const std::vector<gp_Pnt> points = points_along(edge, 5);
    double length = 0;
    for (size_t i = 1; i < points.size(); i++) {
        length += points[i].Distance(points[i - 1]);
    }
    return length;
}

// The furthest that the longest edge is from the others; the search stops once that exceeds the
// limit.
double width_of(const TopoDS_Shape &face, double limit) {
    Shapes others;
    std::vector<double> lengths;
    for (const TopoDS_Shape &edge : all_of(face, TopAbs_EDGE)) {
        if (has_curve(edge)) {
            others.push_back(edge);
            lengths.push_back(rough_length(edge));
        }
    }
    if (others.empty()) {
        return INFINITY;
    }
    const auto longest = std::max_element(lengths.begin(), lengths.end());
    if (*longest < limit) {
        return *longest;
    }
    const TopoDS_Shape side = others[static_cast<size_t>(longest - lengths.begin())];
    const std::vector<gp_Pnt> points = points_along(side, 9);
    double width = 0;
    for (size_t i = 1; i + 1 < points.size() && width < limit; i++) {
        double nearest = INFINITY;
        for (const TopoDS_Shape &other : others) {
            Bnd_Box box = box_of(other);
            box.Enlarge(limit);
            if (!other.IsSame(side) && !box.IsOut(points[i])) {
                nearest = std::min(nearest, distance_to(other, points[i]));
            }
        }
        width = std::max(width, nearest);
    }
    return width;
}

bool has_neighbour(const TopoDS_Shape &face, const AncestorMap &ancestors) {
    const Shapes edges = all_of(face, TopAbs_EDGE);
    return std::any_of(edges.begin(), edges.end(), [&](const TopoDS_Shape &edge) {
        const TopTools_ListOfShape *faces = ancestors.Seek(edge);
        return faces && !faces->First().IsSame(faces->Last());
    });
}

// A run of tiny edges shrinks to one vertex, as long as the vertex stays near the whole run.
void collapse_tiny_edges(WorkingFaces &working, std::vector<Bnd_Box> &places) {
    ShapeBuild_ReShape reshape;
    const auto successor_of = [&](const TopoDS_Vertex &vertex) {
        return TopoDS::Vertex(reshape.Apply(vertex.Oriented(TopAbs_FORWARD)));
    };
    ShapeMap<double> spread;
    Shapes removed;
    double moved = 0;
    for (const TopoDS_Shape &edge : tiny_edges(working.faces, working.limits)) {
        const TopoDS_Vertex kept = successor_of(TopExp::FirstVertex(TopoDS::Edge(edge)));
        const TopoDS_Vertex gone = successor_of(TopExp::LastVertex(TopoDS::Edge(edge)));
        const double apart = BRep_Tool::Pnt(kept).Distance(BRep_Tool::Pnt(gone));
        const double way =
            std::max(length_of(edge), apart) + (spread.IsBound(gone) ? spread(gone) : 0);
        if (way > std::min(working.limits.move, 3 * working.limits.small)) {
            continue;
        }
        if (!kept.IsSame(gone)) {
            reshape.Replace(gone, kept);
        }
        BRep_Builder().UpdateVertex(kept, 1.01 * way + BRep_Tool::Tolerance(gone));
        spread.Bind(kept, std::max(way, spread.IsBound(kept) ? spread(kept) : 0));
        reshape.Remove(edge);
        removed.push_back(edge);
        places.push_back(box_of(edge));
        moved = std::max(moved, way);
    }
    if (!removed.empty()) {
        working.note("tiny_edges_removed", removed,
                     "Removed " + counted(removed.size(), "tiny edge") + ".", moved);
        working.faces = all_of(reshape.Apply(compound_of(working.faces)), TopAbs_FACE);
    }
}

} // namespace

Shapes tiny_edges(const Shapes &faces, const Limits &limits) {
    const AncestorMap ancestors = faces_by_edge(faces);
    Shapes tiny;
    for (int i = 1; i <= ancestors.Extent(); i++) {
        const TopoDS_Shape &edge = ancestors.FindKey(i);
        if (has_curve(edge) && rough_length(edge) < limits.small &&
            length_of(edge) < limits.small) {
            tiny.push_back(edge);
        }
    }
    return tiny;
}

Shapes slivers(const Shapes &faces, const Limits &limits) {
    Shapes narrow;
    std::copy_if(faces.begin(), faces.end(), std::back_inserter(narrow), [&](const auto &face) {
        return width_of(face, limits.small) < limits.small &&
               2 * std::abs(area_of(face)) < limits.small * length_of(face);
    });
    return narrow;
}

void remove_slivers(WorkingFaces &working) {
    const AncestorMap ancestors = faces_by_edge(working.faces);
    std::vector<Bnd_Box> places;
    for (const TopoDS_Shape &face : slivers(working.faces, working.limits)) {
        if (has_neighbour(face, ancestors)) {
            working.note("sliver_removed", {face}, "Removed a face that is too narrow to be meant.",
                         width_of(face, working.limits.small));
            places.push_back(box_of(face));
            working.faces.erase(std::find(working.faces.begin(), working.faces.end(), face));
        }
    }
    const bool opened = !places.empty();
    collapse_tiny_edges(working, places);
    if (opened) {
        stitch_within(working, std::min(working.limits.move, 2 * working.limits.small));
    }
    if (places.empty()) {
        return;
    }
    Shapes near;
    for (const TopoDS_Shape &edge : edges_with_gaps(working.faces, working.limits.coincidence)) {
        const Bnd_Box box = box_of(edge);
        if (std::any_of(places.begin(), places.end(),
                        [&](const Bnd_Box &place) { return !place.IsOut(box); })) {
            near.push_back(edge);
        }
    }
    close_gaps(working, near);
}

} // namespace wsc::heal::solid_repair
