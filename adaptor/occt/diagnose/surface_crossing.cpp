// Finds self-intersections of a surface. Grid cells that meet are only candidates: each crossing is
// then solved on the surface itself.

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

#include "adaptor/occt/diagnose/box_index.hpp"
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
    const wsc_vec3 u_ward = vec3_cross(middle.tangents[1], middle.normal);
    const wsc_vec3 v_ward = vec3_cross(middle.normal, middle.tangents[0]);
    return std::all_of(grid.nodes.begin(), grid.nodes.end(), [&](const Sample &node) {
        return vec3_dot(node.tangents[0], u_ward) > 0 && vec3_dot(node.tangents[1], v_ward) > 0 &&
               vec3_dot(node.normal, middle.normal) > 0;
    });
}

wsc_vec3 axis_of(const wsc_surface_evaluator &surface) {
    return surface.kind == WSC_SURFACE_OFFSET ? axis_of(*surface.offset.basis)
           : wsc_is_elementary(&surface)      ? surface.elementary.frame.z
                                              : surface.swept.axis;
}

// Where the segment meets the triangle, in the parameters of each.
std::optional<std::array<Uv, 2>> pierce(const Sample &from, const Sample &to, const Sample &a,
                                        const Sample &b, const Sample &c) {
    const wsc_vec3 ab = vec3_subtract(b.point, a.point);
    const wsc_vec3 ac = vec3_subtract(c.point, a.point);
    const wsc_vec3 normal = vec3_cross(ab, ac);
    const double square = vec3_square(normal);
    const double margin = touching * std::sqrt(square);
    const double start = vec3_dot(normal, vec3_subtract(from.point, a.point));
    const double end = vec3_dot(normal, vec3_subtract(to.point, a.point));
    if (square == 0 || std::min(start, end) > margin || std::max(start, end) < -margin) {
        return std::nullopt;
    }
    const double fraction =
        std::abs(start - end) > margin ? std::clamp(start / (start - end), 0.0, 1.0) : 0.5;
    const wsc_vec3 hit = vec3_subtract(vec3_between(from.point, to.point, fraction), a.point);
    const double of_b = vec3_dot(vec3_cross(hit, ac), normal) / square;
    const double of_c = vec3_dot(vec3_cross(ab, hit), normal) / square;
    if (std::min({of_b, of_c, 1 - of_b - of_c}) < -WSC_RELATIVE_NEGLIGIBLE) {
        return std::nullopt;
    }
    const Uv toward_b = mix(a.uv, b.uv, of_b);
    const Uv toward_c = mix(a.uv, c.uv, of_c);
    return {{mix(from.uv, to.uv, fraction), mix(a.uv, mix(toward_b, toward_c, 0.5), 2)}};
}

