// Finds self-intersections of a surface. Grid cells that meet are only candidates: each crossing is
// then solved on the surface itself.
#include <gp_Ax1.hxx>
#include <gp_Cone.hxx>
#include <gp_Mat.hxx>
#include <gp_Torus.hxx>

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/surface_patch.hpp"

namespace wsc::diagnose {
namespace {

constexpr double touching = WSC_LENGTH_NEGLIGIBLE; // mm
constexpr size_t most_crossings = 256;

Uv mix(const Uv &a, const Uv &b, double fraction) {
    return {a[0] + fraction * (b[0] - a[0]), a[1] + fraction * (b[1] - a[1])};
}

// Seen along its middle normal, the patch keeps both its directions and its side. By the theorem of
// Gale and Nikaido it then covers no point twice.
bool is_one_to_one(const Grid &grid) {
    const Sample &middle = grid.at(grid.lines[0].size() / 2, grid.lines[1].size() / 2);
    const gp_Vec u_ward = middle.tangents[1].Crossed(middle.normal);
    const gp_Vec v_ward = middle.normal.Crossed(middle.tangents[0]);
    return std::all_of(grid.nodes.begin(), grid.nodes.end(), [&](const Sample &node) {
        return node.tangents[0].Dot(u_ward) > 0 && node.tangents[1].Dot(v_ward) > 0 &&
               node.normal.Dot(middle.normal) > 0;
    });
}

// A profile that crosses its axis pinches the surface to a point, which no two cells would show.
Worst find_pinch(const Patch &patch, const Grid &grid, const gp_Ax1 &axis) {
    const gp_Vec along(axis.Direction());
    const auto radius = [&](double v) {
        return along.Crossed(gp_Vec(axis.Location(), patch.at({patch.low[0], v}).point));
    };
    const auto widest = [&](double from, double to) {
        constexpr int steps = 64;
        double width = 0;
        for (int i = 0; i <= steps; i++) {
            width = std::max(width, radius(from + (to - from) * i / steps).Magnitude());
        }
        return width;
    };
    std::vector<double> ends{patch.low[1]};
    double previous = patch.low[1];
    for (const double v : grid.lines[1]) {
        const gp_Vec side = radius(v);
        if (side.Magnitude() <= touching) {
            continue;
        }
        if (radius(previous).Dot(side) < 0) {
            double past = v;
            for (int i = 0; i < 50; i++) {
                const double middle = (previous + past) / 2;
                (radius(middle).Dot(side) < 0 ? previous : past) = middle;
            }
            if (radius(past).Magnitude() <= touching) {
                ends.push_back(past);
            }
        }
        previous = v;
    }
    ends.push_back(patch.high[1]);
    Worst worst;
    for (size_t i = 1; i + 1 < ends.size(); i++) {
        const double size = std::min(widest(ends[i - 1], ends[i]), widest(ends[i], ends[i + 1]));
        if (size > worst.value) {
            worst = {size, patch.at({patch.low[0], ends[i]}).point};
        }
    }
    return worst;
}

// Where the segment meets the triangle, in the parameters of each.
std::optional<std::array<Uv, 2>> pierce(const Sample &from, const Sample &to, const Sample &a,
                                        const Sample &b, const Sample &c) {
    const gp_Vec ab(a.point, b.point);
    const gp_Vec ac(a.point, c.point);
    const gp_Vec normal = ab.Crossed(ac);
    const double square = normal.SquareMagnitude();
    const double margin = touching * std::sqrt(square);
    const double start = normal.Dot(gp_Vec(a.point, from.point));
    const double end = normal.Dot(gp_Vec(a.point, to.point));
    if (square == 0 || std::min(start, end) > margin || std::max(start, end) < -margin) {
        return std::nullopt;
    }
    const double fraction =
        std::abs(start - end) > margin ? std::clamp(start / (start - end), 0.0, 1.0) : 0.5;
    const gp_Vec hit = gp_Vec(a.point, from.point) + fraction * gp_Vec(from.point, to.point);
    const double of_b = hit.Crossed(ac).Dot(normal) / square;
    const double of_c = ab.Crossed(hit).Dot(normal) / square;
    if (std::min({of_b, of_c, 1 - of_b - of_c}) < -WSC_RELATIVE_NEGLIGIBLE) {
        return std::nullopt;
    }
    const Uv toward_b = mix(a.uv, b.uv, of_b);
    const Uv toward_c = mix(a.uv, c.uv, of_c);
    return {{mix(from.uv, to.uv, fraction), mix(a.uv, mix(toward_b, toward_c, 0.5), 2)}};
}

class Search {
public:
    Search(const Patch &of_patch, const Grid &of_grid)
        : patch(of_patch), grid(of_grid), effort_left(1000000 + 500 * grid.nodes.size()) {}

