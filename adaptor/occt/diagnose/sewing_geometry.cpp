#include "adaptor/occt/diagnose/sewing_geometry.hpp"

#include <algorithm>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/uv_domain.hpp"

namespace wsc::diagnose {
namespace {

size_t segment_of(const Edge &edge, double position) {
    return std::min(static_cast<size_t>(std::max(position, 0.0)), edge.samples.size() - 2);
}

QuadratureNode evaluate(const Edge &edge, double position) {
    const size_t i = segment_of(edge, position);
    const double span = edge.knots[i + 1] - edge.knots[i];
    gp_Pnt point;
    gp_Vec derivative;
    edge.curve->D1(edge.knots[i] + (position - static_cast<double>(i)) * span, point, derivative);
    return {point.XYZ(), derivative.XYZ() * span};
}

EdgeProjection project_on_polyline(const Edge &edge, double from, double to, const gp_XYZ &point) {
    EdgeProjection best{from, INFINITY};
    for (size_t i = segment_of(edge, from); i <= segment_of(edge, to); i++) {
        const auto start = static_cast<double>(i);
        const gp_XYZ chord = edge.samples[i + 1].XYZ() - edge.samples[i].XYZ();
        const gp_XYZ offset = point - edge.samples[i].XYZ();
        const double fraction = std::clamp(
            offset.Dot(chord) / std::max(chord.SquareModulus(), WSC_LEAST_SQUARE), 0.0, 1.0);
        const double squared = (offset - chord * fraction).SquareModulus();
        if (squared < best.distance) {
            best = {start + fraction, squared};
        }
    }
    return {std::clamp(best.position, from, to), std::sqrt(best.distance)};
}

const Coedge &coedge_of(const SampledPart &sampled, const EdgeUse &use) {
    return sampled.faces[use.face].loops[use.loop].coedges[use.coedge];
}

} // namespace

bool is_sampled(const Edge &edge) {
    return !edge.curve.IsNull() && edge.samples.size() >= 2;
}

EdgeRange whole_edge(const SampledPart &sampled, size_t edge) {
    return {edge, 0, static_cast<double>(sampled.edges[edge].samples.size() - 1)};
}

gp_Pnt point_at(const Edge &edge, double position) {
    return evaluate(edge, position).at;
}

gp_Vec tangent_at(const Edge &edge, double position) {
    return evaluate(edge, position).along;
}

std::vector<QuadratureNode> quadrature_along(const Edge &edge, double from, double to) {
    static const double node = std::sqrt(0.15);
    static const double gauss[3][2] = {{-node, 5.0 / 18}, {0, 8.0 / 18}, {node, 5.0 / 18}};
    const auto [low, high] = std::minmax(from, to);
    std::vector<QuadratureNode> steps;
    for (size_t i = segment_of(edge, low); i <= segment_of(edge, high); i++) {
        const double start = std::max(low, static_cast<double>(i));
        const double end = std::min(high, static_cast<double>(i + 1));
        for (const auto &[offset, weight] : gauss) {
            QuadratureNode step = evaluate(edge, (start + end) / 2 + offset * (end - start));
            step.along *= weight * std::copysign(end - start, to - from);
            steps.push_back(step);
        }
    }
    return steps;
}

double length_of(const SampledPart &sampled, const EdgeRange &range) {
    const Edge &edge = sampled.edges[range.edge];
    if (std::abs(range.to - range.from) == whole_edge(sampled, range.edge).to) {
        return edge.length;
    }
    double length = 0;
    for (const QuadratureNode &step : quadrature_along(edge, range.from, range.to)) {
        length += step.along.Modulus();
    }
    return length;
}

std::optional<EdgeProjection> project_on_edge(const Edge &edge, double from, double to,
                                              const gp_Pnt &point, double max_distance) {
    if (std::isfinite(max_distance) && edge.box.IsOut(box_around(point, max_distance))) {
        return {};
    }
    EdgeProjection projection = project_on_polyline(edge, from, to, point.XYZ());
    if (projection.distance > max_distance + 2 * edge.sag) {
        return {};
    }
    QuadratureNode here = evaluate(edge, projection.position);
    projection.distance = (point.XYZ() - here.at).Modulus();
    double damping = 1;
    for (int round = 0; round < 20; round++) {
        const double speed = std::max(here.along.SquareModulus(), WSC_LEAST_SQUARE);
        const double move = std::clamp((point.XYZ() - here.at).Dot(here.along) / speed, -1.0, 1.0);
        const double position = std::clamp(projection.position + damping * move, from, to);
        if (std::abs(position - projection.position) * std::sqrt(speed) <
            WSC_LENGTH_ROUNDING + WSC_RELATIVE_FAITHFUL * projection.distance) {
            break;
        }
        const QuadratureNode there = evaluate(edge, position);
        if (const double distance = (point.XYZ() - there.at).Modulus();
            distance < projection.distance) {
            projection = {position, distance};
            here = there;
        } else {
            damping /= 2;
        }
    }
    return projection.distance <= max_distance ? std::optional(projection) : std::nullopt;
}

std::optional<gp_Pnt2d> uv_at(const SampledPart &sampled, const EdgeUse &use, double position) {
    const Coedge &coedge = coedge_of(sampled, use);
    const Face &face = sampled.faces[use.face];
    const Edge &edge = sampled.edges[coedge.edge];
    if (!face.domain || !is_sampled(edge) || coedge.uv.size() != edge.samples.size()) {
        return {};
    }
    const size_t i = segment_of(edge, position);
    const gp_XY chord = coedge.uv[i + 1].XY() - coedge.uv[i].XY();
    const gp_XY guess = coedge.uv[i].XY() + chord * (position - static_cast<double>(i));
    // One Newton step takes the guess from the chord to the curve.
    const auto [at, du, dv] = face.domain->tangents(guess);
    const gp_Vec miss(at, point_at(edge, position));
    const gp_Vec normal = du ^ dv;
    const gp_XY step = gp_XY((miss ^ dv) * normal, (du ^ miss) * normal) /
                       std::max(normal.SquareMagnitude(), WSC_LEAST_DIVISOR);
    return step.Modulus() < chord.Modulus() ? guess + step : guess;
}

gp_Pnt point_on(const Face &face, const gp_Pnt2d &uv) {
    return face.domain->point(uv);
}

gp_Pnt point_in(const SampledPart &sampled, const Face &face) {
    if (face.measured && !face.inside.empty()) {
        return point_on(face, face.inside.front());
    }
    for (const Loop &loop : face.loops) {
        if (!loop.coedges.empty()) {
            return sampled.edges[loop.coedges.front().edge].start_vertex;
        }
    }
    return {};
}

std::optional<gp_Vec> normal_at(const Face &face, const gp_Pnt2d &uv) {
    const auto [at, du, dv] = face.domain->tangents(uv);
    const gp_Vec normal = du ^ dv;
    if (normal.Magnitude() >
        WSC_RELATIVE_NOISE * (du.SquareMagnitude() + dv.SquareMagnitude()) + WSC_LEAST_NORM) {
        return normal.Normalized();
    }
    return {};
}

std::optional<gp_Vec> normal_at(const SampledPart &sampled, const EdgeUse &use, double position) {
    const auto uv = uv_at(sampled, use, position);
    return uv ? normal_at(sampled.faces[use.face], *uv) : std::nullopt;
}

BoxTree::BoxTree(const std::vector<Bnd_Box> &boxes) {
    std::vector<Node> leaves;
    for (size_t i = 0; i < boxes.size(); i++) {
        if (!boxes[i].IsVoid() && std::isfinite(boxes[i].SquareExtent())) {
            leaves.push_back({boxes[i], i, 0});
        }
    }
    if (!leaves.empty()) {
        build(leaves.begin(), leaves.end());
    }
}

void BoxTree::build(std::vector<Node>::iterator first, std::vector<Node>::iterator last) {
    const size_t self = nodes_.size();
    nodes_.push_back(*first);
    if (last - first > 1) {
        const auto centre = [](const Node &node) {
            return node.box.CornerMin().XYZ() + node.box.CornerMax().XYZ();
        };
        Bnd_Box centres;
        for (auto leaf = first; leaf != last; ++leaf) {
            nodes_[self].box.Add(leaf->box);
            centres.Add(gp_Pnt(centre(*leaf)));
        }
        const gp_XYZ size = centres.CornerMax().XYZ() - centres.CornerMin().XYZ();
        const int axis = size.X() >= std::max(size.Y(), size.Z()) ? 1 : size.Y() > size.Z() ? 2 : 3;
        const auto middle = first + (last - first) / 2;
        std::nth_element(first, middle, last, [&](const Node &a, const Node &b) {
            return centre(a).Coord(axis) < centre(b).Coord(axis);
        });
        build(first, middle);
        build(middle, last);
    }
    nodes_[self].end = nodes_.size();
}

std::vector<size_t> BoxTree::meeting(const Bnd_Box &box) const {
    std::vector<size_t> found;
    for (size_t i = 0; i < nodes_.size();) {
        const Node &node = nodes_[i];
        if (node.box.IsOut(box)) {
            i = node.end;
        } else if (++i == node.end) {
            found.push_back(node.item);
        }
    }
    std::sort(found.begin(), found.end());
    return found;
}

Bnd_Box box_around(const gp_Pnt &point, double max_distance) {
    return enlarged({point, point}, max_distance);
}

Bnd_Box enlarged(Bnd_Box box, double by) {
    box.SetGap(box.GetGap() + by);
    return box;
}

} // namespace wsc::diagnose
