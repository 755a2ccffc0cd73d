#include "adaptor/occt/curve_search.hpp"

#include <ElCLib.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Precision.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"

namespace wsc {
namespace {

// Samples the curve, then refines each interval that could hold a point nearer than the best so
// far.
double search(const Adaptor3d_Curve &curve, const gp_Pnt &point) {
    constexpr size_t least_steps = 32;
    const std::vector<double> spans =
        spans_of(curve, curve.FirstParameter(), curve.LastParameter());
    const size_t parts = std::max<size_t>(3, least_steps / (spans.size() - 1));
    std::vector<double> steps{spans[0]};
    for (size_t i = 1; i < spans.size(); i++) {
        for (size_t k = 1; k <= parts; k++) {
            steps.push_back(spans[i - 1] + (spans[i] - spans[i - 1]) * double(k) / double(parts));
        }
    }
    std::vector<gp_Pnt> points;
    double best = steps[0];
    double least = INFINITY;
    for (const double step : steps) {
        points.push_back(curve.Value(step));
        if (point.Distance(points.back()) < least) {
            least = point.Distance(points.back());
            best = step;
        }
    }
    for (size_t i = 1; i < steps.size(); i++) {
        if (point.Distance(points[i]) - 1.5 * points[i].Distance(points[i - 1]) < least) {
            const double found = nearest_within(curve, point, steps[i - 1], steps[i]);
            if (const double distance = point.Distance(curve.Value(found)); distance < least) {
                least = distance;
                best = found;
            }
        }
    }
    return best;
}

} // namespace

std::vector<double> spans_of(const Adaptor3d_Curve &curve, double low, double high) {
    if (curve.GetType() == GeomAbs_OffsetCurve) {
        return spans_of(GeomAdaptor_Curve(curve.OffsetCurve()->BasisCurve()), low, high);
    }
    std::vector<double> spans{low};
    if (curve.GetType() == GeomAbs_BSplineCurve) {
        const Handle(Geom_BSplineCurve) spline = curve.BSpline();
        const double period = spline->IsPeriodic() ? spline->Period() : 0;
        const double turn = period > 0 ? std::floor((low - spline->Knot(1)) / period) : 0;
        const double slack = WSC_RELATIVE_NEGLIGIBLE * (high - low);
        for (const double shift : {turn * period, (turn + 1) * period}) {
            for (const double knot : spline->Knots()) {
                if (knot + shift > spans.back() + slack && knot + shift < high - slack) {
                    spans.push_back(knot + shift);
                }
            }
        }
    }
    spans.push_back(high);
    return spans;
}

// Newton's method, which falls back on halving the bracket.
double nearest_within(const Adaptor3d_Curve &curve, const gp_Pnt &point, double from, double to) {
    const double first = std::min(from, to);
    const double last = std::max(from, to);
    double low = first;
    double high = last;
    double at = (low + high) / 2;
    for (int round = 0; round < 50; round++) {
        gp_Pnt here;
        gp_Vec tangent;
        gp_Vec second_derivative;
        curve.D2(at, here, tangent, second_derivative);
        const gp_Vec away(point, here);
        const double slope = away.Dot(tangent);
        (slope > 0 ? high : low) = at;
        const double speed = tangent.SquareMagnitude();
        double next = at - slope / std::max({speed + away.Dot(second_derivative), speed / 10,
                                             WSC_LEAST_DIVISOR});
        next = std::clamp(next, first, last);
        next = next < low || next > high ? (low + high) / 2 : next;
        if ((next - at) * (next - at) * speed < WSC_SQUARE_ROUNDING) {
            return next;
        }
        at = next;
    }
    return at;
}

double nearest_on(const Adaptor3d_Curve &curve, const gp_Pnt &point) {
    const double first = curve.FirstParameter();
    const double last = curve.LastParameter();
    switch (curve.GetType()) {
    case GeomAbs_Line:
        return std::clamp(ElCLib::Parameter(curve.Line(), point), first, last);
    case GeomAbs_Circle: {
        const double opposite = (first + last) / 2 - M_PI;
        const double angle = ElCLib::Parameter(curve.Circle(), point);
        return std::clamp(ElCLib::InPeriod(angle, opposite, opposite + 2 * M_PI), first, last);
    }
    case GeomAbs_Parabola:
        return std::clamp(ElCLib::Parameter(curve.Parabola(), point), first, last);
    case GeomAbs_Hyperbola:
        return std::clamp(ElCLib::Parameter(curve.Hyperbola(), point), first, last);
    default:
        break;
    }
    if (Precision::IsInfinite(last - first)) {
        return nearest_on(GeomAdaptor_Curve(curve.OffsetCurve()->BasisCurve()), point);
    }
    for (const double end : {first, last}) {
        if (point.Distance(curve.Value(end)) < Precision::Confusion()) {
            return end;
        }
    }
    return search(curve, point);
}

} // namespace wsc
