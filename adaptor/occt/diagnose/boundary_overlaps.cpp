// The crossings of a face's boundary cut it into arcs. Each overlap is an arc that goes beyond
// another range and comes back; ranges that only touch give arcs of no depth.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <stdexcept>

#include "adaptor/occt/diagnose/boundary_measures.hpp"

namespace wsc::diagnose {
namespace {

// A place on the outline is the index of a segment plus a fraction of it.
using Crossing = std::array<double, 2>;

struct OverlapRun {
    double from, to; // `to` is beyond the ring's last segment if it wraps round
    size_t ring;
};

struct Arc {
    OverlapRun range;
    std::array<size_t, 2> ends; // twice the crossing's index, plus which of its places
    double depth = 0;
};

class OverlapFinder {
public:
    OverlapFinder(Outline &outline, double threshold)
        : outline_(outline), segments_(outline.segments()), face_(outline.face()),
          threshold_(threshold),
          fine_(std::clamp(threshold / 20, WSC_FIT_ACCURACY, WSC_FILE_GAP / 2)) {}

    std::vector<Overlap> find() {
        constexpr int most_rounds = 12;
        constexpr size_t most_crossings = 2000;
        for (int round = 1;; round++) {
            std::vector<bool> coarse = find_crossings();
            if (crossings_.size() > most_crossings) {
                throw std::length_error("a tangle");
            }
            if (round == most_rounds ||
                std::find(coarse.begin(), coarse.end(), true) == coarse.end()) {
                break;
            }
            outline_.halve(coarse);
        }
        used_.assign(crossings_.size(), false);
        std::vector<Overlap> overlaps;
        while (take_shallowest(overlaps)) {
        }
        return overlaps;
    }

private:
    struct Range {
        size_t first = none, count = 0;
    };

    size_t following(size_t segment) const {
        const Range &ring = rings_[segments_[segment].ring];
        return segment + 1 == ring.first + ring.count ? ring.first : segment + 1;
    }

    // Perturbs each corner very slightly, so that none lies exactly on another segment.
    wsc_uv nudge(size_t corner) const {
        const auto noise = [&](double factor) {
            const double scattered = double(corner * corner % 10007 + corner) * factor;
            return WSC_PARAMETER_ROUNDING * (scattered - std::floor(scattered) - 0.5);
        };
        return {noise(M_SQRT2) * wsc_interval_length(face_.domain().range[0]),
                noise(M_E) * wsc_interval_length(face_.domain().range[1])};
    }

    void intersect(size_t one, size_t other) {
        const Segment &a = segments_[one];
        const Segment &b = segments_[other];
        if (a.ring != b.ring && (a.is_seam || b.is_seam)) {
            return;
        }
        const wsc_ring &ring = face_.domain().rings[a.ring];
        wsc_uv shift{0, 0};
        // A loop that closes in the parameters meets itself across a seam by design.
        if (a.ring != b.ring || ring.turns[0] != 0 || ring.turns[1] != 0) {
            const wsc_uv middle = uv_between(b.from.uv, b.to.uv, 0.5);
            shift = uv_subtract(
                wsc_uv_beside(face_.surface(), middle, uv_between(a.from.uv, a.to.uv, 0.5)),
                middle);
        }
        const wsc_uv a0 = uv_along(a.from.uv, nudge(one), 1);
        const wsc_uv a1 = uv_along(a.to.uv, nudge(following(one)), 1);
        const wsc_uv b0 = uv_along(uv_along(b.from.uv, nudge(other), 1), shift, 1);
        const wsc_uv b1 = uv_along(uv_along(b.to.uv, nudge(following(other)), 1), shift, 1);
        const auto side = [](wsc_uv from, wsc_uv to, wsc_uv point) {
            return uv_cross(uv_subtract(to, from), uv_subtract(point, from));
        };
        const double sides[] = {side(b0, b1, a0), side(b0, b1, a1), side(a0, a1, b0),
                                side(a0, a1, b1)};
        if ((sides[0] > 0) != (sides[1] > 0) && (sides[2] > 0) != (sides[3] > 0)) {
            const auto fraction = [](double start, double end) {
                return std::min(start / (start - end), 1 - WSC_RELATIVE_ROUNDING);
            };
            crossings_.push_back({double(one) + fraction(sides[0], sides[1]),
                                  double(other) + fraction(sides[2], sides[3])});
        }
    }

