#include "adaptor/occt/iges/conic.hpp"

#include <IGESGeom_CircularArc.hxx>
#include <IGESGeom_ConicArc.hxx>
#include <gp_Pnt2d.hxx>

#include "adaptor/geometry/tolerance.h"

namespace wsc {
namespace {

using Kind = Conic::Kind;

// xx x^2 + yy y^2 + x x + y y + constant = 0, along the axes u and v.
struct Equation {
    double xx, yy, x, y, constant;
    gp_XYZ u, v;

    void turn_a_quarter() {
        *this = {yy, xx, y, -x, constant, v, u.Reversed()};
    }
};

Equation without_cross_term(const IGESGeom_ConicArc &arc) {
    double k[6] = {};
    arc.Equation(k[0], k[1], k[2], k[3], k[4], k[5]);
    const double angle = k[1] == 0 ? 0 : std::atan2(k[1], k[0] - k[2]) / 2;
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    return {k[0] * c * c + k[1] * c * s + k[2] * s * s,
            k[0] * s * s - k[1] * c * s + k[2] * c * c,
            k[3] * c + k[4] * s,
            k[4] * c - k[3] * s,
            k[5],
            {c, s, 0},
            {-s, c, 0}};
}

Conic parabola_of(Equation e) {
    if (std::abs(e.xx) > std::abs(e.yy)) {
        e.turn_a_quarter();
    }
    const double y = -e.y / (2 * e.yy);
    const double x = (e.yy * y * y - e.constant) / e.x;
    return {Kind::parabola, e.u * x + e.v * y, e.u * (-e.yy / e.x), e.v};
}

Conic central_conic_of(Equation e) {
    const double x = -e.x / (2 * e.xx);
    const double y = -e.y / (2 * e.yy);
    const gp_XYZ centre = e.u * x + e.v * y;
    const double level = e.xx * x * x + e.yy * y * y - e.constant;
    const Kind kind = (e.xx > 0) == (e.yy > 0) ? Kind::ellipse : Kind::hyperbola;
    if (level / e.xx < 0) {
        e.turn_a_quarter();
    }
    return {kind, centre, e.u * std::sqrt(level / e.xx), e.v * std::sqrt(std::abs(level / e.yy))};
}

void run_backwards(Conic &conic) {
    conic.b.Reverse();
    conic.first = -conic.first;
    conic.last = -conic.last;
}

// An ellipse runs anticlockwise; the others have one way from start to end.
template <typename Arc> Conic between_ends(Conic conic, const Arc &arc) {
    constexpr double least_turn = WSC_ANGLE_ROUNDING;
    conic.origin.SetZ(arc.ZPlane());
    const auto along = [&](const gp_XYZ &axis, const gp_Pnt2d &point) {
        return (gp_XYZ(point.X(), point.Y(), arc.ZPlane()) - conic.origin).Dot(axis) /
               axis.SquareModulus();
    };
    const auto parameter = [&](const gp_Pnt2d &point) {
        const double g = along(conic.b, point);
        if (conic.kind == Kind::ellipse) {
            return std::atan2(g, along(conic.a, point));
        }
        return conic.kind == Kind::hyperbola ? std::asinh(g) : g;
    };
    if (conic.kind == Kind::hyperbola && along(conic.a, arc.StartPoint()) < 0) {
        conic.a.Reverse();
    }
    conic.first = parameter(arc.StartPoint());
    conic.last = parameter(arc.EndPoint());
    if (conic.kind == Kind::ellipse) {
        const double turn = std::remainder(conic.last - conic.first, 2 * M_PI);
        conic.closed = std::abs(turn) < least_turn;
        conic.last = conic.first + (conic.closed ? 2 * M_PI : turn + (turn < 0 ? 2 * M_PI : 0));
    } else if (conic.last < conic.first) {
        run_backwards(conic);
    }
    return conic;
}

// The parameter of the vertex, or of an end of the long axis.
double apex_of(const Conic &conic) {
    const double aa = conic.a.SquareModulus();
    const double bb = conic.b.SquareModulus();
    const double ab = conic.a.Dot(conic.b);
    if (conic.kind == Kind::ellipse) {
        return conic.is_circle() ? 0 : std::atan2(2 * ab, aa - bb) / 2;
    }
    return conic.kind == Kind::hyperbola ? std::atanh(-2 * ab / (aa + bb)) / 2 : -ab / (2 * aa);
}

} // namespace

gp_XYZ Conic::at(double t) const {
    if (kind == Kind::ellipse) {
        return origin + a * std::cos(t) + b * std::sin(t);
    }
    return origin + (kind == Kind::hyperbola ? a * std::cosh(t) + b * std::sinh(t) //
                                             : a * (t * t) + b * t);
}

bool Conic::is_circle() const {
    const double allowed = WSC_RELATIVE_NOISE * a.SquareModulus();
    return kind == Kind::ellipse && std::abs(a.Dot(b)) <= allowed &&
           std::abs(a.SquareModulus() - b.SquareModulus()) <= allowed;
}

std::optional<Conic> Conic::under(const gp_GTrsf &matrix) const {
    Conic moved = *this;
    moved.origin = point_under(matrix, origin);
    moved.a = vector_under(matrix, a);
    moved.b = vector_under(matrix, b);
    const gp_XYZ normal = moved.a.Crossed(moved.b);
    if (!std::isnormal(normal.Modulus()) || !std::isnormal(last - first)) {
        return {};
    }
    if (is_circle() && scale_of(matrix) != 0) { // a rounded matrix must not make an ellipse of it
        moved.a = moved.a.Normalized() * (a.Modulus() * std::abs(scale_of(matrix)));
        moved.b = normal.Normalized().Crossed(moved.a);
    }
    const double t = apex_of(moved);
    Conic result = moved;
    result.first -= t;
    result.last -= t;
    if (kind == Kind::parabola) {
        result.origin = moved.at(t);
        result.b = moved.a * (2 * t) + moved.b;
    } else {
        result.a = moved.at(t) - moved.origin;
        result.b = kind == Kind::ellipse ? moved.b * std::cos(t) - moved.a * std::sin(t)
                                         : moved.b * std::cosh(t) + moved.a * std::sinh(t);
    }
    return result;
}

IgesEntity Conic::entity() const {
    const double p = a.Modulus();
    const double q = b.Modulus();
    const Conic flat{kind, {}, {p, 0, 0}, {0, q, 0}};
    const gp_XY start(flat.at(first).X(), flat.at(first).Y());
    const gp_XY end = closed ? start : gp_XY(flat.at(last).X(), flat.at(last).Y());
    IgesEntity made;
    if (is_circle()) {
        const Handle(IGESGeom_CircularArc) arc = new IGESGeom_CircularArc;
        arc->Init(0, {}, start, end);
        made = arc;
    } else {
        const Handle(IGESGeom_ConicArc) arc = new IGESGeom_ConicArc;
        if (kind == Kind::parabola) {
            arc->Init(0, 0, 1, -q * q / p, 0, 0, 0, start, end);
        } else {
            arc->Init(q / p, 0, (kind == Kind::ellipse ? p : -p) / q, 0, 0, -p * q, 0, start, end);
        }
        made = arc;
    }
    set_matrix(made, {gp_Mat(a / p, b / q, a.Crossed(b) / (p * q)), origin});
    return made;
}

Conic conic_of(const IGESGeom_CircularArc &arc) {
    const double radius = arc.Radius();
    const gp_XYZ centre(arc.Center().X(), arc.Center().Y(), 0);
    return between_ends({Kind::ellipse, centre, {radius, 0, 0}, {0, radius, 0}}, arc);
}

Conic conic_of(const IGESGeom_ConicArc &arc) {
    const Equation e = without_cross_term(arc);
    // Rounding leaves a turned parabola with a trace of its second square.
    const double trace = arc.IsFromParabola() ? WSC_RELATIVE_SLIVER : 10 * WSC_RELATIVE_NOISE;
    const bool is_parabola =
        std::abs(e.xx) <= trace * std::abs(e.yy) || std::abs(e.yy) <= trace * std::abs(e.xx);
    return between_ends(is_parabola ? parabola_of(e) : central_conic_of(e), arc);
}

bool is_wide_ellipse(const IGESGeom_ConicArc &arc) {
    const Equation e = without_cross_term(arc);
    return arc.IsFromEllipse() && arc.ComputedFormNumber() == 1 && e.u.Y() == 0 && e.x == 0 &&
           e.y == 0 && 0 < e.xx && e.xx <= e.yy;
}

} // namespace wsc
