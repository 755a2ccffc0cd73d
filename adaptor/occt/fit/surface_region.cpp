#include "adaptor/occt/fit/surface_region.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Curve.hxx>
#include <Standard_ConstructionError.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/shapes.hpp"

namespace wsc::heal::refit {
namespace {

void add_crossings(const Outline &loop, double v, Parameters &us) {
    for (const Chord &chord : loop.chords) {
        if ((chord.from.Y() > v) != (chord.to.Y() > v)) {
            const gp_XY run = chord.to.XY() - chord.from.XY();
            us.push_back(chord.from.X() + run.X() * (v - chord.from.Y()) / run.Y());
        }
    }
}

// The kernel's intervals do not ascend where a periodic spline is used beyond its knots.
Parameters parameters_within(const TColStd_Array1OfReal &ends, double low, double high) {
    const double margin = WSC_RELATIVE_RESOLUTION * (high - low);
    Parameters parameters{low};
    for (const double end : ends) {
        if (end > parameters.back() + margin && end < high - margin) {
            parameters.push_back(end);
        }
    }
    parameters.push_back(high);
    return parameters;
}

Parameters middles(const Parameters &parameters) {
    Parameters between;
    for (size_t i = 1; i < parameters.size(); i++) {
        between.push_back((parameters[i - 1] + parameters[i]) / 2);
    }
    return between;
}

gp_Pnt2d along_axis(int axis, double along, double across) {
    return axis == 0 ? gp_Pnt2d(along, across) : gp_Pnt2d(across, along);
}

double angle_between(const Sample &a, const Sample &b) {
    const double sine = a.normal.CrossMagnitude(b.normal);
    const double cosine = a.normal.Dot(b.normal);
    return sine == 0 && cosine == 0 ? 0 : std::atan2(sine, cosine);
}

// Narrows the step to where the normal turns most. A bend then fades, and a fold stays.
bool folds_between(const Region &region, Sample from, Sample to) {
    constexpr double suspect = M_PI / 3;
    constexpr double folded = 2 * M_PI / 3;
    constexpr double near = 0.01;
    if (from.normal.Dot(to.normal) > std::cos(suspect) || angle_between(from, to) < suspect ||
        !region.contains(from.uv) || !region.contains(to.uv)) {
        return false;
    }
    for (int round = 0; round < 60; round++) {
        const gp_XY third = (to.uv.XY() - from.uv.XY()) / 3;
        const Sample early = region.at(from.uv.XY() + third);
        const Sample late = region.at(to.uv.XY() - third);
        if (round > 8 &&
            (from.point - early.point).Modulus() + (early.point - to.point).Modulus() < near) {
            break;
        }
        if (angle_between(from, late) > angle_between(early, to)) {
            to = late;
        } else {
            from = early;
        }
    }
    return angle_between(from, to) > folded && region.contains(from.uv);
}

} // namespace

Parameters subdivided(const Parameters &parameters, int each, int least) {
    Parameters steps{parameters.front()};
    for (size_t i = 1; i < parameters.size(); i++) {
        const double width = parameters[i] - parameters[i - 1];
        const double fraction = width / (parameters.back() - parameters.front());
        const int count =
            fraction > 0 ? std::max(each, static_cast<int>(std::ceil(least * fraction))) : 0;
        for (int k = 1; k <= count; k++) {
            steps.push_back(k == count ? parameters[i] : parameters[i - 1] + width * k / count);
        }
    }
    return steps;
}

Parameters breaks(const Adaptor3d_Curve &curve, GeomAbs_Shape continuity) {
    TColStd_Array1OfReal ends(1, 1 + curve.NbIntervals(continuity));
    curve.Intervals(ends, continuity);
    return parameters_within(ends, curve.FirstParameter(), curve.LastParameter());
}

Outline::Outline(const TopoDS_Wire &of_wire, const TopoDS_Face &face, int chords_an_edge)
    : wire(of_wire), edges(in_run_order(of_wire, face)) {
    for (size_t i = 0; i < edges.size(); i++) {
        double start = 0;
        double end = 0;
        const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edges[i], face, start, end);
        if (pcurve.IsNull()) {
            throw Standard_ConstructionError();
        }
        if (edges[i].Orientation() == TopAbs_REVERSED) {
            std::swap(start, end);
        }
        const double step = (end - start) / chords_an_edge;
        for (int k = 0; k < chords_an_edge; k++) {
            const double at = start + k * step;
            chords.push_back({pcurve->Value(at), {}, i, at, at + step});
        }
    }
    for (size_t i = 0; i < chords.size(); i++) {
        chords[i].to = chords[(i + 1) % chords.size()].from;
    }
}

double Outline::area() const {
    double sum = 0;
    for (const Chord &chord : chords) {
        sum += (chord.from.X() - chord.to.X()) * (chord.from.Y() + chord.to.Y()) / 2;
    }
    return sum;
}

gp_XY Outline::low() const {
    gp_XY least(HUGE_VAL, HUGE_VAL);
    for (const Chord &chord : chords) {
        least = {std::min(least.X(), chord.from.X()), std::min(least.Y(), chord.from.Y())};
    }
    return least;
}

gp_XY Outline::high() const {
    gp_XY most(-HUGE_VAL, -HUGE_VAL);
    for (const Chord &chord : chords) {
        most = {std::max(most.X(), chord.to.X()), std::max(most.Y(), chord.to.Y())};
    }
    return most;
}

