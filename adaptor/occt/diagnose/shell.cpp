// The checks along edges, and the order of the checks between faces.
#include "adaptor/occt/diagnose/shell.hpp"

#include <algorithm>
#include <set>
#include <string_view>

#include "adaptor/occt/diagnose/checks.hpp"

namespace wsc::diagnose {
namespace {

// Of two edges that match in several ranges, the widest stands for all.
std::vector<Match> widest_of_each_pair(const Sewing &sewing) {
    std::vector<Match> pairs;
    for (const Match &match : sewing.matches) {
        if (pairs.empty() || pairs.back().first.edge != match.first.edge ||
            pairs.back().second.edge != match.second.edge) {
            pairs.push_back(match);
        } else if (match.gap > pairs.back().gap) {
            pairs.back() = match;
        }
    }
    return pairs;
}

void list_candidates(const SampledPart &sampled, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    for (const Match &pair : widest_of_each_pair(sewing)) {
        record_measure(diagnosis, WSC_CHECK_SEWING_CANDIDATE, sampled,
                       ids_along(sampled, {pair.first, pair.second}),
                       middle_of(sampled, pair.first), pair.gap);
    }
}

void check_gaps(const SampledPart &sampled, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    for (const Match &pair : widest_of_each_pair(sewing)) {
        record_measure(diagnosis, WSC_CHECK_FACE_GAP, sampled,
                       ids_along(sampled, {pair.first, pair.second}),
                       point_at(sampled.edges[pair.first.edge], pair.gap_position), pair.gap);
    }
}

void check_free_edges(const SampledPart &sampled, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    auto next = sewing.free.begin();
    for (size_t edge = 0; edge < sampled.edges.size(); edge++) {
        const auto first = next;
        double length = 0;
        for (; next != sewing.free.end() && next->edge == edge; ++next) {
            length += length_of(sampled, *next);
        }
        if (first != next) {
            record_measure(diagnosis, WSC_CHECK_FREE_EDGE, sampled, ids_along(sampled, {*first}),
                           middle_of(sampled, *first), length,
                           length < sampled.edges[edge].length ? "Part of the edge has no partner."
                                                               : nullptr);
        } else if (is_sampled(sampled.edges[edge])) {
            wsc_add_measure(&diagnosis, WSC_CHECK_FREE_EDGE, 0);
        }
    }
}

void check_manifold(const SampledPart &sampled, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    std::vector<bool> is_non_manifold(sampled.edges.size());
    for (const std::vector<EdgeRange> &group : sewing.non_manifold_groups) {
        record_measure(diagnosis, WSC_CHECK_NON_MANIFOLD_EDGE, sampled, ids_along(sampled, group),
                       middle_of(sampled, group.front()), static_cast<double>(group.size()));
        for (const EdgeRange &range : group) {
            is_non_manifold[range.edge] = true;
        }
    }
    for (const Match &pair : widest_of_each_pair(sewing)) {
        if (!is_non_manifold[pair.first.edge] && !is_non_manifold[pair.second.edge]) {
            record_measure(diagnosis, WSC_CHECK_NON_MANIFOLD_EDGE, sampled,
                           ids_along(sampled, {pair.first, pair.second}),
                           middle_of(sampled, pair.first), 2);
        }
    }
    for (size_t i = 0; i < sampled.edges.size(); i++) {
        const Edge &edge = sampled.edges[i];
        if (edge.uses.size() > 1) {
            record_measure(
                diagnosis, WSC_CHECK_NON_MANIFOLD_EDGE, sampled, ids_along(sampled, {{i, 0, 0}}),
                is_sampled(edge) ? middle_of(sampled, whole_edge(sampled, i)) : edge.brep->start,
                static_cast<double>(edge.uses.size()));
        }
    }
}

class TangencyCheck {
public:
    TangencyCheck(const SampledPart &sampled, wsc_diagnosis &diagnosis)
        : sampled_(sampled), diagnosis_(diagnosis),
          sharp_(std::max(5 * M_PI / 180,
                          2 * diagnosis.plan.thresholds[WSC_CHECK_NON_TANGENT_FACES])) {}

    void run(const std::vector<Match> &pairs) {
        for (size_t i = 0; i < sampled_.edges.size(); i++) {
            const Edge &edge = sampled_.edges[i];
            if (edge.uses.size() == 2 && !is_sampled(edge)) {
                give_up(edge);
            } else if (edge.uses.size() == 2 && edge.length > 0) {
                const EdgeRange whole = whole_edge(sampled_, i);
                check({whole, whole, false, 0, 0, edge.length}, edge.uses[0], edge.uses[1]);
            }
        }
        for (const Match &pair : pairs) {
            check(pair, use_of(sampled_, pair.first), use_of(sampled_, pair.second));
        }
    }

private:
    void give_up(const Edge &edge) {
        wsc_add_unfinished(&diagnosis_, WSC_CHECK_NON_TANGENT_FACES, edge.id,
                           "The normals of the faces along this edge could not be found.");
    }

