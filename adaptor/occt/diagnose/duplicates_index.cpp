#include "adaptor/occt/diagnose/duplicates_index.hpp"

#include <algorithm>
#include <map>
#include <string_view>

namespace wsc::diagnose {
namespace {

std::vector<const Edge *> edges_of(const SampledPart &sampled, const Face &face) {
    std::vector<const Edge *> edges;
    for (const Loop &loop : face.loops) {
        for (const Coedge &coedge : loop.coedges) {
            if (is_sampled(sampled.edges[coedge.edge])) {
                edges.push_back(&sampled.edges[coedge.edge]);
            }
        }
    }
    return edges;
}

void add_face(Item &item, const SampledPart &sampled, size_t index) {
    const Face &face = sampled.faces[index];
    item.faces.push_back(index);
    item.is_usable &= face.measured;
    item.area += face.area;
    item.box = wsc_box_of_both(item.box, face.box);
    for (const Edge *edge : edges_of(sampled, face)) {
        item.perimeter += edge->length;
    }
    if (item.faces.size() == 1) {
        item.probe = point_in(face);
    }
}

std::vector<Item> items_of(const SampledPart &sampled, bool of_solids) {
    std::vector<Item> items;
    std::map<std::string_view, size_t> solids;
    for (size_t i = 0; i < sampled.faces.size(); i++) {
        if (!of_solids) {
            items.push_back({sampled.faces[i].id, {}});
            add_face(items.back(), sampled, i);
        } else if (const char *id = sampled.shells[sampled.faces[i].shell].solid_id) {
            const auto [entry, is_new] = solids.try_emplace(id, items.size());
            if (is_new) {
                items.push_back({id, {}});
            }
            add_face(items[entry->second], sampled, i);
        }
    }
    return items;
}

template <typename Boxed> BoxIndex tree_of(const std::vector<Boxed> &all) {
    std::vector<wsc_box> boxes;
    boxes.reserve(all.size());
    for (const Boxed &one : all) {
        boxes.push_back(one.box);
    }
    return BoxIndex(std::move(boxes));
}

// Interior points come first, since they rule out an adjacent face soonest.
std::vector<wsc_vec3> points_of(const SampledPart &sampled, const Face &face) {
    std::vector<wsc_vec3> points;
    points.reserve(face.inside.size());
    for (wsc_uv uv : face.inside) {
        points.push_back(point_on(face, uv));
    }
    for (const Edge *edge : edges_of(sampled, face)) {
        const auto last = static_cast<double>(edge->samples.size() - 1);
        for (const double fraction : {0.0, 0.21, 0.43, 0.62, 0.83, 1.0}) {
            points.push_back(point_at(*edge, fraction * last));
        }
    }
    return points;
}

} // namespace

ItemIndex::ItemIndex(const SampledPart &sampled, bool of_solids)
    : sampled_(sampled), items_(items_of(sampled, of_solids)), item_tree_(tree_of(items_)),
      face_tree_(tree_of(sampled.faces)), edge_tree_(tree_of(sampled.edges)),
      volumes_(sampled.shells.size()) {
    for (const Face &face : sampled.faces) {
        volumes_[face.shell] += face.volume;
    }
}

double ItemIndex::distance_to(const Item &item, wsc_vec3 point, double max_distance) const {
    const auto holds = [&](size_t face) {
        return std::binary_search(item.faces.begin(), item.faces.end(), face);
    };
    const wsc_box around = box_around(point, max_distance);
    double distance = INFINITY;
    for (const size_t index : edge_tree_.meeting(around)) {
        const Edge &edge = sampled_.edges[index];
        if (is_sampled(edge) && std::any_of(edge.uses.begin(), edge.uses.end(),
                                            [&](const EdgeUse &use) { return holds(use.face); })) {
            const auto projection =
                project_on_edge(edge, 0, whole_edge(sampled_, index).to, point, max_distance);
            distance = projection ? std::min(distance, projection->distance) : distance;
        }
    }
    if (distance < max_distance) {
        return distance;
    }
    for (const size_t index : face_tree_.meeting(around)) {
        const auto above = holds(index) ? distance_above(sampled_.faces[index], point, max_distance)
                                        : std::nullopt;
        if (above) {
            return *above;
        }
    }
    return INFINITY;
}

std::optional<double> ItemIndex::distance_from(const ItemIndex &other, const Item &theirs,
                                               const wsc_transform &move, const Item &item,
                                               double max_distance) const {
    double farthest = 0;
    for (const size_t face : theirs.faces) {
        for (wsc_vec3 point : points_of(other.sampled_, other.sampled_.faces[face])) {
            farthest = std::max(farthest,
                                distance_to(item, wsc_transform_point(&move, point), max_distance));
            if (farthest >= max_distance) {
                return {};
            }
        }
    }
    return farthest;
}

std::optional<wsc_vec3> ItemIndex::away_from_body(size_t index, wsc_vec3 point) const {
    const Face &face = sampled_.faces[index];
    const Shell &shell = sampled_.shells[face.shell];
    const auto normal =
        shell.is_closed
            ? normal_at(face, wsc_surface_project(face.surface(), point, WSC_JOINT_GAP).uv)
            : std::nullopt;
    const bool is_inside_out = (volumes_[face.shell] < 0) != shell.brep->is_void;
    return normal && face.brep->is_outward == is_inside_out ? vec3_scale(*normal, -1) : normal;
}

} // namespace wsc::diagnose
