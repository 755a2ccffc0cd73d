#include "adaptor/occt/diagnose/surface_patch.hpp"

#include <algorithm>
#include <cmath>

namespace wsc::diagnose {
namespace {

constexpr size_t least_steps = 8;
constexpr size_t most_refinements = 10;
constexpr size_t most_refined_nodes = 20000;
constexpr double smooth_cosine = 0.87; // of the turn that one step of a grid may make: 30 degrees

void set_spline(Basis &basis, const wsc_spline_spans &spans) {
    basis.degree = int(spans.order) - 1;
    basis.knots.assign(spans.breaks, spans.breaks + spans.count + 1);
    for (size_t i = 0; i <= spans.count; i++) {
        const bool is_end = i == 0 || i == spans.count;
        const size_t multiplicity = is_end ? 0 : spans.first_points[i] - spans.first_points[i - 1];
        basis.may_jump = basis.may_jump || multiplicity >= spans.order;
        if (is_end || multiplicity + 1 >= spans.order) {
            basis.corners.push_back(spans.breaks[i]);
        }
    }
}

// 0 unless a spline is in it.
int degree_of(const wsc_curve_evaluator &curve) {
    int degree = curve.kind == WSC_CURVE_SPLINE   ? curve.range.degree
                 : curve.kind == WSC_CURVE_OFFSET ? degree_of(*curve.offset.basis)
                                                  : 0;
    for (size_t i = 0; curve.kind == WSC_CURVE_COMPOSITE && i < curve.composite.count; i++) {
        degree = std::max(degree, degree_of(*curve.composite.pieces[i].basis));
    }
    return degree;
}

void set_profile(Basis &basis, const wsc_curve_evaluator &curve) {
    if (curve.kind == WSC_CURVE_SPLINE) {
        set_spline(basis, curve.spline.spans);
    } else { // any break of a curve that is built from others may be a corner
        basis.degree = degree_of(curve);
        basis.knots.assign(curve.range.breaks, curve.range.breaks + curve.range.break_count);
        basis.corners = basis.knots;
    }
}

bool turns_sharply(const Sample &a, const Sample &b, size_t axis) {
    const wsc_vec3 from = a.tangents[axis];
    const wsc_vec3 to = b.tangents[axis];
    const double speeds = std::sqrt(vec3_square(from) * vec3_square(to));
    return vec3_dot(from, to) < smooth_cosine * speeds &&
           (vec3_length(from) + vec3_length(to)) * (b.uv[axis] - a.uv[axis]) > neighbourhood / 4;
}

} // namespace

std::vector<double> Basis::between(const std::vector<double> &parameters, double low,
                                   double high) const {
    const double margin = WSC_RELATIVE_ROUNDING * (high - low);
    std::vector<double> found;
    for (double parameter : parameters) {
        parameter -= period > 0 ? period * std::floor((parameter - low) / period) : 0;
        if (parameter > low + margin && parameter < high - margin) {
            found.push_back(parameter);
        }
    }
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end(),
                            [&](double a, double b) { return b - a <= margin; }),
                found.end());
    return found;
}

std::vector<double> Basis::steps(double low, double high) const {
    std::vector<double> ends = between(knots, low, high);
    ends.push_back(high);
    // A span of a long spline does little, whatever its degree.
    const size_t for_degree = static_cast<size_t>(ends.size() > 16 ? std::min(degree, 2) : degree);
    const size_t each = std::max(for_degree, (least_steps + ends.size() - 1) / ends.size());
    std::vector<double> result{low};
    for (const double end : ends) {
        const double start = result.back();
        for (size_t i = 1; i < each; i++) {
            result.push_back(start +
                             (end - start) * static_cast<double>(i) / static_cast<double>(each));
        }
        result.push_back(end);
    }
    return result;
}

