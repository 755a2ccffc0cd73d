// Tells the rim of a missing face from the border of a sheet that is meant to be open.
#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/checks.hpp"
#include "adaptor/occt/diagnose/shell.hpp"

namespace wsc::diagnose {
namespace {

// A closed chain of free stretches, and the lid that would close it.
struct Rim {
    std::vector<Stretch> stretches; // each from where the one before ends
    std::set<size_t> faces;
    Bnd_Box box;
    gp_XYZ centre, normal;
    double length = 0, area = 0;
    bool is_flat = false;
    double flushness = 0; // 1 if the faces around run on into the lid, 0 if they stand square to it
};

// What one missing face leaves.
struct Hole {
    std::vector<const Rim *> rims;
    double area;
    const char *message;
};

// Faces that hang together.
struct Skin {
    size_t face_count = 0;
    double area = 0;
    bool is_closed = false; // by declaration
    Bnd_Box box;
    std::vector<Stretch> free;
};

std::map<size_t, Skin> skins_of(const Survey &survey, const Sewing &sewing) {
    FaceGroups groups(survey.faces.size());
    for (const Edge &edge : survey.edges) {
        for (const EdgeUse &use : edge.uses) {
            groups.join(edge.uses.front().face, use.face);
        }
    }
    for (const Match &match : sewing.matches) {
        groups.join(use_of(survey, match.first).face, use_of(survey, match.second).face);
    }
    for (size_t i = 0; i < survey.faces.size(); i++) {
        if (const Shell &shell = survey.shells[survey.faces[i].shell]; is_closed(shell)) {
            groups.join(shell.faces.front(), i);
        }
    }
    std::map<size_t, Skin> skins;
    for (size_t i = 0; i < survey.faces.size(); i++) {
        Skin &skin = skins[groups.find(i).leader];
        skin.face_count++;
        skin.area += survey.faces[i].area;
        skin.is_closed |= is_closed(survey.shells[survey.faces[i].shell]);
        skin.box.Add(survey.faces[i].box);
    }
    for (const Stretch &stretch : sewing.free) {
        skins[groups.find(use_of(survey, stretch).face).leader].free.push_back(stretch);
    }
    return skins;
}

// Ends 2i and 2i + 1 are those of stretch i. An end that meets no other is its own partner.
std::vector<size_t> pair_ends(const Survey &survey, const std::vector<Stretch> &free,
                              double reach) {
    std::vector<gp_Pnt> ends;
    std::vector<Bnd_Box> boxes;
    std::vector<size_t> partners;
    for (const Stretch &stretch : free) {
        for (const double station : {stretch.from, stretch.to}) {
            partners.push_back(ends.size());
            ends.push_back(point_at(survey.edges[stretch.edge], station));
            boxes.push_back(
                box_around(ends.back(), std::min(reach, survey.edges[stretch.edge].length)));
        }
    }
    const BoxTree tree(boxes);
    std::vector<std::tuple<double, size_t, size_t>> options;
    for (size_t i = 0; i < ends.size(); i++) {
        for (const size_t j : tree.meeting(boxes[i])) {
            const double distance = ends[i].Distance(ends[j]);
            if (i < j && (i / 2 != j / 2 || distance < length_of(survey, free[i / 2]) / 2)) {
                options.emplace_back(distance, i, j);
            }
        }
    }
    std::sort(options.begin(), options.end());
    for (const auto &[distance, i, j] : options) {
        if (partners[i] == i && partners[j] == j) {
            std::swap(partners[i], partners[j]);
        }
    }
    return partners;
}

// Of triangles that span the rim, cut off where it is narrowest first.
double spanned_area(const Survey &survey, const Rim &rim) {
    constexpr double corners_wanted = 400;
    std::vector<gp_XYZ> corners;
    for (const Stretch &stretch : rim.stretches) {
        const int count =
            1 + static_cast<int>(corners_wanted * length_of(survey, stretch) / rim.length);
        for (int i = 0; i < count; i++) {
            corners.push_back(
                point_at(survey.edges[stretch.edge], stretch.at(1.0 * i / count)).XYZ());
        }
    }
    std::vector<size_t> before;
    std::vector<size_t> after;
    const auto cut_at = [&](size_t i) {
        return std::pair((corners[after[i]] - corners[before[i]]).SquareModulus(), i);
    };
    std::set<std::pair<double, size_t>> cuts;
    for (size_t i = 0; i < corners.size(); i++) {
        before.push_back((i + corners.size() - 1) % corners.size());
        after.push_back((i + 1) % corners.size());
        cuts.insert(cut_at(i));
    }
    double area = 0;
    while (cuts.size() > 2) {
        const size_t ear = cuts.begin()->second;
        const size_t left = before[ear];
        const size_t right = after[ear];
        area += (corners[left] - corners[ear]).CrossMagnitude(corners[right] - corners[ear]) / 2;
        for (const size_t i : {ear, left, right}) {
            cuts.erase(cut_at(i));
        }
        after[left] = right;
        before[right] = left;
        cuts.insert({cut_at(left), cut_at(right)});
    }
    return area;
}

void measure(const Survey &survey, Rim &rim) {
    std::vector<Step> steps;
    for (const Stretch &stretch : rim.stretches) {
        for (const Step &step : steps_along(survey.edges[stretch.edge], stretch.from, stretch.to)) {
            steps.push_back(step);
            rim.length += step.along.Modulus();
            rim.centre += step.at * step.along.Modulus();
            rim.box.Add(gp_Pnt(step.at));
        }
        rim.faces.insert(use_of(survey, stretch).face);
    }
    rim.centre /= rim.length;
    for (const Step &step : steps) {
        rim.normal += ((step.at - rim.centre) ^ step.along) / 2;
    }
    const double projected = rim.normal.Modulus();
    rim.normal /= std::max(projected, WSC_LEAST_DIVISOR);
    rim.is_flat = std::all_of(steps.begin(), steps.end(), [&](const Step &step) {
        return std::abs((step.at - rim.centre) * rim.normal) < 0.01 * std::sqrt(projected);
    });
    rim.area = rim.is_flat ? projected : std::max(projected, spanned_area(survey, rim));
    for (const Stretch &stretch : rim.stretches) {
        if (const auto normal = normal_at(survey, use_of(survey, stretch), stretch.at(0.5))) {
            rim.flushness +=
                std::abs(normal->XYZ() * rim.normal) * length_of(survey, stretch) / rim.length;
        }
    }
}

// The largest first.
std::vector<Rim> rims_of(const Survey &survey, const Skin &skin, double reach) {
    const std::vector<size_t> partners = pair_ends(survey, skin.free, reach);
    std::vector<bool> walked(skin.free.size());
    std::vector<Rim> rims;
    for (size_t first = 0; first < skin.free.size(); first++) {
        Rim rim;
        size_t end = 2 * first;
        for (; !walked[end / 2]; end = partners[end ^ 1U]) {
            walked[end / 2] = true;
            rim.stretches.push_back(skin.free[end / 2]);
            if (end % 2 == 1) {
                std::swap(rim.stretches.back().from, rim.stretches.back().to);
            }
        }
        if (!rim.stretches.empty() && end == 2 * first) {
            measure(survey, rim);
            // A crack that is wider than the reach here and there lacks no face.
            if (2 * rim.area / rim.length > std::min(reach, rim.length / 1000)) {
                rims.push_back(std::move(rim));
            }
        }
    }
    std::stable_sort(rims.begin(), rims.end(),
                     [](const Rim &a, const Rim &b) { return a.area > b.area; });
    return rims;
}

Hole lid_of(const Rim &rim) {
    return {{&rim},
            rim.area,
            rim.is_flat ? "A face with a flat rim is missing."
                        : "A curved face is missing; its area is estimated from its rim."};
}

// Puts together the rims that one face would close.
class HoleFinder {
public:
    HoleFinder(const std::vector<Rim> &rims, const Skin &skin)
        : rims_(rims), tree_(boxes_of(rims)), used_(rims.size()),
          size_(std::sqrt(skin.box.SquareExtent())) {}

