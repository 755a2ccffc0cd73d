// The checks of edges, of loops, and of the size of faces.
#include <Precision.hxx>

#include <algorithm>
#include <map>
#include <set>
#include <string_view>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/boundary_measures.hpp"
#include "adaptor/occt/diagnose/checks.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::diagnose {
namespace {

constexpr const char *no_curve = "The edge's curve is ill-defined.";

// Drops repeated ids: an entity with no id of its own has its owner's.
std::vector<const char *> distinct(const std::vector<const char *> &ids) {
    std::vector<const char *> kept;
    for (const std::string_view id : ids) {
        if (std::find(kept.begin(), kept.end(), id) == kept.end()) {
            kept.push_back(id.data());
        }
    }
    return kept;
}

class BoundaryChecker {
public:
    BoundaryChecker(const SampledPart &sampled, wsc_diagnosis &diagnosis)
        : sampled_(sampled), diagnosis_(diagnosis) {
        for (const Edge &edge : sampled.edges) {
            if (edge.cut_from > 0) {
                whole_lengths_[edge.cut_from] += edge.length;
            }
        }
    }

    void check_edge(const Edge &edge) {
        if (edge.curve.IsNull()) {
            wsc_add_unfinished(&diagnosis_, WSC_CHECK_TINY_EDGE, edge.id, no_curve);
            return;
        }
        const gp_Pnt &middle = edge.samples[edge.samples.size() / 2];
        const auto whole = whole_lengths_.extract(edge.cut_from);
        if (!is_new(edge.id, middle) || (edge.cut_from > 0 && whole.empty())) {
            return;
        }
        std::vector<const char *> ids{edge.id};
        for (const EdgeUse &use : edge.uses) {
            ids.push_back(sampled_.faces[use.face].id);
        }
        report(WSC_CHECK_TINY_EDGE, ids, middle, whole ? whole.mapped() : edge.length);
    }

    void check_face(const Face &face) {
        if (!is_new(face.id, face.box.IsVoid() ? gp_Pnt() : face.box.CornerMin())) {
            return;
        }
        for (const Loop &loop : face.loops) {
            for (size_t i = 0; diagnosis_.plan.runs[WSC_CHECK_LOOP_GAP] && i < loop.coedges.size();
                 i++) {
                check_joint(face, loop, loop.coedges[i],
                            loop.coedges[(i + 1) % loop.coedges.size()]);
            }
        }
        std::optional<Outline> outline;
        const auto outlined = [&]() -> Outline & {
            return outline ? *outline : outline.emplace(sampled_, face);
        };
        run(WSC_CHECK_EDGE_OFF_SURFACE, face, [&] { check_distances(face); });
        run(WSC_CHECK_TINY_FACE, face,
            [&] { report(WSC_CHECK_TINY_FACE, {face.id}, place_of(face), face.area); });
        run(WSC_CHECK_NARROW_FACE, face, [&] {
            const Disc disc =
                widest_disc(outlined(), diagnosis_.plan.thresholds[WSC_CHECK_NARROW_FACE]);
            report(WSC_CHECK_NARROW_FACE, {face.id}, disc.centre, disc.diameter);
        });
        run(WSC_CHECK_SELF_INTERSECTING_LOOP, face, [&] { check_overlaps(outlined()); });
    }

private:
    // A face or edge that two shells share is sampled twice, but reported once.
    bool is_new(const char *id, const gp_Pnt &at) {
        return sampled_.shells.size() == 1 || seen_.emplace(id, at.X(), at.Y(), at.Z()).second;
    }

    void report(wsc_check check, const std::vector<const char *> &ids, const gp_Pnt &location,
                double value, const char *message = nullptr) {
        record_measure(diagnosis_, check, sampled_, distinct(ids), location, value, message);
    }

    void run(wsc_check check, const Face &face, const std::function<void()> &work) {
        if (!diagnosis_.plan.runs[check]) {
            return;
        }
        if (!face.measured) {
            wsc_add_unfinished(&diagnosis_, check, face.id, face.problem);
        } else if (!attempt(work)) {
            wsc_add_unfinished(&diagnosis_, check, face.id, "A computation on the face failed.");
        }
    }

    static gp_Pnt place_of(const Face &face) {
        return face.inside.empty() ? face.region->rings[0].points[0].point
                                   : face.domain->point(face.inside[0]);
    }

    void check_joint(const Face &face, const Loop &loop, const Coedge &in, const Coedge &out) {
        const Edge &before = sampled_.edges[in.edge];
        const Edge &after = sampled_.edges[out.edge];
        if (before.curve.IsNull()) {
            wsc_add_unfinished(&diagnosis_, WSC_CHECK_LOOP_GAP, before.id, no_curve);
        }
        if (before.curve.IsNull() || after.curve.IsNull()) {
            return;
        }
        const gp_Pnt &end = in.forward ? before.samples.back() : before.samples.front();
        const gp_Pnt &start = out.forward ? after.samples.front() : after.samples.back();
        const gp_Pnt &end_vertex = in.forward ? before.end_vertex : before.start_vertex;
        const gp_Pnt &start_vertex = out.forward ? after.start_vertex : after.end_vertex;
        const double gap = end.Distance(start);
        const double off_end = end.Distance(end_vertex);
        const double off_start = start.Distance(start_vertex);
        const std::vector<const char *> ids{face.id, loop.id, before.id, after.id};
        if (std::max(off_end, off_start) > gap + Precision::Confusion()) {
            report(WSC_CHECK_LOOP_GAP, ids, off_end > off_start ? end_vertex : start_vertex,
                   std::max(off_end, off_start), "A vertex lies off the curve of its edge.");
        } else {
            report(WSC_CHECK_LOOP_GAP, ids, (end.XYZ() + start.XYZ()) / 2, gap);
        }
    }

