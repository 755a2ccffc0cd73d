// Splines and sweeps that are really simple forms. Edges go first, so that faces get exact pcurves.
#include <BRep_Builder.hxx>
#include <BRep_TEdge.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <gp_Circ.hxx>

#include <algorithm>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/heal/analytic_face.hpp"
#include "adaptor/occt/heal/steps.hpp"
#include "adaptor/occt/shapes.hpp"

namespace wsc::heal::refit {
namespace {

bool is_analytic(const GeomAdaptor_Surface &surface) {
    return surface.GetType() <= GeomAbs_Torus;
}

// The pcurve of the edge, as the face uses it, for the new curve.
Trace retraced(const TopoDS_Edge &edge, const TopoDS_Face &face, const GeomAdaptor_Surface &surface,
               const CurveFit &fit) {
    const GeomAdaptor_Curve old = curve_of(edge);
    double first = 0;
    double last = 0;
    const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face, first, last);
    if (pcurve.IsNull()) {
        return {{}, HUGE_VAL};
    }
    const auto place = [&](double t) { return pcurve->Value(old_parameter(fit, old, t)); };
    if (is_analytic(surface)) {
        Trace trace = project(fit.curve, surface);
        const double middle = (fit.new_marks.front() + fit.new_marks.back()) / 2;
        trace.pcurve->Translate(
            whole_periods(surface, gp_Vec2d(trace.pcurve->Value(middle), place(middle))));
        return trace;
    }
    // The new parameter is the length, which a spline's own joints need not keep smooth.
    Marks joints{fit.new_marks.front()};
    const Marks corners = breaks(old, GeomAbs_C2);
    for (size_t i = 1; i + 1 < fit.old_marks.size(); i++) {
        if (std::binary_search(corners.begin(), corners.end(), fit.old_marks[i])) {
            joints.push_back(fit.new_marks[i]);
        }
    }
    joints.push_back(fit.new_marks.back());
    return fit_trace(fit.curve, surface, joints, true, place);
}

bool give_curve(Draft &draft, const TopoDS_Edge &edge, const TopTools_ListOfShape &faces,
                const CurveFit &fit, double tolerance) {
    struct Side {
        TopoDS_Face face;
        GeomAdaptor_Surface surface;
        std::vector<Trace> traces; // two for a seam
    };
    std::vector<Side> sides;
    for (const TopoDS_Shape &shape : faces) {
        const TopoDS_Face face = TopoDS::Face(shape.Oriented(TopAbs_FORWARD));
        Side side{face, GeomAdaptor_Surface(BRep_Tool::Surface(face)), {}};
        side.traces.push_back(retraced(edge, face, side.surface, fit));
        if (BRep_Tool::IsClosed(edge, face)) {
            side.traces.push_back(retraced(TopoDS::Edge(edge.Reversed()), face, side.surface, fit));
        }
        for (const Trace &trace : side.traces) {
            if (!(trace.gap <= BRep_Tool::Tolerance(edge) + tolerance + 10 * exact)) {
                return false;
            }
        }
        sides.push_back(side);
    }
    const BRep_Builder builder;
    const TopoDS_Edge made = TopoDS::Edge(draft.copy(edge));
    Handle(BRep_TEdge)::DownCast(made.TShape())->ChangeCurves().Clear();
    builder.UpdateEdge(made, fit.curve.Curve(), 0);
    builder.Range(made, fit.curve.FirstParameter(), fit.curve.LastParameter());
    for (const Side &side : sides) {
        if (side.traces.size() == 2) {
            builder.UpdateEdge(made, side.traces[0].pcurve, side.traces[1].pcurve, side.face, 0);
        } else {
            builder.UpdateEdge(made, side.traces[0].pcurve, side.face, 0);
        }
        for (const Trace &trace : side.traces) {
            cover(made, trace, side.surface);
        }
    }
    return true;
}

std::string name_of(const GeomAdaptor_Curve &curve) {
    if (curve.GetType() == GeomAbs_Circle) {
        return "a circle of radius " + in_words(curve.Circle().Radius()) + " mm";
    }
    return curve.GetType() == GeomAbs_Line ? "a line" : "an ellipse";
}

std::string name_of(const Form &form) {
    const std::string radius = in_words(form.radius);
    switch (form.kind) {
    case GeomAbs_Plane:
        return "a plane";
    case GeomAbs_Cylinder:
        return "a cylinder of radius " + radius + " mm";
    case GeomAbs_Cone:
        return "a cone of semi-angle " + in_words(std::abs(form.second)) + " rad";
    case GeomAbs_Sphere:
        return "a sphere of radius " + radius + " mm";
    default:
        return "a torus of radii " + radius + " and " + in_words(form.second) + " mm";
    }
}

// A short piece of any intersection is close to some arc or line. It really is one only if each
// analytic surface that it lies on can hold such a curve.
bool can_hold(const TopoDS_Shape &face, const GeomAdaptor_Curve &curve) {
    constexpr double slant = WSC_ANGLE_SLANTED;
    const GeomAdaptor_Surface surface(BRep_Tool::Surface(TopoDS::Face(face)));
    const bool is_line = curve.GetType() == GeomAbs_Line;
    const bool is_circle = curve.GetType() == GeomAbs_Circle;
    const gp_Dir along = is_line     ? curve.Line().Direction()
                         : is_circle ? curve.Circle().Axis().Direction()
                                     : curve.Ellipse().Axis().Direction();
    switch (surface.GetType()) {
    case GeomAbs_Plane:
        return is_line || along.IsParallel(surface.Plane().Axis().Direction(), slant);
    case GeomAbs_Cylinder:
        return (!is_line && !is_circle) ||
               along.IsParallel(surface.Cylinder().Axis().Direction(), slant);
    case GeomAbs_Cone:
        return !is_circle || along.IsParallel(surface.Cone().Axis().Direction(), slant);
    case GeomAbs_Sphere:
        return is_circle;
    case GeomAbs_Torus:
        return is_circle &&
               (along.IsParallel(surface.Torus().Axis().Direction(), slant) ||
                (along.IsNormal(surface.Torus().Axis().Direction(), slant) &&
                 std::abs(curve.Circle().Radius() / surface.Torus().MinorRadius() - 1) < slant));
    default:
        return true;
    }
}

void replace_curve(Work &work, Draft &draft, const TopoDS_Edge &edge,
                   const TopTools_ListOfShape &faces, double tolerance) {
    if (faces.IsEmpty() || BRep_Tool::Degenerated(edge) || !BRep_Tool::SameParameter(edge) ||
        edge.NbChildren() != 2) {
        return;
    }
    const GeomAdaptor_Curve old = curve_of(edge);
    if (old.GetType() < GeomAbs_BezierCurve) {
        return;
    }
    const bool closed = TopExp::FirstVertex(edge).IsSame(TopExp::LastVertex(edge));
    const std::optional<CurveFit> fit = fit_curve(old, closed, tolerance);
    const auto holds = [&](const TopoDS_Shape &face) { return can_hold(face, fit->curve); };
    if (!fit || (fit->deviation > 10 * exact && !std::all_of(faces.begin(), faces.end(), holds)) ||
        !give_curve(draft, edge, faces, *fit, tolerance)) {
        return;
    }
    // Reading gives a closed face a seam that is not in the file, and that is no news.
    const TopoDS_Face &face = TopoDS::Face(faces.First());
    const bool is_own_seam = !work.kernel.labels.find(edge) && BRep_Tool::IsClosed(edge, face) &&
                             is_analytic(GeomAdaptor_Surface(BRep_Tool::Surface(face)));
    if (!is_own_seam) {
        work.changes.push_back({"curve_replaced",
                                {edge},
                                "A freeform edge became " + name_of(fit->curve) + ".",
                                fit->deviation});
    }
}

void replace_surface(Work &work, Draft &draft, const TopoDS_Face &face, double tolerance) {
    if (is_analytic(GeomAdaptor_Surface(BRep_Tool::Surface(face))) || is_endless(face)) {
        return;
    }
    const Region region(face);
    const std::optional<Form> form = fit_form(region, tolerance);
    if (!form) {
        return;
    }
    bool rebuilt = false;
    attempt([&] { rebuilt = rebuild_on(draft, region, *form, tolerance); });
    if (rebuilt) {
        work.changes.push_back({"surface_replaced",
                                {face},
                                "A freeform surface became " + name_of(*form) + ".",
                                form->deviation});
    } else {
        work.unrepaired.push_back({"surface_not_replaced",
                                   {face},
                                   "A freeform surface is " + name_of(*form) +
                                       ", but its boundary makes no valid face on that. It is "
                                       "left as it was."});
    }
}

TopoDS_Shape replace_forms(Work &work, const TopoDS_Shape &body,
                           const std::vector<TopoDS_Shape> &faces) {
    const double tolerance = std::min(work.tolerances.analytic, work.tolerances.max_move);
    const size_t earlier = work.changes.size();
    Draft draft(work.kernel.labels, body);
    TopTools_IndexedDataMapOfShapeListOfShape faces_of;
    TopExp::MapShapesAndUniqueAncestors(body, TopAbs_EDGE, TopAbs_FACE, faces_of);
    // What cannot be evaluated is no simple form.
    for (int i = 1; i <= faces_of.Extent(); i++) {
        const TopoDS_Edge edge = TopoDS::Edge(faces_of.FindKey(i).Oriented(TopAbs_FORWARD));
        attempt([&] { replace_curve(work, draft, edge, faces_of(i), tolerance); });
    }
    for (const TopoDS_Shape &face : faces) {
        attempt([&] { replace_surface(work, draft, TopoDS::Face(face), tolerance); });
    }
    return work.changes.size() == earlier ? body : draft.finish();
}

} // namespace
} // namespace wsc::heal::refit

namespace wsc::heal {

TopoDS_Shape replace_nurbs(Work &work, const TopoDS_Shape &body) {
    return refit::replace_forms(work, body, refit::distinct(body, TopAbs_FACE));
}

TopoDS_Shape replace_nurbs_edges(Work &work, const TopoDS_Shape &body) {
    return refit::replace_forms(work, body, {});
}

} // namespace wsc::heal