    std::vector<Hole> run() {
        std::vector<Hole> holes;
        for (size_t i = 0; i < rims_.size(); i++) {
            if (!used_[i]) {
                used_[i] = true;
                Hole hole = lid_of(rims_[i]);
                add_islands(hole);
                if (hole.rims.size() == 1) {
                    add_facing_rim(hole);
                }
                holes.push_back(hole);
            }
        }
        return holes;
    }

private:
    static std::vector<Bnd_Box> boxes_of(const std::vector<Rim> &rims) {
        std::vector<Bnd_Box> boxes;
        boxes.reserve(rims.size());
        for (const Rim &rim : rims) {
            boxes.push_back(box_around(rim.centre, 0));
        }
        return boxes;
    }

    static double slack(const Rim &rim) {
        return 0.01 * std::sqrt(rim.area);
    }

    bool is_unused_and_parallel(size_t index, const Rim &rim) const {
        return !used_[index] && std::abs(rims_[index].normal * rim.normal) > 0.999;
    }

    // The bores and bosses of a missing flat face.
    void add_islands(Hole &hole) {
        const Rim &outer = *hole.rims.front();
        for (const size_t i : tree_.meeting(enlarged(outer.box, slack(outer)))) {
            const Rim &inner = rims_[i];
            if (outer.is_flat && inner.is_flat && is_unused_and_parallel(i, outer) &&
                inner.flushness < 0.99 && inner.area < hole.area &&
                std::abs((inner.centre - outer.centre) * outer.normal) < slack(outer) / 10) {
                used_[i] = true;
                hole.rims.push_back(&inner);
                hole.area -= inner.area;
            }
        }
    }

