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
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "adaptor/occt/space.hpp"
#include "adaptor/occt/state.hpp"

extern "C" {
#include "adaptor/geometry/curve_preparation.h"
}

namespace wsc {
namespace {

// Whether the stretch runs on past the end of closed geometry.
bool wraps(const wsc_parameter_range &range, wsc_interval used) {
    const double slack = WSC_RELATIVE_NEGLIGIBLE * range.period;
    return range.period > 0 &&
           (used.low < range.ends.low - slack || used.high > range.ends.high + slack);
}

// Of the control points that act on a span.
struct Knots {
    explicit Knots(const wsc_spline_spans &spans)
        : degree(static_cast<int>(spans.order) - 1), first(spans.first_points[0]),
          count(static_cast<int>(spans.first_points[spans.count - 1] + spans.order - first)) {
        const TColStd_Array1OfReal all(spans.knots[first], 1, count + degree + 1);
        for (const double knot : all) {
            if (values.empty() || knot > values.back()) {
                values.push_back(knot);
                multiplicities.push_back(0);
            }
            multiplicities.back()++;
        }
    }

    TColStd_Array1OfReal knots() const {
        return {values[0], 1, static_cast<int>(values.size())};
    }

    TColStd_Array1OfInteger counts() const {
        return {multiplicities[0], 1, static_cast<int>(values.size())};
    }

