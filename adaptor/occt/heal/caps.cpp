// Makes the faces that close free boundaries.
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepLib_MakeFace.hxx>
#include <BRepLib_MakePolygon.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GeomPlate_BuildPlateSurface.hxx>
#include <GeomPlate_MakeApprox.hxx>
#include <GeomPlate_Surface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Precision.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <ShapeFix_Face.hxx>
#include <TopoDS.hxx>
#include <gp_Lin.hxx>

#include <algorithm>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/heal/missing_faces.hpp"

namespace wsc::heal::solid_repair {
namespace {

using Surface = Handle(Geom_Surface);

// Stops at the first point that is beyond the limit.
double gap_to(const Surface &surface, const FreeBoundary &boundary, double limit) {
    ShapeAnalysis_Surface projector(surface);
    double gap = 0;
    for (size_t i = 0; i < boundary.points.size() && gap <= limit; i += 2) {
        const gp_Pnt2d projection = projector.ValueOfUV(boundary.points[i], Precision::Confusion());
        gap = std::max(gap, boundary.points[i].Distance(projector.Value(projection)));
    }
    return gap;
}

// The face on the surface within the boundaries, or null if invalid. Built on copies of the edges,
// so that a failure changes nothing.
TopoDS_Shape face_within(const Surface &surface,
                         const std::vector<const FreeBoundary *> &boundaries,
                         const Limits &limits) {
    const BRep_Builder builder;
    TopoDS_Face face;
    builder.MakeFace(face, surface, Precision::Confusion());
    for (const FreeBoundary *boundary : boundaries) {
        TopoDS_Wire wire;
        builder.MakeWire(wire);
        for (const TopoDS_Shape &edge : boundary->edges) {
            builder.Add(wire, edge);
        }
        builder.Add(face, BRepBuilderAPI_Copy(wire).Shape());
    }
    ShapeFix_Face fix(face);
    fix.SetPrecision(limits.coincidence);
    fix.SetMaxTolerance(limits.max_gap);
    fix.FixAddNaturalBoundMode() = 0;
    fix.FixSplitFaceMode() = 0;
    fix.Perform();
    const TopoDS_Shape made = fix.Face();
    return area_of(made) > 0 && BRepCheck_Analyzer(made).IsValid() ? made : TopoDS_Shape();
}

// The cone or cylinder from the first circle, where v is 0, towards the second.
Surface cone_between(const gp_Circ &one, const gp_Circ &other, const gp_Pnt &seam,
                     double coincidence) {
    const gp_Vec rise(one.Location(), other.Location());
    const gp_Dir axis = one.Axis().Direction();
    const gp_Ax3 frame(one.Location(), rise * axis > 0 ? axis : -axis,
                       gp_Vec(one.Location(), seam));
    const double widening = other.Radius() - one.Radius();
    if (std::abs(widening) < coincidence) {
        return new Geom_CylindricalSurface(frame, one.Radius());
    }
    return new Geom_ConicalSurface(frame, std::atan2(widening, rise.Magnitude()), one.Radius());
}

// The cone, sphere or torus that has both arcs, if they lie so that there may be one.
Surface surface_of_arcs(const gp_Circ &one, const gp_Circ &other, double coincidence) {
    const gp_Vec axis(one.Axis().Direction());
    const gp_Vec other_axis(other.Axis().Direction());
    const gp_Vec apart(one.Location(), other.Location());
    const double aside = gp_Lin(one.Axis()).Distance(other.Location());
    const gp_Vec across = axis ^ other_axis;
    if (across.Magnitude() < WSC_ANGLE_NEGLIGIBLE) {
        const gp_Pnt seam = one.Location().Translated(gp_Vec(one.XAxis().Direction()));
        return aside < coincidence && apart.Magnitude() > coincidence
                   ? cone_between(one, other, seam, coincidence)
                   : nullptr;
    }
    gp_Ax3 frame(one.Position());
    const double meeting = ((apart ^ other_axis) * across) / across.SquareMagnitude();
    const gp_Pnt centre = one.Location().Translated(axis * meeting);
    if (gp_Lin(other.Axis()).Distance(centre) < coincidence) {
        frame.SetLocation(centre);
        return new Geom_SphericalSurface(frame, std::hypot(meeting, one.Radius()));
    }
    frame.Translate(axis * (apart * axis));
    return aside > other.Radius() ? new Geom_ToroidalSurface(frame, aside, other.Radius())
                                  : nullptr;
}

std::vector<Surface> surfaces_of_arcs(const FreeBoundary &boundary, double coincidence) {
    constexpr size_t most_arcs = 8;
    std::vector<gp_Circ> arcs;
    std::vector<Surface> surfaces;
    for (const TopoDS_Shape &edge : boundary.edges) {
        const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
        if (curve.GetType() == GeomAbs_Circle && arcs.size() < most_arcs) {
            arcs.push_back(curve.Circle());
            surfaces.emplace_back(
                new Geom_CylindricalSurface(arcs.back().Position(), arcs.back().Radius()));
        }
    }
    for (const gp_Circ &one : arcs) {
        for (const gp_Circ &other : arcs) {
            if (const Surface surface = surface_of_arcs(one, other, coincidence)) {
                surfaces.push_back(surface);
            }
        }
    }
    return surfaces;
}

std::vector<Surface> surfaces_around(const FreeBoundary &boundary) {
    std::vector<Surface> surfaces;
    TopTools_MapOfShape seen;
    for (const TopoDS_Shape &face : boundary.faces) {
        if (seen.Add(face)) {
            surfaces.push_back(Surface::DownCast(BRep_Tool::Surface(TopoDS::Face(face))->Copy()));
        }
    }
    return surfaces;
}

std::vector<Surface> fitted_surfaces(const FreeBoundary &boundary, const Limits &limits) {
    constexpr int most_points = 240;
    const int points = std::min(20, most_points / static_cast<int>(boundary.edges.size()));
    std::vector<Surface> surfaces;
    attempt([&] {
        if (points < 4) {
            return;
        }
        GeomPlate_BuildPlateSurface plate(3, points, 1, WSC_LENGTH_RESOLUTION, limits.coincidence);
        for (const TopoDS_Shape &edge : boundary.edges) {
            plate.Add(Handle(GeomPlate_CurveConstraint)(new GeomPlate_CurveConstraint(
                new BRepAdaptor_Curve(TopoDS::Edge(edge)), 0, points, limits.coincidence)));
        }
        plate.Perform();
        if (plate.IsDone()) {
            const double aim = limits.small / 5;
            surfaces.emplace_back(
                GeomPlate_MakeApprox(plate.Surface(), aim, 36, 7, aim, -1, GeomAbs_C1).Surface());
        }
    });
    return surfaces;
}

Filling first_that_fits(const std::vector<Surface> &surfaces, const FreeBoundary &boundary,
                        const char *what, double tolerance, const Limits &limits) {
    for (const Surface &surface : surfaces) {
        TopoDS_Shape face;
        double gap = 0;
        attempt([&] {
            gap = gap_to(surface, boundary, tolerance);
            face = gap <= tolerance ? face_within(surface, {&boundary}, limits) : face;
        });
        if (!face.IsNull()) {
            return {{face}, what, gap};
        }
    }
    return {};
}

TopoDS_Shape swept(const TopoDS_Shape &edge, const gp_Vec &way) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
    if (curve.GetType() == GeomAbs_Line) {
        const std::vector<gp_Pnt> ends = points_along(edge, 2);
        BRepLib_MakePolygon outline(ends[0], ends[1], ends[1].Translated(way),
                                    ends[0].Translated(way), true);
        return BRepLib_MakeFace(outline.Wire(), true).Face();
    }
    double first = 0;
    double last = 0;
    const Handle(Geom_Curve) path = BRep_Tool::Curve(TopoDS::Edge(edge), first, last);
    Surface surface = new Geom_SurfaceOfLinearExtrusion(path, way);
    double height = way.Magnitude();
    if (curve.GetType() == GeomAbs_Circle) {
        surface = new Geom_CylindricalSurface(curve.Circle().Position(), curve.Circle().Radius());
        height = way * curve.Circle().Axis().Direction();
    }
    return BRepLib_MakeFace(surface, first, last, std::min(height, 0.0), std::max(height, 0.0),
                            Precision::Confusion())
        .Face();
}

} // namespace

