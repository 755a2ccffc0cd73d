#include "adaptor/occt/replay/blends.hpp"

#include <BRepAlgoAPI_Section.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/replay/profile.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::features {
namespace {

constexpr double on_edge = WSC_FILE_GAP;
constexpr double same_normal = 0.02; // radians

double distance_to(const Bnd_Box &box, const gp_Pnt &point) {
    Bnd_Box located;
    located.Add(point);
    return box.Distance(located);
}

Handle(Geom_Surface) surface_of(const TopoDS_Shape &face) {
    TopLoc_Location ignored;
    return BRep_Tool::Surface(TopoDS::Face(face), ignored);
}

bool cuts_unrelated_face(const TopoDS_Shape &face, const Shapes &others,
                         const std::vector<Bnd_Box> &boxes) {
    const Bnd_Box box = box_of(face);
    TopTools_IndexedMapOfShape own;
    TopExp::MapShapes(face, TopAbs_VERTEX, own);
    Shapes unrelated;
    for (size_t i = 0; i < others.size(); i++) {
        const Shapes vertices = box.IsOut(boxes[i]) ? Shapes() : all_of(others[i], TopAbs_VERTEX);
        if (!vertices.empty() && std::none_of(vertices.begin(), vertices.end(),
                                              [&](auto &vertex) { return own.Contains(vertex); })) {
            unrelated.push_back(others[i]);
        }
    }
    if (unrelated.empty()) {
        return false;
    }
    BRepAlgoAPI_Section section(face, compound_of(unrelated), false);
    section.SetNonDestructive(true);
    section.Build();
    return section.HasErrors() || !all_of(section.Shape(), TopAbs_EDGE).empty();
}

} // namespace

Blending::Blending(const TopoDS_Shape &part, bool chamfers, bool follows_edits)
    : part_(part), chamfers_(chamfers), follows_edits_(follows_edits), chamfer_(part),
      fillet_(part), creases_(creases_of(part)) {}

BRepFilletAPI_LocalOperation &Blending::maker() {
    if (chamfers_) {
        return chamfer_;
    }
    return fillet_;
}

BlendSizes Blending::sizes_of(const Definition &definition) const {
    const Arguments own = definition.own();
    if (!chamfers_) {
        own.has("FirstOffset"); // both follow from the radius
        own.has("SecondOffset");
        return {own.positive("Radius")};
    }
    const double first = own.positive("FirstOffset");
    if (own.has("Angle") && own.has("SecondOffset")) {
        refuse("it has both an Angle and a SecondOffset; give one");
    }
    return own.has("Angle") ? BlendSizes{first, 0, own.angle("Angle", M_PI / 2)}
                            : BlendSizes{first, own.positive("SecondOffset", first)};
}

Blending::LocatedEdge Blending::locate(const Arguments &edge, double size) const {
    if (!edge.has("Location")) {
        refuse("it has no BlendedEdge.Location");
    }
    const gp_Pnt target(*edge.vector("Location"));
    const std::optional<gp_XYZ> normals[] = {edge.vector("FirstNormal"),
                                             edge.vector("SecondNormal")};
    const std::optional<gp_XYZ> direction = edge.vector("Direction");
    LocatedEdge best;
    // Both normals identify an edge, so it is found wherever an edit has moved it.
    best.distance = follows_edits_ && normals[0] && normals[1] ? INFINITY : size;
    for (const Crease &crease : creases_) {
        if (distance_to(crease.box, target) > best.distance) {
            continue;
        }
        const Projection projection = project_onto(crease.edge, target);
        const gp_Vec found[] = {crease.normal(0, projection), crease.normal(1, projection)};
        for (int first = 0; first < 2 && (found[0] - found[1]).Magnitude() > WSC_FILE_GAP;
             first++) {
            const auto fits = [&](int side) {
                return !normals[side] ||
                       (found[first ^ side] - gp_Vec(*normals[side])).Magnitude() < same_normal;
            };
            if (projection.point.Distance(target) < best.distance && fits(0) && fits(1) &&
                (!direction || crease.forward(first, projection).Dot(*direction) > 0)) {
                best = {&crease, first, projection.point, projection.point.Distance(target), {}};
            }
        }
    }
    if (!best.crease) {
        refuse("the part has no sharp edge %sat (%.8g, %.8g, %.8g) at its turn",
               normals[0] || normals[1] ? "between faces with its normals " : "", target.X(),
               target.Y(), target.Z());
    }
    for (const char *name : {"Start", "End"}) {
        if (const std::optional<gp_XYZ> end = edge.vector(name)) {
            best.ends.emplace_back(*end);
        }
    }
    return best;
}

Bnd_Box Blending::box_around(const Taken &feature) const {
    Bnd_Box box;
    for (const LocatedEdge &located : feature.located_edges) {
        box.Add(located.crease->box);
    }
    box.Enlarge(2 * std::max(feature.sizes.first, feature.sizes.second));
    return box;
}

