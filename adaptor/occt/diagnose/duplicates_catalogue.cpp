#include "adaptor/occt/diagnose/duplicates_catalogue.hpp"

#include <algorithm>
#include <map>
#include <string_view>

#include "adaptor/occt/diagnose/sewing.hpp"
#include "adaptor/occt/diagnose/uv_domain.hpp"

namespace wsc::diagnose {
namespace {

std::vector<const Edge *> edges_of(const Survey &survey, const Face &face) {
    std::vector<const Edge *> edges;
    for (const Loop &loop : face.loops) {
        for (const Coedge &coedge : loop.coedges) {
            if (is_sampled(survey.edges[coedge.edge])) {
                edges.push_back(&survey.edges[coedge.edge]);
            }
        }
    }
    return edges;
}

void add_face(Item &item, const Survey &survey, size_t index) {
    const Face &face = survey.faces[index];
    item.faces.push_back(index);
    item.is_usable &= face.measured;
    item.area += face.area;
    item.box.Add(face.box);
    for (const Edge *edge : edges_of(survey, face)) {
        item.perimeter += edge->length;
    }
    if (item.faces.size() == 1) {
        item.probe = point_in(survey, face);
    }
}

std::vector<Item> items_of(const Survey &survey, bool of_solids) {
    std::vector<Item> items;
    std::map<std::string_view, size_t> solids;
    for (size_t i = 0; i < survey.faces.size(); i++) {
        if (!of_solids) {
            items.push_back({survey.faces[i].id, {}});
            add_face(items.back(), survey, i);
        } else if (const char *id = survey.shells[survey.faces[i].shell].solid_id) {
            const auto [entry, is_new] = solids.try_emplace(id, items.size());
            if (is_new) {
                items.push_back({id, {}});
            }
            add_face(items[entry->second], survey, i);
        }
    }
    return items;
}

template <typename Boxed> BoxTree tree_of(const std::vector<Boxed> &all) {
    std::vector<Bnd_Box> boxes;
    boxes.reserve(all.size());
    for (const Boxed &one : all) {
        boxes.push_back(one.box);
    }
    return BoxTree(boxes);
}

// The inner ones first, for they tell a mere neighbour soonest.
std::vector<gp_Pnt> points_of(const Survey &survey, const Face &face) {
    std::vector<gp_Pnt> points;
    points.reserve(face.inside.size());
    for (const gp_Pnt2d &uv : face.inside) {
        points.push_back(point_on(face, uv));
    }
    for (const Edge *edge : edges_of(survey, face)) {
        const auto last = static_cast<double>(edge->samples.size() - 1);
        for (const double share : {0.0, 0.21, 0.43, 0.62, 0.83, 1.0}) {
            points.push_back(point_at(*edge, share * last));
        }
    }
    return points;
}

} // namespace

Catalogue::Catalogue(const Survey &survey, bool of_solids)
    : survey_(survey), items_(items_of(survey, of_solids)), item_tree_(tree_of(items_)),
      face_tree_(tree_of(survey.faces)), edge_tree_(tree_of(survey.edges)),
      volumes_(survey.shells.size()) {
    for (const Face &face : survey.faces) {
        volumes_[face.shell] += face.volume;
    }
}

double Catalogue::distance_to(const Item &item, const gp_Pnt &point, double reach) const {
    const auto holds = [&](size_t face) {
        return std::binary_search(item.faces.begin(), item.faces.end(), face);
    };
    const Bnd_Box around = box_around(point, reach);
    double distance = INFINITY;
    for (const size_t index : edge_tree_.meeting(around)) {
        const Edge &edge = survey_.edges[index];
        if (is_sampled(edge) && std::any_of(edge.uses.begin(), edge.uses.end(),
                                            [&](const EdgeUse &use) { return holds(use.face); })) {
            const auto foot = foot_on(edge, 0, whole_edge(survey_, index).to, point, reach);
            distance = foot ? std::min(distance, foot->distance) : distance;
        }
    }
    if (distance < reach) {
        return distance;
    }
    for (const size_t index : face_tree_.meeting(around)) {
        const Face &face = survey_.faces[index];
        if (holds(index)) {
            const Foot foot = face.chart->foot(point);
            if (foot.distance < reach && contains(survey_, face, foot.uv)) {
                return foot.distance;
            }
        }
    }
    return INFINITY;
}

std::optional<double> Catalogue::distance_from(const Catalogue &other, const Item &theirs,
                                               const gp_Trsf &move, const Item &item,
                                               double reach) const {
    double farthest = 0;
    for (const size_t face : theirs.faces) {
        for (const gp_Pnt &point : points_of(other.survey_, other.survey_.faces[face])) {
            farthest = std::max(farthest, distance_to(item, point.Transformed(move), reach));
            if (farthest >= reach) {
                return {};
            }
        }
    }
    return farthest;
}

std::optional<gp_Vec> Catalogue::away_from_body(size_t index, const gp_Pnt &point) const {
    const Face &face = survey_.faces[index];
    const Shell &shell = survey_.shells[face.shell];
    const auto normal =
        is_closed(shell) ? normal_at(face, face.chart->foot(point).uv) : std::nullopt;
    const bool is_inside_out = (volumes_[face.shell] < 0) != shell.is_void;
    return normal && face.outward == is_inside_out ? -*normal : normal;
}

} // namespace wsc::diagnose
