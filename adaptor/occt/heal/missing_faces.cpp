// Decides which rims one missing face has left, and which are the borders of a sheet.
#include "adaptor/occt/heal/missing_faces.hpp"

#include <TopTools_MapOfShape.hxx>

#include <algorithm>
#include <numeric>

namespace wsc::heal::mend {
namespace {

struct Hole {
    std::vector<const Rim *> rims;
    bool is_wall = false;
};

bool is_flat(const Rim &rim, const Limits &limits) {
    return rim.warp < limits.small / 2 && rim.area > 0;
}

// By the angle that the rim turns through, seen from the point.
bool surrounds(const Rim &rim, const gp_Pnt &point) {
    double angle = 0;
    gp_XYZ from = rim.points.back().XYZ() - point.XYZ();
    for (const gp_Pnt &next : rim.points) {
        const gp_XYZ to = next.XYZ() - point.XYZ();
        angle += std::atan2((from ^ to) * rim.normal, from * to);
        from = to;
    }
    return std::abs(angle) > M_PI;
}

class HolePlanner {
public:
    HolePlanner(const std::vector<Rim> &rims, const std::vector<Shapes> &skins,
                const Limits &limits)
        : rims_(rims), skins_(skins), limits_(limits), used_(rims.size()) {}

    std::vector<Hole> run() {
        std::vector<Hole> holes;
        for (size_t i = 0; i < rims_.size(); i++) {
            if (used_[i]) {
                continue;
            }
            used_[i] = true;
            Hole hole{{&rims_[i]}};
            if (is_flat(rims_[i], limits_)) {
                add_islands(hole);
                if (hole.rims.size() == 1) {
                    add_facing_rim(hole);
                }
            }
            holes.push_back(hole);
        }
        return holes;
    }

private:
    bool is_parallel_and_unused(size_t index, const Rim &rim) const {
        const Rim &other = rims_[index];
        return !used_[index] && is_flat(other, limits_) &&
               (other.normal ^ rim.normal).Modulus() * std::sqrt(other.area) < limits_.small;
    }

    // The bores, pockets and bosses of a missing flat face.
    void add_islands(Hole &hole) {
        const Rim &outer = *hole.rims[0];
        for (size_t i = 0; i < rims_.size(); i++) {
            const Rim &inner = rims_[i];
            const auto holds = [&](const Rim *rim) { return surrounds(*rim, inner.points[0]); };
            if (is_parallel_and_unused(i, outer) && inner.flushness < 0.99 &&
                std::abs((inner.centre - outer.centre) * outer.normal) < limits_.small / 2 &&
                holds(&outer) && std::none_of(hole.rims.begin() + 1, hole.rims.end(), holds)) {
                used_[i] = true;
                hole.rims.push_back(&inner);
            }
        }
    }

    bool is_shifted_twin(const Rim &rim, const Rim &other) const {
        const gp_Vec way(other.centre - rim.centre);
        return rim.edges.size() == other.edges.size() &&
               std::all_of(rim.edges.begin(), rim.edges.end(), [&](const TopoDS_Shape &edge) {
                   const gp_Pnt middle = points_along(edge, 3)[1].Translated(way);
                   return std::any_of(
                       other.edges.begin(), other.edges.end(),
                       [&](const auto &twin) { return distance_to(twin, middle) < limits_.small; });
               });
    }

    // Rims whose faces lead towards each other are the ends of a wall that is there already.
    bool may_bound_a_wall(const Rim &rim, const Rim &other) const {
        const gp_XYZ way = other.centre - rim.centre;
        const double height = way.Modulus();
        if (height < limits_.small || (way ^ rim.normal).Modulus() > limits_.small ||
            skins_[rim.skin].size() + skins_[other.skin].size() == 2 ||
            rim.lean * (rim.normal * way) > 0.5 * height ||
            other.lean * (other.normal * way) < -0.5 * height) {
            return false;
        }
        const bool flush = std::max(rim.flushness, other.flushness) > 0.5;
        if (rim.circle && other.circle) {
            return flush || rim.skin != other.skin;
        }
        return flush && is_shifted_twin(rim, other);
    }

    // The nearest, and one of the same skin before any other.
    void add_facing_rim(Hole &hole) {
        const Rim &rim = *hole.rims[0];
        std::vector<std::tuple<bool, double, size_t>> options;
        for (size_t i = 0; i < rims_.size(); i++) {
            if (is_parallel_and_unused(i, rim) && may_bound_a_wall(rim, rims_[i])) {
                options.emplace_back(rims_[i].skin != rim.skin,
                                     (rims_[i].centre - rim.centre).Modulus(), i);
            }
        }
        if (!options.empty()) {
            const size_t nearest = std::get<2>(*std::min_element(options.begin(), options.end()));
            used_[nearest] = true;
            hole = {{&rim, &rims_[nearest]}, true};
        }
    }