    Worst run() {
        blocks.reserve(2 * grid.nodes.size());
        add_block({0, 0}, {grid.lines[0].size() - 1, grid.lines[1].size() - 1});
        for (const Block &block : blocks) {
            if (!block.is_cell()) {
                compare(blocks[block.halves[0]], blocks[block.halves[1]]);
            }
        }
        return worst;
    }

private:
    using Index = std::array<size_t, 2>;

    // A rectangle of cells, in a tree of boxes.
    struct Block {
        Index first, end, halves;
        std::array<double, 3> low, high;

        size_t size() const {
            return (end[0] - first[0]) * (end[1] - first[1]);
        }
        bool is_cell() const {
            return size() == 1;
        }
    };

    std::array<const Sample *, 4> corners(const Block &cell) const {
        const auto [i, j] = cell.first;
        return {&grid.at(i, j), &grid.at(i + 1, j), &grid.at(i + 1, j + 1), &grid.at(i, j + 1)};
    }

    size_t add_block(const Index &first, const Index &end) {
        Block block{first, end, {}, {}, {}};
        if (block.is_cell()) {
            const auto [a, b, c, d] = corners(block);
            for (int k = 0; k < 3; k++) {
                const auto [least, most] =
                    std::minmax({a->point.Coord(k + 1), b->point.Coord(k + 1),
                                 c->point.Coord(k + 1), d->point.Coord(k + 1)});
                block.low[static_cast<size_t>(k)] = least - touching;
                block.high[static_cast<size_t>(k)] = most + touching;
            }
        } else {
            const size_t axis = end[0] - first[0] >= end[1] - first[1] ? 0 : 1;
            Index middle_end = end;
            Index middle_first = first;
            middle_end[axis] = middle_first[axis] = (first[axis] + end[axis]) / 2;
            block.halves = {add_block(first, middle_end), add_block(middle_first, end)};
            const Block &a = blocks[block.halves[0]];
            const Block &b = blocks[block.halves[1]];
            for (size_t k = 0; k < 3; k++) {
                block.low[k] = std::min(a.low[k], b.low[k]);
                block.high[k] = std::max(a.high[k], b.high[k]);
            }
        }
        blocks.push_back(block);
        return blocks.size() - 1;
    }

    void spend(size_t effort) {
        if (effort > effort_left && worst.value <= neighbourhood) {
            throw std::domain_error("The surface comes close to itself in too many places.");
        }
        effort_left -= std::min(effort, effort_left);
    }

    void compare(const Block &a, const Block &b) {
        for (size_t k = 0; k < 3; k++) {
            if (a.low[k] > b.high[k] || b.low[k] > a.high[k]) {
                return;
            }
        }
        spend(1);
        if (crossings == most_crossings || effort_left == 0) {
            spend(1);
        } else if (a.size() < b.size()) {
            compare(b, a);
        } else if (!a.is_cell()) {
            compare(blocks[a.halves[0]], b);
            compare(blocks[a.halves[1]], b);
        } else if (!are_joined(a, b) && !try_sides(a, b)) {
            try_sides(b, a);
        }
    }

    bool is_on_border(const Sample &node) const {
        return node.uv[0] == patch.low[0] || node.uv[0] == patch.high[0] ||
               node.uv[1] == patch.low[1] || node.uv[1] == patch.high[1];
    }

    // As neighbours in the grid, or at a seam or a pole.
    bool are_joined(const Block &a, const Block &b) const {
        for (const Sample *p : corners(a)) {
            for (const Sample *q : corners(b)) {
                if (p == q || (p->point.SquareDistance(q->point) < touching * touching &&
                               is_on_border(*p) && is_on_border(*q))) {
                    return true;
                }
            }
        }
        return false;
    }

    bool try_sides(const Block &a, const Block &b) {
        const auto sides = corners(a);
        const auto sheet = corners(b);
        for (size_t i = 0; i < 4; i++) {
            for (size_t half = 1; half <= 2; half++) {
                if (const auto places = pierce(*sides[i], *sides[(i + 1) % 4], *sheet[0],
                                               *sheet[half], *sheet[half + 1])) {
                    measure(*places);
                    return true;
                }
            }
        }
        return false;
    }

    // Newton's method, by the shortest steps that bring the two places together.
    bool bring_together(std::array<Uv, 2> &places) const {
        for (int round = 0; round < 20; round++) {
            const std::array<Sample, 2> at{patch.at(places[0]), patch.at(places[1])};
            gp_XYZ pull = at[1].point.XYZ() - at[0].point.XYZ();
            if (pull.Modulus() < touching) {
                return true;
            }
            gp_Mat spread;
            spread.SetScale(WSC_RELATIVE_CONVERGED); // sheets that touch leave it singular
            for (const Sample &sample : at) {
                for (const gp_Vec &tangent : sample.tangents) {
                    gp_Mat square;
                    square.SetDot(tangent.XYZ());
                    spread += square / (tangent.SquareMagnitude() + WSC_LEAST_SQUARE);
                }
            }
            pull.Multiply(spread.Inverted());
            for (size_t k = 0; k < 4; k++) {
                const size_t axis = k % 2;
                const gp_Vec &tangent = at[k / 2].tangents[axis];
                const double step =
                    tangent.XYZ().Dot(pull) / (tangent.SquareMagnitude() + WSC_LEAST_SQUARE);
                double &parameter = places[k / 2][axis];
                parameter = std::clamp(parameter + (k < 2 ? step : -step), patch.low[axis],
                                       patch.high[axis]);
            }
        }
        return false;
    }