    int degree;
    size_t first;
    int count;
    std::vector<double> values{};
    std::vector<int> multiplicities{};
};

// The closed curve in periodic form, so that a range may cross its end.
Handle(Geom_Curve) as_periodic(const Handle(Geom_Curve) & curve) {
    const GeomAdaptor_Curve form(curve);
    if (curve->IsPeriodic()) {
        return form.Curve();
    }
    const auto copy = Handle(Geom_BSplineCurve)::DownCast(form.BSpline()->Copy());
    copy->Segment(form.FirstParameter(), form.LastParameter());
    copy->SetPeriodic();
    return copy.get();
}

Handle(Geom_Curve) spline(const wsc_curve_evaluator &curve) {
    const Knots basis(curve.spline.spans);
    TColgp_Array1OfPnt poles(1, basis.count);
    TColStd_Array1OfReal weights(1, basis.count);
    for (int i = 1; i <= basis.count; i++) {
        const size_t index = basis.first + static_cast<size_t>(i - 1);
        poles(i) = to_kernel(vec3_at(curve.spline.points, index));
        weights(i) = curve.spline.weights ? curve.spline.weights[index] : 1;
    }
    return new Geom_BSplineCurve(poles, weights, basis.knots(), basis.counts(), basis.degree);
}

KernelCurve conic(const wsc_curve_evaluator &curve) {
    const gp_XYZ x = to_kernel(curve.conic.x);
    const gp_XYZ y = to_kernel(curve.conic.y);
    const gp_Ax2 frame(to_kernel(curve.conic.origin), x.Normalized() ^ y.Normalized(), x);
    switch (curve.kind) {
    case WSC_CURVE_CIRCLE:
        return {new Geom_Circle(frame, x.Modulus())};
    case WSC_CURVE_HYPERBOLA:
        return {new Geom_Hyperbola(frame, x.Modulus(), y.Modulus())};
    case WSC_CURVE_PARABOLA:
        return {new Geom_Parabola(frame, x.Modulus()), {2 * x.Modulus(), 0}};
    default:
        if (x.Modulus() >= y.Modulus()) {
            return {new Geom_Ellipse(frame, x.Modulus(), y.Modulus())};
        }
        return {new Geom_Ellipse(frame.Rotated(frame.Axis(), M_PI / 2), y.Modulus(), x.Modulus()),
                {1, -M_PI / 2}};
    }
}

// The piece's basis, with the composite curve's parameter and direction.
KernelCurve piece_of(const wsc_curve_evaluator &curve, size_t index, wsc_interval used) {
    const wsc_curve_piece &piece = curve.composite.pieces[index];
    const Parameter on_basis{piece.sense,
                             piece.start - piece.sense * curve.composite.starts[index]};
    KernelCurve made =
        to_kernel(*piece.basis, wsc_interval_of(on_basis(used.low), on_basis(used.high)));
    made.t = {made.t.scale * on_basis.scale, made.t.scale * on_basis.shift + made.t.shift};
    if (piece.sense < 0) {
        made.t = {-made.t.scale, made.curve->ReversedParameter(made.t.shift)};
        made.curve = made.curve->Reversed();
    }
    return made;
}

Handle(Geom_BoundedCurve) trimmed(const KernelCurve &whole, wsc_interval used) {
    const Run run = run_of(whole, {used.low, used.high});
    return new Geom_TrimmedCurve(run.curve, run.from, run.to, true, false);
}

// Several pieces become one B-spline, whose parameter is not theirs.
KernelCurve composite(const wsc_curve_evaluator &curve, wsc_interval used) {
    const double *starts = curve.composite.starts;
    const double middle = wsc_interval_at(used, 0.5);
    const double turns = middle - wsc_parameter_within(&curve.range, middle);
    const size_t index = wsc_span_at(starts, curve.composite.count + 1, middle - turns);
    const double slack = WSC_RELATIVE_FAITHFUL * curve.range.ends.high;
    if (curve.composite.count == 1 || (used.low - turns > starts[index] - slack &&
                                       used.high - turns < starts[index + 1] + slack)) {
        KernelCurve made = piece_of(curve, index, {used.low - turns, used.high - turns});
        made.t.shift -= made.t.scale * turns;
        return made;
    }
    GeomConvert_CompCurveToBSplineCurve joined;
    for (size_t i = 0; i < curve.composite.count; i++) {
        const wsc_interval own = {starts[i], starts[i + 1]};
        if (!joined.Add(trimmed(piece_of(curve, i, own), own), WSC_FILE_GAP, true)) {
            throw std::domain_error("the pieces do not join");
        }
    }
    return {joined.BSplineCurve(), {NAN, 0}};
}

// A swept surface needs the ends of a trimmed curve, where an edge has its own.
KernelCurve profile_of(const wsc_curve_evaluator &curve, wsc_interval used) {
    if (curve.kind != WSC_CURVE_COMPOSITE) {
        return to_kernel(curve, used);
    }
    const wsc_interval all = wraps(curve.range, used) ? used : curve.range.ends;
    const KernelCurve made = to_kernel(curve, all);
    return made.t.is_linear() ? KernelCurve{trimmed(made, all), made.t} : made;
}

Handle(Geom_Surface) spline(const wsc_surface_evaluator &surface, const wsc_interval used[2]) {
    const wsc_spline_net &net = surface.spline;
    const Knots u(net.spans[0]);
    const Knots v(net.spans[1]);
    TColgp_Array2OfPnt poles(1, u.count, 1, v.count);
    TColStd_Array2OfReal weights(1, u.count, 1, v.count);
    for (int i = 1; i <= u.count; i++) {
        for (int k = 1; k <= v.count; k++) {
            const size_t index = (u.first + static_cast<size_t>(i - 1)) * net.steps[0] + v.first +
                                 static_cast<size_t>(k - 1);
            poles(i, k) = to_kernel(vec3_at(net.cartesian_points, index));
            weights(i, k) = net.points[index].w;
        }
    }
    const Handle(Geom_BSplineSurface) made = new Geom_BSplineSurface(
        poles, weights, u.knots(), v.knots(), u.counts(), v.counts(), u.degree, v.degree);
    if (wraps_round(surface, used)) {
        const wsc_parameter_range *range = surface.range;
        made->Segment(range[0].ends.low, range[0].ends.high, range[1].ends.low, range[1].ends.high);
        if (wraps(range[0], used[0])) {
            made->SetUPeriodic();
        }
        if (wraps(range[1], used[1])) {
            made->SetVPeriodic();
        }
    }
    return made.get();
}

KernelSurface elementary(const wsc_surface_evaluator &surface) {
    const auto &shape = surface.elementary;
    const gp_Ax3 frame(to_kernel(shape.frame.origin), to_kernel(shape.frame.z),
                       to_kernel(shape.frame.x));
    switch (surface.kind) {
    case WSC_SURFACE_PLANE:
        return {new Geom_Plane(frame)};
    case WSC_SURFACE_SPHERE:
        return {new Geom_SphericalSurface(frame, shape.minor_radius)};
    case WSC_SURFACE_TORUS:
        return {new Geom_ToroidalSurface(frame, shape.radius, shape.minor_radius)};
    default:
        if (std::abs(shape.slope) < WSC_ANGLE_NOISE) {
            return {new Geom_CylindricalSurface(frame, shape.radius)};
        }
        // The kernel measures v along the slope.
        return {new Geom_ConicalSurface(frame, std::atan(shape.slope), shape.radius),
                {},
                {std::hypot(1, shape.slope), 0}};
    }
}

} // namespace

bool wraps_round(const wsc_surface_evaluator &surface, const wsc_interval used[2]) {
    return wraps(surface.range[0], used[0]) || wraps(surface.range[1], used[1]);
}

KernelCurve to_kernel(const wsc_curve_evaluator &curve, wsc_interval used) {
    switch (curve.kind) {
    case WSC_CURVE_LINE:
        return {new Geom_Line(to_kernel(curve.conic.origin), to_kernel(curve.conic.x)),
                {vec3_length(curve.conic.x), 0}};
    case WSC_CURVE_SPLINE:
        return {wraps(curve.range, used) ? as_periodic(spline(curve)) : spline(curve)};
    case WSC_CURVE_COMPOSITE:
        return composite(curve, used);
    case WSC_CURVE_OFFSET: {
        const KernelCurve basis = to_kernel(*curve.offset.basis, used);
        // The kernel crosses the tangent with the direction, and the standard the other way round.
        return {new Geom_OffsetCurve(basis.curve, -curve.offset.distance,
                                     to_kernel(curve.offset.direction), true),
                basis.t};
    }
    default:
        return conic(curve);
    }
}

KernelSurface to_kernel(const wsc_surface_evaluator &surface, const wsc_interval used[2]) {
    switch (surface.kind) {
    case WSC_SURFACE_EXTRUSION: {
        const KernelCurve profile = profile_of(*surface.swept.curve, used[0]);
        return {new Geom_SurfaceOfLinearExtrusion(profile.curve, to_kernel(surface.swept.axis)),
                profile.t,
                {vec3_length(surface.swept.axis), 0}};
    }
    case WSC_SURFACE_REVOLUTION: {
        const KernelCurve profile = profile_of(*surface.swept.curve, used[1]);
        const gp_Ax1 axis(to_kernel(surface.swept.origin), to_kernel(surface.swept.axis));
        return {new Geom_SurfaceOfRevolution(profile.curve, axis), {}, profile.t};
    }
    case WSC_SURFACE_OFFSET: {
        const KernelSurface basis = to_kernel(*surface.offset.basis, used);
        return {new Geom_OffsetSurface(basis.surface, surface.offset.distance, true), basis.u,
                basis.v};
    }
    case WSC_SURFACE_SPLINE:
        return {spline(surface, used)};
    default:
        return elementary(surface);
    }
}

Run run_of(const KernelCurve &on, wsc_curve_run run) {
    if (!on.t.is_linear()) {
        const double first = on.curve->FirstParameter();
        const double last = on.curve->LastParameter();
        return run.from < run.to ? Run{on.curve, first, last} : Run{on.curve, last, first};
    }
    const auto at = [&](double t) {
        return on.curve->IsPeriodic()
                   ? on.t(t)
                   : std::clamp(on.t(t), on.curve->FirstParameter(), on.curve->LastParameter());
    };
    return {on.curve, at(run.from), at(run.to)};
}

Handle(Geom_Curve) to_kernel(const wsc_curve &curve) {
    ScratchModel scratch;
    const wsc_curve_evaluator *prepared = wsc_prepare_curve(&scratch.model.arena, &curve);
    if (!prepared) {
        throw std::domain_error("ill-defined curve");
    }
    return profile_of(*prepared, prepared->range.ends).curve;
}

} // namespace wsc
