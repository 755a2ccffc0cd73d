#include "adaptor/occt/diagnose/sewing.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/uv_domain.hpp"

namespace wsc::diagnose {
namespace {

// A hundredth of a millimetre, unless the whole part is minute.
double same_place_in(const Survey &survey) {
    Bnd_Box box;
    for (const Edge &edge : survey.edges) {
        box.Add(edge.box);
    }
    return std::min(0.01, WSC_RELATIVE_SMALL * std::sqrt(box.SquareExtent()));
}

class Sewer {
public:
    Sewer(const Survey &survey, double reach)
        : survey_(survey), sewing_{reach, same_place_in(survey), {}, {}, {}, {}},
          taken_(survey.edges.size()), widest_(survey.edges.size()) {}

    Sewing run() {
        for (size_t i = 0; i < survey_.edges.size(); i++) {
            const Edge &edge = survey_.edges[i];
            if (edge.uses.size() == 1 && !is_sampled(edge)) {
                sewing_.unjudged.push_back(i);
            } else if (edge.uses.size() == 1 && edge.length > sewing_.same_place / 1000) {
                boundary_.push_back(whole_edge(survey_, i));
            }
        }
        const std::vector<Match> options = options_among(boundary_);
        take_nearest(options);
        // A third face on an edge has found both others taken.
        for (const Match &option : options) {
            if (option.gap < sewing_.same_place &&
                (is_vacant(option.first) || is_vacant(option.second)) && is_joint(option)) {
                take(option);
            }
        }
        // Edges that part where neither has a corner match once the rest of them is taken.
        take_nearest(options_among(leftovers()));
        sewing_.free = leftovers();
        find_crowds(options);
        std::stable_sort(sewing_.matches.begin(), sewing_.matches.end(),
                         [](const Match &a, const Match &b) {
                             return std::pair(a.first.edge, a.second.edge) <
                                    std::pair(b.first.edge, b.second.edge);
                         });
        return std::move(sewing_);
    }

private:
    bool may_join(const Stretch &a, const Stretch &b) const {
        const size_t one = survey_.faces[use_of(survey_, a).face].shell;
        const size_t other = survey_.faces[use_of(survey_, b).face].shell;
        return one == other || !is_closed(survey_.shells[one]) || !is_closed(survey_.shells[other]);
    }

    // The nearest first.
    std::vector<Match> options_among(const std::vector<Stretch> &stretches) const {
        std::vector<Bnd_Box> boxes;
        boxes.reserve(stretches.size());
        for (const Stretch &stretch : stretches) {
            const Edge &edge = survey_.edges[stretch.edge];
            boxes.push_back(enlarged(edge.box, std::min(sewing_.reach, edge.length) / 2));
        }
        const BoxTree tree(boxes);
        std::vector<Match> options;
        for (size_t i = 0; i < stretches.size(); i++) {
            for (const size_t j : tree.meeting(boxes[i])) {
                if (stretches[i].edge < stretches[j].edge && may_join(stretches[i], stretches[j])) {
                    add_matches(survey_, stretches[i], stretches[j], sewing_.reach, options);
                }
            }
        }
        std::stable_sort(options.begin(), options.end(),
                         [](const Match &a, const Match &b) { return a.gap < b.gap; });
        return options;
    }

    // The two sides of a narrow face have it between them; those of a seam or a slit do not.
    bool spans_a_face(const Match &match) const {
        const EdgeUse &one = use_of(survey_, match.first);
        const EdgeUse &other = use_of(survey_, match.second);
        if (one.face != other.face) {
            return false;
        }
        const gp_Pnt middle = middle_of(survey_, match.first);
        const auto foot = foot_on(survey_.edges[match.second.edge], match.second.from,
                                  match.second.to, middle, INFINITY);
        const auto here = uv_at(survey_, one, match.first.at(0.5));
        const auto there = foot ? uv_at(survey_, other, foot->station) : std::nullopt;
        if (!here || !there) {
            return false;
        }
        const Face &face = survey_.faces[one.face];
        const gp_XY between = (here->XY() + there->XY()) / 2;
        const double way = point_on(face, between).Distance(middle);
        return way < 0.75 * foot->distance + sewing_.same_place &&
               (face.area < 2 * match.length * std::max(match.gap, sewing_.same_place) ||
                contains(survey_, face, between));
    }

    // Faces that lie on each other have edges in common, but sewing those would fold the skin.
    bool is_overlay(const Match &match) const {
        const Face *small = &survey_.faces[use_of(survey_, match.first).face];
        const Face *large = &survey_.faces[use_of(survey_, match.second).face];
        if (small == large || !small->measured || !large->measured) {
            return false;
        }
        if (small->area > large->area) {
            std::swap(small, large);
        }
        const auto is_on_large = [&](const gp_Pnt2d &uv) {
            const gp_Pnt point = point_on(*small, uv);
            const double close = std::min(sewing_.same_place, small->area / match.length) / 10;
            if (large->box.IsOut(box_around(point, close))) {
                return false;
            }
            const Foot foot = large->chart->foot(point);
            return foot.distance < close && contains(survey_, *large, foot.uv);
        };
        return !small->inside.empty() &&
               std::all_of(small->inside.begin(), small->inside.end(), is_on_large);
    }