    // Whether the true edges might cross where their chords do not, or the reverse.
    bool is_in_doubt(const Segment &a, const Segment &b) const {
        const double reach = a.sag + b.sag + a.from.gap + b.from.gap;
        const auto is_near = [&](const Segment &chord, wsc_vec3 end) {
            return project_on_chord(chord.from.point, chord.to.point, end).distance < reach;
        };
        const bool joined_after = vec3_distance(a.to.point, b.from.point) <= reach + pole_size;
        const bool joined_before = vec3_distance(a.from.point, b.to.point) <= reach + pole_size;
        return (!joined_after && (is_near(a, b.from.point) || is_near(b, a.to.point))) ||
               (!joined_before && (is_near(a, b.to.point) || is_near(b, a.from.point)));
    }

    // Fills crossings_. Returns which segments are too coarse to decide a nearby crossing.
    std::vector<bool> find_crossings() {
        rings_.assign(face_.domain().ring_count, {});
        for (size_t i = 0; i < segments_.size(); i++) {
            Range &ring = rings_[segments_[i].ring];
            ring = {std::min(ring.first, i), ring.count + 1};
        }
        crossings_.clear();
        std::vector<bool> coarse(segments_.size());
        outline_.for_each_close_pair([&](size_t one, size_t other) {
            const Segment &a = segments_[one];
            const Segment &b = segments_[other];
            const size_t before = crossings_.size();
            if (following(one) != other && following(other) != one) {
                intersect(one, other);
            }
            if (std::max(a.sag, b.sag) > fine_ && !(a.is_seam && b.is_seam) &&
                (crossings_.size() > before || is_in_doubt(a, b))) {
                coarse[one] = coarse[one] || a.sag > fine_;
                coarse[other] = coarse[other] || b.sag > fine_;
            }
        });
        return coarse;
    }

    size_t segment_at(double place, size_t ring) const {
        return rings_[ring].first + (size_t(place) - rings_[ring].first) % rings_[ring].count;
    }

    RingPoint point_at(double place, size_t ring) const {
        return outline_.at(segments_[segment_at(place, ring)], place - std::floor(place));
    }

    bool touches(const OverlapRun &range, size_t segment) const {
        const size_t start = segment_at(range.from, range.ring);
        const size_t count = rings_[range.ring].count;
        return segments_[segment].ring == range.ring &&
               (segment + count - start) % count <= size_t(range.to) - size_t(range.from);
    }

    // The greatest value on a range, from its corners and the middles between them.
    Peak peak_on(const OverlapRun &range,
                 const std::function<double(const RingPoint &)> &measure) const {
        const auto at = [&](double place) { return measure(point_at(place, range.ring)); };
        const auto steps = int(std::clamp(2 * (range.to - range.from), 4.0, 64.0));
        const double step = (range.to - range.from) / steps;
        Peak best{range.from, -1};
        for (int i = 1; i < steps; i++) {
            const Peak here{range.from + i * step, at(range.from + i * step)};
            best = here.value > best.value ? here : best;
        }
        const Peak refined =
            find_peak(at, best.at - step, best.at + step, best.value > fine_ ? 20 : 0);
        return refined.value > best.value ? refined : best;
    }

    // Measured along the surface, since the distance of an edge from the surface is
    // edge_off_surface's to report.
    double depth_of(const OverlapRun &range, const Outline::Filter &is_other) const {
        const auto distance = [&](const RingPoint &from) {
            const OutlineProjection nearest = outline_.nearest(from.point, is_other);
            const wsc_vec3 normal = wsc_surface_normal(face_.surface(), from.uv);
            const double rise =
                std::min(std::abs(vec3_dot(vec3_subtract(nearest.point, from.point), normal)),
                         from.gap + off_surface_);
            return std::isfinite(nearest.distance)
                       ? std::sqrt(std::max(nearest.distance * nearest.distance - rise * rise, 0.0))
                       : 0;
        };
        return peak_on(range, distance).value;
    }