void Blending::add(const Taken &feature) {
    const BlendSizes &sizes = feature.sizes;
    for (const LocatedEdge &located : feature.located_edges) {
        const TopoDS_Edge &edge = located.crease->edge;
        const TopoDS_Face &face = located.crease->faces[located.first];
        if (maker().Contour(edge) != 0) {
            continue;
        }
        if (!chamfers_) {
            fillet_.Add(sizes.first, edge);
        } else if (sizes.angle > 0) {
            chamfer_.AddDA(sizes.first, sizes.angle, edge, face);
        } else {
            chamfer_.Add(sizes.first, sizes.second, edge, face);
        }
        const int chain = maker().Contour(edge);
        for (int i = 1; chain != 0 && i <= maker().NbEdges(chain); i++) {
            offered_boxes_.push_back(box_of(maker().Edge(chain, i)));
        }
    }
    taken_.push_back(feature);
}

bool Blending::offer(const Definition &definition, bool batched) {
    Taken feature{definition.feature.entity.id, {}, {}};
    const auto read = [&] {
        feature.sizes = sizes_of(definition);
        const bool is_even = feature.sizes.second == feature.sizes.first ||
                             std::abs(feature.sizes.angle - M_PI / 4) < WSC_ANGLE_ROUNDING ||
                             !chamfers_;
        for (const Arguments &edge : definition.all(WSC_SERIES_EDGES)) {
            if (!is_even && !edge.has("FirstNormal") && !edge.has("SecondNormal") &&
                !edge.has("Direction")) {
                refuse("it is uneven, so each BlendedEdge needs a FirstNormal or a Direction");
            }
            feature.located_edges.push_back(locate(edge, feature.sizes.first));
        }
        if (feature.located_edges.empty()) {
            refuse("it has no BlendedEdge. A file must give the faces on both sides, and they must "
                   "be planes, cylinders, cones, spheres or tori");
        }
    };
    if (taken_.empty()) {
        read();
    } else if (wsc_is_kind(&definition.feature.own, WSC_KIND_CHAMFER) != chamfers_ ||
               !attempt(read)) {
        offered_boxes_.emplace_back().SetWhole();
        return false;
    }
    const Bnd_Box box = box_around(feature);
    const bool is_clear = std::all_of(offered_boxes_.begin(), offered_boxes_.end(),
                                      [&](const Bnd_Box &other) { return other.IsOut(box); });
    offered_boxes_.push_back(box);
    bool shares = false;
    for (const LocatedEdge &located : feature.located_edges) {
        const int chain = maker().Contour(located.crease->edge);
        for (size_t i = 0; chain != 0 && i < taken_.size(); i++) {
            const Taken &other = taken_[i];
            const bool is_on_it =
                std::any_of(other.located_edges.begin(), other.located_edges.end(),
                            [&](auto &at) { return maker().Contour(at.crease->edge) == chain; });
            if (is_on_it && std::abs(other.sizes.first - feature.sizes.first) +
                                    std::abs(other.sizes.second - feature.sizes.second) +
                                    std::abs(other.sizes.angle - feature.sizes.angle) >
                                negligible) {
                refuse("%.64s lies on the same smooth chain of edges, and has another size. Give "
                       "both the same",
                       feature.id);
            }
            shares = shares || is_on_it;
        }
    }
    if (taken_.empty() || shares || (batched && is_clear)) {
        add(feature);
        return true;
    }
    return false;
}

void Blending::note_surfaces() {
    for (int chain = 1; chain <= maker().NbContours(); chain++) {
        for (int i = 1; i <= maker().NbEdges(chain); i++) {
            const TopoDS_Shape edge = maker().Edge(chain, i);
            Shapes sources = all_of(edge, TopAbs_VERTEX);
            sources.push_back(edge);
            for (const TopoDS_Shape &source : sources) {
                for (const TopoDS_Shape &face : maker().Generated(source)) {
                    surfaces_.insert(surface_of(face));
                }
            }
        }
    }
}

// The kernel looks only at the faces beside the edge. It drops a hole whose mouth is in the
// strip, and goes through a cavity behind it, and both results pass for valid.
bool Blending::keeps_other_faces() const {
    const Shapes faces = all_of(result_, TopAbs_FACE);
    Shapes made;
    std::vector<Bnd_Box> boxes;
    for (const TopoDS_Shape &face : faces) {
        boxes.push_back(box_of(face));
        if (is_made(face)) {
            made.push_back(face);
        }
    }
    return faces.size() - made.size() >= all_of(part_, TopAbs_FACE).size() &&
           std::none_of(made.begin(), made.end(),
                        [&](auto &face) { return cuts_unrelated_face(face, faces, boxes); });
}

