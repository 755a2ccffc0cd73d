// Follows the loops of a face through the parameters of its surface.
#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/uv_region.hpp"

namespace wsc::diagnose {
namespace {

// Any parameter round a pole is as near as another, so a sample there takes its neighbour's.
void settle_poles(const Chart &chart, const Edge &edge, std::vector<Foot> &feet) {
    for (int k = 0; k < 2; k++) {
        for (const std::optional<gp_Pnt> &pole : chart.axis(k).poles) {
            for (size_t i = 0; pole && i < feet.size(); i++) {
                const size_t next = i == 0 ? 1 : i - 1;
                if (pole->Distance(edge.samples[i]) >= 0.01 * pole->Distance(edge.samples[next])) {
                    continue;
                }
                const double t = edge.knots[i] + 0.05 * (edge.knots[next] - edge.knots[i]);
                const Foot near = chart.foot(edge.curve->Value(t), &feet[next]);
                feet[i].uv.SetCoord(2 - k, near.uv.Coord(2 - k));
            }
        }
    }
}

// A corner can belong to two places of the surface, so the search spreads from the middle.
std::vector<Foot> feet_of(const Chart &chart, const Edge &edge, const Foot *near) {
    std::vector<Foot> feet(edge.samples.size());
    const size_t middle = feet.size() / 2;
    const Foot seed{near ? near->uv : gp_Pnt2d(), 0};
    feet[middle] = chart.foot(edge.samples[middle], near ? &seed : nullptr);
    for (size_t i = middle + 1; i < feet.size(); i++) {
        feet[i] = chart.foot(edge.samples[i], &feet[i - 1]);
    }
    for (size_t i = middle; i-- > 0;) {
        feet[i] = chart.foot(edge.samples[i], &feet[i + 1]);
    }
    // A foot in the wrong place would lead its neighbours astray, so better ones lead back.
    const auto follow = [&](size_t i, size_t leader) {
        if (feet[i].distance > 2 * feet[leader].distance + pole_size) {
            const Foot other = chart.foot(edge.samples[i], &feet[leader]);
            feet[i] = other.distance < feet[i].distance ? other : feet[i];
        }
    };
    for (size_t i = 1; i < feet.size() && !chart.is_elementary(); i++) {
        follow(i, i - 1);
    }
    for (size_t i = feet.size() - 1; i > 0 && !chart.is_elementary(); i--) {
        follow(i - 1, i);
    }
    settle_poles(chart, edge, feet);
    return feet;
}

class Tracer {
public:
    Tracer(const Chart &chart, const gp_XY &extent) : chart_(chart), extent_(extent) {}

    void add(const Edge &edge, const std::vector<Foot> &feet, Coedge &coedge, size_t index) {
        const size_t last = feet.size() - 1;
        const auto place = [&](size_t step) { return coedge.forward ? step : last - step; };
        const auto at = [&](size_t i) {
            return RingPoint{feet[i], edge.samples[i], index, edge.knots[i]};
        };
        coedge.uv.resize(feet.size());
        step_to(at(place(0)));
        coedge.uv[place(0)] = points_.back().foot.uv;
        for (size_t step = 2; step <= last; step += 2) {
            const size_t before = points_.size();
            add_arc(edge, at(place(step - 1)), at(place(step)), 0);
            const RingPoint &middle = *std::find_if(
                points_.begin() + static_cast<ptrdiff_t>(before), points_.end() - 1,
                [&](const RingPoint &each) { return each.t == edge.knots[place(step - 1)]; });
            coedge.uv[place(step - 1)] = middle.foot.uv;
            coedge.uv[place(step)] = points_.back().foot.uv;
        }
        coedge.off_surface.clear();
        for (const Foot &foot : feet) {
            coedge.off_surface.push_back(foot.distance);
        }
    }

    std::vector<RingPoint> close() {
        RingPoint first = points_.front();
        first.coedge = none;
        step_to(first);
        return std::move(points_);
    }

private:
    void step_to(RingPoint next) {
        if (!points_.empty()) {
            const RingPoint last = points_.back();
            next.foot.uv = chart_.beside(next.foot.uv, last.foot.uv);
            points_.push_back({{(last.foot.uv.XY() + next.foot.uv.XY()) / 2, last.foot.distance},
                               (last.point.XYZ() + next.point.XYZ()) / 2});
        }
        points_.push_back(next);
    }

