// Tells the free boundary of a missing face from the border of a sheet that is meant to be open.
#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "adaptor/occt/diagnose/checks.hpp"
#include "adaptor/occt/diagnose/shell.hpp"

namespace wsc::diagnose {
namespace {

// A closed chain of free edge ranges, and the measures of the cap that would close it.
struct FreeBoundary {
    std::vector<EdgeRange> ranges; // each from where the one before ends
    std::set<size_t> faces;
    wsc_box box = wsc_no_box();
    wsc_vec3 centre{}, normal{};
    double length = 0, area = 0;
    bool is_flat = false;
    double coplanarity = 0; // 1 if the faces around lie in the cap's plane, 0 if perpendicular
};

// The free boundaries that one missing face leaves.
struct Hole {
    std::vector<const FreeBoundary *> boundaries;
    double area;
    const char *message;
};

// Faces that are connected by shared or matched edges.
struct ConnectedShell {
    size_t face_count = 0;
    double area = 0;
    bool is_closed = false; // by declaration
    wsc_box box = wsc_no_box();
    std::vector<EdgeRange> free;
};

std::map<size_t, ConnectedShell> connected_shells_of(const SampledPart &sampled,
                                                     const Sewing &sewing) {
    FaceGroups groups(sampled.faces.size());
    for (const Edge &edge : sampled.edges) {
        for (const EdgeUse &use : edge.uses) {
            groups.join(edge.uses.front().face, use.face);
        }
    }
    for (const Match &match : sewing.matches) {
        groups.join(use_of(sampled, match.first).face, use_of(sampled, match.second).face);
    }
    for (size_t i = 0; i < sampled.faces.size(); i++) {
        if (const Shell &shell = sampled.shells[sampled.faces[i].shell]; shell.is_closed) {
            groups.join(shell.faces.front(), i);
        }
    }
    std::map<size_t, ConnectedShell> shells;
    for (size_t i = 0; i < sampled.faces.size(); i++) {
        ConnectedShell &shell = shells[groups.find(i).root];
        shell.face_count++;
        shell.area += sampled.faces[i].area;
        shell.is_closed |= sampled.shells[sampled.faces[i].shell].is_closed;
        shell.box = wsc_box_of_both(shell.box, sampled.faces[i].box);
    }
    for (const EdgeRange &range : sewing.free) {
        shells[groups.find(use_of(sampled, range).face).root].free.push_back(range);
    }
    return shells;
}

// Ends 2i and 2i + 1 are those of range i. An end that meets no other is its own partner.
std::vector<size_t> pair_ends(const SampledPart &sampled, const std::vector<EdgeRange> &free,
                              double max_distance) {
    std::vector<wsc_vec3> ends;
    std::vector<wsc_box> boxes;
    std::vector<size_t> partners;
    for (const EdgeRange &range : free) {
        for (const double position : {range.from, range.to}) {
            partners.push_back(ends.size());
            ends.push_back(point_at(sampled.edges[range.edge], position));
            boxes.push_back(
                box_around(ends.back(), std::min(max_distance, sampled.edges[range.edge].length)));
        }
    }
    const BoxIndex tree(boxes);
    std::vector<std::tuple<double, size_t, size_t>> candidates;
    for (size_t i = 0; i < ends.size(); i++) {
        for (const size_t j : tree.meeting(boxes[i])) {
            const double distance = vec3_distance(ends[i], ends[j]);
            if (i < j && (i / 2 != j / 2 || distance < length_of(sampled, free[i / 2]) / 2)) {
                candidates.emplace_back(distance, i, j);
            }
        }
    }
    std::sort(candidates.begin(), candidates.end());
    for (const auto &[distance, i, j] : candidates) {
        if (partners[i] == i && partners[j] == j) {
            std::swap(partners[i], partners[j]);
        }
    }
    return partners;
}

// The area of a triangulation of the boundary by ear clipping, the shortest diagonal first.
double spanned_area(const SampledPart &sampled, const FreeBoundary &boundary) {
    constexpr double corners_wanted = 400;
    std::vector<wsc_vec3> corners;
    for (const EdgeRange &range : boundary.ranges) {
        const int count =
            1 + static_cast<int>(corners_wanted * length_of(sampled, range) / boundary.length);
        for (int i = 0; i < count; i++) {
            corners.push_back(point_at(sampled.edges[range.edge], range.at(1.0 * i / count)));
        }
    }
    std::vector<size_t> before;
    std::vector<size_t> after;
    const auto cut_at = [&](size_t i) {
        return std::pair(vec3_distance(corners[after[i]], corners[before[i]]), i);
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
        area += vec3_length(vec3_cross(vec3_subtract(corners[left], corners[ear]),
                                       vec3_subtract(corners[right], corners[ear]))) /
                2;
        for (const size_t i : {ear, left, right}) {
            cuts.erase(cut_at(i));
        }
        after[left] = right;
        before[right] = left;
        cuts.insert({cut_at(left), cut_at(right)});
    }
    return area;
}

void measure(const SampledPart &sampled, FreeBoundary &boundary) {
    std::vector<QuadratureNode> steps;
    for (const EdgeRange &range : boundary.ranges) {
        for (const QuadratureNode &step :
             quadrature_along(sampled.edges[range.edge], range.from, range.to)) {
            steps.push_back(step);
            boundary.length += vec3_length(step.along);
            boundary.centre = vec3_along(boundary.centre, step.at, vec3_length(step.along));
            boundary.box = wsc_box_with(boundary.box, step.at);
        }
        boundary.faces.insert(use_of(sampled, range).face);
    }
    boundary.centre = vec3_scale(boundary.centre, 1 / boundary.length);
    for (const QuadratureNode &step : steps) {
        boundary.normal = vec3_along(
            boundary.normal, vec3_cross(vec3_subtract(step.at, boundary.centre), step.along), 0.5);
    }
    const double projected = vec3_length(boundary.normal);
    boundary.normal = vec3_unit(boundary.normal);
    boundary.is_flat = std::all_of(steps.begin(), steps.end(), [&](const QuadratureNode &step) {
        return std::abs(vec3_dot(vec3_subtract(step.at, boundary.centre), boundary.normal)) <
               0.01 * std::sqrt(projected);
    });
    boundary.area =
        boundary.is_flat ? projected : std::max(projected, spanned_area(sampled, boundary));
    for (const EdgeRange &range : boundary.ranges) {
        if (const auto normal = normal_at(sampled, use_of(sampled, range), range.at(0.5))) {
            boundary.coplanarity += std::abs(vec3_dot(*normal, boundary.normal)) *
                                    length_of(sampled, range) / boundary.length;
        }
    }
}

// The largest first.
std::vector<FreeBoundary> free_boundaries_of(const SampledPart &sampled,
                                             const ConnectedShell &shell, double max_distance) {
    const std::vector<size_t> partners = pair_ends(sampled, shell.free, max_distance);
    std::vector<bool> walked(shell.free.size());
    std::vector<FreeBoundary> boundaries;
    for (size_t first = 0; first < shell.free.size(); first++) {
        FreeBoundary boundary;
        size_t end = 2 * first;
        for (; !walked[end / 2]; end = partners[end ^ 1U]) {
            walked[end / 2] = true;
            boundary.ranges.push_back(shell.free[end / 2]);
            if (end % 2 == 1) {
                std::swap(boundary.ranges.back().from, boundary.ranges.back().to);
            }
        }
        if (!boundary.ranges.empty() && end == 2 * first) {
            measure(sampled, boundary);
            // A crack that exceeds `max_distance` only in places is no missing face.
            if (2 * boundary.area / boundary.length >
                std::min(max_distance, boundary.length / 1000)) {
                boundaries.push_back(std::move(boundary));
            }
        }
    }
    std::stable_sort(boundaries.begin(), boundaries.end(),
                     [](const FreeBoundary &a, const FreeBoundary &b) { return a.area > b.area; });
    return boundaries;
}

Hole cap_of(const FreeBoundary &boundary) {
    return {{&boundary},
            boundary.area,
            boundary.is_flat ? "A face with a flat rim is missing."
                             : "A curved face is missing; its area is estimated from its rim."};
}

// Puts together the free boundaries that one face would close.
class HoleFinder {
public:
    HoleFinder(const std::vector<FreeBoundary> &boundaries, const ConnectedShell &shell)
        : boundaries_(boundaries), tree_(boxes_of(boundaries)), used_(boundaries.size()),
          size_(wsc_box_diagonal(shell.box)) {}

