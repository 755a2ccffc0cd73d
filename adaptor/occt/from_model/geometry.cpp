#include "adaptor/occt/from_model/geometry.hpp"

#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert_CompCurveToBSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>

#include <algorithm>
#include <stdexcept>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/curve_search.hpp"
#include "adaptor/occt/space.hpp"

namespace wsc {
namespace {

// Ends that are this near count as joined.
constexpr double max_end_gap = WSC_FILE_GAP;

// From a parameter of the model's to the kernel's. The scale is NaN where no such map exists.
struct Parameter {
    double scale = 1, shift = 0;

    double operator()(double value) const {
        return finite(scale * value + shift);
    }
};

struct MadeCurve {
    Handle(Geom_Curve) curve;
    Parameter t{};
};

struct MadeSurface {
    Handle(Geom_Surface) surface;
    Parameter u{}, v{};
};

MadeCurve make(const wsc_curve &curve);
MadeSurface make(const wsc_surface &surface);

// The kernel does not check its arguments in an optimised build.
void require(bool condition) {
    if (!condition) {
        throw std::domain_error("ill-defined geometry");
    }
}

gp_Ax2 frame_of(const wsc_placement &placement) {
    return {to_kernel(placement.location), to_kernel(placement.axis),
            to_kernel(placement.ref_direction)};
}

gp_Pnt point_at(const double *points, size_t index) {
    return {points[3 * index], points[3 * index + 1], points[3 * index + 2]};
}

TColgp_Array1OfPnt poles_of(const double *points, size_t count) {
    TColgp_Array1OfPnt poles(1, static_cast<int>(count));
    for (size_t i = 0; i < count; i++) {
        poles(static_cast<int>(i) + 1) = point_at(points, i);
    }
    return poles;
}

// Views of the model's arrays.
struct Knots {
    explicit Knots(const wsc_spline_basis &basis)
        : values(*basis.knots, 1, static_cast<int>(basis.knot_count)),
          counts(*basis.multiplicities, 1, static_cast<int>(basis.knot_count)) {}

