#include <ElCLib.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <math_GaussLeastSquare.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/fit/fit.hpp"

namespace wsc::heal::refit {
namespace {

Samples points_at(const GeomAdaptor_Curve &curve, const Parameters &parameters) {
    Samples samples;
    for (const double parameter : parameters) {
        samples.push_back({{}, curve.Value(parameter).XYZ(), {}});
    }
    return samples;
}

// The parameter of the point's projection on a line or conic, in any period.
double parameter_of(const GeomAdaptor_Curve &curve, const gp_Pnt &point) {
    switch (curve.GetType()) {
    case GeomAbs_Line:
        return ElCLib::Parameter(curve.Line(), point);
    case GeomAbs_Circle:
        return ElCLib::Parameter(curve.Circle(), point);
    default:
        return ElCLib::Parameter(curve.Ellipse(), point);
    }
}

Handle(Geom_Curve) line_through(const Samples &samples) {
    const gp_XYZ run = samples.back().point - samples.front().point;
    return run.Modulus() > exact ? new Geom_Line(samples.front().point, run) : nullptr;
}

// A frame in the samples' plane, at their centroid, in which they run anticlockwise.
gp_Ax2 frame_of(const Samples &samples) {
    const Form plane = fit_plane(samples);
    gp_XYZ swept;
    for (size_t i = 1; i < samples.size(); i++) {
        swept += (samples[i - 1].point - plane.origin).Crossed(samples[i].point - plane.origin);
    }
    return {plane.origin, swept.Dot(plane.axis) < 0 ? -1 * plane.axis : plane.axis};
}

// x^2 + y^2 = a + b x + c y + d (x^2 - y^2) + 2 e x y, where a circle has only the first three.
Handle(Geom_Curve) conic_through(const Samples &samples, int terms) {
    const gp_Ax2 frame = frame_of(samples);
    const gp_XYZ &middle = frame.Location().XYZ();
    const gp_XYZ &x_ward = frame.XDirection().XYZ();
    const gp_XYZ &y_ward = frame.YDirection().XYZ();
    const double unit = std::max((samples[0].point - middle).Modulus(), exact);
    const int count = static_cast<int>(samples.size());
    math_Matrix rows(1, count, 1, terms);
    math_Vector sums(1, count);
    for (int i = 1; i <= count; i++) {
        const gp_XYZ offset = (samples[static_cast<size_t>(i - 1)].point - middle) / unit;
        const double x = offset.Dot(x_ward);
        const double y = offset.Dot(y_ward);
        const double row[] = {1, x, y, x * x - y * y, 2 * x * y};
        for (int j = 1; j <= terms; j++) {
            rows(i, j) = row[j - 1];
        }
        sums(i) = x * x + y * y;
    }
    const math_GaussLeastSquare solver(rows);
    if (!solver.IsDone()) {
        return nullptr;
    }
    math_Vector found(1, terms);
    solver.Solve(sums, found);
    const double d = terms > 3 ? found(4) : 0;
    const double e = terms > 3 ? found(5) : 0;
    const double oval = std::hypot(d, e);
    const double x = ((1 + d) * found(2) + e * found(3)) / (2 * (1 - oval * oval));
    const double y = (e * found(2) + (1 - d) * found(3)) / (2 * (1 - oval * oval));
    const double square = found(1) + (x * found(2) + y * found(3)) / 2;
    if (!(oval < 1 && square > 0 && square < 1e10)) {
        return nullptr;
    }
    const gp_XYZ centre = middle + unit * (x * x_ward + y * y_ward);
    if (terms == 3) {
        return new Geom_Circle(gp_Ax2(centre, frame.Direction(), samples[0].point - centre),
                               unit * std::sqrt(square));
    }
    const double turn = std::atan2(e, d) / 2;
    return new Geom_Ellipse(
        gp_Ax2(centre, frame.Direction(), std::cos(turn) * x_ward + std::sin(turn) * y_ward),
        unit * std::sqrt(square / (1 - oval)), unit * std::sqrt(square / (1 + oval)));
}

// None if the points turn back, or go round more than once.
std::optional<CurveFit> measured(GeomAbs_CurveType kind, const Samples &samples, bool closed) {
    const Handle(Geom_Curve) curve = kind == GeomAbs_Line
                                         ? line_through(samples)
                                         : conic_through(samples, kind == GeomAbs_Circle ? 3 : 5);
    if (curve.IsNull()) {
        return std::nullopt;
    }
    CurveFit fit{GeomAdaptor_Curve(curve), 0, {}, {}};
    Parameters &parameters = fit.new_parameters;
    for (const Sample &sample : samples) {
        double parameter = parameter_of(fit.curve, sample.point);
        if (kind != GeomAbs_Line) {
            parameter =
                parameters.empty()
                    ? ElCLib::InPeriod(parameter, -WSC_ANGLE_ROUNDING,
                                       2 * M_PI - WSC_ANGLE_ROUNDING)
                    : parameters.back() + std::remainder(parameter - parameters.back(), 2 * M_PI);
        }
        if (!parameters.empty() && !(parameter > parameters.back())) {
            return std::nullopt;
        }
        parameters.push_back(parameter);
    }
    if (kind != GeomAbs_Line) {
        const double excess = parameters.back() - parameters.front() - 2 * M_PI;
        if (closed ? std::abs(excess) > 0.01 : excess > WSC_ANGLE_ROUNDING) {
            return std::nullopt;
        }
        parameters.back() -= closed ? excess : 0;
    }
    for (size_t i = 0; i < samples.size(); i++) {
        fit.deviation =
            std::max(fit.deviation, curve->Value(parameters[i]).Distance(samples[i].point));
    }
    fit.curve.Load(curve, parameters.front(), parameters.back());
    return fit;
}

} // namespace

std::optional<CurveFit> fit_curve(const GeomAdaptor_Curve &old, bool closed, double tolerance) {
    const Samples coarse =
        points_at(old, subdivided({old.FirstParameter(), old.LastParameter()}, 12));
    std::optional<CurveFit> best;
    for (const GeomAbs_CurveType kind : {GeomAbs_Line, GeomAbs_Circle, GeomAbs_Ellipse}) {
        const double allowed = best ? std::min(exact, tolerance) : tolerance;
        const std::optional<CurveFit> rough = measured(kind, coarse, closed);
        if (!rough || rough->deviation > 2 * allowed || (closed && kind == GeomAbs_Line)) {
            continue;
        }
        // Nearly any short arc is close to some ellipse.
        const double sweep = rough->new_parameters.back() - rough->new_parameters.front();
        const bool is_short = kind == GeomAbs_Ellipse && sweep < 3;
        if (is_short && (best || rough->deviation > exact)) {
            continue;
        }
        const Parameters parameters = subdivided(breaks(old, GeomAbs_CN), 6, 48);
        std::optional<CurveFit> fit = measured(kind, points_at(old, parameters), closed);
        if (fit && fit->deviation <= allowed) {
            fit->old_parameters = parameters;
            best = fit;
            if (fit->deviation <= exact) {
                break;
            }
        }
    }
    return best;
}

double old_parameter(const CurveFit &fit, const GeomAdaptor_Curve &old, double parameter) {
    const auto next =
        std::upper_bound(fit.new_parameters.begin() + 1, fit.new_parameters.end() - 1, parameter);
    const auto i = static_cast<size_t>(next - fit.new_parameters.begin());
    const double low = fit.old_parameters[i - 1];
    const double high = fit.old_parameters[i];
    double found = low + (high - low) * (parameter - next[-1]) / (next[0] - next[-1]);
    gp_Pnt goal;
    gp_Vec ahead;
    fit.curve.D1(parameter, goal, ahead);
    for (int round = 0; round < 3; round++) {
        gp_Pnt point;
        gp_Vec tangent;
        old.D1(found, point, tangent);
        if (const double speed = tangent.Dot(ahead); speed > 0) {
            found = std::clamp(found + gp_Vec(point, goal).Dot(ahead) / speed, low, high);
        }
    }
    return found;
}

} // namespace wsc::heal::refit