// Cramer's rule, for a symmetric matrix.
wsc_vec3 solve(const wsc_vec3 *rows, wsc_vec3 right) {
    const wsc_vec3 first = vec3_cross(rows[1], rows[2]);
    return vec3_scale(vec3(vec3_dot(first, right), vec3_dot(vec3_cross(rows[2], rows[0]), right),
                           vec3_dot(vec3_cross(rows[0], rows[1]), right)),
                      1 / wsc_max(vec3_dot(rows[0], first), WSC_LEAST_SQUARE));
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
        wsc_box box;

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
        Block block{first, end, {}, wsc_no_box()};
        if (block.is_cell()) {
            for (const Sample *corner : corners(block)) {
                block.box = wsc_box_with(block.box, corner->point);
            }
            block.box = wsc_box_widened(block.box, touching);
        } else {
            const size_t axis = end[0] - first[0] >= end[1] - first[1] ? 0 : 1;
            Index middle_end = end;
            Index middle_first = first;
            middle_end[axis] = middle_first[axis] = (first[axis] + end[axis]) / 2;
            block.halves = {add_block(first, middle_end), add_block(middle_first, end)};
            block.box = wsc_box_of_both(blocks[block.halves[0]].box, blocks[block.halves[1]].box);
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
        if (!boxes_meet(a.box, b.box)) {
            return;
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
                if (p == q || (vec3_distance(p->point, q->point) < touching && is_on_border(*p) &&
                               is_on_border(*q))) {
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
            const wsc_vec3 apart = vec3_subtract(at[1].point, at[0].point);
            if (vec3_length(apart) < touching) {
                return true;
            }
            constexpr double damping = WSC_RELATIVE_CONVERGED; // for sheets that touch
            wsc_vec3 rows[] = {{damping, 0, 0}, {0, damping, 0}, {0, 0, damping}};
            for (size_t k = 0; k < 4; k++) {
                const wsc_vec3 unit = vec3_unit(at[k / 2].tangents[k % 2]);
                rows[0] = vec3_along(rows[0], unit, unit.x);
                rows[1] = vec3_along(rows[1], unit, unit.y);
                rows[2] = vec3_along(rows[2], unit, unit.z);
            }
            const wsc_vec3 pull = solve(rows, apart);
            for (size_t k = 0; k < 4; k++) {
                const size_t axis = k % 2;
                const wsc_vec3 tangent = at[k / 2].tangents[axis];
                const double step =
                    vec3_dot(tangent, pull) / (vec3_square(tangent) + WSC_LEAST_SQUARE);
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
        const wsc_vec3 start = patch.at(from).point;
        double furthest = 0;
        for (int i = 1; i <= steps; i++) {
            const Uv place = mix(from, to, static_cast<double>(i) / steps);
            if (within_face && !patch.uses(place)) {
                break;
            }
            furthest = std::max(furthest, vec3_distance(start, patch.at(place).point));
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

Worst find_second_sheet(const SampledPart &sampled, const Face &face) {
    const wsc_surface_evaluator *own = face.surface();
    if (own == face.brep->surface || face.domain().gap <= touching) {
        return {};
    }
    Arena arena;
    const wsc_sheets sheets = wsc_sheets_of(&arena, face.brep->surface, face.box);
    const wsc_vec3 apex = own->poles[1][own->poles[1][0].exists ? 0 : 1].point;
    const double low = own->range[1].ends.low; // tells the sheets apart
    std::array<Worst, 2> widest;               // on the face's own sheet, and on another
    const auto add = [&](wsc_vec3 point) {
        const auto miss = [&](const wsc_surface_evaluator *sheet) {
            return vec3_length(wsc_surface_project(sheet, point, touching).away);
        };
        std::array<double, 2> misses{miss(own), INFINITY};
        for (size_t i = 0; i < sheets.count; i++) {
            if (const double other = sheets.items[i]->range[1].ends.low;
                other != low && std::abs(other - low) > WSC_PARAMETER_NEGLIGIBLE) {
                misses[1] = std::min(misses[1], miss(sheets.items[i]));
            }
        }
        const size_t sheet = misses[1] < misses[0] ? 1 : 0;
        const double radius = part_across(vec3_subtract(point, apex), axis_of(*own));
        if (misses[1 - sheet] > 10 * misses[sheet] + touching && radius > widest[sheet].value) {
            widest[sheet] = {radius, point};
        }
    };
    for (const Loop &loop : face.loops) {
        for (const Coedge &coedge : loop.coedges) {
            const std::vector<wsc_vec3> &samples = sampled.edges[coedge.edge].samples;
            std::for_each(samples.begin(), samples.end(), add);
        }
    }
    const wsc_pole &high = own->poles[1][1];
    const bool is_at_high = high.exists && vec3_distance(high.point, widest[1].location) <
                                               vec3_distance(apex, widest[1].location);
    return {std::min(widest[0].value, widest[1].value), is_at_high ? high.point : apex};
}

Worst find_crossing(const Patch &patch, const Grid &grid) {
    return is_one_to_one(grid) ? Worst{} : Search(patch, grid).run();
}

} // namespace wsc::diagnose