    bool is_joint(const Match &match) const {
        return !spans_a_face(match) && !is_overlay(match);
    }

    bool is_vacant(const Stretch &stretch) const {
        double used = 0;
        for (const Stretch &taken : taken_[stretch.edge]) {
            const Stretch both{stretch.edge, std::max(stretch.from, taken.from),
                               std::min(stretch.to, taken.to)};
            used += both.from < both.to ? length_of(survey_, both) : 0;
        }
        return used < std::min(2 * sewing_.reach, length_of(survey_, stretch) / 2);
    }

    void take(const Match &match) {
        sewing_.matches.push_back(match);
        for (const Stretch &side : {match.first, match.second}) {
            taken_[side.edge].push_back(side);
            widest_[side.edge] = std::max(widest_[side.edge], match.gap);
        }
    }

    void take_nearest(const std::vector<Match> &options) {
        for (const Match &option : options) {
            if (is_vacant(option.first) && is_vacant(option.second) && is_joint(option)) {
                take(option);
            }
        }
    }

    // An edge that is no longer than the gap beside it vanishes when that is closed.
    bool vanishes(const Stretch &whole) const {
        const EdgeUse &use = use_of(survey_, whole);
        const std::vector<Coedge> &loop = survey_.faces[use.face].loops[use.loop].coedges;
        for (const size_t next : {use.coedge + 1, use.coedge + loop.size() - 1}) {
            const size_t edge = loop[next % loop.size()].edge;
            if (!taken_[edge].empty() &&
                survey_.edges[whole.edge].length < sewing_.same_place + 2 * widest_[edge]) {
                return true;
            }
        }
        return false;
    }

    // Partners may overhang each other by the reach.
    std::vector<Stretch> leftovers() const {
        std::vector<Stretch> left;
        for (const Stretch &whole : boundary_) {
            std::vector<Stretch> taken = taken_[whole.edge];
            if (taken.empty()) {
                if (!vanishes(whole)) {
                    left.push_back(whole);
                }
                continue;
            }
            std::sort(taken.begin(), taken.end(),
                      [](const Stretch &a, const Stretch &b) { return a.from < b.from; });
            taken.push_back({whole.edge, whole.to, whole.to});
            double reached = 0;
            for (const Stretch &next : taken) {
                const Stretch between{whole.edge, reached, next.from};
                if (reached < next.from &&
                    length_of(survey_, between) >
                        std::min(sewing_.reach, survey_.edges[whole.edge].length / 2)) {
                    left.push_back(between);
                }
                reached = std::max(reached, next.to);
            }
        }
        return left;
    }

    // A sliver brings both its sides to one place, but is no further face there.
    std::vector<Stretch> crowd_at(const Stretch &stretch, const std::vector<Match> &near,
                                  const std::set<std::pair<size_t, size_t>> &slivers) const {
        std::vector<Stretch> all{stretch};
        for (const Match &match : near) {
            if (match.first.from <= stretch.at(0.5) && stretch.at(0.5) < match.first.to) {
                all.push_back(match.second);
            }
        }
        std::vector<Stretch> crowd;
        for (const Stretch &one : all) {
            if (std::none_of(all.begin(), all.end(), [&](const Stretch &other) {
                    return slivers.count(std::minmax(one.edge, other.edge)) > 0;
                })) {
                crowd.push_back(one);
            }
        }
        return crowd;
    }

    void find_crowds(const std::vector<Match> &options) {
        std::map<size_t, std::vector<Match>> by_first_edge;
        std::set<std::pair<size_t, size_t>> slivers;
        for (const Match &option : options) {
            if (spans_a_face(option)) {
                slivers.emplace(option.first.edge, option.second.edge);
            }
            if (option.gap < sewing_.same_place && option.length > 10 * sewing_.same_place &&
                !is_vacant(option.first) && !is_vacant(option.second)) {
                by_first_edge[option.first.edge].push_back(option);
            }
        }
        // The lowest edge of a crowd sees all of it; the others see parts, which are not told
        // again.
        std::set<std::pair<size_t, size_t>> told;
        for (const auto &[edge, near] : by_first_edge) {
            for (const Match &match : near) {
                if (told.count({edge, match.second.edge}) > 0) {
                    continue;
                }
                const std::vector<Stretch> crowd = crowd_at(match.first, near, slivers);
                if (crowd.size() > 2 && crowd[0].edge == edge) {
                    sewing_.crowds.push_back(crowd);
                    for (const Stretch &one : crowd) {
                        for (const Stretch &other : crowd) {
                            told.emplace(one.edge, other.edge);
                        }
                    }
                }
            }
        }
    }

    const Survey &survey_;
    Sewing sewing_;
    std::vector<Stretch> boundary_;
    std::vector<std::vector<Stretch>> taken_; // by edge
    std::vector<double> widest_;              // the gap to its partners, by edge
};

} // namespace

Sewing sew(const Survey &survey, double reach) {
    return Sewer(survey, reach).run();
}

} // namespace wsc::diagnose