    double depth_of(const Arc &arc) const {
        const OverlapRun &whole = arc.range;
        if (arc.ends[0] / 2 == arc.ends[1] / 2 && arc.ends[0] != arc.ends[1]) {
            // A lobe starts and ends at one crossing. Split it at its tip, and compare the halves.
            const wsc_vec3 root = point_at(whole.from, whole.ring).point;
            const double tip = peak_on(whole, [&](const RingPoint &at) {
                                   return vec3_distance(at.point, root);
                               }).at;
            // A tip at a corner must leave neither half with a segment of the other.
            const double corner = std::round(tip);
            const bool is_corner = std::abs(tip - corner) < WSC_RELATIVE_SMALL &&
                                   std::min(corner - whole.from, whole.to - corner) > 0.1;
            const OverlapRun out{whole.from, is_corner ? corner - WSC_PARAMETER_NEGLIGIBLE : tip,
                                 whole.ring};
            const OverlapRun back{is_corner ? corner : tip, whole.to, whole.ring};
            return std::max(depth_of(out, [&](size_t each) { return touches(back, each); }),
                            depth_of(back, [&](size_t each) { return touches(out, each); }));
        }
        const auto opposite = [&](size_t end) { return size_t(crossings_[end / 2][1 - end % 2]); };
        const size_t ring = segments_[opposite(arc.ends[0])].ring;
        return depth_of(whole, [&](size_t each) {
            return each == opposite(arc.ends[0]) || each == opposite(arc.ends[1]) ||
                   (segments_[each].ring == ring && !touches(whole, each));
        });
    }

    std::vector<Arc> list_arcs() {
        std::vector<std::pair<double, size_t>> stops;
        for (size_t end = 0; end < 2 * crossings_.size(); end++) {
            if (!used_[end / 2]) {
                stops.emplace_back(crossings_[end / 2][end % 2], end);
            }
        }
        std::sort(stops.begin(), stops.end());
        const auto ring_of = [&](size_t stop) { return segments_[size_t(stops[stop].first)].ring; };
        std::vector<Arc> arcs;
        for (size_t i = 0, first = 0; i < stops.size(); i++) {
            const bool wraps = i + 1 == stops.size() || ring_of(i + 1) != ring_of(i);
            const auto &[to, end] = stops[wraps ? first : i + 1];
            const double turn = wraps ? double(rings_[ring_of(i)].count) : 0;
            Arc arc{{stops[i].first, to + turn, ring_of(i)}, {stops[i].second, end}};
            const auto [known, is_new] = depths_.try_emplace(arc.ends);
            arc.depth = known->second = is_new ? depth_of(arc) : known->second;
            arcs.push_back(arc);
            first = wraps ? i + 1 : first;
        }
        return arcs;
    }

    Overlap overlap_of(const Arc &arc) const {
        Overlap overlap{point_at(arc.range.from, arc.range.ring).point,
                        arc.depth > 2 * fine_ ? arc.depth : 0,
                        {},
                        {}};
        const auto add = [](std::vector<size_t> &list, size_t item) {
            if (item != none && std::find(list.begin(), list.end(), item) == list.end()) {
                list.push_back(item);
            }
        };
        for (const size_t end : arc.ends) {
            for (const double place : crossings_[end / 2]) {
                const wsc_ring &ring = face_.domain().rings[segments_[size_t(place)].ring];
                add(overlap.loops, size_t(ring.loop - face_.brep->loops));
                add(overlap.edges, segments_[size_t(place)].edge);
            }
        }
        return overlap;
    }

    // Arcs within the threshold are removed first, since the arcs beside them then merge into
    // deeper ones.
    bool take_shallowest(std::vector<Overlap> &overlaps) {
        for (size_t i = 0; depths_.empty() && !crossings_.empty() && i < segments_.size(); i++) {
            off_surface_ = std::max(off_surface_, segments_[i].from.gap);
        }
        std::vector<Arc> arcs = list_arcs();
        std::stable_sort(arcs.begin(), arcs.end(),
                         [](const Arc &a, const Arc &b) { return a.depth < b.depth; });
        for (const Arc &arc : arcs) {
            if (arc.depth > std::max(2 * arcs[0].depth, 2 * fine_) ||
                (arc.depth > threshold_ && arcs[0].depth <= threshold_)) {
                break;
            }
            if (!used_[arc.ends[0] / 2] && !used_[arc.ends[1] / 2]) {
                used_[arc.ends[0] / 2] = used_[arc.ends[1] / 2] = true;
                overlaps.push_back(overlap_of(arc));
            }
        }
        return !arcs.empty();
    }

    Outline &outline_;
    const std::vector<Segment> &segments_;
    const Face &face_;
    double threshold_;
    double fine_; // the sag at which a chord stands for its edge
    double off_surface_ = 0;
    std::vector<Range> rings_;
    std::vector<Crossing> crossings_;
    std::vector<bool> used_;
    std::map<std::array<size_t, 2>, double> depths_;
};

} // namespace

std::vector<Overlap> find_overlaps(Outline &outline, double threshold) {
    return OverlapFinder(outline, threshold).find();
}

} // namespace wsc::diagnose
