// Decides which free boundaries one missing face has left, and which are the borders of a sheet.
#include "adaptor/occt/heal/missing_faces.hpp"

#include <TopTools_MapOfShape.hxx>

#include <algorithm>
#include <numeric>

namespace wsc::heal::solid_repair {
namespace {

struct Hole {
    std::vector<const FreeBoundary *> boundaries;
    bool is_wall = false;
};

bool is_flat(const FreeBoundary &boundary, const Limits &limits) {
    return boundary.flatness_error < limits.small / 2 && boundary.area > 0;
}

// By the angle that the free boundary turns through, seen from the point.
bool surrounds(const FreeBoundary &boundary, const gp_Pnt &point) {
    double angle = 0;
    gp_XYZ from = boundary.points.back().XYZ() - point.XYZ();
    for (const gp_Pnt &next : boundary.points) {
        const gp_XYZ to = next.XYZ() - point.XYZ();
        angle += std::atan2((from ^ to) * boundary.normal, from * to);
        from = to;
    }
    return std::abs(angle) > M_PI;
}

class HolePlanner {
public:
    HolePlanner(const std::vector<FreeBoundary> &boundaries, const std::vector<Shapes> &shells,
                const Limits &limits)
        : boundaries_(boundaries), shells_(shells), limits_(limits), used_(boundaries.size()) {}

    std::vector<Hole> run() {
        std::vector<Hole> holes;
        for (size_t i = 0; i < boundaries_.size(); i++) {
            if (used_[i]) {
                continue;
            }
            used_[i] = true;
            Hole hole{{&boundaries_[i]}};
            if (is_flat(boundaries_[i], limits_)) {
                add_islands(hole);
                if (hole.boundaries.size() == 1) {
                    add_facing_boundary(hole);
                }
            }
            holes.push_back(hole);
        }
        return holes;
    }

private:
    bool is_parallel_and_unused(size_t index, const FreeBoundary &boundary) const {
        const FreeBoundary &other = boundaries_[index];
        return !used_[index] && is_flat(other, limits_) &&
               (other.normal ^ boundary.normal).Modulus() * std::sqrt(other.area) < limits_.small;
    }

    // The bores, pockets and bosses of a missing flat face.
    void add_islands(Hole &hole) {
        const FreeBoundary &outer = *hole.boundaries[0];
        for (size_t i = 0; i < boundaries_.size(); i++) {
            const FreeBoundary &inner = boundaries_[i];
            const auto holds = [&](const FreeBoundary *boundary) {
                return surrounds(*boundary, inner.points[0]);
            };
            if (is_parallel_and_unused(i, outer) && inner.coplanarity < 0.99 &&
                std::abs((inner.centre - outer.centre) * outer.normal) < limits_.small / 2 &&
                holds(&outer) &&
                std::none_of(hole.boundaries.begin() + 1, hole.boundaries.end(), holds)) {
                used_[i] = true;
                hole.boundaries.push_back(&inner);
            }
        }
    }

    bool is_translated_copy(const FreeBoundary &boundary, const FreeBoundary &other) const {
        const gp_Vec way(other.centre - boundary.centre);
        return boundary.edges.size() == other.edges.size() &&
               std::all_of(
                   boundary.edges.begin(), boundary.edges.end(), [&](const TopoDS_Shape &edge) {
                       const gp_Pnt middle = points_along(edge, 3)[1].Translated(way);
                       return std::any_of(other.edges.begin(), other.edges.end(),
                                          [&](const auto &partner) {
                                              return distance_to(partner, middle) < limits_.small;
                                          });
                   });
    }

    // Free boundaries whose faces lead towards each other are the ends of a wall that is there
    // already.
    bool may_bound_a_wall(const FreeBoundary &boundary, const FreeBoundary &other) const {
        const gp_XYZ way = other.centre - boundary.centre;
        const double height = way.Modulus();
        if (height < limits_.small || (way ^ boundary.normal).Modulus() > limits_.small ||
            shells_[boundary.shell].size() + shells_[other.shell].size() == 2 ||
            boundary.inclination * (boundary.normal * way) > 0.5 * height ||
            other.inclination * (other.normal * way) < -0.5 * height) {
            return false;
        }
        const bool flush = std::max(boundary.coplanarity, other.coplanarity) > 0.5;
        if (boundary.circle && other.circle) {
            return flush || boundary.shell != other.shell;
        }
        return flush && is_translated_copy(boundary, other);
    }

    // Finds the other end of a missing wall: the nearest boundary, preferring the same shell.
    void add_facing_boundary(Hole &hole) {
        const FreeBoundary &boundary = *hole.boundaries[0];
        std::vector<std::tuple<bool, double, size_t>> options;
        for (size_t i = 0; i < boundaries_.size(); i++) {
            if (is_parallel_and_unused(i, boundary) && may_bound_a_wall(boundary, boundaries_[i])) {
                options.emplace_back(boundaries_[i].shell != boundary.shell,
                                     (boundaries_[i].centre - boundary.centre).Modulus(), i);
            }
        }
        if (!options.empty()) {
            const size_t nearest = std::get<2>(*std::min_element(options.begin(), options.end()));
            used_[nearest] = true;
            hole = {{&boundary, &boundaries_[nearest]}, true};
        }
    }