    TColStd_Array1OfReal values;
    TColStd_Array1OfInteger counts;
};

Handle(Geom_Curve) spline(const wsc_spline_curve &curve) {
    const TColgp_Array1OfPnt poles = poles_of(curve.points, curve.basis.point_count);
    const Knots knots(curve.basis);
    if (!curve.weights) {
        return new Geom_BSplineCurve(poles, knots.values, knots.counts, curve.basis.degree);
    }
    const TColStd_Array1OfReal weights(*curve.weights, 1, poles.Length());
    return new Geom_BSplineCurve(poles, weights, knots.values, knots.counts, curve.basis.degree);
}

Handle(Geom_Curve) polyline(const wsc_polyline &line) {
    require(line.point_count >= 2);
    const int count = static_cast<int>(line.point_count);
    TColStd_Array1OfReal knots(1, count);
    TColStd_Array1OfInteger counts(1, count);
    for (int i = 1; i <= count; i++) {
        knots(i) = i - 1;
        counts(i) = i == 1 || i == count ? 2 : 1;
    }
    return new Geom_BSplineCurve(poles_of(line.points, line.point_count), knots, counts, 1);
}

MadeCurve ellipse(const wsc_conic &conic) {
    const gp_Ax2 frame = frame_of(conic.position);
    if (conic.first >= conic.second) {
        return {new Geom_Ellipse(frame, conic.first, conic.second)};
    }
    return {new Geom_Ellipse(frame.Rotated(frame.Axis(), M_PI / 2), conic.second, conic.first),
            {1, -M_PI / 2}};
}

// The closed curve in periodic form, so that a range may cross its end.
Handle(Geom_Curve) as_periodic(const Handle(Geom_Curve) & curve) {
    const GeomAdaptor_Curve form(curve);
    if (curve->IsPeriodic()) {
        return form.Curve();
    }
    require(form.GetType() == GeomAbs_BSplineCurve);
    const auto copy = Handle(Geom_BSplineCurve)::DownCast(form.BSpline()->Copy());
    copy->Segment(form.FirstParameter(), form.LastParameter());
    copy->SetPeriodic();
    return copy.get();
}

double end_gap(const Geom_Curve &curve) {
    return curve.Value(curve.FirstParameter()).Distance(curve.Value(curve.LastParameter()));
}

bool is_bounded(const Geom_Curve &curve) {
    return !Precision::IsInfinite(curve.LastParameter() - curve.FirstParameter());
}

// From `low` up to `high`: round the end of a closed curve, or else backwards.
Run run_up(const Handle(Geom_Curve) & curve, double low, double high) {
    if (high > low + Precision::PConfusion() || !is_bounded(*curve) ||
        end_gap(*curve) > max_end_gap) {
        return {curve, low, high};
    }
    return {as_periodic(curve), low, high + curve->LastParameter() - curve->FirstParameter()};
}

// The standard counts the parameter of a trimmed curve from its start.
MadeCurve trimmed(const wsc_trimmed_curve &cut) {
    const MadeCurve basis = make(*cut.basis);
    const wsc_trim *ends = cut.ends;
    const bool has_points = ends[0].has_point && ends[1].has_point;
    const bool has_parameters = ends[0].has_parameter && ends[1].has_parameter;
    Run run;
    if (has_points &&
        (cut.preference != WSC_TRIM_PARAMETER || !has_parameters || std::isnan(basis.t.scale))) {
        run = run_between(basis.curve, to_kernel(ends[0].point), to_kernel(ends[1].point),
                          cut.sense_agreement);
    } else {
        const auto at = [&](const wsc_trim &end) {
            return end.has_parameter
                       ? basis.t(end.parameter)
                       : nearest_on(GeomAdaptor_Curve(basis.curve), to_kernel(end.point));
        };
        run = run_up(basis.curve, at(ends[!cut.sense_agreement]), at(ends[cut.sense_agreement]));
        if (!cut.sense_agreement) {
            std::swap(run.from, run.to);
        }
    }
    const auto clamped = [&](double t) {
        return run.curve->IsPeriodic()
                   ? t
                   : std::clamp(t, run.curve->FirstParameter(), run.curve->LastParameter());
    };
    const Handle(Geom_Curve) result =
        new Geom_TrimmedCurve(run.curve, clamped(std::min(run.from, run.to)),
                              clamped(std::max(run.from, run.to)), true, false);
    if (run.from > run.to) {
        result->Reverse();
    }
    return {result, {std::abs(basis.t.scale), result->FirstParameter()}};
}

MadeCurve composite(const wsc_composite_curve &chain) {
    GeomConvert_CompCurveToBSplineCurve joined;
    for (size_t i = 0; i < chain.segment_count; i++) {
        Handle(Geom_Curve) piece = make(*chain.segments[i].curve).curve;
        require(is_bounded(*piece));
        piece = chain.segments[i].same_sense ? piece : piece->Reversed();
        const Handle(Geom_BoundedCurve) bounded =
            new Geom_TrimmedCurve(piece, piece->FirstParameter(), piece->LastParameter());
        require(joined.Add(bounded, max_end_gap, true));
    }
    require(chain.segment_count > 0);
    return {joined.BSplineCurve(), {NAN, 0}};
}

MadeCurve make(const wsc_curve &curve) {
    const wsc_conic &conic = curve.conic;
    switch (curve.kind) {
    case WSC_CURVE_LINE:
        return {
            new Geom_Line(to_kernel(curve.line.point), to_kernel(curve.line.direction.orientation)),
            {curve.line.direction.magnitude, 0}};
    case WSC_CURVE_CIRCLE:
        return {new Geom_Circle(frame_of(conic.position), conic.first)};
    case WSC_CURVE_ELLIPSE:
        return ellipse(conic);
    case WSC_CURVE_HYPERBOLA:
        return {new Geom_Hyperbola(frame_of(conic.position), conic.first, conic.second)};
    case WSC_CURVE_PARABOLA: {
        const gp_Ax2 frame = frame_of(conic.position);
        const double focal = std::abs(conic.first);
        return {
            new Geom_Parabola(conic.first < 0 ? frame.Rotated(frame.Axis(), M_PI) : frame, focal),
            {2 * focal, 0}};
    }
    case WSC_CURVE_POLYLINE:
        return {polyline(curve.polyline)};
    case WSC_CURVE_SPLINE:
        return {spline(curve.spline)};
    case WSC_CURVE_TRIMMED:
        return trimmed(curve.trimmed);
    case WSC_CURVE_COMPOSITE:
        return composite(curve.composite);
    case WSC_CURVE_OFFSET: {
        const MadeCurve basis = make(*curve.offset.basis);
        // The kernel crosses the tangent with the direction, and the standard the other way round.
        return {new Geom_OffsetCurve(basis.curve, -curve.offset.distance,
                                     to_kernel(curve.offset.ref_direction), true),
                basis.t};
    }
    }
    throw std::domain_error("no curve");
}

Handle(Geom_Surface) spline(const wsc_spline_surface &surface) {
    const int rows = static_cast<int>(surface.u.point_count);
    const int columns = static_cast<int>(surface.v.point_count);
    const TColgp_Array1OfPnt all =
        poles_of(surface.points, surface.u.point_count * surface.v.point_count);
    const TColgp_Array2OfPnt poles(all.First(), 1, rows, 1, columns);
    const Knots u(surface.u);
    const Knots v(surface.v);
    if (!surface.weights) {
        return new Geom_BSplineSurface(poles, u.values, v.values, u.counts, v.counts,
                                       surface.u.degree, surface.v.degree);
    }
    const TColStd_Array2OfReal weights(*surface.weights, 1, rows, 1, columns);
    return new Geom_BSplineSurface(poles, weights, u.values, v.values, u.counts, v.counts,
                                   surface.u.degree, surface.v.degree);
}

MadeSurface trimmed(const wsc_trimmed_surface &cut) {
    const MadeSurface basis = make(*cut.basis);
    double domain[2][2];
    basis.surface->Bounds(domain[0][0], domain[0][1], domain[1][0], domain[1][1]);
    double ends[2][2] = {{basis.u(cut.u1), basis.u(cut.u2)}, {basis.v(cut.v1), basis.v(cut.v2)}};
    const bool periodic[2] = {basis.surface->IsUPeriodic(), basis.surface->IsVPeriodic()};
    const bool sense[2] = {cut.u_sense, cut.v_sense};
    for (int k = 0; k < 2; k++) {
        if (periodic[k] ? !sense[k] : ends[k][0] > ends[k][1]) {
            std::swap(ends[k][0], ends[k][1]);
        }
        for (double &end : ends[k]) {
            end = periodic[k] ? end : std::clamp(end, domain[k][0], domain[k][1]);
        }
    }
    const Handle(Geom_Surface) result = new Geom_RectangularTrimmedSurface(
        basis.surface, ends[0][0], ends[0][1], ends[1][0], ends[1][1]);
    if (!cut.u_sense) {
        result->UReverse();
    }
    if (!cut.v_sense) {
        result->VReverse();
    }
    result->Bounds(ends[0][0], ends[0][1], ends[1][0], ends[1][1]);
    return {result, {basis.u.scale, ends[0][0]}, {basis.v.scale, ends[1][0]}};
}

MadeSurface make(const wsc_surface &surface) {
    const wsc_elementary_surface &simple = surface.elementary;
    const auto frame = [&] { return gp_Ax3(frame_of(simple.position)); };
    switch (surface.kind) {
    case WSC_SURFACE_PLANE:
        return {new Geom_Plane(frame())};
    case WSC_SURFACE_CYLINDER:
        return {new Geom_CylindricalSurface(frame(), simple.radius)};
    case WSC_SURFACE_CONE: // the kernel measures v along the slope
        return {new Geom_ConicalSurface(frame(), simple.semi_angle, simple.radius),
                {},
                {1 / std::cos(simple.semi_angle), 0}};
    case WSC_SURFACE_SPHERE:
        return {new Geom_SphericalSurface(frame(), simple.radius)};
    case WSC_SURFACE_TORUS:
        return {new Geom_ToroidalSurface(frame(), simple.radius, simple.minor_radius)};
    case WSC_SURFACE_EXTRUSION: {
        const MadeCurve profile = make(*surface.extrusion.curve);
        const wsc_vector &axis = surface.extrusion.axis;
        return {new Geom_SurfaceOfLinearExtrusion(profile.curve, to_kernel(axis.orientation)),
                profile.t,
                {axis.magnitude, 0}};
    }
    case WSC_SURFACE_REVOLUTION: {
        const MadeCurve profile = make(*surface.revolution.curve);
        const gp_Ax1 axis(to_kernel(surface.revolution.location),
                          to_kernel(surface.revolution.axis));
        return {new Geom_SurfaceOfRevolution(profile.curve, axis), {}, profile.t};
    }
    case WSC_SURFACE_OFFSET: {
        const MadeSurface basis = make(*surface.offset.basis);
        return {new Geom_OffsetSurface(basis.surface, surface.offset.distance, true), basis.u,
                basis.v};
    }
    case WSC_SURFACE_SPLINE:
        return {spline(surface.spline)};
    case WSC_SURFACE_TRIMMED:
        return trimmed(surface.trimmed);
    case WSC_SURFACE_CURVE_BOUNDED:
        return make(*surface.bounded.basis);
    }
    throw std::domain_error("no surface");
}

} // namespace

Handle(Geom_Curve) to_kernel(const wsc_curve &curve) {
    return make(curve).curve;
}

Handle(Geom_Surface) to_kernel(const wsc_surface &surface) {
    return make(surface).surface;
}

Run run_between(const Handle(Geom_Curve) & curve, const gp_Pnt &start, const gp_Pnt &end,
                bool same_sense) {
    const GeomAdaptor_Curve form(curve);
    const gp_Pnt &lower = same_sense ? start : end;
    const gp_Pnt &upper = same_sense ? end : start;
    double low = nearest_on(form, lower);
    double high = nearest_on(form, upper);
    if (is_bounded(*curve)) {
        const double first = form.FirstParameter();
        const double last = form.LastParameter();
        const double gap = end_gap(*curve);
        // Where a curve all but closes, a vertex there may be nearer to the wrong end.
        const auto is_at = [&](const gp_Pnt &vertex, double found, double curve_end) {
            return vertex.Distance(form.Value(curve_end)) <=
                   vertex.Distance(form.Value(found)) + gap + Precision::Confusion();
        };
        if (gap < 0.01 * form.Value(first).Distance(form.Value((first + last) / 2))) {
            low = is_at(lower, low, first) && low >= high ? first : low;
            high = is_at(upper, high, last) && low >= high ? last : high;
        }
        if (gap > max_end_gap && start.IsEqual(end, 0)) {
            low = first;
            high = last;
        }
    }
    const Run run = run_up(curve, low, high);
    return same_sense ? run : Run{run.curve, run.to, run.from};
}

} // namespace wsc
