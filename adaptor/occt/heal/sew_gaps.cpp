// Stitching only merges two edges topologically. Closing a gap moves edges and vertices to where
// their faces meet.
#include <BRepAdaptor_Curve.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <ElCLib.hxx>
#include <Geom2dAPI_Interpolate.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Line.hxx>
#include <Precision.hxx>
#include <ShapeAnalysis_Curve.hxx>
#include <ShapeFix_Edge.hxx>
#include <ShapeFix_ShapeTolerance.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <gce_MakeCirc.hxx>

#include <algorithm>
#include <optional>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/from_model/geometry.hpp"
#include "adaptor/occt/heal/working_faces.hpp"

namespace wsc::heal::solid_repair {
namespace {

constexpr int gap_samples = 23;

// An edge's use by one face. A fraction runs from 0 to 1 along the edge's curve.
struct Coedge {
    TopoDS_Face face;
    Handle(GeomAdaptor_Surface) surface;
    Handle(Geom2d_Curve) pcurve;
    double first = 0, last = 0;

    // Starts from the pcurve, so that the projection stays on this side of a seam and on this
    // meridian at a pole.
    gp_Pnt2d project(const gp_Pnt &point, double fraction) const {
        gp_Pnt2d uv = pcurve->Value(first + fraction * (last - first));
        for (int round = 0; round < 8; round++) {
            gp_Pnt at;
            gp_Vec du;
            gp_Vec dv;
            surface->D1(uv.X(), uv.Y(), at, du, dv);
            const gp_Vec way(at, point);
            const auto fit = [&](const gp_Vec &rest, const gp_Vec &along) {
                return along.SquareMagnitude() > WSC_SQUARE_ROUNDING
                           ? rest * along / along.SquareMagnitude()
                           : 0;
            };
            // If one parameter is clamped at the surface's border, the other compensates.
            const double free_u = fit(way, du - dv * fit(du, dv));
            const double v =
                within_v(uv.Y() + fit(way - du * (within_u(uv.X() + free_u) - uv.X()), dv));
            const double u = within_u(uv.X() + fit(way - dv * (v - uv.Y()), du));
            if (point.Distance(surface->Value(u, v)) > way.Magnitude() - 10 * WSC_LENGTH_NOISE) {
                break;
            }
            uv = {u, v};
        }
        return uv;
    }

    double within_u(double u) const {
        return surface->IsUPeriodic()
                   ? u
                   : std::clamp(u, surface->FirstUParameter(), surface->LastUParameter());
    }

