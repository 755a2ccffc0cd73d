#include "adaptor/occt/diagnose/sewing.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace wsc::diagnose {
namespace {

// A hundredth of a millimetre, unless the whole part is minute.
double coincidence_in(const SampledPart &sampled) {
    wsc_box box = wsc_no_box();
    for (const Edge &edge : sampled.edges) {
        box = wsc_box_of_both(box, edge.box);
    }
    return std::min(0.01, WSC_RELATIVE_SMALL * wsc_box_diagonal(box));
}

class EdgeMatcher {
public:
    EdgeMatcher(const SampledPart &sampled, double max_distance)
        : sampled_(sampled), sewing_{max_distance, coincidence_in(sampled), {}, {}, {}, {}},
          taken_(sampled.edges.size()), widest_(sampled.edges.size()) {}

    Sewing run() {
        for (size_t i = 0; i < sampled_.edges.size(); i++) {
            const Edge &edge = sampled_.edges[i];
            if (edge.uses.size() == 1 && !is_sampled(edge)) {
                sewing_.unusable_edges.push_back(i);
            } else if (edge.uses.size() == 1 && edge.length > sewing_.coincidence / 1000) {
                boundary_.push_back(whole_edge(sampled_, i));
            }
        }
        const std::vector<Match> candidates = candidates_among(boundary_);
        take_nearest(candidates);
        // The third face on a non-manifold edge finds the other two matched already.
        for (const Match &candidate : candidates) {
            if (candidate.gap < sewing_.coincidence &&
                (is_unmatched(candidate.first) || is_unmatched(candidate.second)) &&
                is_joint(candidate)) {
                take(candidate);
            }
        }
        // Edges that diverge where neither has a corner can match only after their other ranges
        // have.
        take_nearest(candidates_among(unmatched_ranges()));
        sewing_.free = unmatched_ranges();
        find_non_manifold_groups(candidates);
        std::stable_sort(sewing_.matches.begin(), sewing_.matches.end(),
                         [](const Match &a, const Match &b) {
                             return std::pair(a.first.edge, a.second.edge) <
                                    std::pair(b.first.edge, b.second.edge);
                         });
        return std::move(sewing_);
    }

private:
    bool may_join(const EdgeRange &a, const EdgeRange &b) const {
        const size_t one = sampled_.faces[use_of(sampled_, a).face].shell;
        const size_t other = sampled_.faces[use_of(sampled_, b).face].shell;
        return one == other || !sampled_.shells[one].is_closed || !sampled_.shells[other].is_closed;
    }

    // The nearest first.
    std::vector<Match> candidates_among(const std::vector<EdgeRange> &ranges) const {
        std::vector<wsc_box> boxes;
        boxes.reserve(ranges.size());
        for (const EdgeRange &range : ranges) {
            const Edge &edge = sampled_.edges[range.edge];
            boxes.push_back(
                wsc_box_widened(edge.box, std::min(sewing_.max_distance, edge.length) / 2));
        }
        const BoxIndex tree(boxes);
        std::vector<Match> candidates;
        for (size_t i = 0; i < ranges.size(); i++) {
            for (const size_t j : tree.meeting(boxes[i])) {
                if (ranges[i].edge < ranges[j].edge && may_join(ranges[i], ranges[j])) {
                    add_matches(sampled_, ranges[i], ranges[j], sewing_.max_distance, candidates);
                }
            }
        }
        std::stable_sort(candidates.begin(), candidates.end(),
                         [](const Match &a, const Match &b) { return a.gap < b.gap; });
        return candidates;
    }

    // Whether the match pairs the two sides of a narrow face. The sides of a seam or a slit have no
    // face between them.
    bool spans_a_face(const Match &match) const {
        const EdgeUse &one = use_of(sampled_, match.first);
        const EdgeUse &other = use_of(sampled_, match.second);
        if (one.face != other.face) {
            return false;
        }
        const wsc_vec3 middle = middle_of(sampled_, match.first);
        const auto projection =
            project_on_edge(sampled_.edges[match.second.edge], match.second.from, match.second.to,
                            middle, INFINITY);
        const auto here = uv_at(sampled_, one, match.first.at(0.5));
        const auto there = projection ? uv_at(sampled_, other, projection->position) : std::nullopt;
        if (!here || !there) {
            return false;
        }
        const Face &face = sampled_.faces[one.face];
        const wsc_uv between = uv_between(*here, *there, 0.5);
        const double way = vec3_distance(point_on(face, between), middle);
        return way < 0.75 * projection->distance + sewing_.coincidence &&
               (face.area < 2 * match.length * std::max(match.gap, sewing_.coincidence) ||
                wsc_domain_contains(&face.domain(), between));
    }

    // Faces that lie on each other have edges in common, but sewing those edges would fold the
    // shell.
    bool is_overlay(const Match &match) const {
        const Face *small = &sampled_.faces[use_of(sampled_, match.first).face];
        const Face *large = &sampled_.faces[use_of(sampled_, match.second).face];
        if (small == large || !small->measured || !large->measured) {
            return false;
        }
        if (small->area > large->area) {
            std::swap(small, large);
        }
        const auto is_on_large = [&](wsc_uv uv) {
            const wsc_vec3 point = point_on(*small, uv);
            const double close = std::min(sewing_.coincidence, small->area / match.length) / 10;
            return distance_above(*large, point, close).has_value();
        };
        return !small->inside.empty() &&
               std::all_of(small->inside.begin(), small->inside.end(), is_on_large);
    }

