// A face's parameters are cut into cells, and the densities are interpolated on each. Green's
// theorem then sums strips of those polynomials round the boundary, with no further point of the
// surface.
#include "adaptor/occt/heal/mass_properties.hpp"

#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS.hxx>
#include <gp_XY.hxx>
#include <math.hxx>

#include <algorithm>
#include <array>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/curve_search.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::heal {
namespace {

constexpr size_t cell_order = 8;
using NodeWeights = std::array<double, cell_order>;
using AreaAndFlux = gp_XY;

// Gauss nodes from -1 to 1, and the polynomial through values at them.
class CellRule {
public:
    CellRule() {
        math_Vector nodes(1, cell_order);
        math_Vector weights(1, cell_order);
        math::OrderedGaussPointsAndWeights(cell_order, nodes, weights);
        for (size_t i = 0; i < cell_order; i++) {
            nodes_[i] = nodes(static_cast<int>(i) + 1);
            weights_[i] = weights(static_cast<int>(i) + 1);
            const auto at_node = legendre(nodes_[i]);
            for (size_t k = 0; k < cell_order; k++) {
                coefficients_[i][k] = weights_[i] * (static_cast<double>(k) + 0.5) * at_node[k];
            }
        }
    }

    double node(size_t i) const {
        return nodes_[i];
    }
    double weight(size_t i) const {
        return weights_[i];
    }

    NodeWeights value_at(double x) const {
        return combine(legendre(x).data());
    }

    NodeWeights integral_to(double x) const {
        const auto p = legendre(x);
        NodeWeights integrals{x + 1};
        for (size_t k = 1; k < cell_order; k++) {
            integrals[k] = (p[k + 1] - p[k - 1]) / static_cast<double>(2 * k + 1);
        }
        return combine(integrals.data());
    }

private:
    static std::array<double, cell_order + 1> legendre(double x) {
        std::array<double, cell_order + 1> p{1, x};
        for (size_t k = 1; k < cell_order; k++) {
            const auto n = static_cast<double>(k);
            p[k + 1] = ((2 * n + 1) * x * p[k] - n * p[k - 1]) / (n + 1);
        }
        return p;
    }

    NodeWeights combine(const double *terms) const {
        NodeWeights result{};
        for (size_t i = 0; i < cell_order; i++) {
            for (size_t k = 0; k < cell_order; k++) {
                result[i] += coefficients_[i][k] * terms[k];
            }
        }
        return result;
    }

    NodeWeights nodes_{}, weights_{};
    std::array<NodeWeights, cell_order> coefficients_{};
};

const CellRule &cell_rule() {
    static const CellRule rule;
    return rule;
}

// The ends of the cells along one parameter.
class CellAxis {
public:
    CellAxis(const std::vector<double> &knots, double least_cells) : ends_{knots.front()} {
        constexpr size_t most_knots = 128;
        const size_t stride = 1 + knots.size() / most_knots;
        const double range = knots.back() - knots.front();
        for (size_t i = stride; range > 0 && i < knots.size() - 1 + stride; i += stride) {
            const double from = ends_.back();
            const double to = knots[std::min(i, knots.size() - 1)];
            const auto pieces = std::lround(std::ceil(least_cells * (to - from) / range));
            for (long k = 1; k <= pieces; k++) {
                ends_.push_back(from + (to - from) * double(k) / double(pieces));
            }
        }
    }

    size_t count() const {
        return ends_.size() - 1;
    }
    double half_width(size_t cell) const {
        return (ends_[cell + 1] - ends_[cell]) / 2;
    }
    double node(size_t cell, size_t i) const {
        return ends_[cell] + half_width(cell) * (1 + cell_rule().node(i));
    }

