// The checks along edges, and the order of the checks between faces.
#include "adaptor/occt/diagnose/shell.hpp"

#include <algorithm>
#include <set>
#include <string_view>

#include "adaptor/occt/diagnose/checks.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::diagnose {
namespace {

// Of two edges that match in several stretches, the widest stands for all.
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

void list_candidates(const Survey &survey, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    for (const Match &pair : widest_of_each_pair(sewing)) {
        judge(diagnosis, WSC_CHECK_SEWING_CANDIDATE, survey,
              ids_along(survey, {pair.first, pair.second}), middle_of(survey, pair.first),
              pair.gap);
    }
}

void check_gaps(const Survey &survey, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    for (const Match &pair : widest_of_each_pair(sewing)) {
        judge(diagnosis, WSC_CHECK_FACE_GAP, survey, ids_along(survey, {pair.first, pair.second}),
              point_at(survey.edges[pair.first.edge], pair.gap_station), pair.gap);
    }
}

void check_free_edges(const Survey &survey, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    auto next = sewing.free.begin();
    for (size_t edge = 0; edge < survey.edges.size(); edge++) {
        const auto first = next;
        double length = 0;
        for (; next != sewing.free.end() && next->edge == edge; ++next) {
            length += length_of(survey, *next);
        }
        if (first != next) {
            judge(diagnosis, WSC_CHECK_FREE_EDGE, survey, ids_along(survey, {*first}),
                  middle_of(survey, *first), length,
                  length < survey.edges[edge].length ? "Part of the edge has no partner."
                                                     : nullptr);
        } else if (is_sampled(survey.edges[edge])) {
            wsc_add_measure(&diagnosis, WSC_CHECK_FREE_EDGE, 0);
        }
    }
}

void check_manifold(const Survey &survey, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    std::vector<bool> is_crowded(survey.edges.size());
    for (const std::vector<Stretch> &crowd : sewing.crowds) {
        judge(diagnosis, WSC_CHECK_NON_MANIFOLD_EDGE, survey, ids_along(survey, crowd),
              middle_of(survey, crowd.front()), static_cast<double>(crowd.size()));
        for (const Stretch &stretch : crowd) {
            is_crowded[stretch.edge] = true;
        }
    }
    for (const Match &pair : widest_of_each_pair(sewing)) {
        if (!is_crowded[pair.first.edge] && !is_crowded[pair.second.edge]) {
            judge(diagnosis, WSC_CHECK_NON_MANIFOLD_EDGE, survey,
                  ids_along(survey, {pair.first, pair.second}), middle_of(survey, pair.first), 2);
        }
    }
    for (size_t i = 0; i < survey.edges.size(); i++) {
        const Edge &edge = survey.edges[i];
        if (edge.uses.size() > 1) {
            judge(diagnosis, WSC_CHECK_NON_MANIFOLD_EDGE, survey, ids_along(survey, {{i, 0, 0}}),
                  is_sampled(edge) ? middle_of(survey, whole_edge(survey, i)) : edge.start_vertex,
                  static_cast<double>(edge.uses.size()));
        }
    }
}

class TangencyCheck {
public:
    TangencyCheck(const Survey &survey, wsc_diagnosis &diagnosis)
        : survey_(survey), diagnosis_(diagnosis),
          sharp_(std::max(5 * M_PI / 180,
                          2 * diagnosis.plan.thresholds[WSC_CHECK_NON_TANGENT_FACES])) {
        for (const Face &face : survey.faces) {
            reversed_.push_back(reversed_loops(face));
        }
    }

    void run(const std::vector<Match> &pairs) {
        for (size_t i = 0; i < survey_.edges.size(); i++) {
            const Edge &edge = survey_.edges[i];
            if (edge.uses.size() == 2 && !is_sampled(edge)) {
                give_up(edge);
            } else if (edge.uses.size() == 2 && edge.length > 0) {
                const Stretch whole = whole_edge(survey_, i);
                check({whole, whole, false, 0, 0, edge.length}, edge.uses[0], edge.uses[1]);
            }
        }
        for (const Match &pair : pairs) {
            check(pair, use_of(survey_, pair.first), use_of(survey_, pair.second));
        }
    }

private:
    void give_up(const Edge &edge) {
        wsc_add_unfinished(&diagnosis_, WSC_CHECK_NON_TANGENT_FACES, edge.id,
                           "The normals of the faces along this edge could not be found.");
    }

    // Against the surface's own normal. This tells a smooth joint from a knife edge, however the
    // two faces are oriented.
    bool has_face_on_left(const EdgeUse &use) const {
        const Face &face = survey_.faces[use.face];
        return face.loops[use.loop].coedges[use.coedge].forward ==
               (face.same_sense != reversed_[use.face][use.loop]);
    }

