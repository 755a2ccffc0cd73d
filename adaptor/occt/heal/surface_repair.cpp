// Each repair keeps the parameters of the surface, and so the pcurves of its face.
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <BSplCLib.hxx>
#include <GeomConvert.hxx>
#include <Geom_BezierSurface.hxx>
#include <ProjLib.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <gp_Pln.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/heal/analytic_face.hpp"
#include "adaptor/occt/heal/surface_loops.hpp"
#include "adaptor/occt/shapes.hpp"

namespace wsc::heal::refit {
namespace {

using Spline = Handle(Geom_BSplineSurface);

constexpr double least_kink = M_PI / 180; // as for DiagnosePart
constexpr double most_kink = M_PI / 18;   // a sharper kink is intended

// A copy, or null if the surface is of another kind.
Spline spline_of(const GeomAdaptor_Surface &surface) {
    if (surface.GetType() == GeomAbs_BezierSurface) {
        return GeomConvert::SurfaceToBSplineSurface(surface.Bezier());
    }
    return surface.GetType() == GeomAbs_BSplineSurface ? Spline::DownCast(surface.BSpline()->Copy())
                                                       : nullptr;
}

int degree_of(const GeomAdaptor_Surface &surface) {
    switch (surface.GetType()) {
    case GeomAbs_BSplineSurface:
    case GeomAbs_BezierSurface:
        return std::max(surface.UDegree(), surface.VDegree());
    case GeomAbs_SurfaceOfExtrusion:
    case GeomAbs_SurfaceOfRevolution: {
        const Handle(Adaptor3d_Curve) profile = surface.BasisCurve();
        const GeomAbs_CurveType kind = profile->GetType();
        return kind == GeomAbs_BSplineCurve || kind == GeomAbs_BezierCurve ? profile->Degree() : 0;
    }
    default:
        return 0;
    }
}

// The knots are numbered from 1, and the axis is 0 for u.
class Direction {
public:
    Direction(const Spline &of_spline, int axis) : spline(of_spline), is_u(axis == 0) {}