    // The coedge's greatest distance from the surface. Looks between the samples, where a fitted
    // curve strays most, and refines the highest peaks.
    Peak furthest_off(const Face &face, const Coedge &coedge) const {
        const Edge &edge = sampled_.edges[coedge.edge];
        const GeomAdaptor_Curve curve(edge.curve);
        size_t near = 0;
        const auto distance = [&](double t) {
            const Projection seed{coedge.uv[near], coedge.off_surface[near]};
            return face.domain->project(curve.Value(t), &seed).distance;
        };
        std::vector<Peak> profile{{edge.knots[0], coedge.off_surface[0]}};
        for (size_t i = 1; i < edge.knots.size(); i++) {
            near = i % 2 == 1 ? i : i - 1;
            const double between = (edge.knots[i - 1] + edge.knots[i]) / 2;
            profile.push_back({between, distance(between)});
            profile.push_back({edge.knots[i], coedge.off_surface[i]});
        }
        std::vector<size_t> tops;
        for (size_t i = 0; i < profile.size(); i++) {
            if (profile[i].value >= profile[i - (i > 0)].value &&
                profile[i].value >= profile[i + (i + 1 < profile.size())].value) {
                tops.push_back(i);
            }
        }
        std::sort(tops.begin(), tops.end(),
                  [&](size_t a, size_t b) { return profile[a].value > profile[b].value; });
        Peak best = profile[tops.at(0)];
        const double threshold = diagnosis_.plan.thresholds[WSC_CHECK_EDGE_OFF_SURFACE];
        const size_t refinements = best.value > threshold / 4      ? 6
                                   : best.value > WSC_FIT_ACCURACY ? 1
                                                                   : 0;
        for (size_t k = 0; k < std::min(refinements, tops.size()); k++) {
            const size_t i = tops[k];
            near = std::clamp<size_t>(i / 2, 1, edge.knots.size() - 2);
            const double from = profile[i - (i > 0)].at;
            const double to = profile[i + (i + 1 < profile.size())].at;
            const Peak found = find_peak(distance, std::min(from, to), std::max(from, to),
                                         refinements > 1 ? 14 : 4);
            best = found.value > best.value ? found : best;
        }
        return best;
    }

    void check_distances(const Face &face) {
        std::set<size_t> done;
        for (const Loop &loop : face.loops) {
            for (const Coedge &coedge : loop.coedges) {
                if (done.insert(coedge.edge).second) {
                    const Edge &edge = sampled_.edges[coedge.edge];
                    const Peak peak = furthest_off(face, coedge);
                    report(WSC_CHECK_EDGE_OFF_SURFACE, {edge.id, face.id},
                           edge.curve->Value(peak.at), peak.value);
                }
            }
        }
    }

    // A face with no finding counts once in the statistics, by its deepest overlap.
    void check_overlaps(Outline &outline) {
        constexpr wsc_check check = WSC_CHECK_SELF_INTERSECTING_LOOP;
        const Face &face = outline.face();
        double deepest = 0;
        for (const Overlap &overlap : find_overlaps(outline, diagnosis_.plan.thresholds[check])) {
            deepest = std::max(deepest, overlap.depth);
            std::vector<const char *> ids{face.id};
            for (const size_t loop : overlap.loops) {
                ids.push_back(face.loops[loop].id);
            }
            for (const size_t edge : overlap.edges) {
                ids.push_back(sampled_.edges[edge].id);
            }
            if (wsc_is_beyond(&diagnosis_, check, overlap.depth)) {
                report(check, ids, overlap.location, overlap.depth);
            }
        }
        if (!wsc_is_beyond(&diagnosis_, check, deepest)) {
            wsc_add_measure(&diagnosis_, check, deepest);
        }
    }

    const SampledPart &sampled_;
    wsc_diagnosis &diagnosis_;
    std::set<std::tuple<const char *, double, double, double>> seen_;
    std::map<size_t, double> whole_lengths_; // of split curves not yet checked
};

} // namespace

void check_boundaries(const SampledPart &sampled, wsc_diagnosis &diagnosis) {
    BoundaryChecker checker(sampled, diagnosis);
    for (size_t i = 0; diagnosis.plan.runs[WSC_CHECK_TINY_EDGE] && i < sampled.edges.size(); i++) {
        checker.check_edge(sampled.edges[i]);
    }
    for (const Face &face : sampled.faces) {
        checker.check_face(face);
    }
}

} // namespace wsc::diagnose
