#include "adaptor/occt/diagnose/surface_patch.hpp"

#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SweptSurface.hxx>
#include <Geom_TrimmedCurve.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/uv_domain.hpp"

namespace wsc::diagnose {
namespace {

constexpr size_t least_steps = 8;
constexpr size_t most_refinements = 10;
constexpr size_t most_refined_nodes = 20000;
constexpr double smooth_cosine = 0.87; // of the turn that one step of a grid may make: 30 degrees

void set_spline(Basis &basis, int degree, const TColStd_Array1OfReal &knots,
                const TColStd_Array1OfInteger &multiplicities) {
    basis.degree = degree;
    for (int i = knots.Lower(); i <= knots.Upper(); i++) {
        basis.knots.push_back(knots(i));
        if (multiplicities(i) >= degree) {
            basis.corners.push_back(knots(i));
        }
    }
}

Handle(Geom_Curve) innermost(Handle(Geom_Curve) curve) {
    for (;;) {
        if (const auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(curve)) {
            curve = trimmed->BasisCurve();
        } else if (const auto offset = Handle(Geom_OffsetCurve)::DownCast(curve)) {
            curve = offset->BasisCurve();
        } else {
            return curve;
        }
    }
}

Handle(Geom_Surface) innermost(Handle(Geom_Surface) surface) {
    for (;;) {
        if (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface)) {
            surface = trimmed->BasisSurface();
        } else if (const auto offset = Handle(Geom_OffsetSurface)::DownCast(surface)) {
            surface = offset->BasisSurface();
        } else {
            return surface;
        }
    }
}

bool turns_sharply(const Sample &a, const Sample &b, size_t axis) {
    const gp_Vec &from = a.tangents[axis];
    const gp_Vec &to = b.tangents[axis];
    const double speeds = std::sqrt(from.SquareMagnitude() * to.SquareMagnitude());
    return from.Dot(to) < smooth_cosine * speeds &&
           (from.Magnitude() + to.Magnitude()) * (b.uv[axis] - a.uv[axis]) > neighbourhood / 4;
}

} // namespace

double turn(const gp_Vec &a, const gp_Vec &b) {
    const double sine = a.CrossMagnitude(b);
    const double cosine = a.Dot(b);
    return sine == 0 && cosine == 0 ? 0 : std::atan2(sine, cosine);
}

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

Patch::Patch(const SampledPart &of_sampled, const Face &of_face)
    : surface(of_face.surface), low{of_face.u_min, of_face.v_min}, high{of_face.u_max,
                                                                        of_face.v_max},
      sampled(of_sampled), face(of_face) {
    const Handle(Geom_Surface) core = innermost(face.surface);
    if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(core)) {
        is_spline = surface.GetType() == GeomAbs_BSplineSurface;
        set_spline(bases[0], spline->UDegree(), spline->UKnots(), spline->UMultiplicities());
        set_spline(bases[1], spline->VDegree(), spline->VKnots(), spline->VMultiplicities());
    } else if (const auto sweep = Handle(Geom_SweptSurface)::DownCast(core)) {
        if (const auto curve =
                Handle(Geom_BSplineCurve)::DownCast(innermost(sweep->BasisCurve()))) {
            const bool revolved =
                GeomAdaptor_Surface(core).GetType() == GeomAbs_SurfaceOfRevolution;
            set_spline(bases[revolved ? 1 : 0], curve->Degree(), curve->Knots(),
                       curve->Multiplicities());
        }
    }
    for (size_t axis = 0; axis < 2; axis++) {
        const UvDomain::Axis &range = face.domain->axis(static_cast<int>(axis));
        Basis &basis = bases[axis];
        basis.first = range.ends[0];
        basis.last = range.ends[1];
        basis.period = range.period;
        low[axis] = range.period > 0 ? low[axis] : std::max(low[axis], basis.first);
        high[axis] = std::min(high[axis], range.period > 0 ? low[axis] + range.period : basis.last);
    }
}

Sample Patch::at(const Uv &uv) const {
    const Tangents found = face.domain->tangents({uv[0], uv[1]});
    Sample sample{uv, found.point, {found.u, found.v}, {}};
    const gp_Vec normal = found.u.Crossed(found.v);
    const double size = normal.Magnitude();
    if (size > WSC_RELATIVE_SINGULAR * (found.u.SquareMagnitude() + found.v.SquareMagnitude())) {
        sample.normal = normal / size;
    }
    return sample;
}

bool Patch::uses(const Uv &uv) const {
    Uv inner{}; // a place on a seam counts
    for (size_t axis = 0; axis < 2; axis++) {
        const double margin = WSC_RELATIVE_NEGLIGIBLE * (high[axis] - low[axis]);
        inner[axis] = std::clamp(uv[axis], low[axis] + margin, high[axis] - margin);
    }
    return contains(sampled, face, gp_Pnt2d(inner[0], inner[1]));
}

bool Patch::step_away(const Sample &from, size_t axis, double sign, Sample &reached) const {
    const double room = (sign > 0 ? high[axis] : low[axis]) - from.uv[axis];
    for (int halvings = 24; halvings >= 0; halvings--) {
        reached = at(on_line(axis, from.uv[axis] + std::ldexp(room, -halvings), from.uv[1 - axis]));
        if (reached.point.Distance(from.point) > neighbourhood) {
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
    const size_t rows = grid.lines[0].size();
    const size_t columns = grid.lines[1].size();
    grid.nodes.resize(rows * columns);
    // In strips, because entering a span of a spline costs many times more than a point within it.
    constexpr size_t strip = 4;
    for (size_t first = 0; first < rows; first += strip) {
        for (size_t j = 0; j < columns; j++) {
            const size_t count = std::min(strip, rows - first);
            for (size_t k = 0; k < count; k++) {
                const size_t i = first + (j % 2 == 0 ? k : count - 1 - k);
                grid.nodes[i * columns + j] = at({grid.lines[0][i], grid.lines[1][j]});
            }
        }
    }
    std::array<bool, 2> rough{true, true};
    for (size_t round = 0; round < 2 * most_refinements; round++) {
        rough[round % 2] = rough[round % 2] && refine(grid, round % 2);
    }
    return grid;
}

} // namespace wsc::diagnose