    const std::vector<FreeBoundary> &boundaries_;
    const std::vector<Shapes> &shells_;
    const Limits &limits_;
    std::vector<bool> used_;
};

// Shells that are connected once their holes are filled.
struct ShellGroup {
    Shapes faces;
    std::vector<Hole> holes; // the largest first
};

std::map<size_t, ShellGroup> shell_groups_of(const std::vector<Shapes> &shells,
                                             const std::vector<Hole> &holes) {
    std::vector<size_t> roots(shells.size());
    std::iota(roots.begin(), roots.end(), 0);
    for (const Hole &hole : holes) {
        for (const FreeBoundary *boundary : hole.boundaries) {
            const size_t from = roots[boundary->shell];
            const size_t to = roots[hole.boundaries[0]->shell];
            if (from != to) {
                std::replace(roots.begin(), roots.end(), from, to);
            }
        }
    }
    std::map<size_t, ShellGroup> groups;
    for (size_t i = 0; i < shells.size(); i++) {
        Shapes &faces = groups[roots[i]].faces;
        faces.insert(faces.end(), shells[i].begin(), shells[i].end());
    }
    for (const Hole &hole : holes) {
        groups[roots[hole.boundaries[0]->shell]].holes.push_back(hole);
    }
    return groups;
}

// The area of the triangles from the boundary to its centre.
double fan_area(const FreeBoundary &boundary) {
    double area = 0;
    gp_XYZ from = boundary.points.back().XYZ() - boundary.centre;
    for (const gp_Pnt &point : boundary.points) {
        area += from.CrossMagnitude(point.XYZ() - boundary.centre) / 2;
        from = point.XYZ() - boundary.centre;
    }
    return area;
}

double missing_area(const Hole &hole, const Limits &limits) {
    const FreeBoundary &first = *hole.boundaries[0];
    const FreeBoundary &last = *hole.boundaries.back();
    if (hole.is_wall) {
        return std::min(first.area + last.area,
                        first.length * (last.centre - first.centre).Modulus());
    }
    double area = is_flat(first, limits) ? first.area : fan_area(first);
    for (size_t i = 1; i < hole.boundaries.size(); i++) {
        area -= hole.boundaries[i]->area;
    }
    return area;
}

size_t count_faces_at(const std::vector<Hole> &holes) {
    TopTools_MapOfShape faces;
    for (const Hole &hole : holes) {
        for (const FreeBoundary *boundary : hole.boundaries) {
            for (const TopoDS_Shape &face : boundary->faces) {
                faces.Add(face);
            }
        }
    }
    return static_cast<size_t>(faces.Extent());
}

// The group is meant as a solid if little of its area is missing, or if it is a container with a
// bottom and a flat opening.
bool is_body(const ShellGroup &group, const Limits &limits) {
    constexpr double most_missing = 0.45; // half a ball lacks 0.5
    const Hole &largest = group.holes[0];
    const bool is_tube = group.holes.size() > 1 && largest.boundaries.size() == 1 &&
                         count_faces_at(group.holes) == group.faces.size();
    if (group.faces.size() == 1 || is_tube) {
        return false;
    }
    double missing = 0;
    for (const Hole &hole : group.holes) {
        missing += missing_area(hole, limits);
    }
    const FreeBoundary &opening = *largest.boundaries[0];
    const bool is_container = is_flat(opening, limits) && opening.coplanarity < 0.75 &&
                              count_faces_at({{{&opening}}}) < group.faces.size();
    return missing <
           (is_container || largest.is_wall ? 1 : most_missing) * area_of(compound_of(group.faces));
}

Shapes edges_of(const Hole &hole) {
    Shapes edges;
    for (const FreeBoundary *boundary : hole.boundaries) {
        edges.insert(edges.end(), boundary->edges.begin(), boundary->edges.end());
    }
    return edges;
}

Filling filling_of(const Hole &hole, const Limits &limits) {
    const FreeBoundary &boundary = *hole.boundaries[0];
    Filling filling;
    attempt([&] {
        if (hole.is_wall) {
            filling = wall_between(boundary, *hole.boundaries[1], limits);
        } else {
            filling = is_flat(boundary, limits) ? flat_cap(hole.boundaries, limits)
                                                : curved_cap(boundary, limits);
        }
    });
    return filling;
}

} // namespace

void fill_missing_faces(WorkingFaces &working) {
    const Limits limits = working.limits;
    const std::vector<Shapes> shells = connected_shells_of(working.faces);
    const std::vector<FreeBoundary> boundaries = free_boundaries_of(shells, limits);
    const size_t face_count = working.faces.size();
    double widest = 0;
    for (const auto &[root, group] :
         shell_groups_of(shells, HolePlanner(boundaries, shells, limits).run())) {
        const bool closes = !group.holes.empty() && is_body(group, limits);
        for (size_t i = 0; i < group.holes.size(); i++) {
            const Hole &hole = group.holes[i];
            // A sheet's largest free boundary is its border, and a hole within one or two faces is
            // a cut-out.
            if (!closes && (i == 0 || hole.boundaries.size() > 1 ||
                            hole.boundaries[0]->coplanarity < 0.75 || count_faces_at({hole}) < 3)) {
                continue;
            }
            const Filling filling = filling_of(hole, limits);
            if (filling.faces.empty()) {
                working.leave("void_face", edges_of(hole),
                              "A face is missing, and none could be fitted to its rim.");
                continue;
            }
            working.note("void_filled", edges_of(hole),
                         std::string("Filled a missing face with ") + filling.what + ".",
                         filling.gap);
            working.faces.insert(working.faces.end(), filling.faces.begin(), filling.faces.end());
            widest = std::max(widest, filling.gap);
        }
    }
    if (working.faces.size() > face_count) {
        stitch_within(working, limits.coincidence);
        stitch_within(working, std::min(limits.max_gap, limits.small + 2 * widest));
    }
}

} // namespace wsc::heal::solid_repair
