#include "adaptor/occt/diagnose/boundary_outline.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/curve_search.hpp"

namespace wsc::diagnose {
namespace {

double part_across(const gp_Vec &vector, const gp_Vec &chord) {
    return chord.Magnitude() > 0 ? vector.CrossMagnitude(chord) / chord.Magnitude()
                                 : vector.Magnitude();
}

} // namespace

Outline::Outline(const SampledPart &sampled, const Face &face) : sampled_(sampled), face_(face) {
    std::unordered_map<size_t, int> uses;
    for (const Loop &loop : face.loops) {
        for (const Coedge &coedge : loop.coedges) {
            uses[coedge.edge]++;
        }
    }
    const std::vector<Ring> &rings = face.region->rings;
    for (size_t ring = 0; ring < rings.size(); ring++) {
        const std::vector<RingPoint> &points = rings[ring].points;
        for (size_t i = 2; rings[ring].loop != none && i < points.size(); i += 2) {
            if (points[i - 1].coedge == none) {
                segments_.push_back({points[i - 2], points[i], ring, none, 0, false});
                continue;
            }
            const size_t edge = face.loops[rings[ring].loop].coedges[points[i - 1].coedge].edge;
            add_arc(points[i - 2], points[i - 1], points[i], ring, edge, uses[edge] > 1, segments_);
        }
    }
    index();
}

// Half of a parabola has a quarter of its height.
void Outline::add_arc(const RingPoint &start, const RingPoint &middle, const RingPoint &end,
                      size_t ring, size_t edge, bool is_seam, std::vector<Segment> &to) const {
    const gp_Vec chord(start.point, end.point);
    double height = part_across(gp_Vec(start.point, middle.point), chord);
    if (!face_.domain->is_plane()) {
        const gp_XY bow =
            middle.projection.uv.XY() - (start.projection.uv.XY() + end.projection.uv.XY()) / 2;
        const Tangents at = face_.domain->tangents(middle.projection.uv);
        height = std::max(height, part_across(at.u * bow.X() + at.v * bow.Y(), chord));
    }
    const double wave = std::min(sampled_.edges[edge].sag, 0.002 * chord.Magnitude());
    to.push_back({start, middle, ring, edge, std::max(height / 3, wave), is_seam});
    to.push_back({middle, end, ring, edge, to.back().sag, is_seam});
}

const GeomAdaptor_Curve &Outline::curve(size_t edge) const {
    return curves_.try_emplace(edge, sampled_.edges[edge].curve).first->second;
}

RingPoint Outline::at(const Segment &segment, double fraction) const {
    RingPoint result = segment.from;
    result.projection.uv.ChangeCoord() +=
        (segment.to.projection.uv.XY() - result.projection.uv.XY()) * fraction;
    if (segment.edge == none) {
        result.point.BaryCenter(1 - fraction, segment.to.point, fraction);
        return result;
    }
    result.t += fraction * (segment.to.t - result.t);
    result.point = curve(segment.edge).Value(result.t);
    const gp_Pnt2d guess = result.projection.uv;
    result.projection.distance =
        std::max(result.projection.distance, segment.to.projection.distance);
    result.projection = face_.domain->project(result.point, &result.projection);
    result.projection.uv = face_.domain->beside(result.projection.uv, guess);
    return result;
}

gp_Vec Outline::tangent(const Segment &segment, double fraction) const {
    const double way = segment.to.t - segment.from.t;
    return curve(segment.edge).DN(segment.from.t + fraction * way, 1) * way;
}

void Outline::halve(const std::vector<bool> &chosen) {
    std::vector<Segment> finer;
    for (size_t i = 0; i < segments_.size(); i++) {
        const Segment &whole = segments_[i];
        if (!chosen[i]) {
            finer.push_back(whole);
            continue;
        }
        add_arc(whole.from, at(whole, 0.5), whole.to, whole.ring, whole.edge, whole.is_seam, finer);
        finer.back().sag = (finer.end() - 2)->sag = std::min(finer.back().sag, whole.sag / 2);
    }
    segments_ = std::move(finer);
    index();
}

void Outline::index() {
    order_.resize(segments_.size());
    std::iota(order_.begin(), order_.end(), 0);
    nodes_.clear();
    if (!segments_.empty()) {
        add_node(0, segments_.size());
    }
}

size_t Outline::add_node(size_t first, size_t count) {
    const size_t place = nodes_.size();
    const auto begin = order_.begin() + static_cast<ptrdiff_t>(first);
    const auto end = begin + static_cast<ptrdiff_t>(count);
    Node node{{INFINITY, INFINITY, INFINITY}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}, first, count, 0};
    std::for_each(begin, end, [&](size_t each) {
        const Segment &segment = segments_[each];
        const double pad =
            segment.sag +
            std::max(segment.from.projection.distance, segment.to.projection.distance) +
            WSC_LENGTH_NEGLIGIBLE;
        for (int k = 1; k <= 3; k++) {
            const double from = segment.from.point.Coord(k);
            const double to = segment.to.point.Coord(k);
            node.low.SetCoord(k, std::min({node.low.Coord(k), from - pad, to - pad}));
            node.high.SetCoord(k, std::max({node.high.Coord(k), from + pad, to + pad}));
        }
    });
    nodes_.push_back(node);
    if (count > 1) {
        const gp_XYZ size = node.high - node.low;
        const int axis = size.X() > std::max(size.Y(), size.Z()) ? 1 : size.Y() > size.Z() ? 2 : 3;
        const auto centre = [&](size_t each) {
            return segments_[each].from.point.Coord(axis) + segments_[each].to.point.Coord(axis);
        };
        std::nth_element(begin, begin + static_cast<ptrdiff_t>(count / 2), end,
                         [&](size_t a, size_t b) { return centre(a) < centre(b); });
        add_node(first, count / 2);
        const size_t second = add_node(first + count / 2, count - count / 2);
        nodes_[place].second_child = second;
    }
    return place;
}