    // The cell, and the place in it from -1 to 1.
    std::pair<size_t, double> locate(double at) const {
        const auto above = std::upper_bound(ends_.begin() + 1, ends_.end() - 1, at);
        const auto cell = static_cast<size_t>(above - ends_.begin() - 1);
        return {cell, std::clamp((at - ends_[cell]) / half_width(cell) - 1, -1.1, 1.1)};
    }

private:
    std::vector<double> ends_;
};

// The knots from low to high, both included. The kernel's own intervals are wrong beyond the first
// period.
std::vector<double> knots_along(const Adaptor3d_Surface &surface, bool of_u, double low,
                                double high) {
    const GeomAbs_SurfaceType type = surface.GetType();
    if (type == GeomAbs_OffsetSurface) {
        return knots_along(*surface.BasisSurface(), of_u, low, high);
    }
    if (type == (of_u ? GeomAbs_SurfaceOfExtrusion : GeomAbs_SurfaceOfRevolution)) {
        return spans_of(*surface.BasisCurve(), low, high);
    }
    if (type != GeomAbs_BSplineSurface) {
        return {low, high};
    }
    const Handle(Geom_BSplineSurface) spline = surface.BSpline();
    return spans_of(
        GeomAdaptor_Curve(of_u ? spline->VIso(spline->VKnot(1)) : spline->UIso(spline->UKnot(1))),
        low, high);
}

CellAxis cell_axis(const GeomAdaptor_Surface &surface, bool of_u) {
    const GeomAbs_SurfaceType type = surface.GetType();
    const bool is_straight =
        type == GeomAbs_Plane || (!of_u && (type == GeomAbs_Cylinder || type == GeomAbs_Cone ||
                                            type == GeomAbs_SurfaceOfExtrusion));
    const double low = of_u ? surface.FirstUParameter() : surface.FirstVParameter();
    const double high = of_u ? surface.LastUParameter() : surface.LastVParameter();
    return {knots_along(surface, of_u, low, high), is_straight ? 1. : 6.};
}

class FaceIntegral {
public:
    FaceIntegral(const TopoDS_Face &forward, const gp_Pnt &origin)
        : face_(forward), surface_(forward), u_(cell_axis(surface_.Surface(), true)),
          v_(cell_axis(surface_.Surface(), false)), cells_(u_.count() * v_.count()) {
        for (size_t row = 0; row < v_.count(); row++) {
            fill_row(row, origin);
        }
    }

    AreaAndFlux total() const {
        const std::vector<TopoDS_Shape> edges = all_of(face_, TopAbs_EDGE);
        AreaAndFlux sum = edges.empty() ? whole_ : AreaAndFlux();
        for (const TopoDS_Shape &edge : edges) {
            if (is_boundary(edge) && !cells_.empty()) {
                sum += along(BRepAdaptor_Curve2d(TopoDS::Edge(edge), face_)) *
                       (edge.Orientation() == TopAbs_REVERSED ? -1 : 1);
            }
        }
        return sum;
    }

private:
    // A line of constant v in one cell.
    struct CellLine {
        AreaAndFlux before; // the integral over the cells to its left
        std::array<AreaAndFlux, cell_order> densities;
    };
    using Cell = std::array<CellLine, cell_order>;

    void fill_row(size_t row, const gp_Pnt &origin) {
        std::array<AreaAndFlux, cell_order> sums;
        for (size_t column = 0; column < u_.count(); column++) {
            for (size_t k = 0; k < cell_order; k++) {
                CellLine &line = cells_[row * u_.count() + column][k];
                line.before = sums[k];
                for (size_t i = 0; i < cell_order; i++) {
                    gp_Pnt point;
                    gp_Vec along_u;
                    gp_Vec along_v;
                    surface_.D1(u_.node(column, i), v_.node(row, k), point, along_u, along_v);
                    const gp_Vec normal = along_u.Crossed(along_v) * u_.half_width(column);
                    line.densities[i] = {normal.Magnitude(), gp_Vec(origin, point) * normal / 3};
                    sums[k] += line.densities[i] * cell_rule().weight(i);
                }
            }
        }
        for (size_t k = 0; k < cell_order; k++) {
            whole_ += sums[k] * (cell_rule().weight(k) * v_.half_width(row));
        }
    }

    // The integral along u, from the left edge of the cells to the point.
    AreaAndFlux strip(const gp_Pnt2d &end) const {
        const auto [column, x] = u_.locate(end.X());
        const auto [row, y] = v_.locate(end.Y());
        const NodeWeights in_u = cell_rule().integral_to(x);
        const NodeWeights in_v = cell_rule().value_at(y);
        AreaAndFlux sum;
        for (size_t k = 0; k < cell_order; k++) {
            const CellLine &line = cells_[row * u_.count() + column][k];
            AreaAndFlux on_line = line.before;
            for (size_t i = 0; i < cell_order; i++) {
                on_line += line.densities[i] * in_u[i];
            }
            sum += on_line * in_v[k];
        }
        return sum;
    }

    AreaAndFlux piece(const Adaptor2d_Curve2d &pcurve, double from, double to) const {
        const double half = (to - from) / 2;
        const double aside = std::sqrt(0.6);
        AreaAndFlux sum;
        for (const auto &[at, weight] : {std::pair{-aside, 5.}, {0., 8.}, {aside, 5.}}) {
            gp_Pnt2d end;
            gp_Vec2d velocity;
            pcurve.D1(from + half * (1 + at), end, velocity);
            if (velocity.Y() != 0) {
                sum += strip(end) * (velocity.Y() * half * weight / 9);
            }
        }
        return sum;
    }