    const TColStd_Array1OfReal &knots() const {
        return is_u ? spline->UKnots() : spline->VKnots();
    }
    int degree() const {
        return is_u ? spline->UDegree() : spline->VDegree();
    }
    int index_of(double knot) const {
        const auto nearest =
            std::min_element(knots().begin(), knots().end(), [&](double a, double b) {
                return std::abs(a - knot) < std::abs(b - knot);
            });
        return 1 + static_cast<int>(nearest - knots().begin());
    }
    // Makes the first derivative continuous there.
    bool smooth(double knot, double tolerance) const {
        const int index = index_of(knot);
        return index > 1 && index < knots().Length() &&
               (is_u ? spline->RemoveUKnot(index, degree() - 1, tolerance)
                     : spline->RemoveVKnot(index, degree() - 1, tolerance));
    }
    // Halves the spans beside the knot, so that smoothing the knot changes less of the surface.
    void close_in(double knot) const {
        if (degree() == 1) {
            spline->IncreaseDegree(is_u ? 2 : spline->UDegree(), is_u ? spline->VDegree() : 2);
        }
        const int index = std::clamp(index_of(knot), 2, knots().Length() - 1);
        const Parameters beside{(knot + knots()(index - 1)) / 2, (knot + knots()(index + 1)) / 2};
        for (const double at : beside) {
            if (is_u) {
                spline->InsertUKnot(at, 1, 0);
            } else {
                spline->InsertVKnot(at, 1, 0);
            }
        }
    }

private:
    Spline spline;
    bool is_u;
};

// The inner poles follow from those of the four sides.
Spline coons_patch(const Region &region) {
    Spline spline = spline_of(region.surface);
    const GeomAdaptor_Surface &box = region.surface;
    spline->CheckAndSegment(box.FirstUParameter(), box.LastUParameter(), box.FirstVParameter(),
                            box.LastVParameter());
    const int rows = spline->NbUPoles();
    const int columns = spline->NbVPoles();
    TColStd_Array1OfReal us(1, rows);
    TColStd_Array1OfReal vs(1, columns);
    BSplCLib::BuildSchoenbergPoints(spline->UDegree(), spline->UKnotSequence(), us);
    BSplCLib::BuildSchoenbergPoints(spline->VDegree(), spline->VKnotSequence(), vs);
    for (int i = 2; i < rows; i++) {
        for (int j = 2; j < columns; j++) {
            const double s = (us(i) - us(1)) / (us(rows) - us(1));
            const double t = (vs(j) - vs(1)) / (vs(columns) - vs(1));
            const auto ruled = [&](int row) {
                return (1 - t) * spline->Pole(row, 1).XYZ() + t * spline->Pole(row, columns).XYZ();
            };
            spline->SetPole(i, j,
                            ruled(i) + (1 - s) * (spline->Pole(1, j).XYZ() - ruled(1)) +
                                s * (spline->Pole(rows, j).XYZ() - ruled(rows)));
        }
    }
    return spline;
}

// The greatest distance from a sample to the surface. Stops at the first sample beyond the limit.
double distance_to(const Samples &samples, const Handle(Geom_Surface) & surface, double limit) {
    ShapeAnalysis_Surface target(surface);
    double most = 0;
    for (auto sample = samples.begin(); sample != samples.end() && most <= limit; ++sample) {
        const auto miss = [&](const gp_Pnt2d &uv) {
            return target.Value(uv).Distance(sample->point);
        };
        double distance = miss(target.NextValueOfUV(sample->uv, sample->point, exact));
        if (distance > std::max(most, exact)) { // the local search may have stopped at a fold
            distance = std::min(distance, miss(target.ValueOfUV(sample->point, exact)));
        }
        most = std::max(most, distance);
    }
    return most;
}

// How far a flat face reaches beyond its own boundary.
double overhang(const Region &region, const Form &plane) {
    const gp_Pln flat(plane.origin, plane.axis);
    const auto seen = [&](const gp_Pnt &point) { return ProjLib::Project(flat, point); };
    std::vector<Outline> loops = outlines(region.face, 256);
    for (Outline &loop : loops) {
        for (Chord &chord : loop.chords) {
            chord.from = seen(region.at(chord.from).point);
            chord.to = seen(region.at(chord.to).point);
        }
    }
    double most = 0;
    for (const Sample &sample : region.dense()) {
        const gp_XY place = seen(sample.point).XY();
        bool inside = false;
        double nearest = HUGE_VAL;
        for (const Outline &loop : loops) {
            inside = inside != loop.surrounds(place);
            for (const Chord &chord : loop.chords) {
                const gp_XY run = chord.to.XY() - chord.from.XY();
                const gp_XY offset = place - chord.from.XY();
                const double fraction =
                    offset.Dot(run) / std::max(run.SquareModulus(), WSC_LEAST_DIVISOR);
                nearest =
                    std::min(nearest, (offset - std::clamp(fraction, 0.0, 1.0) * run).Modulus());
            }
        }
        most = std::max(most, inside ? 0 : nearest);
    }
    return most;
}

// The greatest distance from a sample to the spline's point at the same (u, v).
double shift_to(const Samples &samples, const Spline &spline) {
    const GeomAdaptor_Surface surface(spline);
    double most = 0;
    for (const Sample &sample : samples) {
        most = std::max(most, surface.Value(sample.uv.X(), sample.uv.Y()).Distance(sample.point));
    }
    return most;
}

class SurfaceRepair {
public:
    SurfaceRepair(StepContext &of_context, BodyEditor &of_editor, const TopoDS_Face &face)
        : context(of_context), editor(of_editor), original(face), region(face),
          tolerance(std::min(context.tolerances.analytic, context.tolerances.max_move)) {}

    void run() {
        if (has_fold(region)) {
            if (flatten()) {
                return;
            }
            if (!attempt([&] { untwist(); }) || has_fold(region)) {
                leave("twisted_surface", "A surface folds over, and no patch on its boundary "
                                         "within the allowed distance does not.");
                return;
            }
        }
        attempt([&] { smooth(); });
        attempt([&] { lower_degree(); });
        if (const double angle = widest_kink(); angle > least_kink) {
            leave("surface_discontinuity", "A surface has a crease of " + format_number(angle) +
                                               " rad that is not smoothed.");
        }
        if (const int degree = degree_of(region.surface); degree > context.tolerances.max_degree) {
            leave("high_degree", "A surface has degree " + std::to_string(degree) +
                                     ", and no lower one keeps to it within the tolerance.");
        }
    }

private:
    void leave(const char *kind, const std::string &message) {
        context.unrepaired.push_back({kind, {original}, message});
    }

