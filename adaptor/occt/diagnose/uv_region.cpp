#include "adaptor/occt/diagnose/uv_region.hpp"

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"

namespace wsc::diagnose {
namespace {

struct Span {
    double low = INFINITY, high = -HUGE_VAL;

    void add(double value) {
        low = std::min(low, value);
        high = std::max(high, value);
    }
    double at(double fraction) const {
        return low + fraction * (high - low);
    }
};

struct Measure {
    double area = 0, flux = 0;
};

struct Node {
    double at, weight; // of Gauss's rule, from 0 to 1
};
constexpr Node three_nodes[] = {
    {0.1127016653792583, 5. / 18}, {0.5, 8. / 18}, {0.8872983346207417, 5. / 18}};
constexpr Node four_nodes[] = {{0.0694318442029737, 0.1739274225687269},
                               {0.3300094782075719, 0.3260725774312731},
                               {0.6699905217924281, 0.3260725774312731},
                               {0.9305681557970263, 0.1739274225687269}};

double coordinate(const RingPoint &point, int axis) {
    return point.projection.uv.Coord(axis + 1);
}

Span span_of(const Ring &ring, int axis) {
    Span span;
    for (const RingPoint &point : ring.points) {
        span.add(coordinate(point, axis));
    }
    return span;
}

Span span_of(const std::vector<Ring> &rings, int axis) {
    Span span;
    for (const Ring &ring : rings) {
        const Span own = span_of(ring, axis);
        span.add(own.low);
        span.add(own.high);
    }
    return span;
}

int turns_of(const UvDomain &domain, const Ring &ring, int axis) {
    const double period = domain.axis(axis).period;
    const double way = coordinate(ring.points.back(), axis) - coordinate(ring.points[0], axis);
    return period > 0 ? static_cast<int>(std::lround(way / period)) : 0;
}

// Exchanging u and v exchanges left and right.
int handedness(int along) {
    return along == 0 ? 1 : -1;
}

// Where a line across the region enters (1) or leaves (-1) it.
using Crossings = std::vector<std::pair<double, int>>;

void add_crossings(const UvDomain &domain, const Ring &ring, int along, double at,
                   Crossings &crossings) {
    const double period = domain.axis(along).period;
    const auto turn_of = [&](double value) {
        return period > 0 ? std::floor((value - at) / period) : value >= at ? 0.0 : -1.0;
    };
    double turn = turn_of(coordinate(ring.points[0], along));
    for (size_t i = 1; i < ring.points.size(); i++) {
        const RingPoint &from = ring.points[i - 1];
        const RingPoint &to = ring.points[i];
        const double next = turn_of(coordinate(to, along));
        if (next != turn) {
            const double fraction = (at + period * std::max(turn, next) - coordinate(from, along)) /
                                    (coordinate(to, along) - coordinate(from, along));
            const Span across{coordinate(from, 1 - along), coordinate(to, 1 - along)};
            crossings.emplace_back(across.at(fraction),
                                   (next > turn ? 1 : -1) * ring.side * handedness(along));
        }
        turn = next;
    }
}

Crossings crossings_at(const UvDomain &domain, const Region &region, double at) {
    Crossings crossings;
    for (const Ring &ring : region.rings) {
        add_crossings(domain, ring, region.along, at, crossings);
    }
    std::sort(crossings.begin(), crossings.end());
    return crossings;
}

bool is_within(const Crossings &crossings, double across, double period) {
    double depth = 0;
    for (const auto &[at, way] : crossings) {
        depth += way * (period > 0 ? std::floor((across - at) / period) : across >= at);
    }
    return depth != 0;
}

// Green's theorem: along a ring, sums the strips that reach across from a base line to it.
class Integrator {
public:
    Integrator(const UvDomain &domain, const Region &region)
        : domain_(domain), along_(region.along) {
        constexpr size_t most_pieces = 8;
        const Span across = span_of(region.rings, 1 - along_);
        const Span lengthwise = span_of(region.rings, along_);
        base_ = across.at(0.5);
        cuts_ = knots_within(1 - along_, across);
        if (cuts_.size() > most_pieces || cuts_.empty()) {
            const size_t pieces = !cuts_.empty() ? most_pieces : domain.is_plane() ? 1 : 4;
            cuts_.clear();
            for (size_t i = 1; i < pieces; i++) {
                cuts_.push_back(across.at(double(i) / double(pieces)));
            }
        }
        cuts_.insert(cuts_.begin(), -HUGE_VAL);
        cuts_.push_back(INFINITY);
        const size_t knots = std::min(knots_within(along_, lengthwise).size(), most_pieces);
        stride_ = std::max(lengthwise.high - lengthwise.low, WSC_LEAST_DIVISOR) /
                  double(domain.is_plane() ? 1 : 6 + 2 * knots);
    }