    bool is_joint(const Match &match) const {
        return !spans_a_face(match) && !is_overlay(match);
    }

    bool is_unmatched(const EdgeRange &range) const {
        double used = 0;
        for (const EdgeRange &taken : taken_[range.edge]) {
            const EdgeRange both{range.edge, std::max(range.from, taken.from),
                                 std::min(range.to, taken.to)};
            used += both.from < both.to ? length_of(sampled_, both) : 0;
        }
        return used < std::min(2 * sewing_.max_distance, length_of(sampled_, range) / 2);
    }

    void take(const Match &match) {
        sewing_.matches.push_back(match);
        for (const EdgeRange &side : {match.first, match.second}) {
            taken_[side.edge].push_back(side);
            widest_[side.edge] = std::max(widest_[side.edge], match.gap);
        }
    }

    void take_nearest(const std::vector<Match> &candidates) {
        for (const Match &candidate : candidates) {
            if (is_unmatched(candidate.first) && is_unmatched(candidate.second) &&
                is_joint(candidate)) {
                take(candidate);
            }
        }
    }

    // An edge that is no longer than the gap beside it vanishes when the gap is closed.
    bool vanishes(const EdgeRange &whole) const {
        const EdgeUse &use = use_of(sampled_, whole);
        const std::vector<Coedge> &loop = sampled_.faces[use.face].loops[use.loop].coedges;
        for (const size_t next : {use.coedge + 1, use.coedge + loop.size() - 1}) {
            const size_t edge = loop[next % loop.size()].edge;
            if (!taken_[edge].empty() &&
                sampled_.edges[whole.edge].length < sewing_.coincidence + 2 * widest_[edge]) {
                return true;
            }
        }
        return false;
    }

    // Matched edges may overhang each other by `max_distance` without counting as free.
    std::vector<EdgeRange> unmatched_ranges() const {
        std::vector<EdgeRange> left;
        for (const EdgeRange &whole : boundary_) {
            std::vector<EdgeRange> taken = taken_[whole.edge];
            if (taken.empty()) {
                if (!vanishes(whole)) {
                    left.push_back(whole);
                }
                continue;
            }
            std::sort(taken.begin(), taken.end(),
                      [](const EdgeRange &a, const EdgeRange &b) { return a.from < b.from; });
            taken.push_back({whole.edge, whole.to, whole.to});
            double reached = 0;
            for (const EdgeRange &next : taken) {
                const EdgeRange between{whole.edge, reached, next.from};
                if (reached < next.from &&
                    length_of(sampled_, between) >
                        std::min(sewing_.max_distance, sampled_.edges[whole.edge].length / 2)) {
                    left.push_back(between);
                }
                reached = std::max(reached, next.to);
            }
        }
        return left;
    }

    // The ranges that coincide with `range`. Both sides of a sliver do, but are not counted as
    // further faces.
    std::vector<EdgeRange>
    coincident_ranges(const EdgeRange &range, const std::vector<Match> &near,
                      const std::set<std::pair<size_t, size_t>> &slivers) const {
        std::vector<EdgeRange> all{range};
        for (const Match &match : near) {
            if (match.first.from <= range.at(0.5) && range.at(0.5) < match.first.to) {
                all.push_back(match.second);
            }
        }
        std::vector<EdgeRange> group;
        for (const EdgeRange &one : all) {
            if (std::none_of(all.begin(), all.end(), [&](const EdgeRange &other) {
                    return slivers.count(std::minmax(one.edge, other.edge)) > 0;
                })) {
                group.push_back(one);
            }
        }
        return group;
    }

    void find_non_manifold_groups(const std::vector<Match> &candidates) {
        std::map<size_t, std::vector<Match>> by_first_edge;
        std::set<std::pair<size_t, size_t>> slivers;
        for (const Match &candidate : candidates) {
            if (spans_a_face(candidate)) {
                slivers.emplace(candidate.first.edge, candidate.second.edge);
            }
            if (candidate.gap < sewing_.coincidence &&
                candidate.length > 10 * sewing_.coincidence && !is_unmatched(candidate.first) &&
                !is_unmatched(candidate.second)) {
                by_first_edge[candidate.first.edge].push_back(candidate);
            }
        }
        // Only a group's lowest-numbered edge finds the whole group. The subsets that its other
        // edges find are skipped.
        std::set<std::pair<size_t, size_t>> reported;
        for (const auto &[edge, near] : by_first_edge) {
            for (const Match &match : near) {
                if (reported.count({edge, match.second.edge}) > 0) {
                    continue;
                }
                const std::vector<EdgeRange> group = coincident_ranges(match.first, near, slivers);
                if (group.size() > 2 && group[0].edge == edge) {
                    sewing_.non_manifold_groups.push_back(group);
                    for (const EdgeRange &one : group) {
                        for (const EdgeRange &other : group) {
                            reported.emplace(one.edge, other.edge);
                        }
                    }
                }
            }
        }
    }

    const SampledPart &sampled_;
    Sewing sewing_;
    std::vector<EdgeRange> boundary_;
    std::vector<std::vector<EdgeRange>> taken_; // by edge
    std::vector<double> widest_;                // the gap to its partners, by edge
};

} // namespace

Sewing sew(const SampledPart &sampled, double max_distance) {
    return EdgeMatcher(sampled, max_distance).run();
}

} // namespace wsc::diagnose