    RingPoint halfway(const Edge &edge, const RingPoint &from, const RingPoint &to) const {
        const double t = (from.t + to.t) / 2;
        const gp_Pnt point = edge.curve->Value(t);
        return {chart_.foot(point, &from.foot), point, from.coedge, t};
    }

    // Near a pole, the parameters turn faster than the edge does.
    void add_arc(const Edge &edge, RingPoint middle, RingPoint end, int depth) {
        constexpr int deepest = 8;
        const RingPoint start = points_.back();
        middle.foot.uv = chart_.beside(middle.foot.uv, start.foot.uv);
        end.foot.uv = chart_.beside(end.foot.uv, middle.foot.uv);
        const gp_XY bow = middle.foot.uv.XY() - (start.foot.uv.XY() + end.foot.uv.XY()) / 2;
        const gp_XY step = end.foot.uv.XY() - start.foot.uv.XY();
        const double reach = std::hypot(step.X() / extent_.X(), step.Y() / extent_.Y());
        const double bend = std::hypot(bow.X() / extent_.X(), bow.Y() / extent_.Y());
        if (depth < deepest && !chart_.is_plane() && bend > WSC_FILE_GAP && bend > 0.04 * reach &&
            start.point.Distance(end.point) > pole_size) {
            add_arc(edge, halfway(edge, start, middle), middle, depth + 1);
            add_arc(edge, halfway(edge, middle, end), end, depth + 1);
        } else {
            points_.push_back(middle);
            points_.push_back(end);
        }
    }

    const Chart &chart_;
    gp_XY extent_;
    std::vector<RingPoint> points_;
};

// Of the parameters, roughly. The floor keeps the noise across a sliver from counting as a bend.
gp_XY extent_of(const Chart &chart, const std::vector<std::vector<Foot>> &feet) {
    gp_XY extent(WSC_PARAMETER_NEGLIGIBLE, WSC_PARAMETER_NEGLIGIBLE);
    const gp_Pnt2d origin = feet[0][0].uv;
    for (const std::vector<Foot> &of_edge : feet) {
        for (const Foot &foot : of_edge) {
            const gp_XY away = chart.beside(foot.uv, origin).XY() - origin.XY();
            extent = {std::max(extent.X(), std::abs(away.X())),
                      std::max(extent.Y(), std::abs(away.Y()))};
        }
    }
    const Tangents at = chart.tangents(feet[0][feet[0].size() / 2].uv);
    const auto floor_for = [](const gp_Vec &tangent) {
        return 10 * pole_size / std::max(tangent.Magnitude(), 1.0);
    };
    return {std::max(extent.X(), floor_for(at.u)), std::max(extent.Y(), floor_for(at.v))};
}

// By whole periods, so that as much as can be lies in the surface's own range.
void move_into_domain(const Chart &chart, Ring &ring, Loop &loop) {
    gp_XY sum(0, 0);
    for (const RingPoint &each : ring.points) {
        sum += each.foot.uv.XY();
    }
    const gp_Pnt2d centre = sum / double(ring.points.size());
    const gp_XY shift = chart.beside(centre, chart.in_domain(centre)).XY() - centre.XY();
    for (RingPoint &each : ring.points) {
        each.foot.uv.ChangeCoord() += shift;
    }
    for (Coedge &coedge : loop.coedges) {
        for (gp_Pnt2d &uv : coedge.uv) {
            uv.ChangeCoord() += shift;
        }
    }
}

} // namespace

std::vector<Ring> trace_loops(const Survey &survey, Face &face) {
    const Chart &chart = *face.chart;
    std::vector<Ring> rings;
    for (size_t i = 0; i < face.loops.size(); i++) {
        Loop &loop = face.loops[i];
        if (loop.coedges.empty()) {
            continue;
        }
        std::vector<std::vector<Foot>> feet;
        const Foot *near = nullptr;
        for (const Coedge &coedge : loop.coedges) {
            feet.push_back(feet_of(chart, survey.edges[coedge.edge], near));
            near = coedge.forward ? &feet.back().back() : &feet.back().front();
        }
        Tracer tracer(chart, extent_of(chart, feet));
        for (size_t k = 0; k < feet.size(); k++) {
            tracer.add(survey.edges[loop.coedges[k].edge], feet[k], loop.coedges[k], k);
        }
        rings.push_back({tracer.close(), i, face.same_sense ? 1 : -1});
        move_into_domain(chart, rings.back(), loop);
    }
    return rings;
}

} // namespace wsc::diagnose