    // The area and flux of the region on the ring's left.
    Measure operator()(const Ring &ring) const {
        Measure sum;
        for (size_t i = 2; i < ring.points.size(); i += 2) {
            const gp_XY start = ring.points[i - 2].projection.uv.XY();
            const gp_XY end = ring.points[i].projection.uv.XY();
            const gp_XY bend = (start + end) * 2 - ring.points[i - 1].projection.uv.XY() * 4;
            const gp_XY speed = end - start - bend;
            const double travel =
                std::abs((end - start).Coord(along_ + 1)) + std::abs(bend.Coord(along_ + 1)) / 2;
            const int parts =
                travel > WSC_RELATIVE_SINGULAR * stride_ ? int(std::ceil(travel / stride_)) : 0;
            for (int part = 0; part < parts; part++) {
                for (const Node &node : three_nodes) {
                    const double t = (part + node.at) / parts;
                    const double width = (speed + bend * 2 * t).Coord(along_ + 1) / parts;
                    add_strip(start + (speed + bend * t) * t,
                              -handedness(along_) * width * node.weight, sum);
                }
            }
        }
        return sum;
    }

    void add_interval(double at, const Span &across, double width, Measure &sum) const {
        for (size_t i = 1; i < cuts_.size(); i++) {
            const Span piece{std::max(across.low, cuts_[i - 1]), std::min(across.high, cuts_[i])};
            for (size_t k = 0; piece.low < piece.high && k < std::size(four_nodes); k++) {
                const Tangents here =
                    domain_.tangents(uv_with(along_, at, piece.at(four_nodes[k].at)));
                const gp_Vec normal = here.u.Crossed(here.v);
                const double weight = width * (piece.high - piece.low) * four_nodes[k].weight;
                sum.area += weight * normal.Magnitude();
                sum.flux += weight * normal.XYZ().Dot(here.point.XYZ()) / 3;
            }
        }
    }

private:
    std::vector<double> knots_within(int axis, const Span &span) const {
        const std::vector<double> all = domain_.knots(axis);
        std::vector<double> within;
        std::copy_if(all.begin() + 1, all.end() - 1, std::back_inserter(within),
                     [&](double knot) { return knot > span.low && knot < span.high; });
        return within;
    }

    void add_strip(const gp_XY &uv, double width, Measure &sum) const {
        const double end = uv.Coord(2 - along_);
        add_interval(uv.Coord(along_ + 1), {std::min(base_, end), std::max(base_, end)},
                     end < base_ ? -width : width, sum);
    }

    const UvDomain &domain_;
    int along_;
    double base_ = 0, stride_ = 0;
    std::vector<double> cuts_;
};

bool closes_across(const UvDomain &domain, int along) {
    const UvDomain::Axis &across = domain.axis(1 - along);
    return domain.axis(along).period > 0 &&
           (across.period > 0 || (across.poles[0] && across.poles[1]));
}

// Decides on which side of each ring the face is, and closes a region that its loops leave open.
class Arranger {
public:
    Arranger(const UvDomain &domain, Region &region)
        : domain_(domain), rings_(region.rings), along_(region.along),
          across_(domain.axis(1 - region.along)) {}

