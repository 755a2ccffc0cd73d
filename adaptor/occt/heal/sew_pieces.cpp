// Reading cuts a boundary curve at its every kink, and the face across cuts its own elsewhere.
// Stitching the pieces would be slow and leave tiny edges, so they are joined first.
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dConvert.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <ShapeBuild_ReShape.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>

#include <algorithm>

#include "adaptor/occt/heal/working_faces.hpp"

namespace wsc::heal::solid_repair {
namespace {

using Pieces = std::vector<TopoDS_Edge>;

// Each piece keeps its length in the parameter, so a curve and its pcurve keep the same parameter.
template <typename Spline> Handle(Spline) end_to_end(const std::vector<Handle(Spline)> &pieces) {
    using Point = std::decay_t<decltype(pieces[0]->Pole(1))>;
    int degree = 1;
    for (const Handle(Spline) & piece : pieces) {
        degree = std::max(degree, piece->Degree());
    }
    std::vector<Point> poles{pieces[0]->Pole(1)};
    std::vector<double> weights{1};
    std::vector<double> knots{0};
    std::vector<int> repeats{degree + 1};
    for (const Handle(Spline) & piece : pieces) {
        piece->IncreaseDegree(degree);
        const double scale = weights.back() / piece->Weight(1);
        const double shift = knots.back() - piece->Knot(1);
        for (int i = 2; i <= piece->NbPoles(); i++) {
            poles.push_back(piece->Pole(i));
            weights.push_back(scale * piece->Weight(i));
        }
        for (int i = 2; i <= piece->NbKnots(); i++) {
            knots.push_back(shift + piece->Knot(i));
            repeats.push_back(std::min(degree, piece->Multiplicity(i)));
        }
    }
    repeats.back()++;
    const auto array = [](const auto &items) {
        return NCollection_Array1<std::decay_t<decltype(items[0])>>(items[0], 1,
                                                                    static_cast<int>(items.size()));
    };
    return new Spline(array(poles), array(weights), array(knots), array(repeats), degree);
}

TopoDS_Edge edge_through(const Pieces &pieces, const TopoDS_Face &face) {
    std::vector<Handle(Geom_BSplineCurve)> curves;
    std::vector<Handle(Geom2d_BSplineCurve)> pcurves;
    double tolerance = 0;
    for (const TopoDS_Edge &piece : pieces) {
        double first = 0;
        double last = 0;
        const Handle(Geom_Curve) curve = BRep_Tool::Curve(piece, first, last);
        curves.push_back(
            GeomConvert::CurveToBSplineCurve(new Geom_TrimmedCurve(curve, first, last)));
        const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(piece, face, first, last);
        pcurves.push_back(
            Geom2dConvert::CurveToBSplineCurve(new Geom2d_TrimmedCurve(pcurve, first, last)));
        if (piece.Orientation() == TopAbs_REVERSED) {
            curves.back()->Reverse();
            pcurves.back()->Reverse();
        }
        tolerance = std::max(tolerance, BRep_Tool::Tolerance(piece));
        if (curves.size() > 1) {
            const gp_Pnt end = curves[curves.size() - 2]->EndPoint();
            tolerance = std::max(tolerance, BRep_Tool::Tolerance(piece) +
                                                2 * end.Distance(curves.back()->StartPoint()));
        }
    }
    const Handle(Geom_Curve) curve = end_to_end(curves).get();
    const Handle(Geom2d_Curve) pcurve = end_to_end(pcurves).get();
    const BRep_Builder builder;
    TopoDS_Edge edge;
    builder.MakeEdge(edge, curve, tolerance);
    builder.UpdateEdge(edge, pcurve, face, tolerance);
    builder.Add(edge, TopExp::FirstVertex(pieces.front(), true).Oriented(TopAbs_FORWARD));
    builder.Add(edge, TopExp::LastVertex(pieces.back(), true).Oriented(TopAbs_REVERSED));
    builder.Range(edge, curve->FirstParameter(), curve->LastParameter());
    for (const TopoDS_Shape &vertex : all_of(edge, TopAbs_VERTEX)) {
        builder.UpdateVertex(TopoDS::Vertex(vertex), tolerance);
    }
    return edge;
}

gp_Vec heading(const TopoDS_Edge &edge, bool at_end) {
    const BRepAdaptor_Curve curve(edge);
    const bool backwards = edge.Orientation() == TopAbs_REVERSED;
    const double at = at_end != backwards ? curve.LastParameter() : curve.FirstParameter();
    return curve.DN(at, 1) * (backwards ? -1 : 1);
}

bool continues_smoothly(const TopoDS_Edge &edge, const TopoDS_Edge &next) {
    constexpr double straight_on = 0.98; // as a cosine
    const gp_Vec before = heading(edge, true);
    const gp_Vec after = heading(next, false);
    return TopExp::LastVertex(edge, true).IsSame(TopExp::FirstVertex(next, true)) &&
           before * after > straight_on * before.Magnitude() * after.Magnitude();
}

bool is_same_parameter_spline(const TopoDS_Edge &edge, const TopoDS_Face &face) {
    if (!has_curve(edge) || !BRep_Tool::SameParameter(edge)) {
        return false;
    }
    const BRepAdaptor_Curve curve(edge);
    const BRepAdaptor_Curve2d pcurve(edge, face);
    return curve.GetType() == GeomAbs_BSplineCurve && !curve.IsPeriodic() && !pcurve.IsPeriodic() &&
           (pcurve.GetType() == GeomAbs_Line || pcurve.GetType() == GeomAbs_BSplineCurve);
}

} // namespace

void join_pieces(WorkingFaces &working, const Labels &labels) {
    const AncestorMap ancestors = faces_by_edge(working.faces);
    ShapeBuild_ReShape reshape;
    for (const TopoDS_Shape &each : working.faces) {
        const TopoDS_Face face = TopoDS::Face(each.Oriented(TopAbs_FORWARD));
        const auto is_piece = [&](const TopoDS_Edge &edge) {
            const TopoDS_Shape source = working.history->source_of(edge);
            return !source.IsNull() && !labels.of(source, {}).own && ancestors.Contains(edge) &&
                   ancestors.FindFromKey(edge).Extent() == 1 &&
                   is_same_parameter_spline(edge, face);
        };
        for (const TopoDS_Shape &wire : all_of(face, TopAbs_WIRE)) {
            const Pieces edges = in_run_order(TopoDS::Wire(wire), face);
            for (auto start = edges.begin(), end = start; start != edges.end(); start = end) {
                for (end = start + 1; end != edges.end() && is_piece(end[-1]) && is_piece(*end) &&
                                      continues_smoothly(end[-1], *end);) {
                    ++end;
                }
                attempt([&] {
                    if (end - start > 1) {
                        const TopoDS_Edge whole = edge_through({start, end}, face);
                        working.history->set(whole, working.history->source_of(*start));
                        reshape.Replace(*start, whole);
                        std::for_each(start + 1, end,
                                      [&](const auto &edge) { reshape.Remove(edge); });
                    }
                });
            }
        }
    }
    working.faces = all_of(reshape.Apply(compound_of(working.faces)), TopAbs_FACE);
}

} // namespace wsc::heal::solid_repair
