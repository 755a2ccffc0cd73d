#include "adaptor/occt/measure/swept_integrals.hpp"

#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <TopoDS.hxx>
#include <math.hxx>

#include <cmath>
#include <functional>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/shapes.hpp"

namespace wsc {
namespace {

using Integrand = std::function<Integrals(double)>;
// Takes a point and the normal there, which is as long as the element of area is large.
using Density = std::function<Integrals(const gp_XYZ &, const gp_XYZ &)>;

class GaussRule {
public:
    explicit GaussRule(int order) : nodes_(1, order), weights_(1, order) {
        math::GaussPoints(order, nodes_);
        math::GaussWeights(order, weights_);
    }

    Integrals apply(const Integrand &integrand, double from, double to) const {
        const double half = (to - from) / 2;
        Integrals sum;
        for (int i = 1; i <= nodes_.Upper(); i++) {
            sum.add(integrand(from + half * (1 + nodes_(i))), half * weights_(i));
        }
        return sum;
    }

private:
    math_Vector nodes_, weights_;
};

struct Allowance {
    double mass = 0, moment = 0;
};

// Halves the range until the halves agree with the whole.
Integrals bisect(const Integrand &integrand, double from, double to, Integrals whole,
                 const Allowance &allowed, int depth) {
    constexpr int least_depth = 1;
    constexpr int most_depth = 12;
    static const GaussRule rule(6);
    const double middle = (from + to) / 2;
    Integrals left = rule.apply(integrand, from, middle);
    Integrals right = rule.apply(integrand, middle, to);
    whole.add(left, -1);
    whole.add(right, -1);
    const bool differ =
        std::abs(whole.mass) > allowed.mass || whole.moment.Modulus() > allowed.moment;
    if (depth < least_depth || (depth < most_depth && differ)) {
        left = bisect(integrand, from, middle, left, allowed, depth + 1);
        right = bisect(integrand, middle, to, right, allowed, depth + 1);
    }
    left.add(right);
    return left;
}

// By Green's theorem, strips along the sweep are summed round the boundary. Along a strip the
// density is a polynomial, in the distance or in the angle's sine and cosine.
class Sweep {
public:
    Sweep(const TopoDS_Face &face, Density density)
        : face_(TopoDS::Face(face.Oriented(TopAbs_FORWARD))), surface_(face_),
          revolves_(surface_.GetType() == GeomAbs_SurfaceOfRevolution), rule_(revolves_ ? 16 : 2),
          density_(std::move(density)) {}

    Integrals integrate(double relative_error) const {
        const Allowance allowed = allowance(relative_error);
        Integrals total;
        for (const TopoDS_Shape &edge : all_of(face_, TopAbs_EDGE)) {
            if (is_boundary(edge)) {
                const BRepAdaptor_Curve2d pcurve(TopoDS::Edge(edge), face_);
                total.add(bisect([&](double t) { return strip(pcurve, t); },
                                 pcurve.FirstParameter(), pcurve.LastParameter(), {}, allowed, 0),
                          edge.Orientation() == TopAbs_REVERSED ? -1 : 1);
            }
        }
        return total;
    }

private:
    Integrals at(double u, double v) const {
        gp_Pnt point;
        gp_Vec along_u;
        gp_Vec along_v;
        surface_.D1(u, v, point, along_u, along_v);
        return density_(point.XYZ(), along_u.Crossed(along_v).XYZ());
    }

    Integrals strip(const BRepAdaptor_Curve2d &pcurve, double t) const {
        gp_Pnt2d end;
        gp_Vec2d pace;
        pcurve.D1(t, end, pace);
        Integrals result;
        if (revolves_ && pace.Y() != 0) {
            result.add(rule_.apply([&](double u) { return at(u, end.Y()); },
                                   surface_.FirstUParameter(), end.X()),
                       pace.Y());
        } else if (!revolves_ && pace.X() != 0) {
            result.add(rule_.apply([&](double v) { return at(end.X(), v); },
                                   surface_.FirstVParameter(), end.Y()),
                       -pace.X());
        }
        return result;
    }

    // For one piece of an edge, from a rough size of the integrals.
    Allowance allowance(double relative_error) const {
        constexpr int grid = 3;
        const double width = (surface_.LastUParameter() - surface_.FirstUParameter()) / grid;
        const double height = (surface_.LastVParameter() - surface_.FirstVParameter()) / grid;
        const double share = width * height * relative_error / 100;
        Allowance allowed;
        for (int i = 0; i < grid; i++) {
            for (int k = 0; k < grid; k++) {
                const Integrals sample = at(surface_.FirstUParameter() + width * (i + 0.5),
                                            surface_.FirstVParameter() + height * (k + 0.5));
                allowed.mass += share * std::abs(sample.mass);
                allowed.moment += share * sample.moment.Modulus();
            }
        }
        constexpr double rounding =
            WSC_RELATIVE_NOISE; // of a volume whose apex is in the face's own plane
        return {allowed.mass + rounding, allowed.moment + rounding};
    }

    TopoDS_Face face_;
    BRepAdaptor_Surface surface_;
    bool revolves_;
    GaussRule rule_;
    Density density_;
};

} // namespace

Integrals Integrals::of_point(double mass, const gp_XYZ &at) {
    gp_Mat inertia;
    inertia.SetDiagonal(at.SquareModulus(), at.SquareModulus(), at.SquareModulus());
    inertia -= gp_Mat(at * at.X(), at * at.Y(), at * at.Z());
    return {mass, at * mass, inertia * mass};
}

void Integrals::add(const Integrals &other, double weight) {
    mass += other.mass * weight;
    moment += other.moment * weight;
    inertia += other.inertia * weight;
}

bool is_swept_face(const TopoDS_Shape &face) {
    const BRepAdaptor_Surface surface(TopoDS::Face(face), false);
    const GeomAbs_SurfaceType type = surface.GetType();
    return face.NbChildren() > 0 &&
           (type == GeomAbs_SurfaceOfExtrusion || type == GeomAbs_SurfaceOfRevolution);
}

Integrals swept_area(const TopoDS_Face &face, const gp_XYZ &origin, double relative_error) {
    const Density density = [&](const gp_XYZ &point, const gp_XYZ &normal) {
        return Integrals::of_point(normal.Modulus(), point - origin);
    };
    return Sweep(face, density).integrate(relative_error);
}

Integrals swept_volume(const TopoDS_Face &face, const gp_XYZ &origin, double relative_error) {
    const double sign = face.Orientation() == TopAbs_REVERSED ? -1 : 1;
    const Density density = [&](const gp_XYZ &point, const gp_XYZ &normal) {
        const gp_XYZ ray = point - origin;
        const Integrals base = Integrals::of_point(sign * ray.Dot(normal), ray);
        return Integrals{base.mass / 3, base.moment / 4, base.inertia / 5};
    };
    return Sweep(face, density).integrate(relative_error);
}

} // namespace wsc
