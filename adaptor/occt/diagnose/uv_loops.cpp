// Follows the loops of a face through the parameters of its surface.
#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/uv_region.hpp"

namespace wsc::diagnose {
namespace {

// The parameter round a pole is undetermined, so a sample at the pole takes it from a point just
// beside.
void settle_poles(const UvDomain &domain, const Edge &edge, std::vector<Projection> &projections) {
    for (int k = 0; k < 2; k++) {
        for (const std::optional<gp_Pnt> &pole : domain.axis(k).poles) {
            for (size_t i = 0; pole && i < projections.size(); i++) {
                const size_t next = i == 0 ? 1 : i - 1;
                if (pole->Distance(edge.samples[i]) >= 0.01 * pole->Distance(edge.samples[next])) {
                    continue;
                }
                const double t = edge.knots[i] + 0.05 * (edge.knots[next] - edge.knots[i]);
                const Projection near = domain.project(edge.curve->Value(t), &projections[next]);
                projections[i].uv.SetCoord(2 - k, near.uv.Coord(2 - k));
            }
        }
    }
}

// A corner can belong to two places of the surface, so the search spreads from the middle.
std::vector<Projection> project_samples(const UvDomain &domain, const Edge &edge,
                                        const Projection *near) {
    std::vector<Projection> projections(edge.samples.size());
    const size_t middle = projections.size() / 2;
    const Projection seed{near ? near->uv : gp_Pnt2d(), 0};
    projections[middle] = domain.project(edge.samples[middle], near ? &seed : nullptr);
    for (size_t i = middle + 1; i < projections.size(); i++) {
        projections[i] = domain.project(edge.samples[i], &projections[i - 1]);
    }
    for (size_t i = middle; i-- > 0;) {
        projections[i] = domain.project(edge.samples[i], &projections[i + 1]);
    }
    // A wrong projection misleads those seeded from it, so retry each from a closer neighbour.
    const auto follow = [&](size_t i, size_t neighbour) {
        if (projections[i].distance > 2 * projections[neighbour].distance + pole_size) {
            const Projection other = domain.project(edge.samples[i], &projections[neighbour]);
            projections[i] = other.distance < projections[i].distance ? other : projections[i];
        }
    };
    for (size_t i = 1; i < projections.size() && !domain.is_elementary(); i++) {
        follow(i, i - 1);
    }
    for (size_t i = projections.size() - 1; i > 0 && !domain.is_elementary(); i--) {
        follow(i - 1, i);
    }
    settle_poles(domain, edge, projections);
    return projections;
}

class Tracer {
public:
    Tracer(const UvDomain &domain, const gp_XY &extent) : domain_(domain), extent_(extent) {}

    void add(const Edge &edge, const std::vector<Projection> &projections, Coedge &coedge,
             size_t index) {
        const size_t last = projections.size() - 1;
        const auto place = [&](size_t step) { return coedge.forward ? step : last - step; };
        const auto at = [&](size_t i) {
            return RingPoint{projections[i], edge.samples[i], index, edge.knots[i]};
        };
        coedge.uv.resize(projections.size());
        step_to(at(place(0)));
        coedge.uv[place(0)] = points_.back().projection.uv;
        for (size_t step = 2; step <= last; step += 2) {
            const size_t before = points_.size();
            add_arc(edge, at(place(step - 1)), at(place(step)), 0);
            const RingPoint &middle = *std::find_if(
                points_.begin() + static_cast<ptrdiff_t>(before), points_.end() - 1,
                [&](const RingPoint &each) { return each.t == edge.knots[place(step - 1)]; });
            coedge.uv[place(step - 1)] = middle.projection.uv;
            coedge.uv[place(step)] = points_.back().projection.uv;
        }
        coedge.off_surface.clear();
        for (const Projection &projection : projections) {
            coedge.off_surface.push_back(projection.distance);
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
            next.projection.uv = domain_.beside(next.projection.uv, last.projection.uv);
            points_.push_back({{(last.projection.uv.XY() + next.projection.uv.XY()) / 2,
                                last.projection.distance},
                               (last.point.XYZ() + next.point.XYZ()) / 2});
        }
        points_.push_back(next);
    }

    RingPoint halfway(const Edge &edge, const RingPoint &from, const RingPoint &to) const {
        const double t = (from.t + to.t) / 2;
        const gp_Pnt point = edge.curve->Value(t);
        return {domain_.project(point, &from.projection), point, from.coedge, t};
    }