    // `areas` are those on the left of the rings. False if the rings bound nothing.
    bool arrange(const std::vector<double> &areas) {
        std::vector<size_t> winding;
        std::vector<size_t> closed;
        for (size_t i = 0; i < rings_.size(); i++) {
            (turns_of(domain_, rings_[i], along_) != 0 ? winding : closed).push_back(i);
        }
        const auto is_hole = [&](size_t i) {
            return areas[i] * rings_[i].side <= 0 || is_slit(rings_[i], areas[i]);
        };
        size_t outer = none;
        if (!winding.empty()) {
            if (!arrange_band(winding)) {
                return false;
            }
        } else if (closes_across(domain_, along_) &&
                   std::all_of(closed.begin(), closed.end(), is_hole)) {
            add_line(across_.ends[0], true);
            add_line(across_.ends[1], false);
        } else if (closed.empty()) {
            return false;
        } else {
            outer = *std::max_element(closed.begin(), closed.end(), [&](size_t a, size_t b) {
                return std::abs(areas[a]) < std::abs(areas[b]);
            });
            reversed = areas[outer] * rings_[outer].side < 0;
        }
        for (const size_t i : closed) {
            const bool encloses = i == outer || (outer != none && areas[i] * areas[outer] > 0 &&
                                                 !is_in(rings_[i], rings_[outer]));
            rings_[i].side = (areas[i] >= 0) == encloses ? 1 : -1;
        }
        return true;
    }

    bool reversed = false;

private:
    // Whether the ring only runs along a seam, from pole to pole and back.
    bool is_slit(const Ring &ring, double area) const {
        const Span span = span_of(ring, 1 - along_);
        return across_.poles[0] && across_.poles[1] &&
               span.high - span.low > 0.999 * (across_.ends[1] - across_.ends[0]) &&
               std::abs(area) <
                   WSC_RELATIVE_SLIVER * across_.poles[0]->SquareDistance(*across_.poles[1]);
    }

    bool is_in(const Ring &ring, const Ring &outer) const {
        int votes = 0;
        for (const size_t third : {0, 1, 2}) {
            const RingPoint &point = ring.points[third * ring.points.size() / 3];
            Crossings crossings;
            add_crossings(domain_, outer, along_, coordinate(point, along_), crossings);
            votes += is_within(crossings, coordinate(point, 1 - along_), across_.period);
        }
        return votes >= 2;
    }

    bool has_face_above(const Ring &ring) const {
        return turns_of(domain_, ring, along_) * ring.side * handedness(along_) > 0;
    }

    // The ring's mean coordinate across the winding direction.
    double level_of(const Ring &ring) const {
        double sum = 0;
        for (size_t i = 1; i < ring.points.size(); i++) {
            const RingPoint &from = ring.points[i - 1];
            const RingPoint &to = ring.points[i];
            sum += (coordinate(to, along_) - coordinate(from, along_)) *
                   (coordinate(to, 1 - along_) + coordinate(from, 1 - along_)) / 2;
        }
        return sum / (turns_of(domain_, ring, along_) * domain_.axis(along_).period);
    }

    void add_line(double level, bool face_above) {
        const Span turn{domain_.axis(along_).ends[0], domain_.axis(along_).ends[1]};
        Ring line{{}, none, (face_above ? 1 : -1) * handedness(along_)};
        for (int i = 0; i <= 4; i++) {
            line.points.push_back({{uv_with(along_, turn.at(i / 4.0), level), 0}});
        }
        rings_.push_back(line);
    }