    AreaAndFlux refined(const Adaptor2d_Curve2d &pcurve, double from, double to,
                        const AreaAndFlux &rough, int depth) const {
        constexpr int most_depth = 12;
        const double middle = (from + to) / 2;
        const AreaAndFlux left = piece(pcurve, from, middle);
        const AreaAndFlux right = piece(pcurve, middle, to);
        const AreaAndFlux change = left + right - rough;
        const double area = whole_.X();
        const double flux = std::abs(whole_.Y()) + area * std::sqrt(area) / 100;
        const bool differs = std::abs(change.X()) > WSC_RELATIVE_CONVERGED * area ||
                             std::abs(change.Y()) > WSC_RELATIVE_CONVERGED * flux;
        return differs && depth < most_depth ? refined(pcurve, from, middle, left, depth + 1) +
                                                   refined(pcurve, middle, to, right, depth + 1)
                                             : left + right;
    }

    AreaAndFlux along(const Adaptor2d_Curve2d &pcurve) const {
        std::vector<double> knots{pcurve.FirstParameter()};
        if (pcurve.GetType() == GeomAbs_BSplineCurve) {
            const Handle(Geom2d_BSplineCurve) spline = pcurve.BSpline();
            std::copy_if(spline->Knots().begin(), spline->Knots().end(), std::back_inserter(knots),
                         [&](double knot) {
                             return knot > pcurve.FirstParameter() && knot < pcurve.LastParameter();
                         });
        }
        knots.push_back(pcurve.LastParameter());
        // Three, since halves of a symmetric curve can agree by chance.
        const int parts = knots.size() > 3 ? 1 : 3;
        AreaAndFlux sum;
        for (size_t i = 0; i + 1 < knots.size(); i++) {
            const double width = (knots[i + 1] - knots[i]) / parts;
            for (int k = 0; k < parts; k++) {
                const double from = knots[i] + k * width;
                sum += refined(pcurve, from, from + width, piece(pcurve, from, from + width), 0);
            }
        }
        return sum;
    }

    TopoDS_Face face_;
    BRepAdaptor_Surface surface_;
    CellAxis u_, v_;
    std::vector<Cell> cells_;
    AreaAndFlux whole_; // of all cells
};

// Adds the area, and returns the signed volume that the faces enclose.
double integrate_faces(const std::vector<TopoDS_Shape> &faces, const gp_Pnt &origin,
                       wsc_mass_properties &properties) {
    double volume = 0;
    for (const TopoDS_Shape &face : faces) {
        AreaAndFlux sum;
        const bool integrated = attempt([&] {
            if (!is_endless(face)) {
                sum = FaceIntegral(TopoDS::Face(face.Oriented(TopAbs_FORWARD)), origin).total();
            }
        });
        if (!integrated || !std::isfinite(sum.Modulus())) {
            properties.is_incomplete = true;
            continue;
        }
        properties.area += std::abs(sum.X());
        if (is_boundary(face)) {
            volume += face.Orientation() == TopAbs_REVERSED ? -sum.Y() : sum.Y();
        }
    }
    return volume;
}

// With the flux taken about this point, a gap between faces affects the volume least.
gp_Pnt middle_of_vertices(const TopoDS_Shape &solid) {
    const std::vector<TopoDS_Shape> vertices = all_of(solid, TopAbs_VERTEX);
    gp_XYZ sum;
    for (const TopoDS_Shape &vertex : vertices) {
        sum += BRep_Tool::Pnt(TopoDS::Vertex(vertex)).XYZ() / static_cast<double>(vertices.size());
    }
    return sum;
}

} // namespace

wsc_mass_properties mass_properties_of(const TopoDS_Shape &shape) {
    wsc_mass_properties properties{};
    for (const TopoDS_Shape &solid : all_of(shape, TopAbs_SOLID)) {
        const std::vector<TopoDS_Shape> faces = all_of(solid, TopAbs_FACE);
        properties.volume +=
            std::abs(integrate_faces(faces, middle_of_vertices(solid), properties));
        properties.solids += faces.empty() ? 0 : 1;
    }
    integrate_faces(all_of(shape, TopAbs_FACE, TopAbs_SOLID), {}, properties);
    return properties;
}

} // namespace wsc::heal