    std::optional<double> angle_at(const Match &joint, const EdgeUse &one, const EdgeUse &other,
                                   double position) const {
        std::optional<EdgeProjection> projection = EdgeProjection{position, 0};
        if (joint.first.edge != joint.second.edge) {
            projection = project_on_edge(
                sampled_.edges[joint.second.edge], joint.second.from, joint.second.to,
                point_at(sampled_.edges[joint.first.edge], position), INFINITY);
        }
        const auto here = normal_at(sampled_, one, position);
        const auto there =
            projection ? normal_at(sampled_, other, projection->position) : std::nullopt;
        if (!here || !there) {
            return {};
        }
        // The sides tell a smooth joint from a knife edge, however the two faces are oriented.
        const bool agree = (has_face_on_left(*coedge_of(sampled_, one).brep) !=
                            has_face_on_left(*coedge_of(sampled_, other).brep)) != joint.opposed;
        return vec3_angle(*here, vec3_scale(*there, agree ? 1 : -1));
    }

    // The very ends are left out: surfaces are often singular there.
    void check(const Match &joint, const EdgeUse &one, const EdgeUse &other) {
        const Edge &edge = sampled_.edges[joint.first.edge];
        double widest = -1;
        double where = 0;
        for (const double fraction : {0.5, 0.02, 0.98, 0.14, 0.26, 0.38, 0.62, 0.74, 0.86}) {
            const double angle = angle_at(joint, one, other, joint.first.at(fraction)).value_or(-1);
            if (angle >= sharp_) {
                return;
            }
            if (angle > widest) {
                widest = angle;
                where = joint.first.at(fraction);
            }
        }
        if (widest < 0) {
            give_up(edge);
            return;
        }
        record_measure(diagnosis_, WSC_CHECK_NON_TANGENT_FACES, sampled_,
                       ids_along(sampled_, {joint.first, joint.second}), point_at(edge, where),
                       widest);
    }

    const SampledPart &sampled_;
    wsc_diagnosis &diagnosis_;
    double sharp_;
};

void check_tangency(const SampledPart &sampled, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    TangencyCheck(sampled, diagnosis).run(widest_of_each_pair(sewing));
}

struct ShellCheck {
    wsc_check check;
    void (*run)(const SampledPart &, const Sewing &, wsc_diagnosis &);
};

constexpr ShellCheck shell_checks[] = {{WSC_CHECK_SEWING_CANDIDATE, list_candidates},
                                       {WSC_CHECK_FACE_GAP, check_gaps},
                                       {WSC_CHECK_FREE_EDGE, check_free_edges},
                                       {WSC_CHECK_VOID_FACE, check_missing_faces},
                                       {WSC_CHECK_NON_TANGENT_FACES, check_tangency},
                                       {WSC_CHECK_INCONSISTENT_ORIENTATION, check_orientation},
                                       {WSC_CHECK_NON_MANIFOLD_EDGE, check_manifold}};

} // namespace

std::vector<const char *> ids_along(const SampledPart &sampled,
                                    const std::vector<EdgeRange> &ranges) {
    std::vector<const char *> ids;
    std::set<std::string_view> seen;
    const auto add = [&](const char *id) {
        if (id && seen.insert(id).second) {
            ids.push_back(id);
        }
    };
    for (const EdgeRange &range : ranges) {
        add(sampled.edges[range.edge].id);
    }
    for (const EdgeRange &range : ranges) {
        for (const EdgeUse &use : sampled.edges[range.edge].uses) {
            add(sampled.faces[use.face].id);
        }
    }
    return ids;
}

void check_shells(const SampledPart &sampled, wsc_diagnosis &diagnosis) {
    if (std::none_of(std::begin(shell_checks), std::end(shell_checks),
                     [&](const ShellCheck &each) { return diagnosis.plan.runs[each.check]; })) {
        return;
    }
    const Sewing sewing = sew(sampled, diagnosis.plan.thresholds[WSC_CHECK_SEWING_CANDIDATE]);
    for (const auto &[check, run] : shell_checks) {
        if (!diagnosis.plan.runs[check]) {
            continue;
        }
        run(sampled, sewing, diagnosis);
        for (const size_t edge : sewing.unusable_edges) {
            wsc_add_unfinished(&diagnosis, check, sampled.edges[edge].id,
                               "The edge has no usable curve, so its partner cannot be found.");
        }
    }
}

} // namespace wsc::diagnose