// All edges of the smooth chains. Each edge's first face continues the feature's first face.
std::vector<BlendedCrease> Blending::chains() {
    std::vector<BlendedCrease> edges;
    std::set<int> seen;
    for (const Taken &feature : taken_) {
        for (const LocatedEdge &located : feature.located_edges) {
            const int chain = maker().Contour(located.crease->edge);
            if (!seen.insert(chain).second) {
                continue;
            }
            const size_t start = edges.size();
            edges.push_back({located.crease, located.first, feature.sizes});
            for (size_t i = start; i < edges.size(); i++) {
                for (const TopoDS_Shape &vertex : all_of(edges[i].crease->edge, TopAbs_VERTEX)) {
                    const gp_Pnt joint = BRep_Tool::Pnt(TopoDS::Vertex(vertex));
                    const BlendedCrease known = edges[i];
                    const gp_Vec normal =
                        known.crease->normal(known.first, project_onto(known.crease->edge, joint));
                    for (const Crease &next : creases_) {
                        const auto is_next = [&](auto &edge) { return edge.crease == &next; };
                        if (!next.box.IsOut(joint) && maker().Contour(next.edge) == chain &&
                            std::none_of(edges.begin(), edges.end(), is_next)) {
                            const Projection projection = project_onto(next.edge, joint);
                            const bool swaps = next.normal(1, projection).Dot(normal) >
                                               next.normal(0, projection).Dot(normal);
                            if (projection.point.Distance(joint) < on_edge) {
                                edges.push_back({&next, swaps ? 1 : 0, feature.sizes});
                            }
                        }
                    }
                }
            }
        }
    }
    return edges;
}

TopoDS_Shape Blending::build() {
    const std::vector<BlendedCrease> edges = chains();
    bool is_sound = false;
    attempt([&] {
        result_ = maker().Shape();
        note_surfaces();
        is_sound = is_valid(result_) && keeps_other_faces();
    });
    if (!is_sound) {
        const SweptBlend swept = sweep_blends(part_, edges);
        result_ = swept.result;
        swept_faces_ = compound_of(swept.faces);
    }
    return result_;
}

bool Blending::is_made(const TopoDS_Shape &face) const {
    return swept_faces_.IsNull()
               ? surfaces_.count(surface_of(face)) > 0
               : distance_between(swept_faces_, point_on(face).Location()) < 10 * fuzz;
}

double Blending::location_error(size_t index) const {
    double farthest = 0;
    for (const LocatedEdge &located : taken_[index].located_edges) {
        farthest = std::max(farthest, located.distance);
    }
    return farthest > on_edge ? farthest : 0;
}

// Where several features share a chain, planes across the chain divide their material.
Shapes Blending::splitters_for(const TopoDS_Shape &cell) {
    const Bnd_Box box = box_of(cell);
    std::vector<gp_Pnt> cuts;
    Shapes splitters;
    std::set<const Taken *> owners;
    for (const Taken &feature : taken_) {
        for (const LocatedEdge &located : feature.located_edges) {
            if (distance_to(box, located.point) > on_edge) {
                continue;
            }
            owners.insert(&feature);
            for (const gp_Pnt &end : located.ends) {
                const int chain = maker().Contour(located.crease->edge);
                Projection at = project_onto(located.crease->edge, end);
                for (int i = 1; i <= maker().NbEdges(chain); i++) {
                    const Projection other = project_onto(maker().Edge(chain, i), end);
                    at = other.point.Distance(end) < at.point.Distance(end) ? other : at;
                }
                const double size = 8 * std::max(feature.sizes.first, feature.sizes.second);
                if (std::none_of(cuts.begin(), cuts.end(),
                                 [&](auto &cut) { return cut.IsEqual(at.point, on_edge); })) {
                    cuts.push_back(at.point);
                    splitters.push_back(placed(rectangle(size, size, 0), {at.point, at.tangent}));
                }
            }
        }
    }
    return owners.size() > 1 ? splitters : Shapes();
}

std::vector<Effect> Blending::effects() {
    std::vector<Effect> effects(taken_.size());
    for (const TopoDS_Shape &whole : difference_between(part_, result_)) {
        for (const TopoDS_Shape &cell : sliced(whole, splitters_for(whole))) {
            const Bnd_Box box = box_of(cell);
            std::pair<double, size_t> nearest(INFINITY, 0);
            for (size_t i = 0; i < taken_.size(); i++) {
                for (const LocatedEdge &located : taken_[i].located_edges) {
                    if (distance_to(box, located.point) < nearest.first) {
                        nearest = std::min(nearest, {distance_between(cell, located.point), i});
                    }
                }
            }
            Effect &effect = effects[nearest.second];
            effect.pieces.push_back(cell);
            for (const TopoDS_Shape &face : all_of(cell, TopAbs_FACE)) {
                if (is_made(face)) {
                    effect.faces.push_back(face);
                }
            }
        }
    }
    return effects;
}

} // namespace wsc::features