    double within_v(double v) const {
        return surface->IsVPeriodic()
                   ? v
                   : std::clamp(v, surface->FirstVParameter(), surface->LastVParameter());
    }
};

using Coedges = std::vector<Coedge>;
using Contacts = std::vector<std::pair<Coedge, double>>; // with the fraction

Run run_of(const TopoDS_Shape &edge) {
    Run run{};
    run.curve = BRep_Tool::Curve(TopoDS::Edge(edge), run.from, run.to);
    return run;
}

double parameter_at(const Run &run, double fraction) {
    return run.from + fraction * (run.to - run.from);
}

gp_Pnt point_at(const Run &run, double fraction) {
    return run.curve->Value(parameter_at(run, fraction));
}

// A seam gives two consecutive coedges of one face.
Coedges coedges_of(const TopoDS_Shape &edge, const AncestorMap &ancestors) {
    Coedges coedges;
    for (const TopoDS_Shape &face : ancestors.FindFromKey(edge)) {
        const bool again = !coedges.empty() && coedges.back().face.IsSame(face);
        Coedge coedge;
        coedge.face = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
        coedge.surface = new GeomAdaptor_Surface(BRep_Tool::Surface(coedge.face));
        coedge.pcurve = BRep_Tool::CurveOnSurface(
            TopoDS::Edge(edge.Oriented(again ? TopAbs_REVERSED : TopAbs_FORWARD)), coedge.face,
            coedge.first, coedge.last);
        if (coedge.pcurve) {
            coedges.push_back(coedge);
        }
    }
    return coedges;
}

double gap_along(const Run &run, const Coedges &coedges) {
    double widest = 0;
    for (const Coedge &coedge : coedges) {
        for (int i = 0; i <= gap_samples; i++) {
            const double fraction = 1.0 * i / gap_samples;
            const gp_Pnt point = point_at(run, fraction);
            const gp_Pnt2d uv = coedge.project(point, fraction);
            widest = std::max(widest, point.Distance(coedge.surface->Value(uv.X(), uv.Y())));
        }
    }
    return widest;
}

std::pair<gp_Pnt, gp_Pnt> ends_of(const TopoDS_Shape &edge) {
    return {BRep_Tool::Pnt(TopExp::FirstVertex(TopoDS::Edge(edge))),
            BRep_Tool::Pnt(TopExp::LastVertex(TopoDS::Edge(edge)))};
}

double gap_at_ends(const Run &run, const TopoDS_Shape &edge) {
    const auto [start, end] = ends_of(edge);
    return std::max(start.Distance(point_at(run, 0)), end.Distance(point_at(run, 1)));
}

// Moves the point to where the faces meet, by damped least squares. Faces that are nearly tangent
// meet far away or never, and much damping leaves the point between them.
gp_Pnt move_to_intersection(gp_Pnt point, const Contacts &contacts, double damping) {
    for (int round = 0; round < 8; round++) {
        gp_Mat stiffness(damping, 0, 0, 0, damping, 0, 0, 0, damping);
        gp_XYZ pull;
        for (const auto &[coedge, fraction] : contacts) {
            const gp_Pnt2d uv = coedge.project(point, fraction);
            gp_Pnt projection;
            gp_Vec along_u;
            gp_Vec along_v;
            coedge.surface->D1(uv.X(), uv.Y(), projection, along_u, along_v);
            const gp_XYZ way = projection.XYZ() - point.XYZ();
            gp_XYZ normal = way.Modulus() > WSC_LENGTH_NEGLIGIBLE ? way : (along_u ^ along_v).XYZ();
            normal /= std::max(normal.Modulus(), WSC_LEAST_NORM);
            stiffness += gp_Mat(normal * normal.X(), normal * normal.Y(), normal * normal.Z());
            pull += normal * (normal * way);
        }
        pull.Multiply(stiffness.Inverted());
        point.Translate(pull);
        if (pull.Modulus() < WSC_LENGTH_ROUNDING) {
            break;
        }
    }
    return point;
}

constexpr double dampings[] = {WSC_RELATIVE_SMALL, 1};

// The edge's own curve, a line and a circle, each from the first point to the last.
std::vector<Run> exact_runs(const Run &old, const std::vector<gp_Pnt> &points) {
    const gp_Pnt &start = points.front();
    const gp_Pnt &end = points.back();
    const bool closed = start.Distance(end) < Precision::Confusion();
    const GeomAdaptor_Curve own(old.curve);
    const auto nearest = [&](double from, const gp_Pnt &point) {
        gp_Pnt projection;
        double at = from;
        ShapeAnalysis_Curve().NextProject(from, own, point, Precision::Confusion(), projection, at);
        return own.IsPeriodic() ? from + std::remainder(at - from, own.Period()) : at;
    };
    std::vector<Run> runs{{old.curve, nearest(old.from, start), nearest(old.to, end)}};
    if (!closed) {
        runs.push_back({new Geom_Line(start, gp_Vec(start, end)), 0, start.Distance(end)});
    }
    const gp_Pnt &second = points[points.size() / 3];
    const gp_Pnt &third = points[2 * points.size() / 3];
    const gp_Vec normal = gp_Vec(start, second) ^ gp_Vec(second, third);
    if (const gce_MakeCirc made(start, second, third);
        own.GetType() == GeomAbs_Circle && made.IsDone() && normal.Magnitude() > WSC_LEAST_SQUARE) {
        const gp_Pnt centre = made.Value().Location();
        const gp_Circ circle({centre, normal, gp_Vec(centre, start)}, made.Value().Radius());
        runs.push_back(
            {new Geom_Circle(circle), 0, closed ? 2 * M_PI : ElCLib::Parameter(circle, end)});
    }
    return runs;
}

Handle(TColStd_HArray1OfReal) parameters_along(const Run &run, int count) {
    Handle(TColStd_HArray1OfReal) parameters = new TColStd_HArray1OfReal(1, count);
    for (int i = 0; i < count; i++) {
        parameters->SetValue(i + 1, parameter_at(run, i / (count - 1.0)));
    }
    return parameters;
}

Run spline_through(const Run &old, const std::vector<gp_Pnt> &points) {
    const int count = static_cast<int>(points.size());
    const Handle(TColgp_HArray1OfPnt) array = new TColgp_HArray1OfPnt(1, count);
    std::copy(points.begin(), points.end(), array->begin());
    GeomAPI_Interpolate spline(array, parameters_along(old, count), false, WSC_LENGTH_NOISE);
    spline.Perform();
    return {spline.Curve().get(), old.from, old.to};
}

Handle(Geom2d_Curve) pcurve_along(const Run &run, const Coedge &coedge, int count) {
    const Handle(TColgp_HArray1OfPnt2d) projections = new TColgp_HArray1OfPnt2d(1, count);
    for (int i = 0; i < count; i++) {
        projections->SetValue(i + 1,
                              coedge.project(point_at(run, i / (count - 1.0)), i / (count - 1.0)));
    }
    Geom2dAPI_Interpolate spline(projections, parameters_along(run, count), false,
                                 WSC_RELATIVE_PRECISION);
    spline.Perform();
    return spline.Curve().get();
}

class GapCloser {
public:
    explicit GapCloser(WorkingFaces &working)
        : working_(working), faces_(faces_by_edge(working.faces)) {
        for (int i = 1; i <= faces_.Extent(); i++) {
            TopExp::MapShapesAndUniqueAncestors(faces_.FindKey(i), TopAbs_VERTEX, TopAbs_EDGE,
                                                edges_);
        }
    }

