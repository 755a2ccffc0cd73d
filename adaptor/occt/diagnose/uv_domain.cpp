#include "adaptor/occt/diagnose/uv_domain.hpp"

#include <ElSLib.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Precision.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/curve_search.hpp"

namespace wsc::diagnose {
namespace {

// A projection this near the point is accepted without trying other starts.
constexpr double on_surface = WSC_JOINT_GAP;

gp_XYZ in_frame(const gp_Ax3 &frame, const gp_Pnt &point) {
    const gp_Vec from_origin(frame.Location(), point);
    return {from_origin.Dot(frame.XDirection()), from_origin.Dot(frame.YDirection()),
            from_origin.Dot(frame.Direction())};
}

double between(const std::array<double, 2> &ends, double fraction) {
    return ends[0] + fraction * (ends[1] - ends[0]);
}

// The step in u and v that comes nearest to a move in space, with either held still if need be.
gp_XY step_for(const Tangents &at, const gp_Vec &move, bool hold_u, bool hold_v) {
    const double uu = at.u.SquareMagnitude();
    const double vv = at.v.SquareMagnitude();
    const double uv = at.u.Dot(at.v);
    const double along_u = move.Dot(at.u);
    const double along_v = move.Dot(at.v);
    const double determinant = uu * vv - uv * uv;
    if (!hold_u && !hold_v && determinant > WSC_RELATIVE_PRECISION * uu * vv &&
        std::min(uu, vv) > WSC_SQUARE_NOISE) {
        return {(along_u * vv - along_v * uv) / determinant,
                (along_v * uu - along_u * uv) / determinant};
    }
    if (!hold_u && uu > 0 && (hold_v || uu >= vv)) {
        return {along_u / uu, 0};
    }
    return {0, !hold_v && vv > 0 ? along_v / vv : 0};
}

} // namespace

UvDomain::UvDomain(const Handle(Geom_Surface) & surface, const std::vector<gp_Pnt> &boundary)
    : surface_(surface) {
    surface->Bounds(axes_[0].ends[0], axes_[0].ends[1], axes_[1].ends[0], axes_[1].ends[1]);
    axes_[0].repeats = surface->IsUPeriodic();
    axes_[1].repeats = surface->IsVPeriodic();
    for (int k = 0; k < 2; k++) {
        Axis &axis = axes_.at(k);
        const double length = axis.ends[1] - axis.ends[0];
        // A sweep of a trimmed circle claims to be periodic.
        axis.repeats = axis.repeats && std::abs((k == 0 ? surface->UPeriod() : surface->VPeriod()) -
                                                length) < WSC_PARAMETER_ROUNDING;
        axis.period = axis.repeats ? length : 0;
        window_.at(k) = {std::max(axis.ends[0], -1.0), std::min(axis.ends[1], 1.0)};
        if (!Precision::IsInfinite(length)) {
            window_.at(k) = axis.ends;
        }
    }
    if (is_elementary()) {
        choose_sheet(boundary);
    }
    for (int k = 0; k < 2 && !is_plane(); k++) {
        if (!is_elementary() && Precision::IsInfinite(axes_.at(k).ends[1] - axes_.at(k).ends[0])) {
            bound_endless(k, boundary);
        }
    }
    for (int k = 0; k < 2 && !is_plane(); k++) {
        find_closure(k);
    }
}

void UvDomain::choose_sheet(const std::vector<gp_Pnt> &boundary) {
    const bool is_cone = surface_.GetType() == GeomAbs_Cone;
    if (!is_cone && (surface_.GetType() != GeomAbs_Torus ||
                     surface_.Torus().MajorRadius() > surface_.Torus().MinorRadius())) {
        return;
    }
    std::array<double, 2> misses{};
    for (const bool inner : {false, true}) {
        inner_sheet_ = inner;
        for (const gp_Pnt &each : boundary) {
            misses.at(inner) += point(invert(each)).Distance(each);
        }
    }
    inner_sheet_ = misses[1] + Precision::Confusion() < misses[0];
    Axis &v = axes_[1];
    if (is_cone) {
        const double slope = std::sin(surface_.Cone().SemiAngle());
        const double apex = -surface_.Cone().RefRadius() / slope;
        v.ends.at((slope < 0) != inner_sheet_) = apex;
        window_[1] = {std::max(v.ends[0], apex - 1), std::min(v.ends[1], apex + 1)};
    } else {
        const double pole =
            std::acos(-surface_.Torus().MajorRadius() / surface_.Torus().MinorRadius());
        v = {inner_sheet_ ? std::array{pole, 2 * M_PI - pole} : std::array{-pole, pole},
             0,
             false,
             {}};
        window_[1] = v.ends;
    }
}

// Finds a finite window in an unbounded direction, which is straight or nearly so. A line revolved
// about an axis that it meets ends at the apex.
void UvDomain::bound_endless(int which, const std::vector<gp_Pnt> &boundary) {
    std::array<double, 2> &window = window_.at(which);
    const double across = between(window_.at(1 - which), 0.5);
    const Tangents at = tangents(uv_with(which, 0, across));
    const gp_Vec &along = which == 0 ? at.u : at.v;
    Axis &axis = axes_.at(which);
    if (boundary.empty() || along.SquareMagnitude() == 0) {
        return;
    }
    const auto reach_of = [&](const gp_Pnt &each) { return each.Distance(boundary[0]); };
    double reach = 0;
    for (const gp_Pnt &each : boundary) {
        reach = std::max(reach, reach_of(each) / along.Magnitude());
    }
    const double centre = gp_Vec(at.point, boundary[0]).Dot(along) / along.SquareMagnitude();
    window = {centre - reach, centre + reach};
    if (which == 0 || surface_.GetType() != GeomAbs_SurfaceOfRevolution) {
        return;
    }
    const gp_Vec widening = tangents({across, 1}).u - at.u;
    const double apex =
        -at.u.Dot(widening) / std::max(widening.SquareMagnitude(), WSC_SQUARE_ROUNDING);
    if (tangents({across, apex}).u.Magnitude() < pole_size / 10) {
        const gp_Pnt tip = point({across, apex});
        const gp_Vec way(surface_.AxeOfRevolution().Direction());
        double side = 0;
        for (const gp_Pnt &each : boundary) {
            side += gp_Vec(tip, each).Dot(way) * along.Dot(way);
            reach = std::max(reach, tip.Distance(each) / along.Magnitude());
        }
        axis.ends.at(side < 0) = apex;
        window = {std::max(axis.ends[0], apex - reach), std::min(axis.ends[1], apex + reach)};
    }
}

void UvDomain::find_closure(int which) {
    static constexpr double fractions[] = {0, 0.19, 0.43, 0.71, 1};
    Axis &axis = axes_.at(which);
    const auto at = [&](double value, double fraction) {
        return point(uv_with(which, value, between(window_.at(1 - which), fraction)));
    };
    const auto greatest = [&](const auto &distance) {
        double most = 0;
        for (const double fraction : fractions) {
            most = std::max(most, distance(fraction));
        }
        return most;
    };
    if (axis.repeats) {
        return;
    }
    const double middle = between(window_.at(which), 0.47);
    const auto side_extent = [&](double value) {
        return greatest(
            [&](double fraction) { return at(value, fraction).Distance(at(value, 0)); });
    };
    for (int end = 0; end < 2; end++) {
        const double value = axis.ends.at(end);
        if (!Precision::IsInfinite(value) &&
            side_extent(value) < std::min(pole_size, side_extent(middle) / 50)) {
            axis.poles.at(end) = at(value, 0);
        }
    }
    if (Precision::IsInfinite(axis.ends[1] - axis.ends[0]) || axis.poles[0] || axis.poles[1]) {
        return;
    }
    const auto apart = [&](double one, double other) {
        return greatest(
            [&](double fraction) { return at(one, fraction).Distance(at(other, fraction)); });
    };
    if (apart(axis.ends[0], axis.ends[1]) < std::min(0.01, apart(axis.ends[0], middle) / 200)) {
        axis.period = axis.ends[1] - axis.ends[0];
    }
}

std::vector<double> UvDomain::knots(int which) const {
    const std::array<double, 2> &window = window_.at(which);
    const GeomAbs_SurfaceType swept =
        which == 0 ? GeomAbs_SurfaceOfExtrusion : GeomAbs_SurfaceOfRevolution;
    if (surface_.GetType() == swept) {
        return spans_of(*surface_.BasisCurve(), window[0], window[1]);
    }
    const GeomAbs_SurfaceType kind = surface_.GetType() == GeomAbs_OffsetSurface
                                         ? surface_.BasisSurface()->GetType()
                                         : surface_.GetType();
    std::vector<double> knots{window[0]};
    if (kind == GeomAbs_BSplineSurface) {
        const Handle(Geom_BSplineSurface) spline =
            surface_.GetType() == kind ? surface_.BSpline() : surface_.BasisSurface()->BSpline();
        for (const double knot : which == 0 ? spline->UKnots() : spline->VKnots()) {
            if (knot > window[0] && knot < window[1]) {
                knots.push_back(knot);
            }
        }
    }
    knots.push_back(window[1]);
    return knots;
}

gp_Pnt2d UvDomain::in_domain(gp_Pnt2d uv) const {
    for (int k = 0; k < 2; k++) {
        const Axis &axis = axes_.at(k);
        double value = uv.Coord(k + 1);
        const double slack = WSC_RELATIVE_ROUNDING * axis.period;
        if (axis.period > 0 && (value < axis.ends[0] - slack || value > axis.ends[1] + slack)) {
            value -= axis.period * std::floor((value - axis.ends[0]) / axis.period);
        }
        uv.SetCoord(k + 1, std::clamp(value, axis.ends[0], axis.ends[1]));
    }
    return uv;
}

gp_Pnt2d UvDomain::beside(gp_Pnt2d uv, const gp_Pnt2d &other) const {
    for (int k = 1; k <= 2; k++) {
        if (const double period = axes_.at(k - 1).period; period > 0) {
            uv.SetCoord(k,
                        uv.Coord(k) + period * std::round((other.Coord(k) - uv.Coord(k)) / period));
        }
    }
    return uv;
}

gp_Pnt UvDomain::point(const gp_Pnt2d &uv) const {
    const gp_Pnt2d at = in_domain(uv);
    return surface_.Value(at.X(), at.Y());
}

Tangents UvDomain::tangents(const gp_Pnt2d &uv) const {
    const gp_Pnt2d at = in_domain(uv);
    Tangents result;
    surface_.D1(at.X(), at.Y(), result.point, result.u, result.v);
    return result;
}

gp_Pnt2d UvDomain::invert(const gp_Pnt &point) const {
    double u = 0;
    double v = 0;
    const auto turn = [&](const gp_Ax3 &frame) { // sets u, and gives the radius and the height
        const gp_XYZ local = in_frame(frame, point);
        u = std::atan2(local.Y(), local.X()) + (inner_sheet_ ? M_PI : 0);
        return gp_XY(std::hypot(local.X(), local.Y()) * (inner_sheet_ ? -1 : 1), local.Z());
    };
    if (is_plane()) {
        ElSLib::Parameters(surface_.Plane(), point, u, v);
    } else if (surface_.GetType() == GeomAbs_Cylinder) {
        v = turn(surface_.Cylinder().Position()).Y();
    } else if (surface_.GetType() == GeomAbs_Cone) {
        const gp_Cone cone = surface_.Cone();
        const gp_XY at = turn(cone.Position());
        v = (at.X() - cone.RefRadius()) * std::sin(cone.SemiAngle()) +
            at.Y() * std::cos(cone.SemiAngle());
    } else if (surface_.GetType() == GeomAbs_Sphere) {
        const gp_XY at = turn(surface_.Sphere().Position());
        v = std::atan2(at.Y(), at.X());
    } else {
        const gp_XY at = turn(surface_.Torus().Position());
        v = std::atan2(at.Y(), at.X() - surface_.Torus().MajorRadius());
        v += inner_sheet_ && v < 0 ? 2 * M_PI : 0;
    }
    return in_domain({u, v});
}

// Gauss-Newton iteration, within the domain.
Projection UvDomain::descend(const gp_Pnt &point, gp_Pnt2d uv) const {
    constexpr double settled = WSC_LENGTH_RESOLUTION;
    const auto held = [&](gp_Pnt2d at) {
        for (int k = 0; k < 2; k++) {
            const Axis &axis = axes_.at(k);
            if (!axis.repeats) {
                at.SetCoord(k + 1, std::clamp(at.Coord(k + 1), axis.ends[0], axis.ends[1]));
            }
        }
        return at;
    };
    Tangents at = tangents(uv);
    double distance = point.Distance(at.point);
    for (int round = 0; round < 40; round++) {
        const gp_Vec move(at.point, point);
        gp_XY step = step_for(at, move, false, false);
        const gp_Pnt2d allowed = held(uv.XY() + step);
        const bool hold_u = step.X() != 0 && allowed.X() == uv.X();
        const bool hold_v = step.Y() != 0 && allowed.Y() == uv.Y();
        if (hold_u || hold_v) {
            step = step_for(at, move, hold_u, false);
            if (!hold_u || held(uv.XY() + step).Y() == uv.Y()) {
                step = step_for(at, move, false, true);
            }
        }
        const gp_XY taken = held(uv.XY() + step).XY() - uv.XY();
        if ((at.u * taken.X() + at.v * taken.Y()).Magnitude() <
            settled + WSC_RELATIVE_FAITHFUL * distance) {
            break;
        }
        bool nearer = false;
        for (int halving = 0; halving < 8 && !nearer; halving++, step /= 3) {
            const gp_Pnt2d next = held(uv.XY() + step);
            const Tangents there = tangents(next);
            nearer = point.Distance(there.point) < distance;
            if (nearer) {
                uv = next;
                at = there;
                distance = point.Distance(there.point);
            }
        }
        if (!nearer) {
            break;
        }
    }
    return {in_domain(uv), distance};
}

void UvDomain::make_grid() const {
    std::array<std::vector<double>, 2> lines;
    for (int k = 0; k < 2; k++) {
        const std::vector<double> spans = knots(k);
        const size_t count = std::clamp<size_t>(2 * spans.size(), 10, 200);
        for (size_t i = 0; i < count; i++) {
            const double place = (double(i) + 0.5) / double(count) * double(spans.size() - 1);
            const auto span = static_cast<size_t>(place);
            lines.at(k).push_back(between({spans[span], spans[span + 1]}, place - double(span)));
        }
    }
    std::vector<std::pair<gp_Pnt2d, gp_Pnt>> grid;
    for (const double u : lines[0]) {
        for (const double v : lines[1]) {
            grid.emplace_back(gp_Pnt2d(u, v), surface_.Value(u, v));
        }
    }
    grid_ = std::move(grid);
    columns_ = lines[1].size();
}

// Starts from the nodes that are nearer than their neighbours, since each turn of a coiled surface
// has one, and then from the nearest of the others.
Projection UvDomain::search(const gp_Pnt &point) const {
    constexpr size_t most_of_each = 8;
    if (grid_.empty()) {
        make_grid();
    }
    std::vector<double> squares;
    squares.reserve(grid_.size());
    for (const auto &node : grid_) {
        squares.push_back(node.second.SquareDistance(point));
    }
    std::array<std::vector<std::pair<double, size_t>>, 2> starts;
    for (size_t i = 0; i < grid_.size(); i++) {
        const auto is_beaten = [&](size_t by) {
            return by < grid_.size() && squares[by] < squares[i];
        };
        const bool beaten = is_beaten(i - columns_) || is_beaten(i + columns_) ||
                            (i % columns_ > 0 && is_beaten(i - 1)) ||
                            ((i + 1) % columns_ > 0 && is_beaten(i + 1));
        starts.at(beaten).emplace_back(squares[i], i);
    }
    Projection best{{}, INFINITY};
    for (auto &nodes : starts) {
        for (size_t i = 0; i < std::min(most_of_each, nodes.size()) && best.distance > on_surface;
             i++) {
            const auto next = nodes.begin() + static_cast<ptrdiff_t>(i);
            std::iter_swap(next, std::min_element(next, nodes.end()));
            const Projection found = descend(point, grid_[next->second].first);
            best = found.distance < best.distance ? found : best;
        }
    }
    return best;
}

Projection UvDomain::project(const gp_Pnt &point, const Projection *neighbour) const {
    if (is_elementary()) {
        const gp_Pnt2d uv = invert(point);
        return {uv, point.Distance(this->point(uv))};
    }
    Projection best = neighbour ? descend(point, in_domain(neighbour->uv)) : search(point);
    const auto consider = [&](const Projection &found) {
        best = found.distance < 0.99 * best.distance ? found : best;
    };
    for (int k = 0; k < 2 && best.distance > Precision::Confusion(); k++) {
        const Axis &axis = axes_.at(k);
        const double value = best.uv.Coord(k + 1);
        if (axis.period > 0 && !axis.repeats && (value == axis.ends[0] || value == axis.ends[1])) {
            consider(descend(
                point, uv_with(k, axis.ends.at(value == axis.ends[0]), best.uv.Coord(2 - k))));
        }
    }
    if (neighbour && best.distance > 2 * neighbour->distance + 10 * on_surface) {
        consider(search(point));
    }
    return best;
}

} // namespace wsc::diagnose