    std::optional<double> angle_at(const Match &joint, const EdgeUse &one, const EdgeUse &other,
                                   double station) const {
        std::optional<Nearest> foot = Nearest{station, 0};
        if (joint.first.edge != joint.second.edge) {
            foot = foot_on(survey_.edges[joint.second.edge], joint.second.from, joint.second.to,
                           point_at(survey_.edges[joint.first.edge], station), INFINITY);
        }
        const auto here = normal_at(survey_, one, station);
        const auto there = foot ? normal_at(survey_, other, foot->station) : std::nullopt;
        if (!here || !there) {
            return {};
        }
        const bool agree = (has_face_on_left(one) != has_face_on_left(other)) != joint.opposed;
        return here->Angle(agree ? *there : -*there);
    }

    // The very ends are left out: surfaces are often singular there.
    void check(const Match &joint, const EdgeUse &one, const EdgeUse &other) {
        const Edge &edge = survey_.edges[joint.first.edge];
        double widest = -1;
        double where = 0;
        for (const double share : {0.5, 0.02, 0.98, 0.14, 0.26, 0.38, 0.62, 0.74, 0.86}) {
            const double angle = angle_at(joint, one, other, joint.first.at(share)).value_or(-1);
            if (angle >= sharp_) {
                return;
            }
            if (angle > widest) {
                widest = angle;
                where = joint.first.at(share);
            }
        }
        if (widest < 0) {
            give_up(edge);
            return;
        }
        judge(diagnosis_, WSC_CHECK_NON_TANGENT_FACES, survey_,
              ids_along(survey_, {joint.first, joint.second}), point_at(edge, where), widest);
    }

    const Survey &survey_;
    wsc_diagnosis &diagnosis_;
    double sharp_;
    std::vector<std::vector<bool>> reversed_; // by face and loop
};

void check_tangency(const Survey &survey, const Sewing &sewing, wsc_diagnosis &diagnosis) {
    TangencyCheck(survey, diagnosis).run(widest_of_each_pair(sewing));
}

struct SkinCheck {
    wsc_check check;
    void (*run)(const Survey &, const Sewing &, wsc_diagnosis &);
};

constexpr SkinCheck skin_checks[] = {{WSC_CHECK_SEWING_CANDIDATE, list_candidates},
                                     {WSC_CHECK_FACE_GAP, check_gaps},
                                     {WSC_CHECK_FREE_EDGE, check_free_edges},
                                     {WSC_CHECK_VOID_FACE, check_voids},
                                     {WSC_CHECK_NON_TANGENT_FACES, check_tangency},
                                     {WSC_CHECK_INCONSISTENT_ORIENTATION, check_orientation},
                                     {WSC_CHECK_NON_MANIFOLD_EDGE, check_manifold}};

} // namespace

std::vector<const char *> ids_along(const Survey &survey, const std::vector<Stretch> &stretches) {
    std::vector<const char *> ids;
    std::set<std::string_view> seen;
    const auto add = [&](const char *id) {
        if (id && seen.insert(id).second) {
            ids.push_back(id);
        }
    };
    for (const Stretch &stretch : stretches) {
        add(survey.edges[stretch.edge].id);
    }
    for (const Stretch &stretch : stretches) {
        for (const EdgeUse &use : survey.edges[stretch.edge].uses) {
            add(survey.faces[use.face].id);
        }
    }
    return ids;
}

void check_skin(const Survey &survey, wsc_diagnosis &diagnosis) {
    if (std::none_of(std::begin(skin_checks), std::end(skin_checks),
                     [&](const SkinCheck &each) { return diagnosis.plan.runs[each.check]; })) {
        return;
    }
    Sewing sewing{};
    const double reach = diagnosis.plan.thresholds[WSC_CHECK_SEWING_CANDIDATE];
    const bool is_sewn = attempt([&] { sewing = sew(survey, reach); });
    for (const auto &[check, run] : skin_checks) {
        if (!diagnosis.plan.runs[check]) {
            continue;
        }
        if (!is_sewn || !attempt([&, run = run] { run(survey, sewing, diagnosis); })) {
            wsc_add_unfinished(&diagnosis, check, survey.part->entity.id,
                               "A curve or a surface of the part could not be evaluated.");
        }
        for (const size_t edge : sewing.unjudged) {
            wsc_add_unfinished(&diagnosis, check, survey.edges[edge].id,
                               "The edge has no usable curve, so its partner cannot be found.");
        }
    }
}

} // namespace wsc::diagnose
