// An oracle for the evaluators: unchanged Open CASCADE's derivatives and projections. It shares no
// code with the service.
//
// Each line of the file is "curve CURVE t x y z" or "surface SURFACE u v x y z", with the geometry
// in prefix form and in the parameters of ISO 10303-42. Each line of the output has the point, its
// derivatives (three; or u, v, uu, uv, vv), and the least distance of x y z, or -1 if none is
// found.
#include <GeomAPI_ProjectPointOnCurve.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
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

#include <cstdio>
#include <fstream>
#include <string>

namespace {

// The kernel's parameter is scale * the standard's + shift.
struct Map {
    double scale = 1, shift = 0;
};

struct Curve {
    Handle(Geom_Curve) geometry;
    Map t{};
};

struct Surface {
    Handle(Geom_Surface) geometry;
    Map u{}, v{};
};

template <typename Value = double> Value next(std::istream &in) {
    Value value{};
    in >> value;
    return value;
}

gp_XYZ next_xyz(std::istream &in) {
    return gp_XYZ{next(in), next(in), next(in)};
}

gp_Ax2 next_frame(std::istream &in) {
    return gp_Ax2{next_xyz(in), next_xyz(in), next_xyz(in)};
}

struct Basis {
    explicit Basis(std::istream &in)
        : degree(next<int>(in)), points(next<int>(in)), knots(1, next<int>(in)),
          counts(1, knots.Length()) {
        for (int i = 1; i <= knots.Length(); i++) {
            in >> knots(i) >> counts(i);
        }
    }

    int degree, points;
    TColStd_Array1OfReal knots;
    TColStd_Array1OfInteger counts;
};

Curve next_curve(std::istream &in) {
    const auto kind = next<std::string>(in);
    if (kind == "spline") {
        const Basis basis(in);
        TColgp_Array1OfPnt points(1, basis.points);
        TColStd_Array1OfReal weights(1, basis.points);
        for (int i = 1; i <= basis.points; i++) {
            points(i) = next_xyz(in);
            weights(i) = next(in);
        }
        return {new Geom_BSplineCurve(points, weights, basis.knots, basis.counts, basis.degree)};
    }
    if (kind == "trimmed") { // it runs from the first value to the second
        const Curve basis = next_curve(in);
        const double first = basis.t.scale * next(in) + basis.t.shift;
        const double last = basis.t.scale * next(in) + basis.t.shift;
        const Handle(Geom_Curve) cut = new Geom_TrimmedCurve(basis.geometry, std::min(first, last),
                                                             std::max(first, last), true, false);
        return {cut, {first < last ? basis.t.scale : -basis.t.scale, first}};
    }
    if (kind ==
        "offset") { // the kernel crosses the tangent with the direction, the other way round
        const Curve basis = next_curve(in);
        const double distance = std::copysign(1, -basis.t.scale) * next(in);
        return {new Geom_OffsetCurve(basis.geometry, distance, next_xyz(in), true), basis.t};
    }
    const gp_Ax2 frame = next_frame(in);
    const double first = next(in);
    const double second = next(in);
    if (kind == "line") {
        return {new Geom_Line(frame.Axis()), {first, 0}};
    }
    if (kind == "parabola") {
        return {new Geom_Parabola(frame, first), {2 * first, 0}};
    }
    if (kind == "hyperbola") {
        return {new Geom_Hyperbola(frame, first, second)};
    }
    return kind == "circle" ? Curve{new Geom_Circle(frame, first)}
                            : Curve{new Geom_Ellipse(frame, first, second)};
}

Surface next_spline_surface(std::istream &in) {
    const Basis u(in);
    const Basis v(in);
    TColgp_Array2OfPnt points(1, u.points, 1, v.points);
    TColStd_Array2OfReal weights(1, u.points, 1, v.points);
    for (int i = 1; i <= u.points; i++) {
        for (int k = 1; k <= v.points; k++) {
            points(i, k) = next_xyz(in);
            weights(i, k) = next(in);
        }
    }
    return {new Geom_BSplineSurface(points, weights, u.knots, v.knots, u.counts, v.counts, u.degree,
                                    v.degree)};
}

Surface next_surface(std::istream &in) {
    const auto kind = next<std::string>(in);
    if (kind == "spline") {
        return next_spline_surface(in);
    }
    if (kind == "offset") {
        const Surface basis = next_surface(in);
        const double distance = std::copysign(1, basis.u.scale * basis.v.scale) * next(in);
        return {new Geom_OffsetSurface(basis.geometry, distance, true), basis.u, basis.v};
    }
    const gp_Ax2 frame = next_frame(in);
    const double first = next(in);
    const double second = next(in);
    if (kind == "extrusion" || kind == "revolution") {
        const Curve profile = next_curve(in);
        return kind == "extrusion"
                   ? Surface{new Geom_SurfaceOfLinearExtrusion(profile.geometry, frame.Direction()),
                             profile.t,
                             {first, 0}}
                   : Surface{new Geom_SurfaceOfRevolution(profile.geometry, frame.Axis()),
                             {},
                             profile.t};
    }
    if (kind == "cone") {
        return {new Geom_ConicalSurface(frame, second, first), {}, {1 / std::cos(second), 0}};
    }
    if (kind == "torus") {
        return {new Geom_ToroidalSurface(frame, first, second)};
    }
    return kind == "plane"    ? Surface{new Geom_Plane(frame)}
           : kind == "sphere" ? Surface{new Geom_SphericalSurface(frame, first)}
                              : Surface{new Geom_CylindricalSurface(frame, first)};
}

void print(const gp_XYZ &v) {
    std::printf("%.17g %.17g %.17g ", v.X(), v.Y(), v.Z());
}

void answer_for_curve(std::istream &in) {
    const Curve curve = next_curve(in);
    gp_Pnt point;
    gp_Vec d[3];
    curve.geometry->D3(curve.t.scale * next(in) + curve.t.shift, point, d[0], d[1], d[2]);
    print(point.XYZ());
    for (int k = 0; k < 3; k++) {
        print(d[k].XYZ() * std::pow(curve.t.scale, k + 1));
    }
    const GeomAPI_ProjectPointOnCurve nearest(next_xyz(in), curve.geometry);
    std::printf("%.17g\n", nearest.NbPoints() > 0 ? nearest.LowerDistance() : -1);
}

void answer_for_surface(std::istream &in) {
    const Surface surface = next_surface(in);
    const double a = surface.u.scale;
    const double b = surface.v.scale;
    const double u = a * next(in) + surface.u.shift;
    const double v = b * next(in) + surface.v.shift;
    gp_Pnt point;
    gp_Vec du, dv, duu, dvv, duv;
    surface.geometry->D2(u, v, point, du, dv, duu, dvv, duv);
    for (const gp_Vec &each :
         {gp_Vec(point.XYZ()), du * a, dv * b, duu * a * a, duv * a * b, dvv * b * b}) {
        print(each.XYZ());
    }
    const GeomAPI_ProjectPointOnSurf nearest(next_xyz(in), surface.geometry);
    std::printf("%.17g\n", nearest.NbPoints() > 0 ? nearest.LowerDistance() : -1);
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 2) {
        std::fputs("usage: stock-geometry FILE\n", stderr);
        return 2;
    }
    std::ifstream in(argv[1]);
    for (std::string subject; in >> subject;) {
        try {
            (subject == "curve" ? answer_for_curve : answer_for_surface)(in);
        } catch (const Standard_Failure &failure) {
            std::fprintf(stderr, "%s\n", failure.DynamicType()->Name());
            return 1;
        }
    }
    return 0;
}