    const std::vector<Rim> &rims_;
    const std::vector<Shapes> &skins_;
    const Limits &limits_;
    std::vector<bool> used_;
};

// Skins that hang together once their holes are filled.
struct Hull {
    Shapes faces;
    std::vector<Hole> holes; // the largest first
};

std::map<size_t, Hull> hulls_of(const std::vector<Shapes> &skins, const std::vector<Hole> &holes) {
    std::vector<size_t> leaders(skins.size());
    std::iota(leaders.begin(), leaders.end(), 0);
    for (const Hole &hole : holes) {
        for (const Rim *rim : hole.rims) {
            const size_t from = leaders[rim->skin];
            const size_t to = leaders[hole.rims[0]->skin];
            if (from != to) {
                std::replace(leaders.begin(), leaders.end(), from, to);
            }
        }
    }
    std::map<size_t, Hull> hulls;
    for (size_t i = 0; i < skins.size(); i++) {
        Shapes &faces = hulls[leaders[i]].faces;
        faces.insert(faces.end(), skins[i].begin(), skins[i].end());
    }
    for (const Hole &hole : holes) {
        hulls[leaders[hole.rims[0]->skin]].holes.push_back(hole);
    }
    return hulls;
}

// Of the triangles from the rim to its centre.
double fan_area(const Rim &rim) {
    double area = 0;
    gp_XYZ from = rim.points.back().XYZ() - rim.centre;
    for (const gp_Pnt &point : rim.points) {
        area += from.CrossMagnitude(point.XYZ() - rim.centre) / 2;
        from = point.XYZ() - rim.centre;
    }
    return area;
}

double missing_area(const Hole &hole, const Limits &limits) {
    const Rim &first = *hole.rims[0];
    const Rim &last = *hole.rims.back();
    if (hole.is_wall) {
        return std::min(first.area + last.area,
                        first.length * (last.centre - first.centre).Modulus());
    }
    double area = is_flat(first, limits) ? first.area : fan_area(first);
    for (size_t i = 1; i < hole.rims.size(); i++) {
        area -= hole.rims[i]->area;
    }
    return area;
}

size_t count_faces_at(const std::vector<Hole> &holes) {
    TopTools_MapOfShape faces;
    for (const Hole &hole : holes) {
        for (const Rim *rim : hole.rims) {
            for (const TopoDS_Shape &face : rim->faces) {
                faces.Add(face);
            }
        }
    }
    return static_cast<size_t>(faces.Extent());
}

// A body lacks little of its skin, or is a vessel with a bottom and a flat mouth.
bool is_body(const Hull &hull, const Limits &limits) {
    constexpr double most_missing = 0.45; // half a ball lacks 0.5
    const Hole &largest = hull.holes[0];
    const bool is_tube = hull.holes.size() > 1 && largest.rims.size() == 1 &&
                         count_faces_at(hull.holes) == hull.faces.size();
    if (hull.faces.size() == 1 || is_tube) {
        return false;
    }
    double missing = 0;
    for (const Hole &hole : hull.holes) {
        missing += missing_area(hole, limits);
    }
    const Rim &mouth = *largest.rims[0];
    const bool is_vessel = is_flat(mouth, limits) && mouth.flushness < 0.75 &&
                           count_faces_at({{{&mouth}}}) < hull.faces.size();
    return missing <
           (is_vessel || largest.is_wall ? 1 : most_missing) * area_of(compound_of(hull.faces));
}

Shapes edges_of(const Hole &hole) {
    Shapes edges;
    for (const Rim *rim : hole.rims) {
        edges.insert(edges.end(), rim->edges.begin(), rim->edges.end());
    }
    return edges;
}

Filling filling_of(const Hole &hole, const Limits &limits) {
    const Rim &rim = *hole.rims[0];
    Filling filling;
    attempt([&] {
        if (hole.is_wall) {
            filling = wall_between(rim, *hole.rims[1], limits);
        } else {
            filling = is_flat(rim, limits) ? flat_lid(hole.rims, limits) : curved_lid(rim, limits);
        }
    });
    return filling;
}

} // namespace

void fill_voids(Draft &draft) {
    const Limits limits = draft.limits;
    const std::vector<Shapes> skins = skins_of(draft.faces);
    const std::vector<Rim> rims = rims_of(skins, limits);
    const size_t face_count = draft.faces.size();
    double widest = 0;
    for (const auto &[leader, hull] : hulls_of(skins, HolePlanner(rims, skins, limits).run())) {
        const bool closes = !hull.holes.empty() && is_body(hull, limits);
        for (size_t i = 0; i < hull.holes.size(); i++) {
            const Hole &hole = hull.holes[i];
            // A sheet's largest rim is its border, and a hole in a face or two was cut there.
            if (!closes && (i == 0 || hole.rims.size() > 1 || hole.rims[0]->flushness < 0.75 ||
                            count_faces_at({hole}) < 3)) {
                continue;
            }
            const Filling filling = filling_of(hole, limits);
            if (filling.faces.empty()) {
                draft.leave("void_face", edges_of(hole),
                            "A face is missing, and none could be fitted to its rim.");
                continue;
            }
            draft.note("void_filled", edges_of(hole),
                       std::string("Filled a missing face with ") + filling.what + ".",
                       filling.gap);
            draft.faces.insert(draft.faces.end(), filling.faces.begin(), filling.faces.end());
            widest = std::max(widest, filling.gap);
        }
    }
    if (draft.faces.size() > face_count) {
        stitch_within(draft, limits.tight);
        stitch_within(draft, std::min(limits.reach, limits.small + 2 * widest));
    }
}

} // namespace wsc::heal::mend