    std::vector<Hole> run() {
        std::vector<Hole> holes;
        for (size_t i = 0; i < boundaries_.size(); i++) {
            if (!used_[i]) {
                used_[i] = true;
                Hole hole = cap_of(boundaries_[i]);
                add_islands(hole);
                if (hole.boundaries.size() == 1) {
                    add_facing_boundary(hole);
                }
                holes.push_back(hole);
            }
        }
        return holes;
    }

private:
    static std::vector<wsc_box> boxes_of(const std::vector<FreeBoundary> &boundaries) {
        std::vector<wsc_box> boxes;
        boxes.reserve(boundaries.size());
        for (const FreeBoundary &boundary : boundaries) {
            boxes.push_back(box_around(boundary.centre, 0));
        }
        return boxes;
    }

    static double slack(const FreeBoundary &boundary) {
        return 0.01 * std::sqrt(boundary.area);
    }

    bool is_unused_and_parallel(size_t index, const FreeBoundary &boundary) const {
        return !used_[index] &&
               std::abs(vec3_dot(boundaries_[index].normal, boundary.normal)) > 0.999;
    }

    // The bores and bosses of a missing flat face.
    void add_islands(Hole &hole) {
        const FreeBoundary &outer = *hole.boundaries.front();
        for (const size_t i : tree_.meeting(wsc_box_widened(outer.box, slack(outer)))) {
            const FreeBoundary &inner = boundaries_[i];
            if (outer.is_flat && inner.is_flat && is_unused_and_parallel(i, outer) &&
                inner.coplanarity < 0.99 && inner.area < hole.area &&
                std::abs(vec3_dot(vec3_subtract(inner.centre, outer.centre), outer.normal)) <
                    slack(outer) / 10) {
                used_[i] = true;
                hole.boundaries.push_back(&inner);
                hole.area -= inner.area;
            }
        }
    }