    void run(const Shapes &with_gaps) {
        TopTools_IndexedMapOfShape vertices;
        TopTools_IndexedMapOfShape edges;
        for (const TopoDS_Shape &edge : with_gaps) {
            edges.Add(edge);
            TopExp::MapShapes(edge, TopAbs_VERTEX, vertices);
        }
        Shapes changed;
        for (int i = 1; i <= vertices.Extent(); i++) {
            if (move_vertex(TopoDS::Vertex(vertices(i)))) {
                for (const TopoDS_Shape &edge : edges_.FindFromKey(vertices(i))) {
                    edges.Add(edge);
                }
            }
        }
        for (int i = 1; i <= edges.Extent(); i++) {
            const TopoDS_Edge edge = TopoDS::Edge(edges(i).Oriented(TopAbs_FORWARD));
            attempt([&] {
                if (has_curve(edge) && move_edge(edge)) {
                    changed.push_back(edge);
                }
            });
            for (const TopoDS_Shape &face : faces_.FindFromKey(edge)) {
                ShapeFix_Edge().FixVertexTolerance(edge, TopoDS::Face(face));
            }
        }
        if (!changed.empty()) {
            working_.note("gaps_closed", changed,
                          "Moved " + counted(changed.size(), "edge") + " to where the faces meet.",
                          moved_);
        }
    }

private:
    bool move_vertex(const TopoDS_Vertex &vertex) {
        Contacts contacts;
        TopTools_MapOfShape seen;
        for (const TopoDS_Shape &edge : edges_.FindFromKey(vertex)) {
            for (const Coedge &coedge : coedges_of(edge, faces_)) {
                if (seen.Add(coedge.face)) {
                    contacts.emplace_back(coedge,
                                          !vertex.IsSame(TopExp::FirstVertex(TopoDS::Edge(edge))));
                }
            }
        }
        const gp_Pnt from = BRep_Tool::Pnt(vertex);
        for (const double damping : dampings) {
            const gp_Pnt to = move_to_intersection(from, contacts, damping);
            if (const double way = from.Distance(to); way <= working_.limits.move) {
                if (way < Precision::Confusion()) {
                    return false;
                }
                BRep_Builder().UpdateVertex(vertex, to, BRep_Tool::Tolerance(vertex));
                moved_ = std::max(moved_, way);
                return true;
            }
        }
        return false;
    }

    // None if the faces meet too far from the edge.
    std::vector<gp_Pnt> meeting_points(const TopoDS_Edge &edge, const Coedges &coedges,
                                       int count) const {
        const Run old = run_of(edge);
        const auto [start, end] = ends_of(edge);
        const gp_Vec at_start(point_at(old, 0), start);
        const gp_Vec at_end(point_at(old, 1), end);
        for (const double damping : dampings) {
            std::vector<gp_Pnt> points{start};
            for (int i = 1; i + 1 < count; i++) {
                const double fraction = i / (count - 1.0);
                Contacts contacts;
                for (const Coedge &coedge : coedges) {
                    contacts.emplace_back(coedge, fraction);
                }
                const gp_Pnt from = point_at(old, fraction);
                const gp_Pnt to = move_to_intersection(
                    from.Translated(at_start * (1 - fraction) + at_end * fraction), contacts,
                    damping);
                if (from.Distance(to) > working_.limits.move) {
                    break;
                }
                points.push_back(to);
            }
            points.push_back(end);
            if (points.size() == static_cast<size_t>(count)) {
                return points;
            }
        }
        return {};
    }