    Parameters corners(int axis) const {
        const Parameters parameters = region.breaks(axis, GeomAbs_C1);
        return {parameters.begin() + 1, parameters.end() - 1};
    }

    double widest_kink() const {
        double widest = 0;
        for (const int axis : {0, 1}) {
            for (const double knot : corners(axis)) {
                widest = std::max(widest, kink_at(region, axis, knot));
            }
        }
        return widest;
    }

    // The face with its pcurves on the spline; null if an edge would be left behind.
    TopoDS_Face moved_to(const Spline &spline) {
        const BRep_Builder builder;
        const GeomAdaptor_Surface surface(spline);
        const TopoDS_Face old = TopoDS::Face(editor.copy(original));
        TopoDS_Face face;
        builder.MakeFace(face, spline, BRep_Tool::Tolerance(old));
        for (const TopoDS_Shape &shape : distinct(old, TopAbs_EDGE)) {
            const TopoDS_Edge edge = TopoDS::Edge(shape.Oriented(TopAbs_FORWARD));
            double first = 0;
            double last = 0;
            std::vector<Handle(Geom2d_Curve)> pcurves;
            for (const TopoDS_Shape &use : {TopoDS_Shape(edge), edge.Reversed()}) {
                pcurves.push_back(BRep_Tool::CurveOnSurface(TopoDS::Edge(use), old, first, last));
            }
            if (pcurves[0] == pcurves[1]) {
                pcurves.pop_back();
                builder.UpdateEdge(edge, pcurves[0], face, 0);
            } else {
                builder.UpdateEdge(edge, pcurves[0], pcurves[1], face, 0);
            }
            builder.Range(edge, face, first, last);
            for (const Handle(Geom2d_Curve) & pcurve : pcurves) {
                const double gap =
                    BRep_Tool::Degenerated(edge) ? 0 : gap_of(pcurve, curve_of(edge), surface);
                if (gap > BRep_Tool::Tolerance(edge) + tolerance) {
                    return {};
                }
                widen_tolerances(edge, {pcurve, gap}, surface);
            }
        }
        for (TopoDS_Iterator each(old); each.More(); each.Next()) {
            builder.Add(face, each.Value());
        }
        return face;
    }

    void adopt(const Spline &spline, const char *kind, const std::string &message, double moved) {
        const TopoDS_Face face = moved_to(spline);
        if (face.IsNull() || !is_valid_face(face)) {
            return;
        }
        if (Region next(face); !has_fold(next)) {
            region = std::move(next);
            editor.replace(original, {face});
            context.changes.push_back({kind, {original}, message, moved});
        }
    }

    bool flatten() {
        Form plane = fit_plane(region.dense());
        if (plane.deviation > tolerance) {
            return false;
        }
        const double moved = std::hypot(plane.deviation, overhang(region, plane));
        for (const bool against : {false, true}) {
            plane.against = against;
            // The boundary must run the same way round on the plane as in the parameters.
            if (moved <= context.tolerances.max_move &&
                rebuild_on(editor, region, plane, tolerance)) {
                context.changes.push_back({"surface_untwisted",
                                           {original},
                                           "A flat surface that folded over became a plane.",
                                           moved});
                return true;
            }
        }
        return false;
    }

    void untwist() {
        const Spline old = spline_of(region.surface);
        if (old.IsNull()) {
            return;
        }
        const Spline patch = coons_patch(region);
        const Samples before = region.dense();
        Samples after = before;
        for (Sample &sample : after) {
            sample.point = patch->Value(sample.uv.X(), sample.uv.Y()).XYZ();
        }
        const double limit = context.tolerances.max_move;
        const double moved =
            std::max(distance_to(before, patch, limit), distance_to(after, old, limit));
        if (moved <= limit) {
            adopt(patch, "surface_untwisted",
                  "A surface that folded over was fitted again from its boundary.", moved);
        }
    }

