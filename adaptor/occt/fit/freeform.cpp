#include "adaptor/occt/fit/freeform.h"

#include <Bnd_Box2d.hxx>
#include <Precision.hxx>
#include <ShapeAnalysis_Surface.hxx>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/fit/fit.hpp"
#include "adaptor/occt/from_model/geometry.hpp"
#include "adaptor/occt/space.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc {
namespace {

constexpr double analytic_tolerance = WSC_JOINT_GAP;

heal::refit::Sample sample_of(const GeomAdaptor_Surface &surface, const gp_Pnt2d &uv) {
    gp_Pnt point;
    gp_Vec along_u;
    gp_Vec along_v;
    surface.D1(uv.X(), uv.Y(), point, along_u, along_v);
    const gp_Vec normal = along_u.Crossed(along_v);
    const bool has_normal =
        normal.Magnitude() >
        WSC_RELATIVE_ROUNDING * (along_u.SquareMagnitude() + along_v.SquareMagnitude());
    return {uv, point.XYZ(), has_normal ? normal.Normalized().XYZ() : gp_XYZ()};
}

Bnd_Box2d project_boundary(const GeomAdaptor_Surface &surface, wsc_sample *boundary, size_t count) {
    ShapeAnalysis_Surface analysis(surface.Surface());
    Bnd_Box2d box;
    gp_Pnt2d uv;
    for (size_t i = 0; i < count; i++) {
        const gp_Pnt point(to_kernel(boundary[i].point));
        uv = i == 0 ? analysis.ValueOfUV(point, analytic_tolerance)
                    : analysis.NextValueOfUV(uv, point, analytic_tolerance, 0.05);
        boundary[i].normal = to_model(sample_of(surface, uv).normal);
        box.Add(uv);
    }
    return box;
}

wsc_surface simple_surface(const heal::refit::Form &form) {
    wsc_surface surface{};
    surface.kind = form.kind == GeomAbs_Plane      ? WSC_SURFACE_PLANE
                   : form.kind == GeomAbs_Cylinder ? WSC_SURFACE_CYLINDER
                   : form.kind == GeomAbs_Cone     ? WSC_SURFACE_CONE
                   : form.kind == GeomAbs_Sphere   ? WSC_SURFACE_SPHERE
                                                   : WSC_SURFACE_TORUS;
    const gp_Ax2 frame(form.origin, form.kind == GeomAbs_Sphere ? gp::DZ() : gp_Dir(form.axis));
    surface.elementary = {{to_model(form.origin), to_model(frame.Direction().XYZ()),
                           to_model(frame.XDirection().XYZ())},
                          form.radius,
                          form.kind == GeomAbs_Torus ? form.second : 0,
                          form.kind == GeomAbs_Cone ? form.second : 0,
                          WSC_TORUS_WHOLE};
    return surface;
}

void sample_freeform(const wsc_surface &given, wsc_sample *boundary, size_t boundary_count,
                     wsc_sampled_surface &sampled) {
    const GeomAdaptor_Surface surface(to_kernel(given));
    gp_XY low(surface.FirstUParameter(), surface.FirstVParameter());
    gp_XY high(surface.LastUParameter(), surface.LastVParameter());
    Bnd_Box2d used;
    for (int k = 1; k <= 2; k++) {
        if (Precision::IsInfinite(high.Coord(k) - low.Coord(k))) {
            used = used.IsVoid() ? project_boundary(surface, boundary, boundary_count) : used;
            double ends[2][2];
            used.Get(ends[0][0], ends[0][1], ends[1][0], ends[1][1]);
            low.SetCoord(k, ends[0][k - 1]);
            high.SetCoord(k, ends[1][k - 1]);
        }
    }
    heal::refit::Samples dense;
    heal::refit::Samples coarse;
    for (int i = 0; i < WSC_GRID_SIZE; i++) {
        const int row = i / WSC_GRID_SIDE;
        const int column = i % WSC_GRID_SIDE;
        const gp_XY fraction = gp_XY(row, column) / (WSC_GRID_SIDE - 1);
        dense.push_back(sample_of(surface, low + (high - low).Multiplied(fraction)));
        sampled.grid[i] = {to_model(dense.back().point), to_model(dense.back().normal)};
        if (row % 2 == 1 && column % 2 == 1) {
            coarse.push_back(dense.back());
        }
    }
    std::optional<heal::refit::Form> form;
    attempt([&] {
        form = heal::refit::fit_form(
            coarse, [&] { return dense; }, analytic_tolerance);
    });
    sampled.is_simple = form.has_value();
    if (form) {
        sampled.simple = simple_surface(*form);
        sampled.is_reversed = form->against;
    } else if (used.IsVoid()) {
        project_boundary(surface, boundary, boundary_count);
    }
}

} // namespace
} // namespace wsc

bool wsc_trace_edge(const wsc_edge *edge, wsc_vec3 *points, size_t count) {
    return wsc::attempt([&] {
        const wsc::Run run =
            wsc::run_between(wsc::to_kernel(*edge->curve), wsc::to_kernel(edge->start->point),
                             wsc::to_kernel(edge->end->point), edge->same_sense);
        const GeomAdaptor_Curve curve(run.curve);
        for (size_t i = 0; i < count; i++) {
            const double fraction = static_cast<double>(i) / static_cast<double>(count - 1);
            points[i] = wsc::to_model(curve.Value(run.from + fraction * (run.to - run.from)).XYZ());
        }
    });
}

bool wsc_sample_surface(const wsc_surface *surface, wsc_sample *boundary, size_t boundary_count,
                        wsc_sampled_surface *sampled) {
    return wsc::attempt(
        [&] { wsc::sample_freeform(*surface, boundary, boundary_count, *sampled); });
}