bool Outline::surrounds(const gp_Pnt2d &uv) const {
    Parameters us;
    add_crossings(*this, uv.Y(), us);
    return std::count_if(us.begin(), us.end(), [&](double u) { return u < uv.X(); }) % 2 == 1;
}

std::vector<Outline> outlines(const TopoDS_Face &face, int chords_an_edge) {
    std::vector<Outline> loops;
    for (const TopoDS_Shape &wire : all_of(face, TopAbs_WIRE)) {
        loops.emplace_back(TopoDS::Wire(wire), face, chords_an_edge);
    }
    return loops;
}

Region::Region(const TopoDS_Face &of_face)
    : face(TopoDS::Face(of_face.Oriented(TopAbs_FORWARD))), loops(outlines(face)) {
    std::array<double, 4> box{};
    BRepTools::UVBounds(face, box[0], box[1], box[2], box[3]);
    surface.Load(BRep_Tool::Surface(face), box[0], box[1], box[2], box[3]);
}

Sample Region::at(const gp_Pnt2d &uv) const {
    gp_Pnt point;
    gp_Vec u_ward;
    gp_Vec v_ward;
    surface.D1(uv.X(), uv.Y(), point, u_ward, v_ward);
    const gp_XYZ normal = u_ward.XYZ().Crossed(v_ward.XYZ());
    const double size = normal.Modulus();
    const bool regular =
        size > WSC_RELATIVE_RESOLUTION * (u_ward.SquareMagnitude() + v_ward.SquareMagnitude());
    return {uv, point.XYZ(), regular ? normal / size : gp_XYZ()};
}

bool Region::contains(const gp_Pnt2d &uv) const {
    const auto around = std::count_if(loops.begin(), loops.end(),
                                      [&](const Outline &loop) { return loop.surrounds(uv); });
    return loops.empty() || around % 2 == 1;
}

Parameters Region::breaks(int axis, GeomAbs_Shape continuity) const {
    TColStd_Array1OfReal ends(
        1, 1 + (axis == 0 ? surface.NbUIntervals(continuity) : surface.NbVIntervals(continuity)));
    if (axis == 0) {
        surface.UIntervals(ends, continuity);
    } else {
        surface.VIntervals(ends, continuity);
    }
    return axis == 0 ? parameters_within(ends, surface.FirstUParameter(), surface.LastUParameter())
                     : parameters_within(ends, surface.FirstVParameter(), surface.LastVParameter());
}

Samples Region::scan(const Parameters &us, const Parameters &vs) const {
    Samples samples;
    for (const double v : vs) {
        Parameters ends = loops.empty() ? Parameters{us.front(), us.back()} : Parameters{};
        for (const Outline &loop : loops) {
            add_crossings(loop, v, ends);
        }
        std::sort(ends.begin(), ends.end());
        for (size_t i = 1; i < ends.size(); i += 2) {
            samples.push_back(at({(ends[i - 1] + ends[i]) / 2, v}));
            for (auto u = std::upper_bound(us.begin(), us.end(), ends[i - 1]);
                 u != us.end() && *u < ends[i]; ++u) {
                samples.push_back(at({*u, v}));
            }
        }
    }
    return samples;
}

Samples Region::coarse() const {
    constexpr int lines = 5;
    constexpr size_t on_a_loop = 13;
    Samples samples =
        scan(middles(subdivided({surface.FirstUParameter(), surface.LastUParameter()}, lines)),
             middles(subdivided({surface.FirstVParameter(), surface.LastVParameter()}, lines)));
    for (const Outline &loop : loops) {
        for (size_t i = 0; i < loop.chords.size(); i += 1 + loop.chords.size() / on_a_loop) {
            samples.push_back(at(loop.chords[i].from));
        }
    }
    return samples;
}

Samples Region::dense() const {
    const auto steps = [&](int axis) {
        const Parameters knots = breaks(axis);
        return subdivided(knots, knots.size() > 32 ? 2 : 4, 24);
    };
    Samples samples = scan(steps(0), steps(1));
    for (const Outline &loop : loops) {
        for (const Chord &chord : loop.chords) {
            samples.push_back(at(chord.from));
        }
    }
    return samples;
}

bool has_fold(const Region &region) {
    const auto lines = [&](int axis) {
        const Parameters knots = region.breaks(axis);
        return middles(subdivided(knots, knots.size() > 12 ? 1 : 2, 12));
    };
    const Parameters vs = lines(1);
    Samples previous;
    for (const double u : lines(0)) {
        Samples row;
        for (size_t j = 0; j < vs.size(); j++) {
            row.push_back(region.at({u, vs[j]}));
            if ((j > 0 && folds_between(region, row[j - 1], row[j])) ||
                (!previous.empty() && folds_between(region, previous[j], row[j]))) {
                return true;
            }
        }
        previous = std::move(row);
    }
    return false;
}

double kink_at(const Region &region, int axis, double knot) {
    const Parameters along = region.breaks(axis);
    const double aside = WSC_RELATIVE_CONVERGED * (along.back() - along.front());
    const Parameters lines = middles(subdivided(region.breaks(1 - axis), 1, 8));
    Samples before;
    for (const double across : lines) {
        before.push_back(region.at(along_axis(axis, knot - aside, across)));
    }
    double widest = 0;
    for (size_t i = 0; i < lines.size(); i++) {
        const Sample after = region.at(along_axis(axis, knot + aside, lines[i]));
        const double angle = angle_between(before[i], after);
        if (angle > widest && region.contains(before[i].uv) && region.contains(after.uv)) {
            widest = angle;
        }
    }
    return widest;
}

} // namespace wsc::heal::refit