void Outline::pair_up(size_t one, size_t other,
                      const std::function<void(size_t, size_t)> &visit) const {
    const Node &a = nodes_[one];
    const Node &b = nodes_[other];
    for (int k = 1; k <= 3; k++) {
        if (a.low.Coord(k) > b.high.Coord(k) || b.low.Coord(k) > a.high.Coord(k)) {
            return;
        }
    }
    if (a.count == 1 && b.count == 1) {
        visit(std::min(order_[a.first], order_[b.first]),
              std::max(order_[a.first], order_[b.first]));
    } else if (a.count >= b.count) {
        pair_up(one + 1, other, visit);
        pair_up(a.second_child, other, visit);
    } else {
        pair_up(other, one, visit);
    }
}

void Outline::for_each_close_pair(const std::function<void(size_t, size_t)> &visit) const {
    for (size_t i = 0; i < nodes_.size(); i++) {
        if (nodes_[i].count > 1) {
            pair_up(i + 1, nodes_[i].second_child, visit);
        }
    }
}

void Outline::descend(size_t node, const gp_Pnt &point, const Filter &filter,
                      OutlineProjection &best) const {
    if (nodes_[node].count == 1) {
        const size_t index = order_[nodes_[node].first];
        const Segment &segment = segments_[index];
        gp_Pnt found = nearest_on_chord(segment, point);
        if (found.Distance(point) - segment.sag >= best.distance || !filter(index)) {
            return;
        }
        if (segment.sag > WSC_LENGTH_ROUNDING) {
            const GeomAdaptor_Curve &edge = curve(segment.edge);
            found = edge.Value(nearest_within(edge, point, segment.from.t, segment.to.t));
        }
        best = found.Distance(point) < best.distance
                   ? OutlineProjection{found.Distance(point), found}
                   : best;
        return;
    }
    const auto ranked = [&](size_t child) {
        double squares = 0;
        for (int k = 1; k <= 3; k++) {
            const double out = std::max({nodes_[child].low.Coord(k) - point.Coord(k),
                                         point.Coord(k) - nodes_[child].high.Coord(k), 0.0});
            squares += out * out;
        }
        return std::pair(squares, child);
    };
    const auto one = ranked(node + 1);
    const auto other = ranked(nodes_[node].second_child);
    for (const auto &[squares, child] : {std::min(one, other), std::max(one, other)}) {
        if (squares < best.distance * best.distance) {
            descend(child, point, filter, best);
        }
    }
}

OutlineProjection Outline::nearest(const gp_Pnt &point, const Filter &filter) const {
    OutlineProjection best{INFINITY};
    if (!nodes_.empty()) {
        descend(0, point, filter, best);
    }
    return best;
}

gp_Pnt nearest_on_chord(const Segment &segment, const gp_Pnt &point) {
    const gp_Vec chord(segment.from.point, segment.to.point);
    const double fraction = gp_Vec(segment.from.point, point).Dot(chord) /
                            std::max(chord.SquareMagnitude(), WSC_LEAST_DIVISOR);
    return segment.from.point.Translated(chord * std::clamp(fraction, 0.0, 1.0));
}

// Golden-section search.
Peak find_peak(const std::function<double(double)> &function, double low, double high, int rounds) {
    constexpr double golden = 0.381966011250105;
    const auto at = [&](double place) { return Peak{place, function(place)}; };
    Peak best = at(low + golden * (high - low));
    for (int round = 0; round < rounds; round++) {
        const bool upward = high - best.at > best.at - low;
        const Peak next = at(best.at + golden * ((upward ? high : low) - best.at));
        if (next.value > best.value) {
            (upward ? low : high) = best.at;
            best = next;
        } else {
            (upward ? high : low) = next.at;
        }
    }
    return best;
}

} // namespace wsc::diagnose