    bool move_edge(const TopoDS_Edge &edge) {
        const Coedges coedges = coedges_of(edge, faces_);
        const Run old = run_of(edge);
        const auto gap_of = [&](const Run &run) {
            return std::max(gap_along(run, coedges), gap_at_ends(run, edge));
        };
        std::optional<Run> best;
        int best_count = 0;
        double least = gap_of(old);
        for (int count = 17; count < 300 && least > working_.limits.coincidence / 10;
             count = 4 * count - 3) {
            const std::vector<gp_Pnt> points = meeting_points(edge, coedges, count);
            if (points.empty()) {
                break;
            }
            std::vector<Run> runs = exact_runs(old, points);
            runs.push_back(spline_through(old, points));
            for (const Run &run : runs) {
                const bool wanted =
                    run.from < run.to && (!best || least > working_.limits.coincidence);
                if (const double gap = wanted ? gap_of(run) : INFINITY; gap < 0.7 * least) {
                    least = gap;
                    best = run;
                    best_count = count;
                }
            }
            if (least < working_.limits.small / 10) {
                break;
            }
        }
        return best && replace_curve(edge, coedges, *best, best_count);
    }

    bool replace_curve(const TopoDS_Edge &edge, const Coedges &coedges, const Run &run, int count) {
        double way = 0;
        for (int i = 0; i <= gap_samples; i++) {
            way = std::max(way, distance_to(edge, point_at(run, 1.0 * i / gap_samples)));
        }
        if (way > working_.limits.move) {
            return false;
        }
        std::vector<Handle(Geom2d_Curve)> pcurves;
        for (const Coedge &coedge : coedges) {
            const bool flat = coedge.surface->GetType() == GeomAbs_Plane;
            pcurves.push_back(flat ? nullptr : pcurve_along(run, coedge, 2 * count - 1));
        }
        const TopoDS_Shape source = working_.history->source_of(edge);
        const BRep_Builder builder;
        builder.UpdateEdge(edge, run.curve, 0);
        for (size_t i = 0; i < coedges.size(); i++) {
            if (i > 0 && coedges[i].face.IsSame(coedges[i - 1].face) && pcurves[i]) {
                builder.UpdateEdge(edge, pcurves[i - 1], pcurves[i], coedges[i].face, 0);
            } else {
                builder.UpdateEdge(edge, pcurves[i], coedges[i].face, 0);
            }
        }
        builder.Range(edge, run.from, run.to);
        ShapeFix_ShapeTolerance().SetTolerance(edge, Precision::Confusion(), TopAbs_EDGE);
        builder.UpdateEdge(edge, 1.5 * gap_along(run, coedges));
        ShapeFix_Edge().FixSameParameter(edge);
        working_.history->set(edge, source);
        moved_ = std::max(moved_, way);
        return true;
    }

    WorkingFaces &working_;
    AncestorMap faces_; // by edge
    AncestorMap edges_; // by vertex
    double moved_ = 0;
};

} // namespace

Shapes edges_with_gaps(const Shapes &faces, double wider_than) {
    const AncestorMap ancestors = faces_by_edge(faces);
    Shapes with_gaps;
    for (int i = 1; i <= ancestors.Extent(); i++) {
        const TopoDS_Edge &edge = TopoDS::Edge(ancestors.FindKey(i));
        if (has_curve(edge) &&
            (gap_at_ends(run_of(edge), edge) > wider_than ||
             (BRep_Tool::Tolerance(edge) > wider_than &&
              gap_along(run_of(edge), coedges_of(edge, ancestors)) > wider_than))) {
            with_gaps.push_back(edge);
        }
    }
    return with_gaps;
}

void close_gaps(WorkingFaces &working, const Shapes &edges) {
    if (!edges.empty()) {
        GapCloser(working).run(edges);
    }
}

} // namespace wsc::heal::solid_repair
