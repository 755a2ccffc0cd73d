// The core bounds a face by its edges, but a receiver that is built on the kernel bounds it by its
// pcurves. Where a file has none, the kernel fits them, and can miss the edges.
#include "adaptor/occt/heal/healer.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <TopoDS.hxx>

#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/measure/measure.hpp"
#include "adaptor/occt/shapes.hpp"

namespace wsc::heal {
namespace {

// The face is forward. The volume is the strip's cone to the origin.
wsc_mass_properties strip_beside(const TopoDS_Edge &edge, const TopoDS_Face &face,
                                 const gp_Pnt &origin) {
    constexpr int steps = 48;
    const BRepAdaptor_Surface surface(face, false);
    const BRepAdaptor_Curve2d pcurve(edge, face);
    const BRepAdaptor_Curve curve(edge);
    const double step = (curve.LastParameter() - curve.FirstParameter()) / steps;
    const double run = edge.Orientation() == TopAbs_REVERSED ? -step : step;
    wsc_mass_properties strip{};
    for (int i = 0; i < steps; i++) {
        const double t = curve.FirstParameter() + (i + 0.5) * step;
        const gp_Pnt2d uv = pcurve.Value(t);
        gp_Pnt on_edge;
        gp_Pnt on_surface;
        gp_Vec tangent;
        gp_Vec along_u;
        gp_Vec along_v;
        curve.D1(t, on_edge, tangent);
        surface.D1(uv.X(), uv.Y(), on_surface, along_u, along_v);
        gp_Vec normal = along_u.Crossed(along_v);
        normal /= std::max(normal.Magnitude(), WSC_LEAST_NORM);
        const double area = gp_Vec(on_edge, on_surface).DotCross(tangent, normal) * run;
        strip.area += area;
        strip.volume += area * gp_Vec(origin, on_surface).Dot(normal) / 3;
    }
    return strip;
}

gp_Pnt middle_of_vertices(const TopoDS_Shape &shape) {
    const std::vector<TopoDS_Shape> vertices = all_of(shape, TopAbs_VERTEX);
    gp_XYZ sum;
    for (const TopoDS_Shape &vertex : vertices) {
        sum += BRep_Tool::Pnt(TopoDS::Vertex(vertex)).XYZ() / static_cast<double>(vertices.size());
    }
    return sum;
}

// What the strips between the pcurves and the edges add, to first order.
wsc_mass_properties strips_of(const TopoDS_Shape &shape) {
    const gp_Pnt origin = middle_of_vertices(shape);
    wsc_mass_properties sum{};
    for (const TopoDS_Shape &use : all_of(shape, TopAbs_FACE)) {
        const TopoDS_Face face = TopoDS::Face(use.Oriented(TopAbs_FORWARD));
        for (const TopoDS_Shape &each : all_of(face, TopAbs_EDGE)) {
            const TopoDS_Edge &edge = TopoDS::Edge(each);
            if (is_boundary(edge) && !BRep_Tool::Degenerated(edge) &&
                BRep_Tool::Tolerance(edge) > WSC_FIT_ACCURACY) {
                attempt([&] {
                    const wsc_mass_properties strip = strip_beside(edge, face, origin);
                    sum.area += strip.area;
                    sum.volume +=
                        use.Orientation() == TopAbs_REVERSED ? -strip.volume : strip.volume;
                });
            }
        }
    }
    sum.volume = all_of(shape, TopAbs_SOLID).empty() ? 0 : sum.volume;
    return sum;
}

} // namespace
} // namespace wsc::heal

double wsc_kernel_pcurve_error(wsc_kernel *kernel, wsc_mass_properties measured) {
    wsc_mass_properties strips{};
    wsc::attempt([&] {
        strips = wsc::MassPropertiesCache(wsc::heal::strips_of).of(*kernel, kernel->model->root);
    });
    return std::fmax(measured.area > 0 ? std::abs(strips.area) / measured.area : 0,
                     measured.volume > 0 ? std::abs(strips.volume) / measured.volume : 0);
}