Filling flat_cap(const std::vector<const FreeBoundary *> &boundaries, const Limits &limits) {
    const Surface plane = new Geom_Plane(boundaries[0]->centre, boundaries[0]->normal);
    const TopoDS_Shape face = face_within(plane, boundaries, limits);
    Filling cap{face.IsNull() ? Shapes() : Shapes{face}, "a plane"};
    for (const FreeBoundary *boundary : boundaries) {
        cap.gap = std::max(cap.gap, gap_to(plane, *boundary, INFINITY));
    }
    return cap;
}

Filling curved_cap(const FreeBoundary &boundary, const Limits &limits) {
    const double near = limits.small / 2;
    Filling cap = first_that_fits(surfaces_around(boundary), boundary, "the surface of a neighbour",
                                  near, limits);
    if (cap.faces.empty()) {
        cap = first_that_fits(surfaces_of_arcs(boundary, limits.coincidence), boundary,
                              "the cylinder, cone, sphere or torus of its arcs", near, limits);
    }
    if (cap.faces.empty()) {
        cap = first_that_fits(fitted_surfaces(boundary, limits), boundary,
                              "a fitted patch, whose shape within the rim is a guess",
                              limits.max_gap, limits);
    }
    return cap;
}

Filling wall_between(const FreeBoundary &one, const FreeBoundary &other, const Limits &limits) {
    const gp_Vec way(other.centre - one.centre);
    if (!one.circle || !other.circle) {
        Filling wall{{}, "a straight wall between its two rims"};
        for (const TopoDS_Shape &edge : one.edges) {
            wall.faces.push_back(swept(edge, way));
        }
        return wall;
    }
    const Surface surface =
        cone_between(*one.circle, *other.circle, one.points[0], limits.coincidence);
    const double slant = std::hypot(way.Magnitude(), other.circle->Radius() - one.circle->Radius());
    return {{BRepLib_MakeFace(surface, 0, 2 * M_PI, 0, slant, Precision::Confusion()).Face()},
            surface->IsKind(STANDARD_TYPE(Geom_ConicalSurface)) ? "a cone" : "a cylinder",
            gap_to(surface, other, INFINITY)};
}

} // namespace wsc::heal::solid_repair