    // Finds the other end of a missing wall. Two boundaries that end an existing wall get caps
    // instead.
    void add_facing_boundary(Hole &hole) {
        const FreeBoundary &boundary = *hole.boundaries.front();
        const wsc_box axis = wsc_box_of_both(
            box_around(vec3_along(boundary.centre, boundary.normal, size_), slack(boundary)),
            box_around(vec3_along(boundary.centre, boundary.normal, -size_), slack(boundary)));
        double height = INFINITY;
        size_t nearest = boundaries_.size();
        for (const size_t i : tree_.meeting(axis)) {
            const wsc_vec3 offset = vec3_subtract(boundaries_[i].centre, boundary.centre);
            if (is_unused_and_parallel(i, boundary) &&
                vec3_length(vec3_cross(offset, boundary.normal)) < slack(boundary) &&
                std::max(boundary.coplanarity, boundaries_[i].coplanarity) > 0.5 &&
                vec3_length(offset) < height) {
                height = vec3_length(offset);
                nearest = i;
            }
        }
        if (nearest < boundaries_.size()) {
            const FreeBoundary &other = boundaries_[nearest];
            const double slant = std::hypot(height, (boundary.length - other.length) / (2 * M_PI));
            used_[nearest] = true;
            hole = {{&boundary, &other},
                    (boundary.length + other.length) / 2 * slant,
                    "The wall between two rims is missing."};
        }
    }

    const std::vector<FreeBoundary> &boundaries_;
    BoxIndex tree_;
    std::vector<bool> used_;
    double size_;
};

// Whether the shell would bound a solid once its holes were filled.
bool is_nearly_closed(const ConnectedShell &shell, const std::vector<FreeBoundary> &boundaries,
                      const std::vector<Hole> &holes) {
    double missing = 0;
    std::set<size_t> at_a_boundary;
    for (const Hole &hole : holes) {
        double caps = 0;
        for (const FreeBoundary *boundary : hole.boundaries) {
            caps += boundary->area;
            at_a_boundary.insert(boundary->faces.begin(), boundary->faces.end());
        }
        missing += std::min(hole.area, caps);
    }
    const FreeBoundary &largest = boundaries.front();
    const bool is_tube = boundaries.size() > 1 && holes.front().boundaries.size() == 1 &&
                         at_a_boundary.size() == shell.face_count;
    const bool lacks_a_cap = largest.is_flat && largest.coplanarity < 0.75 &&
                             largest.faces.size() < shell.face_count && missing < shell.area;
    return !is_tube && (missing < 0.45 * shell.area || lacks_a_cap);
}

std::vector<Hole> holes_in(const ConnectedShell &shell,
                           const std::vector<FreeBoundary> &boundaries) {
    if (boundaries.empty() || (shell.face_count == 1 && !shell.is_closed)) {
        return {};
    }
    std::vector<Hole> holes = HoleFinder(boundaries, shell).run();
    if (shell.is_closed || is_nearly_closed(shell, boundaries, holes)) {
        return holes;
    }
    // A sheet's largest free boundary is its border, and a hole within one or two faces is a
    // cut-out.
    holes.clear();
    for (size_t i = 1; i < boundaries.size(); i++) {
        if (boundaries[i].faces.size() > 2 && boundaries[i].coplanarity > 0.75) {
            holes.push_back(cap_of(boundaries[i]));
        }
    }
    return holes;
}

} // namespace

void check_missing_faces(const SampledPart &sampled, const Sewing &sewing,
                         wsc_diagnosis &diagnosis) {
    if (sewing.free.empty()) {
        return;
    }
    for (const auto &[root, shell] : connected_shells_of(sampled, sewing)) {
        const std::vector<FreeBoundary> boundaries =
            free_boundaries_of(sampled, shell, std::max(sewing.max_distance, sewing.coincidence));
        for (const Hole &hole : holes_in(shell, boundaries)) {
            std::vector<EdgeRange> ranges;
            wsc_vec3 centre{};
            for (const FreeBoundary *boundary : hole.boundaries) {
                ranges.insert(ranges.end(), boundary->ranges.begin(), boundary->ranges.end());
                centre = vec3_along(centre, boundary->centre,
                                    1 / static_cast<double>(hole.boundaries.size()));
            }
            record_measure(diagnosis, WSC_CHECK_VOID_FACE, sampled, ids_along(sampled, ranges),
                           centre, hole.area, hole.message);
        }
    }
}

} // namespace wsc::diagnose