    // On a torus, shifts every ring into the period that starts at a ring with the face above it.
    void stack(const std::vector<size_t> &winding) {
        const auto lowest = std::find_if(winding.begin(), winding.end(),
                                         [&](size_t i) { return has_face_above(rings_[i]); });
        const size_t base = lowest == winding.end() ? winding[0] : *lowest;
        const double floor = level_of(rings_[base]) + WSC_RELATIVE_ROUNDING * across_.period;
        for (size_t i = 0; i < rings_.size(); i++) {
            const bool winds = turns_of(domain_, rings_[i], along_) != 0;
            const double level =
                winds ? level_of(rings_[i]) : span_of(rings_[i], 1 - along_).at(0.5);
            const double turns = i == base ? 0 : std::floor((level - floor) / across_.period);
            for (RingPoint &point : rings_[i].points) {
                point.projection.uv.ChangeCoord() -=
                    uv_with(along_, 0, turns * across_.period).XY();
            }
        }
    }

    bool arrange_band(std::vector<size_t> winding) {
        if (across_.period > 0) {
            stack(winding);
        }
        std::sort(winding.begin(), winding.end(),
                  [&](size_t a, size_t b) { return level_of(rings_[a]) < level_of(rings_[b]); });
        bool face_above = true;
        if (winding.size() % 2 == 1) {
            face_above = has_face_above(rings_[winding[0]]);
            face_above = across_.poles.at(face_above) ? face_above : !face_above;
            if (!across_.poles.at(face_above)) {
                return false;
            }
            add_line(across_.ends.at(face_above), !face_above);
        }
        reversed = true;
        for (const size_t i : winding) {
            const bool agrees = has_face_above(rings_[i]) == face_above;
            rings_[i].side *= agrees ? 1 : -1;
            reversed = reversed && !agrees;
            face_above = !face_above;
        }
        return true;
    }

