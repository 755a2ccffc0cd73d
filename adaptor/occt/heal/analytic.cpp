// Step 4: replaces splines and sweeps that are really analytic. Edges go first, so that faces get
// exact pcurves.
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
PcurveFit refitted_pcurve(const TopoDS_Edge &edge, const TopoDS_Face &face,
                          const GeomAdaptor_Surface &surface, const CurveFit &fit) {
    const GeomAdaptor_Curve old = curve_of(edge);
    double first = 0;
    double last = 0;
    const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face, first, last);
    if (pcurve.IsNull()) {
        return {{}, HUGE_VAL};
    }
    const auto place = [&](double t) { return pcurve->Value(old_parameter(fit, old, t)); };
    if (is_analytic(surface)) {
        PcurveFit pcurve_fit = project(fit.curve, surface);
        const double middle = (fit.new_parameters.front() + fit.new_parameters.back()) / 2;
        pcurve_fit.pcurve->Translate(
            whole_periods(surface, gp_Vec2d(pcurve_fit.pcurve->Value(middle), place(middle))));
        return pcurve_fit;
    }
    // The new parameter is the length, which a spline's own joints need not keep smooth.
    Parameters joints{fit.new_parameters.front()};
    const Parameters corners = breaks(old, GeomAbs_C2);
    for (size_t i = 1; i + 1 < fit.old_parameters.size(); i++) {
        if (std::binary_search(corners.begin(), corners.end(), fit.old_parameters[i])) {
            joints.push_back(fit.new_parameters[i]);
        }
    }
    joints.push_back(fit.new_parameters.back());
    return fit_pcurve(fit.curve, surface, joints, true, place);
}

bool give_curve(BodyEditor &editor, const TopoDS_Edge &edge, const TopTools_ListOfShape &faces,
                const CurveFit &fit, double tolerance) {
    struct FacePcurves {
        TopoDS_Face face;
        GeomAdaptor_Surface surface;
        std::vector<PcurveFit> pcurve_fits; // two for a seam
    };
    std::vector<FacePcurves> sides;
    for (const TopoDS_Shape &shape : faces) {
        const TopoDS_Face face = TopoDS::Face(shape.Oriented(TopAbs_FORWARD));
        FacePcurves side{face, GeomAdaptor_Surface(BRep_Tool::Surface(face)), {}};
        side.pcurve_fits.push_back(refitted_pcurve(edge, face, side.surface, fit));
        if (BRep_Tool::IsClosed(edge, face)) {
            side.pcurve_fits.push_back(
                refitted_pcurve(TopoDS::Edge(edge.Reversed()), face, side.surface, fit));
        }
        for (const PcurveFit &pcurve_fit : side.pcurve_fits) {
            if (!(pcurve_fit.gap <= BRep_Tool::Tolerance(edge) + tolerance + 10 * exact)) {
                return false;
            }
        }
        sides.push_back(side);
    }
    const BRep_Builder builder;
    const TopoDS_Edge made = TopoDS::Edge(editor.copy(edge));
    Handle(BRep_TEdge)::DownCast(made.TShape())->ChangeCurves().Clear();
    builder.UpdateEdge(made, fit.curve.Curve(), 0);
    builder.Range(made, fit.curve.FirstParameter(), fit.curve.LastParameter());
    for (const FacePcurves &side : sides) {
        if (side.pcurve_fits.size() == 2) {
            builder.UpdateEdge(made, side.pcurve_fits[0].pcurve, side.pcurve_fits[1].pcurve,
                               side.face, 0);
        } else {
            builder.UpdateEdge(made, side.pcurve_fits[0].pcurve, side.face, 0);
        }
        for (const PcurveFit &pcurve_fit : side.pcurve_fits) {
            widen_tolerances(made, pcurve_fit, side.surface);
        }
    }
    return true;
}

std::string name_of(const GeomAdaptor_Curve &curve) {
    if (curve.GetType() == GeomAbs_Circle) {
        return "a circle of radius " + format_number(curve.Circle().Radius()) + " mm";
    }
    return curve.GetType() == GeomAbs_Line ? "a line" : "an ellipse";
}