Patch::Patch(const Face &of_face) : face(of_face) {
    const wsc_surface_evaluator &surface = *face.surface();
    const wsc_surface_evaluator &core =
        surface.kind == WSC_SURFACE_OFFSET ? *surface.offset.basis : surface;
    if (core.kind == WSC_SURFACE_SPLINE) {
        set_spline(bases[0], core.spline.spans[0]);
        set_spline(bases[1], core.spline.spans[1]);
    } else if (!wsc_is_elementary(&core)) {
        set_profile(bases[core.kind == WSC_SURFACE_REVOLUTION ? 1 : 0], *core.swept.curve);
    }
    for (size_t axis = 0; axis < 2; axis++) {
        const wsc_parameter_range &range = surface.range[axis];
        wsc_interval used = face.domain().range[axis];
        bases[axis].first = range.ends.low;
        bases[axis].last = range.ends.high;
        bases[axis].period = range.period;
        if (range.period == 0) {
            used = {wsc_clamp(used.low, range.ends), wsc_clamp(used.high, range.ends)};
        } else if (wsc_interval_length(used) >= range.period * (1 - WSC_RELATIVE_ROUNDING)) {
            used = range.ends;
        }
        low[axis] = used.low;
        high[axis] = used.high;
    }
}

Sample Patch::at(const Uv &uv) const {
    const wsc_surface_point found = tangents_at(face, {uv[0], uv[1]});
    Sample sample{uv, found.point, {found.u, found.v}, {}};
    const wsc_vec3 normal = vec3_cross(found.u, found.v);
    const double size = vec3_length(normal);
    if (size > WSC_RELATIVE_SINGULAR * (vec3_square(found.u) + vec3_square(found.v))) {
        sample.normal = vec3_scale(normal, 1 / size);
    }
    return sample;
}

bool Patch::uses(const Uv &uv) const {
    Uv inner{}; // a place on a seam counts
    for (size_t axis = 0; axis < 2; axis++) {
        const double margin = WSC_RELATIVE_NEGLIGIBLE * (high[axis] - low[axis]);
        inner[axis] = std::clamp(uv[axis], low[axis] + margin, high[axis] - margin);
    }
    return wsc_domain_contains(&face.domain(), {inner[0], inner[1]});
}

bool Patch::step_away(const Sample &from, size_t axis, double sign, Sample &reached) const {
    const double room = (sign > 0 ? high[axis] : low[axis]) - from.uv[axis];
    for (int halvings = 24; halvings >= 0; halvings--) {
        reached = at(on_line(axis, from.uv[axis] + std::ldexp(room, -halvings), from.uv[1 - axis]));
        if (vec3_distance(reached.point, from.point) > neighbourhood) {
            return uses(reached.uv);
        }
    }
    return false;
}

bool Patch::refine(Grid &grid, size_t axis) const {
    const std::vector<double> &old_lines = grid.lines[axis];
    const size_t across_count = grid.lines[1 - axis].size();
    constexpr size_t added = SIZE_MAX;
    std::vector<double> lines{old_lines[0]};
    std::vector<size_t> origins{0};
    for (size_t i = 1; i < old_lines.size(); i++) {
        for (size_t j = 0; j < across_count; j++) {
            if (turns_sharply(grid.at(axis, i - 1, j), grid.at(axis, i, j), axis)) {
                lines.push_back((old_lines[i - 1] + old_lines[i]) / 2);
                origins.push_back(added);
                break;
            }
        }
        lines.push_back(old_lines[i]);
        origins.push_back(i);
    }
    if (lines.size() == old_lines.size() || grid.nodes.size() > most_refined_nodes) {
        return false;
    }
    std::vector<Sample> nodes(lines.size() * across_count);
    for (size_t i = 0; i < lines.size(); i++) {
        for (size_t j = 0; j < across_count; j++) {
            nodes[axis == 0 ? i * across_count + j : j * lines.size() + i] =
                origins[i] == added ? at(on_line(axis, lines[i], grid.lines[1 - axis][j]))
                                    : grid.at(axis, origins[i], j);
        }
    }
    grid.lines[axis] = std::move(lines);
    grid.nodes = std::move(nodes);
    return true;
}

Grid Patch::grid() const {
    Grid grid{{bases[0].steps(low[0], high[0]), bases[1].steps(low[1], high[1])}, {}};
    grid.nodes.reserve(grid.lines[0].size() * grid.lines[1].size());
    for (const double u : grid.lines[0]) {
        for (const double v : grid.lines[1]) {
            grid.nodes.push_back(at({u, v}));
        }
    }
    std::array<bool, 2> rough{true, true};
    for (size_t round = 0; round < 2 * most_refinements; round++) {
        rough[round % 2] = rough[round % 2] && refine(grid, round % 2);
    }
    return grid;
}

} // namespace wsc::diagnose