    // A knot with no kink is removed only if the surface does not move. A slight kink is rounded
    // off.
    void smooth() {
        if (region.surface.GetType() != GeomAbs_BSplineSurface ||
            (corners(0).empty() && corners(1).empty())) {
            return;
        }
        Spline spline = spline_of(region.surface);
        int count = 0;
        for (const int axis : {0, 1}) {
            for (const double knot : corners(axis)) {
                if (Direction(spline, axis).smooth(knot, std::min(exact, tolerance))) {
                    count++;
                } else if (const double angle = kink_at(region, axis, knot);
                           angle > least_kink && angle <= most_kink) {
                    count += round_off(spline, axis, knot) ? 1 : 0;
                }
            }
        }
        const double moved = count > 0 ? shift_to(region.dense(), spline) : HUGE_VAL;
        if (moved <= tolerance) {
            adopt(spline, "surface_smoothed",
                  "A surface was made smooth at " + std::to_string(count) + " of its knots.",
                  moved);
        }
    }

    bool round_off(Spline &spline, int axis, double knot) const {
        const Spline trial = Spline::DownCast(spline->Copy());
        const Direction direction(trial, axis);
        for (int round = 0; round < 20; round++) {
            direction.close_in(knot);
            // Two kinks may cross, so each gets half the tolerance.
            if (direction.smooth(knot, tolerance / 2)) {
                spline = trial;
                return true;
            }
        }
        return false;
    }

    void lower_degree() {
        const int old = degree_of(region.surface);
        const int limit = context.tolerances.max_degree;
        if (old <= limit) {
            return;
        }
        constexpr size_t most_spans = 10000;
        const size_t spans = (region.breaks(0).size() - 1) * (region.breaks(1).size() - 1);
        const Samples samples = region.dense();
        for (const auto &[wanted, pieces] : std::initializer_list<std::pair<int, int>>{
                 {3, 1}, {5, 1}, {limit, 1}, {5, 2}, {5, 4}, {5, 7}, {5, 13}, {5, 29}}) {
            if (pieces > 1 && spans * static_cast<size_t>(pieces * pieces) > most_spans) {
                return;
            }
            const int degree = std::min(wanted, limit);
            const Spline spline = fit_spline(region, degree, pieces);
            if (const double moved = shift_to(samples, spline); moved <= tolerance / 2) {
                adopt(spline, "degree_reduced",
                      "The degree of a surface went from " + std::to_string(old) + " to " +
                          std::to_string(degree) + ".",
                      moved);
                return;
            }
        }
    }

    StepContext &context;
    BodyEditor &editor;
    TopoDS_Face original;
    Region region; // as repaired so far
    double tolerance;
};

} // namespace
} // namespace wsc::heal::refit

namespace wsc::heal {

TopoDS_Shape repair_surfaces(StepContext &context, const TopoDS_Shape &body) {
    const size_t earlier = context.changes.size();
    refit::BodyEditor editor(context.kernel.labels, body);
    TopTools_IndexedDataMapOfShapeListOfShape shells_of;
    TopExp::MapShapesAndUniqueAncestors(body, TopAbs_FACE, TopAbs_SHELL, shells_of);
    for (int i = 1; i <= shells_of.Extent(); i++) {
        const TopoDS_Face face = TopoDS::Face(shells_of.FindKey(i).Oriented(TopAbs_FORWARD));
        const bool evaluated = attempt([&] {
            if (!is_endless(face) &&
                !refit::split_crossed_loop(context, editor, face, shells_of(i)) &&
                GeomAdaptor_Surface(BRep_Tool::Surface(face)).GetType() > GeomAbs_Torus) {
                refit::SurfaceRepair(context, editor, face).run();
            }
        });
        if (!evaluated) {
            context.unrepaired.push_back(
                {"surface_not_examined",
                 {face},
                 "A face cannot be evaluated, so its surface is not checked."});
        }
    }
    return context.changes.size() == earlier ? body : editor.finish();
}

} // namespace wsc::heal