    // How far the surface gets from the first place on the way to the second.
    double reach(const Uv &from, const Uv &to, bool within_face) const {
        constexpr int steps = 32;
        const gp_Pnt start = patch.at(from).point;
        double furthest = 0;
        for (int i = 1; i <= steps; i++) {
            const Uv place = mix(from, to, static_cast<double>(i) / steps);
            if (within_face && !patch.uses(place)) {
                break;
            }
            furthest = std::max(furthest, start.Distance(patch.at(place).point));
        }
        return furthest;
    }

    // How far the face continues past the second place, away from the first. Zero at a seam.
    double overshoot(const Uv &from, const Uv &past) const {
        double fraction = 1;
        for (size_t axis = 0; axis < 2; axis++) {
            const double run = past[axis] - from[axis];
            if (std::abs(run) > WSC_RELATIVE_ROUNDING * (patch.high[axis] - patch.low[axis])) {
                fraction = std::min(fraction,
                                    ((run > 0 ? patch.high : patch.low)[axis] - past[axis]) / run);
            }
        }
        return reach(past, mix(from, past, 1 + fraction), true);
    }

    void measure(std::array<Uv, 2> places) {
        spend(100);
        if (!bring_together(places)) {
            return;
        }
        const auto [p, q] = places;
        const double loop = reach(p, q, false);
        if (loop < 10 * touching || !patch.uses(p) || !patch.uses(q)) {
            return;
        }
        const double size =
            loop <= worst.value ? loop : std::min(loop, std::max(overshoot(p, q), overshoot(q, p)));
        if (size > worst.value) {
            worst = {size, patch.at(p).point};
        }
        crossings += worst.value > neighbourhood ? 1 : 0;
    }

    const Patch &patch;
    const Grid &grid;
    size_t effort_left;
    size_t crossings = 0;
    std::vector<Block> blocks;
    Worst worst;
};

} // namespace

Worst find_second_sheet(const SampledPart &sampled, const Face &face,
                        const GeomAdaptor_Surface &surface) {
    const bool is_cone = surface.GetType() == GeomAbs_Cone;
    if (!is_cone && (surface.GetType() != GeomAbs_Torus ||
                     surface.Torus().MajorRadius() >= surface.Torus().MinorRadius())) {
        return {};
    }
    const gp_Ax1 axis = is_cone ? surface.Cone().Axis() : surface.Torus().Axis();
    const gp_Vec along(axis.Direction());
    // From the profile, on which a negative radius is past the axis.
    const auto miss = [&](double radius, double height) {
        return std::abs(is_cone ? surface.Cone().RefRadius() +
                                      height * std::tan(surface.Cone().SemiAngle()) - radius
                                : std::hypot(radius - surface.Torus().MajorRadius(), height) -
                                      surface.Torus().MinorRadius());
    };
    std::array<double, 2> widths{};
    double inner_height = 0;
    for (const Loop &loop : face.loops) {
        for (const Coedge &coedge : loop.coedges) {
            for (const gp_Pnt &point : sampled.edges[coedge.edge].samples) {
                const gp_Vec offset(axis.Location(), point);
                const double radius = along.CrossMagnitude(offset);
                const double height = along.Dot(offset);
                const std::array<double, 2> misses{miss(radius, height), miss(-radius, height)};
                const size_t sheet = misses[1] < misses[0] ? 1 : 0;
                if (misses[1 - sheet] > 10 * misses[sheet] + touching) {
                    widths[sheet] = std::max(widths[sheet], radius);
                    inner_height = sheet == 1 ? height : inner_height;
                }
            }
        }
    }
    if (is_cone) {
        return {std::min(widths[0], widths[1]), surface.Cone().Apex()};
    }
    const double pole = std::sqrt(std::pow(surface.Torus().MinorRadius(), 2) -
                                  std::pow(surface.Torus().MajorRadius(), 2));
    return {std::min(widths[0], widths[1]),
            axis.Location().Translated(std::copysign(pole, inner_height) * along)};
}

Worst find_crossing(const Patch &patch, const Grid &grid) {
    const GeomAdaptor_Surface &surface = patch.surface;
    if (is_one_to_one(grid)) {
        return {};
    }
    const Worst pinch = surface.GetType() == GeomAbs_SurfaceOfRevolution
                            ? find_pinch(patch, grid, surface.AxeOfRevolution())
                            : Worst{};
    return pinch.value > neighbourhood ? pinch : Search(patch, grid).run();
}

} // namespace wsc::diagnose