    // The other end of a missing wall. Rims that both end a wall already want lids instead.
    void add_facing_rim(Hole &hole) {
        const Rim &rim = *hole.rims.front();
        Bnd_Box axis = box_around(rim.centre + rim.normal * size_, slack(rim));
        axis.Add(gp_Pnt(rim.centre - rim.normal * size_));
        double height = INFINITY;
        size_t nearest = rims_.size();
        for (const size_t i : tree_.meeting(axis)) {
            const gp_XYZ offset = rims_[i].centre - rim.centre;
            if (is_unused_and_parallel(i, rim) && (offset ^ rim.normal).Modulus() < slack(rim) &&
                std::max(rim.flushness, rims_[i].flushness) > 0.5 && offset.Modulus() < height) {
                height = offset.Modulus();
                nearest = i;
            }
        }
        if (nearest < rims_.size()) {
            const Rim &other = rims_[nearest];
            const double slant = std::hypot(height, (rim.length - other.length) / (2 * M_PI));
            used_[nearest] = true;
            hole = {{&rim, &other},
                    (rim.length + other.length) / 2 * slant,
                    "The wall between two rims is missing."};
        }
    }

    const std::vector<Rim> &rims_;
    BoxTree tree_;
    std::vector<bool> used_;
    double size_;
};

// Whether the skin is that of a body, but for its holes.
bool is_nearly_closed(const Skin &skin, const std::vector<Rim> &rims,
                      const std::vector<Hole> &holes) {
    double missing = 0;
    std::set<size_t> at_a_rim;
    for (const Hole &hole : holes) {
        double lids = 0;
        for (const Rim *rim : hole.rims) {
            lids += rim->area;
            at_a_rim.insert(rim->faces.begin(), rim->faces.end());
        }
        missing += std::min(hole.area, lids);
    }
    const Rim &largest = rims.front();
    const bool is_tube =
        rims.size() > 1 && holes.front().rims.size() == 1 && at_a_rim.size() == skin.face_count;
    const bool lacks_a_lid = largest.is_flat && largest.flushness < 0.75 &&
                             largest.faces.size() < skin.face_count && missing < skin.area;
    return !is_tube && (missing < 0.45 * skin.area || lacks_a_lid);
}

std::vector<Hole> holes_in(const Skin &skin, const std::vector<Rim> &rims) {
    if (rims.empty() || (skin.face_count == 1 && !skin.is_closed)) {
        return {};
    }
    std::vector<Hole> holes = HoleFinder(rims, skin).run();
    if (skin.is_closed || is_nearly_closed(skin, rims, holes)) {
        return holes;
    }
    // A sheet's largest rim is its border, and one in a face or two was cut there.
    holes.clear();
    for (size_t i = 1; i < rims.size(); i++) {
        if (rims[i].faces.size() > 2 && rims[i].flushness > 0.75) {
            holes.push_back(lid_of(rims[i]));
        }
    }
    return holes;
}

} // namespace

void check_voids(const Survey &survey, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    if (sewing.free.empty()) {
        return;
    }
    for (const auto &[leader, skin] : skins_of(survey, sewing)) {
        const std::vector<Rim> rims =
            rims_of(survey, skin, std::max(sewing.reach, sewing.same_place));
        for (const Hole &hole : holes_in(skin, rims)) {
            std::vector<Stretch> stretches;
            gp_XYZ centre;
            for (const Rim *rim : hole.rims) {
                stretches.insert(stretches.end(), rim->stretches.begin(), rim->stretches.end());
                centre += rim->centre / static_cast<double>(hole.rims.size());
            }
            judge(diagnosis, WSC_CHECK_VOID_FACE, survey, ids_along(survey, stretches), centre,
                  hole.area, hole.message);
        }
    }
}

} // namespace wsc::diagnose
