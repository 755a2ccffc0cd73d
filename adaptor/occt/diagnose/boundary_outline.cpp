#include "adaptor/occt/diagnose/boundary_outline.hpp"

#include <algorithm>
#include <cmath>

namespace wsc::diagnose {

Outline::Outline(const SampledPart &sampled, const Face &face) : sampled_(sampled), face_(face) {
    for (size_t ring = 0; ring < face.domain().ring_count; ring++) {
        const wsc_ring &each = face.domain().rings[ring];
        for (size_t i = 0; each.loop && i < each.count; i++) {
            add_segment(each.segments[i], ring);
        }
    }
    index();
}

// A ring's segment may turn by a right angle, so it is cut as finely as its edge is sampled.
void Outline::add_segment(const wsc_ring_segment &segment, size_t ring) {
    const wsc_domain &domain = face_.domain();
    const Coedge *coedge = segment.coedge ? face_.find(*segment.coedge) : nullptr;
    if (!coedge) {
        const wsc_uv step = uv_subtract(segment.to, segment.from);
        const auto is_noise = [&](int axis) {
            return std::abs(uv_on(step, axis)) <
                   WSC_RELATIVE_RESOLUTION * wsc_interval_length(domain.range[axis]);
        };
        if (is_noise(0) && is_noise(1) && !segments_.empty() && segments_.back().ring == ring) {
            segments_.back().to.uv = segment.to;
        } else {
            segments_.push_back({{segment.from, point_on(face_, segment.from), 0, 0},
                                 {segment.to, point_on(face_, segment.to), 0, 0},
                                 ring,
                                 none,
                                 0,
                                 false});
        }
        return;
    }
    const Edge &edge = sampled_.edges[coedge->edge];
    const bool is_seam = std::count_if(edge.uses.begin(), edge.uses.end(), [&](const EdgeUse &use) {
                             return &sampled_.faces[use.face] == &face_;
                         }) > 1;
    const double samples =
        std::abs(position_of(edge, segment.run.to) - position_of(edge, segment.run.from));
    const auto arcs = int(std::max(1.0, std::ceil(samples / 2 - 0.25)));
    const auto point = [&](double fraction) {
        return at(coedge->edge, wsc_interval_at({segment.run.from, segment.run.to}, fraction),
                  wsc_segment_estimate(&segment, fraction));
    };
    RingPoint start = point(0);
    start.uv = segment.from;
    for (int i = 1; i <= arcs; i++) {
        RingPoint end = point(double(i) / arcs);
        end.uv = i == arcs ? segment.to : end.uv;
        add_arc(start, point((i - 0.5) / arcs), end, ring, coedge->edge, is_seam, segments_);
        start = end;
    }
}

// Half of a parabola has a quarter of its height.
void Outline::add_arc(const RingPoint &start, const RingPoint &middle, const RingPoint &end,
                      size_t ring, size_t edge, bool is_seam, std::vector<Segment> &to) const {
    const wsc_vec3 chord = vec3_subtract(end.point, start.point);
    double height = part_across(vec3_subtract(middle.point, start.point), chord);
    if (face_.surface()->kind != WSC_SURFACE_PLANE) {
        const wsc_uv bow = uv_subtract(middle.uv, uv_between(start.uv, end.uv, 0.5));
        const wsc_surface_point at = tangents_at(face_, middle.uv);
        height = std::max(height, part_across(vec3_combine(at.u, bow.u, at.v, bow.v), chord));
    }
    const double wave = std::min(sampled_.edges[edge].sag, 0.002 * vec3_length(chord));
    to.push_back({start, middle, ring, edge, std::max(height / 3, wave), is_seam});
    to.push_back({middle, end, ring, edge, to.back().sag, is_seam});
}

RingPoint Outline::at(size_t edge, double t, wsc_uv guess) const {
    const wsc_vec3 point = wsc_curve_point(sampled_.edges[edge].brep->curve, t);
    const wsc_projection found = wsc_surface_project_near(face_.surface(), point, {}, guess);
    return {wsc_uv_beside(face_.surface(), found.uv, guess), point, vec3_length(found.away), t};
}

RingPoint Outline::at(const Segment &segment, double fraction) const {
    const wsc_uv uv = uv_between(segment.from.uv, segment.to.uv, fraction);
    return segment.edge == none
               ? RingPoint{uv, vec3_between(segment.from.point, segment.to.point, fraction), 0, 0}
               : at(segment.edge, wsc_interval_at({segment.from.t, segment.to.t}, fraction), uv);
}

wsc_vec3 Outline::tangent(const Segment &segment, double fraction) const {
    const double way = segment.to.t - segment.from.t;
    wsc_vec3 d[2];
    wsc_curve_derivatives(sampled_.edges[segment.edge].brep->curve, segment.from.t + fraction * way,
                          1, d);
    return vec3_scale(d[1], way);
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
    std::vector<wsc_box> boxes;
    boxes.reserve(segments_.size());
    for (const Segment &segment : segments_) {
        boxes.push_back(wsc_box_widened(
            wsc_box_with({segment.from.point, segment.from.point}, segment.to.point),
            segment.sag + std::max(segment.from.gap, segment.to.gap) + WSC_LENGTH_NEGLIGIBLE));
    }
    index_ = BoxIndex(std::move(boxes));
}

void Outline::for_each_close_pair(const std::function<void(size_t, size_t)> &visit) const {
    index_.for_each_meeting_pair(visit);
}

void Outline::descend(size_t node, wsc_vec3 point, const Filter &filter,
                      OutlineProjection &best) const {
    const std::vector<wsc_box_node> &nodes = index_.nodes();
    if (nodes[node].item) {
        const size_t index = index_.index_of(nodes[node].item);
        const Segment &segment = segments_[index];
        const ChordProjection on = project_on_chord(segment.from.point, segment.to.point, point);
        if (on.distance - segment.sag >= best.distance || !filter(index)) {
            return;
        }
        wsc_vec3 found = vec3_between(segment.from.point, segment.to.point, on.fraction);
        if (segment.sag > WSC_LENGTH_ROUNDING) {
            const wsc_curve_evaluator *curve = sampled_.edges[segment.edge].brep->curve;
            const double start = wsc_interval_at({segment.from.t, segment.to.t}, on.fraction);
            const wsc_interval stretch = wsc_interval_of(segment.from.t, segment.to.t);
            found =
                wsc_curve_point(curve, curve->kind == WSC_CURVE_CIRCLE
                                           ? wsc_curve_project_within(curve, point, stretch)
                                           : wsc_curve_project_near(curve, point, start, stretch));
        }
        if (const double distance = vec3_distance(found, point); distance < best.distance) {
            best = {distance, found};
        }
        return;
    }
    const auto ranked = [&](size_t child) {
        return std::pair(distance_to_box(nodes[child].box, point), child);
    };
    const auto one = ranked(node + 1);
    const auto other = ranked(nodes[node + 1].end);
    for (const auto &[distance, child] : {std::min(one, other), std::max(one, other)}) {
        if (distance < best.distance) {
            descend(child, point, filter, best);
        }
    }
}

OutlineProjection Outline::nearest(wsc_vec3 point, const Filter &filter) const {
    OutlineProjection best{INFINITY};
    if (!index_.nodes().empty()) {
        descend(0, point, filter, best);
    }
    return best;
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
