#include "adaptor/occt/measure/extent.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/shapes.hpp"

namespace wsc {
namespace {

// Enough that each hump of a B-spline has a sample of its own.
int sample_count(int spans, int most) {
    constexpr int least = 13;
    return std::min(least + 4 * spans, most);
}

double grid_step(int count) {
    return count > 1 ? 1.0 / (count - 1) : 0;
}

struct Summit {
    double s, t, height;
};

// Compass search: it needs no derivatives, which poles and creases lack.
Summit climb(const std::function<double(double, double)> &height, Summit at, double step_s,
             double step_t) {
    constexpr double finest =
        WSC_RELATIVE_NEGLIGIBLE; // of a grid step; the height is off by the square of that
    constexpr int most_moves = 200;
    double size = 0.5;
    for (int move = 0; move < most_moves && size > finest; move++) {
        const Summit from = at;
        const int sideways = step_t > 0 ? 1 : 0;
        for (int i = -1; i <= 1; i++) {
            for (int j = -sideways; j <= sideways; j++) {
                const double s = std::clamp(from.s + i * size * step_s, 0.0, 1.0);
                const double t = std::clamp(from.t + j * size * step_t, 0.0, 1.0);
                const double there = s == from.s && t == from.t ? from.height : height(s, t);
                at = there > at.height ? Summit{s, t, there} : at;
            }
        }
        constexpr double rounding = WSC_RELATIVE_PRECISION;
        size /= at.height - from.height > rounding * std::abs(from.height) ? 1 : 4;
    }
    return at;
}

} // namespace

void Extent::add_patch(Patch patch) {
    for (int i = 0; i < patch.rows; i++) {
        for (int j = 0; j < patch.columns; j++) {
            patch.samples.push_back(
                patch.point(i * grid_step(patch.rows), j * grid_step(patch.columns)));
        }
    }
    patches_.push_back(std::move(patch));
}

void Extent::add_edge(const TopoDS_Shape &edge) {
    if (!edges_.Add(edge)) {
        return;
    }
    if (BRep_Tool::Degenerated(TopoDS::Edge(edge)) || !BRep_Tool::IsGeometric(TopoDS::Edge(edge))) {
        for (const TopoDS_Shape &vertex : all_of(edge, TopAbs_VERTEX)) {
            add(vertex);
        }
        return;
    }
    const Handle(BRepAdaptor_Curve) curve = new BRepAdaptor_Curve(TopoDS::Edge(edge));
    const auto point = [curve](double s, double /*t*/) {
        return curve->Value(curve->FirstParameter() * (1 - s) + curve->LastParameter() * s).XYZ();
    };
    points_.push_back(point(0, 0));
    points_.push_back(point(1, 0));
    if (curve->GetType() != GeomAbs_Line) {
        constexpr int most = 4000;
        add_patch({point, [](double, double) { return true; },
                   sample_count(curve->NbIntervals(GeomAbs_CN), most), 1});
    }
}

void Extent::add_interior(const TopoDS_Shape &face) {
    const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
    const GeomAbs_SurfaceType kind = BRepAdaptor_Surface(forward, false).GetType();
    if (kind == GeomAbs_Plane || kind == GeomAbs_Cylinder || kind == GeomAbs_Cone ||
        kind == GeomAbs_SurfaceOfExtrusion) {
        return; // made of straight lines, which reach furthest at the boundary
    }
    const Handle(BRepAdaptor_Surface) surface = new BRepAdaptor_Surface(forward);
    const auto parameters = [surface](double s, double t) {
        return gp_Pnt2d(surface->FirstUParameter() * (1 - s) + surface->LastUParameter() * s,
                        surface->FirstVParameter() * (1 - t) + surface->LastVParameter() * t);
    };
    const auto point = [surface, parameters](double s, double t) {
        const gp_Pnt2d uv = parameters(s, t);
        return surface->Value(uv.X(), uv.Y()).XYZ();
    };
    // Made when first needed, which for most faces is never.
    const auto boundary = std::make_shared<std::optional<BRepTopAdaptor_FClass2d>>();
    const auto contains = [forward, parameters, boundary](double s, double t) {
        if (!*boundary) {
            boundary->emplace(forward, Precision::PConfusion());
        }
        return forward.NbChildren() == 0 || (*boundary)->Perform(parameters(s, t)) != TopAbs_OUT;
    };
    constexpr int most = 200;
    add_patch({point, contains, sample_count(surface->NbUIntervals(GeomAbs_CN), most),
               sample_count(surface->NbVIntervals(GeomAbs_CN), most)});
}

void Extent::add(const TopoDS_Shape &shape) {
    if (shape.ShapeType() == TopAbs_VERTEX) {
        points_.push_back(BRep_Tool::Pnt(TopoDS::Vertex(shape)).XYZ());
    }
    for (const TopoDS_Shape &edge : all_of(shape, TopAbs_EDGE)) {
        add_edge(edge);
    }
    if (shape.ShapeType() == TopAbs_FACE) {
        add_interior(shape);
    }
}

// Climbs from each sample that tops its neighbours and has a chance to top the best so far.
double Extent::improve(const Patch &patch, const gp_XYZ &direction, double best) {
    const auto sample = [&](int i, int j) {
        const int index =
            std::clamp(i, 0, patch.rows - 1) * patch.columns + std::clamp(j, 0, patch.columns - 1);
        return patch.samples[static_cast<size_t>(index)].Dot(direction);
    };
    const auto height = [&](double s, double t) { return patch.point(s, t).Dot(direction); };
    const double step_s = grid_step(patch.rows);
    const double step_t = grid_step(patch.columns);
    for (int i = 0; i < patch.rows; i++) {
        for (int j = 0; j < patch.columns; j++) {
            const double here = sample(i, j);
            const auto [low, high] = std::minmax(
                {sample(i - 1, j), sample(i + 1, j), sample(i, j - 1), sample(i, j + 1)});
            if (here < high || here + (here - low) <= best + Precision::Confusion() / 100) {
                continue;
            }
            const Summit top = climb(height, {i * step_s, j * step_t, here}, step_s, step_t);
            if (top.height > best && patch.contains(top.s, top.t)) {
                best = top.height;
            }
        }
    }
    return best;
}

double Extent::reach(const gp_XYZ &direction) const {
    double best = -HUGE_VAL;
    for (const gp_XYZ &point : points_) {
        best = std::max(best, point.Dot(direction));
    }
    for (const Patch &patch : patches_) {
        best = improve(patch, direction, best);
    }
    return best;
}

} // namespace wsc