    const UvDomain &domain_;
    std::vector<Ring> &rings_;
    int along_;
    const UvDomain::Axis &across_;
};

// Cuts the region with `count` scan lines, and visits each interval inside with its winding number.
template <typename Visit>
void scan(const UvDomain &domain, const Region &region, const Span &range, int count, Visit visit) {
    for (int line = 0; line < count; line++) {
        const double at = range.at((line + 0.4937) / count); // avoids round fractions
        const Crossings crossings = crossings_at(domain, region, at);
        int depth = 0;
        for (size_t i = 1; i < crossings.size(); i++) {
            depth += crossings[i - 1].second;
            if (depth != 0) {
                visit(at, Span{crossings[i - 1].first, crossings[i].first}, depth);
            }
        }
    }
}

// The lobes of a loop that crosses itself cancel in Green's theorem, so they are summed in strips.
void measure_lobes(const SampledPart &sampled, Face &face, const Integrator &integrator,
                   const Span &range) {
    double noise = 0;
    for (const Loop &loop : face.loops) {
        for (const Coedge &coedge : loop.coedges) {
            const Edge &edge = sampled.edges[coedge.edge];
            noise += (edge.sag + pole_size) * edge.length;
        }
    }
    const auto sum = [&](int lines, bool backward_only) {
        Measure total;
        scan(*face.domain, *face.region, range, lines, [&](double at, Span across, int depth) {
            if (depth < 0 || !backward_only) {
                integrator.add_interval(at, across, (range.high - range.low) / lines, total);
            }
        });
        return total.area;
    };
    if (sum(8, true) > std::max(2 * noise, face.area / 10)) {
        face.area = sum(512, false);
        face.loops_reversed = false;
    }
}

void find_inside(Face &face, const Span &range) {
    constexpr size_t most = 12;
    std::vector<std::pair<double, gp_Pnt2d>> found;
    scan(*face.domain, *face.region, range, 4, [&](double at, Span across, int) {
        for (const double fraction : {0.27, 0.71}) {
            found.emplace_back(across.high - across.low,
                               uv_with(face.region->along, at, across.at(fraction)));
        }
    });
    std::stable_sort(found.begin(), found.end(),
                     [](const auto &a, const auto &b) { return a.first > b.first; });
    face.inside.clear();
    for (size_t i = 0; i < found.size() && i < most && found[i].first >= found[0].first / 50; i++) {
        face.inside.push_back(face.domain->in_domain(found[i].second));
    }
}

// The range of the rings that enclose the others, and never more than the surface has.
Span range_of(const UvDomain &domain, const Region &region, const std::vector<double> &areas,
              int axis) {
    const UvDomain::Axis &own = domain.axis(axis);
    Span range;
    for (size_t i = 0; i < region.rings.size(); i++) {
        const Ring &ring = region.rings[i];
        if (own.period == 0 || turns_of(domain, ring, region.along) != 0 ||
            areas[i] * ring.side >= 0) {
            range.add(span_of(ring, axis).low);
            range.add(span_of(ring, axis).high);
        }
    }
    const bool is_whole =
        own.period > 0 && range.high - range.low >= own.period * (1 - WSC_RELATIVE_ROUNDING);
    return is_whole ? Span{own.ends[0], own.ends[1]} : range;
}

} // namespace

bool is_on_closed_surface(const Face &face) {
    return closes_across(*face.domain, 0) || closes_across(*face.domain, 1);
}

void measure_face(const SampledPart &sampled, Face &face, std::vector<Ring> rings,
                  bool other_side) {
    const UvDomain &domain = *face.domain;
    const auto region = std::make_shared<Region>(Region{std::move(rings), 0});
    const auto winds = [&](int axis) {
        return std::any_of(region->rings.begin(), region->rings.end(),
                           [&](const Ring &ring) { return turns_of(domain, ring, axis) != 0; });
    };
    region->along = winds(1) || (domain.axis(0).period == 0 && domain.axis(1).period > 0);
    if (winds(0) && winds(1)) {
        face.problem = "A loop of the face winds round its surface in both directions.";
        return;
    }
    std::vector<Measure> measures;
    std::vector<double> areas;
    const auto integrate = [&] {
        const Integrator integrator(domain, *region);
        measures.clear();
        areas.clear();
        for (const Ring &ring : region->rings) {
            measures.push_back(integrator(ring));
            areas.push_back(measures.back().area);
        }
    };
    for (Ring &ring : region->rings) {
        ring.side *= other_side ? -1 : 1;
    }
    integrate();
    Arranger arranger(domain, *region);
    if (!arranger.arrange(areas)) {
        face.problem = "The loops of the face do not enclose a part of its surface.";
        return;
    }
    if (areas.size() < region->rings.size() ||
        (winds(region->along) && domain.axis(1 - region->along).period > 0)) {
        integrate();
    }
    face.area = face.volume = 0;
    for (size_t i = 0; i < measures.size(); i++) {
        face.area += region->rings[i].side * measures[i].area;
        face.volume += region->rings[i].side * measures[i].flux * (face.outward ? 1 : -1);
    }
    face.area = std::abs(face.area);
    face.loops_reversed = arranger.reversed != other_side;
    face.region = region;
    const Span ranges[] = {range_of(domain, *region, areas, 0),
                           range_of(domain, *region, areas, 1)};
    face.u_min = ranges[0].low;
    face.u_max = ranges[0].high;
    face.v_min = ranges[1].low;
    face.v_max = ranges[1].high;
    measure_lobes(sampled, face, Integrator(domain, *region), ranges[region->along]);
    find_inside(face, ranges[region->along]);
    face.measured = std::isfinite(face.area + face.volume);
}

bool contains(const SampledPart & /*sampled*/, const Face &face, const gp_Pnt2d &uv) {
    if (!face.region) {
        return false;
    }
    const int along = face.region->along;
    Crossings crossings;
    for (const Ring &ring : face.region->rings) {
        add_crossings(*face.domain, ring, along, uv.Coord(along + 1), crossings);
    }
    return is_within(crossings, uv.Coord(2 - along), face.domain->axis(1 - along).period);
}

gp_Pnt2d in_domain(const Face &face, const gp_Pnt2d &uv) {
    return face.domain ? face.domain->in_domain(uv) : uv;
}

} // namespace wsc::diagnose