std::string name_of(const Form &form) {
    const std::string radius = format_number(form.radius);
    switch (form.kind) {
    case GeomAbs_Plane:
        return "a plane";
    case GeomAbs_Cylinder:
        return "a cylinder of radius " + radius + " mm";
    case GeomAbs_Cone:
        return "a cone of semi-angle " + format_number(std::abs(form.second)) + " rad";
    case GeomAbs_Sphere:
        return "a sphere of radius " + radius + " mm";
    default:
        return "a torus of radii " + radius + " and " + format_number(form.second) + " mm";
    }
}

// A short piece of any intersection is close to some arc or line. The edge really is one only if
// each analytic surface under the edge can hold such a curve.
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

void replace_curve(StepContext &context, BodyEditor &editor, const TopoDS_Edge &edge,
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
        !give_curve(editor, edge, faces, *fit, tolerance)) {
        return;
    }
    // Reading gives a closed face a seam that is not in the file, so replacing that seam is not
    // reported.
    const TopoDS_Face &face = TopoDS::Face(faces.First());
    const bool is_own_seam = !context.kernel.labels.find(edge) && BRep_Tool::IsClosed(edge, face) &&
                             is_analytic(GeomAdaptor_Surface(BRep_Tool::Surface(face)));
    if (!is_own_seam) {
        context.changes.push_back({"curve_replaced",
                                   {edge},
                                   "A freeform edge became " + name_of(fit->curve) + ".",
                                   fit->deviation});
    }
}

void replace_surface(StepContext &context, BodyEditor &editor, const TopoDS_Face &face,
                     double tolerance) {
    if (is_analytic(GeomAdaptor_Surface(BRep_Tool::Surface(face))) || is_endless(face)) {
        return;
    }
    const Region region(face);
    const std::optional<Form> form = fit_form(region, tolerance);
    if (!form) {
        return;
    }
    bool rebuilt = false;
    attempt([&] { rebuilt = rebuild_on(editor, region, *form, tolerance); });
    if (rebuilt) {
        context.changes.push_back({"surface_replaced",
                                   {face},
                                   "A freeform surface became " + name_of(*form) + ".",
                                   form->deviation});
    } else {
        context.unrepaired.push_back({"surface_not_replaced",
                                      {face},
                                      "A freeform surface is " + name_of(*form) +
                                          ", but its boundary makes no valid face on that. It is "
                                          "left as it was."});
    }
}

TopoDS_Shape replace_forms(StepContext &context, const TopoDS_Shape &body,
                           const std::vector<TopoDS_Shape> &faces) {
    const double tolerance = std::min(context.tolerances.analytic, context.tolerances.max_move);
    const size_t earlier = context.changes.size();
    BodyEditor editor(context.kernel.labels, body);
    TopTools_IndexedDataMapOfShapeListOfShape faces_of;
    TopExp::MapShapesAndUniqueAncestors(body, TopAbs_EDGE, TopAbs_FACE, faces_of);
    // Geometry that cannot be evaluated is left as it is.
    for (int i = 1; i <= faces_of.Extent(); i++) {
        const TopoDS_Edge edge = TopoDS::Edge(faces_of.FindKey(i).Oriented(TopAbs_FORWARD));
        attempt([&] { replace_curve(context, editor, edge, faces_of(i), tolerance); });
    }
    for (const TopoDS_Shape &face : faces) {
        attempt([&] { replace_surface(context, editor, TopoDS::Face(face), tolerance); });
    }
    return context.changes.size() == earlier ? body : editor.finish();
}

} // namespace
} // namespace wsc::heal::refit

namespace wsc::heal {

TopoDS_Shape replace_nurbs(StepContext &context, const TopoDS_Shape &body) {
    return refit::replace_forms(context, body, refit::distinct(body, TopAbs_FACE));
}

TopoDS_Shape replace_nurbs_edges(StepContext &context, const TopoDS_Shape &body) {
    return refit::replace_forms(context, body, {});
}

} // namespace wsc::heal