    // Near a pole, the parameters turn faster than the edge does.
    void add_arc(const Edge &edge, RingPoint middle, RingPoint end, int depth) {
        constexpr int deepest = 8;
        const RingPoint start = points_.back();
        middle.projection.uv = domain_.beside(middle.projection.uv, start.projection.uv);
        end.projection.uv = domain_.beside(end.projection.uv, middle.projection.uv);
        const gp_XY bow =
            middle.projection.uv.XY() - (start.projection.uv.XY() + end.projection.uv.XY()) / 2;
        const gp_XY step = end.projection.uv.XY() - start.projection.uv.XY();
        const double reach = std::hypot(step.X() / extent_.X(), step.Y() / extent_.Y());
        const double bend = std::hypot(bow.X() / extent_.X(), bow.Y() / extent_.Y());
        if (depth < deepest && !domain_.is_plane() && bend > WSC_FILE_GAP && bend > 0.04 * reach &&
            start.point.Distance(end.point) > pole_size) {
            add_arc(edge, halfway(edge, start, middle), middle, depth + 1);
            add_arc(edge, halfway(edge, middle, end), end, depth + 1);
        } else {
            points_.push_back(middle);
            points_.push_back(end);
        }
    }

    const UvDomain &domain_;
    gp_XY extent_;
    std::vector<RingPoint> points_;
};

// The loop's rough extent in (u, v). The floor keeps the noise across a sliver from counting as a
// bend.
gp_XY extent_of(const UvDomain &domain, const std::vector<std::vector<Projection>> &projections) {
    gp_XY extent(WSC_PARAMETER_NEGLIGIBLE, WSC_PARAMETER_NEGLIGIBLE);
    const gp_Pnt2d origin = projections[0][0].uv;
    for (const std::vector<Projection> &of_edge : projections) {
        for (const Projection &projection : of_edge) {
            const gp_XY away = domain.beside(projection.uv, origin).XY() - origin.XY();
            extent = {std::max(extent.X(), std::abs(away.X())),
                      std::max(extent.Y(), std::abs(away.Y()))};
        }
    }
    const Tangents at = domain.tangents(projections[0][projections[0].size() / 2].uv);
    const auto floor_for = [](const gp_Vec &tangent) {
        return 10 * pole_size / std::max(tangent.Magnitude(), 1.0);
    };
    return {std::max(extent.X(), floor_for(at.u)), std::max(extent.Y(), floor_for(at.v))};
}

// Shifts the ring by whole periods, so that most of it lies in the surface's own range.
void move_into_domain(const UvDomain &domain, Ring &ring, Loop &loop) {
    gp_XY sum(0, 0);
    for (const RingPoint &each : ring.points) {
        sum += each.projection.uv.XY();
    }
    const gp_Pnt2d centre = sum / double(ring.points.size());
    const gp_XY shift = domain.beside(centre, domain.in_domain(centre)).XY() - centre.XY();
    for (RingPoint &each : ring.points) {
        each.projection.uv.ChangeCoord() += shift;
    }
    for (Coedge &coedge : loop.coedges) {
        for (gp_Pnt2d &uv : coedge.uv) {
            uv.ChangeCoord() += shift;
        }
    }
}

} // namespace

std::vector<Ring> trace_loops(const SampledPart &sampled, Face &face) {
    const UvDomain &domain = *face.domain;
    std::vector<Ring> rings;
    for (size_t i = 0; i < face.loops.size(); i++) {
        Loop &loop = face.loops[i];
        if (loop.coedges.empty()) {
            continue;
        }
        std::vector<std::vector<Projection>> projections;
        const Projection *near = nullptr;
        for (const Coedge &coedge : loop.coedges) {
            projections.push_back(project_samples(domain, sampled.edges[coedge.edge], near));
            near = coedge.forward ? &projections.back().back() : &projections.back().front();
        }
        Tracer tracer(domain, extent_of(domain, projections));
        for (size_t k = 0; k < projections.size(); k++) {
            tracer.add(sampled.edges[loop.coedges[k].edge], projections[k], loop.coedges[k], k);
        }
        rings.push_back({tracer.close(), i, face.same_sense ? 1 : -1});
        move_into_domain(domain, rings.back(), loop);
    }
    return rings;
}

} // namespace wsc::diagnose
