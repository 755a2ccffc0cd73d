// The boundary is walked edge by edge, and each pcurve is put in the period where the last one
// ends. That gives a seam its two sides, and shows where a pole needs an edge of no length.
#include "adaptor/occt/heal/analytic_face.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <gp_Cone.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::heal::refit {
namespace {

struct Coedge {
    TopoDS_Edge edge;
    PcurveFit pcurve_fit;

    gp_Pnt2d at(double fraction) const {
        double first = 0;
        double last = 0;
        BRep_Tool::Range(edge, first, last);
        fraction = edge.Orientation() == TopAbs_REVERSED ? 1 - fraction : fraction;
        return pcurve_fit.pcurve->Value(first + fraction * (last - first));
    }
    void shift(const gp_Vec2d &by) {
        pcurve_fit.pcurve = Handle(Geom2d_Curve)::DownCast(pcurve_fit.pcurve->Translated(by));
    }
};

struct Ring {
    TopoDS_Wire source;
    std::vector<Coedge> uses;
};

bool is_seam(const TopoDS_Shape &edge, const std::vector<TopoDS_Edge> &loop) {
    return std::count_if(loop.begin(), loop.end(),
                         [&](const TopoDS_Edge &each) { return each.IsSame(edge); }) > 1;
}

// The face's loops, without the degenerate edges at poles. A plane has no seams either, so its
// loops fall apart there.
std::vector<Ring> rings_of(const TopoDS_Face &face, const Form &form) {
    std::vector<Ring> rings;
    for (const Outline &loop : outlines(face, 1)) {
        std::vector<std::pair<TopoDS_Edge, size_t>> open{{{}, rings.size()}};
        rings.push_back({loop.wire, {}});
        for (const TopoDS_Edge &edge : loop.edges) {
            if (BRep_Tool::Degenerated(edge)) {
                continue;
            }
            if (form.kind != GeomAbs_Plane || !is_seam(edge, loop.edges)) {
                rings[open.back().second].uses.push_back({edge, {}});
            } else if (edge.IsSame(open.back().first)) {
                open.pop_back();
            } else {
                open.emplace_back(edge, rings.size());
                rings.push_back({loop.wire, {}});
            }
        }
    }
    rings.erase(std::remove_if(rings.begin(), rings.end(),
                               [](const Ring &ring) { return ring.uses.empty(); }),
                rings.end());
    for (Ring &ring : rings) {
        if (form.against) {
            std::reverse(ring.uses.begin(), ring.uses.end());
            for (Coedge &use : ring.uses) {
                use.edge.Reverse();
            }
        }
    }
    return rings;
}

gp_Dir tidy(gp_XYZ direction) {
    direction.Normalize();
    for (int i = 1; i <= 3; i++) {
        direction.SetCoord(i,
                           std::abs(direction.Coord(i)) < WSC_ANGLE_NOISE ? 0 : direction.Coord(i));
    }
    return direction;
}

gp_XYZ middle_of(const Region &region, const gp_XYZ &origin) {
    gp_XYZ sum;
    for (const Sample &sample : region.coarse()) {
        sum += sample.point - origin;
    }
    return sum;
}

// A sphere may have any axis. Best are the poles and the circles that the spline had.
std::vector<gp_XYZ> axes_for(const Region &region, const Form &form) {
    if (form.kind != GeomAbs_Sphere) {
        return {form.kind == GeomAbs_Cone && form.second < 0 ? -1 * form.axis : form.axis};
    }
    std::vector<gp_XYZ> axes;
    for (const TopoDS_Shape &shape : all_of(region.face, TopAbs_EDGE)) {
        if (const TopoDS_Edge &edge = TopoDS::Edge(shape); BRep_Tool::Degenerated(edge)) {
            axes.push_back(BRep_Tool::Pnt(TopExp::FirstVertex(edge)).XYZ() - form.origin);
        }
    }
    const GeomAdaptor_Surface &box = region.surface;
    const auto at = [&](double u, double v) {
        return box
            .Value((1 - u) * box.FirstUParameter() + u * box.LastUParameter(),
                   (1 - v) * box.FirstVParameter() + v * box.LastVParameter())
            .XYZ();
    };
    const gp_XYZ middle = at(0.5, 0.5);
    axes.push_back((at(0.2, 0.5) - middle).Crossed(at(0.8, 0.5) - middle));
    axes.push_back((at(0.5, 0.2) - middle).Crossed(at(0.5, 0.8) - middle));
    const gp_XYZ toward = middle_of(region, form.origin);
    for (const gp_Dir &aside : {gp::DX(), gp::DY(), gp::DZ()}) {
        axes.push_back(toward.Crossed(aside.XYZ()));
    }
    return axes;
}

// Puts u = 0 at the seam, or else on the side opposite the face.
gp_Ax3 frame_for(const Region &region, const gp_XYZ &origin, const gp_Dir &axis) {
    std::vector<gp_XYZ> starts;
    for (const TopoDS_Shape &shape : all_of(region.face, TopAbs_EDGE)) {
        const TopoDS_Edge &edge = TopoDS::Edge(shape);
        if (BRep_Tool::IsClosed(edge, region.face) && !BRep_Tool::Degenerated(edge)) {
            const GeomAdaptor_Curve seam = curve_of(edge);
            for (const double t : subdivided({seam.FirstParameter(), seam.LastParameter()}, 2)) {
                starts.push_back(seam.Value(t).XYZ() - origin);
            }
        }
    }
    starts.push_back(-1 * middle_of(region, origin));
    for (const gp_XYZ &start : starts) {
        if (start.CrossMagnitude(axis.XYZ()) > 0.01) {
            return {origin, axis, tidy(start - axis.XYZ() * start.Dot(axis.XYZ()))};
        }
    }
    return {origin, axis};
}

Handle(Geom_Surface) surface_of(const Region &region, const Form &form, const gp_Dir &axis) {
    if (form.kind == GeomAbs_Plane) {
        return new Geom_Plane(form.origin, axis);
    }
    const gp_Ax3 frame = frame_for(region, form.origin, axis);
    switch (form.kind) {
    case GeomAbs_Cylinder:
        return new Geom_CylindricalSurface(frame, form.radius);
    case GeomAbs_Cone:
        return new Geom_ConicalSurface(frame, std::abs(form.second), form.radius);
    case GeomAbs_Sphere:
        return new Geom_SphericalSurface(frame, form.radius);
    default:
        return new Geom_ToroidalSurface(frame, form.radius, form.second);
    }
}

class FaceMaker {
public:
    FaceMaker(const Handle(Geom_Surface) & of_surface, double of_tolerance)
        : surface(of_surface), tolerance(of_tolerance) {}

    // Null if the rings bound no face of the surface.
    TopoDS_Face make(BodyEditor &editor, std::vector<Ring> rings, double face_tolerance) {
        if (rings.empty() || !std::all_of(rings.begin(), rings.end(), [&](Ring &ring) {
                return project_edges(ring) && join(ring);
            })) {
            return {};
        }
        align(rings);
        TopoDS_Face face;
        builder.MakeFace(face, surface.Surface(), face_tolerance);
        for (const Ring &ring : rings) {
            TopoDS_Wire wire;
            builder.MakeWire(wire);
            for (const Coedge &use : ring.uses) {
                attach(use, ring, face);
                builder.Add(wire, use.edge);
            }
            wire.Closed(true);
            editor.inherit(ring.source, wire);
            builder.Add(face, wire);
        }
        double area = 0;
        for (const Outline &loop : outlines(face)) {
            area += loop.area();
        }
        return area > 0 && is_valid_face(face) ? face : TopoDS_Face();
    }

private:
    bool project_edges(Ring &ring) const {
        return std::all_of(ring.uses.begin(), ring.uses.end(), [&](Coedge &use) {
            use.pcurve_fit = project(curve_of(use.edge), surface);
            return use.pcurve_fit.gap <=
                   BRep_Tool::Tolerance(use.edge) + 2 * tolerance + 10 * exact;
        });
    }

    // The v of the pole or apex that the vertex is at.
    std::optional<double> pole_at(const TopoDS_Vertex &vertex) const {
        Parameters poles;
        const double reach = BRep_Tool::Tolerance(vertex) + 2 * tolerance;
        if (surface.GetType() == GeomAbs_Sphere) {
            poles = {-M_PI / 2, M_PI / 2};
        } else if (surface.GetType() == GeomAbs_Cone) {
            poles = {-surface.Cone().RefRadius() / std::sin(surface.Cone().SemiAngle())};
        }
        for (const double v : poles) {
            if (surface.Value(0, v).Distance(BRep_Tool::Pnt(vertex)) <= reach) {
                return v;
            }
        }
        return std::nullopt;
    }

    Coedge across_pole(const TopoDS_Vertex &vertex, const gp_Pnt2d &from, double run) const {
        TopoDS_Edge edge;
        builder.MakeEdge(edge);
        builder.Add(edge, vertex.Oriented(TopAbs_FORWARD));
        builder.Add(edge, vertex.Oriented(TopAbs_REVERSED));
        builder.Degenerated(edge, true);
        const Handle(Geom2d_Curve) line = new Geom2d_Line(from, gp_Dir2d(run, 0));
        builder.UpdateEdge(edge, line, surface.Surface(), {}, exact);
        builder.Range(edge, 0, std::abs(run));
        return {edge, {line}};
    }

    // False if the ring winds round the surface and so does not close.
    bool join(Ring &ring) const {
        std::vector<Coedge> joined{ring.uses[0]};
        gp_Vec2d shift;
        for (size_t i = 1; i <= ring.uses.size(); i++) {
            Coedge next = ring.uses[i % ring.uses.size()];
            const gp_Pnt2d end = joined.back().at(1);
            const gp_Vec2d back(next.at(0), end);
            const TopoDS_Vertex vertex = TopExp::FirstVertex(next.edge, true);
            shift = whole_periods(surface, back);
            if (const std::optional<double> v = pole_at(vertex)) {
                // The face is on the left, and no corner of it is sharper than this.
                constexpr double sharpest = WSC_ANGLE_PARALLEL;
                const double sense = *v > 0 ? -1 : 1;
                double run = shift.X() - back.X();
                if (sense * run < sharpest) {
                    run += sense * 2 * M_PI;
                    shift += gp_Vec2d(sense * 2 * M_PI, 0);
                }
                joined.push_back(across_pole(vertex, {end.X(), *v}, run));
            }
            if (i < ring.uses.size()) {
                next.shift(shift);
                joined.push_back(next);
            }
        }
        ring.uses = joined;
        return shift.Magnitude() < 1;
    }

    // Puts the outer ring in the first period, and the holes within it.
    void align(std::vector<Ring> &rings) const {
        std::vector<std::array<gp_XY, 2>> boxes;
        size_t widest = 0;
        for (const Ring &ring : rings) {
            gp_XY low = ring.uses[0].at(0).XY();
            gp_XY high = low;
            for (const Coedge &use : ring.uses) {
                for (const double fraction : subdivided({0, 1}, 8)) {
                    const gp_Pnt2d uv = use.at(fraction);
                    low = {std::min(low.X(), uv.X()), std::min(low.Y(), uv.Y())};
                    high = {std::max(high.X(), uv.X()), std::max(high.Y(), uv.Y())};
                }
            }
            boxes.push_back({(low + high) / 2, high - low});
            if (boxes.back()[1].Modulus() > boxes[widest][1].Modulus()) {
                widest = boxes.size() - 1;
            }
        }
        const gp_XY middle = boxes[widest][0];
        const gp_Vec2d home = whole_periods(surface, gp_XY(M_PI, M_PI) - middle);
        for (size_t i = 0; i < rings.size(); i++) {
            for (Coedge &use : rings[i].uses) {
                use.shift(home + whole_periods(surface, middle - boxes[i][0]));
            }
        }
    }

    void attach(const Coedge &use, const Ring &ring, const TopoDS_Face &face) const {
        const auto partner =
            std::find_if(ring.uses.begin(), ring.uses.end(), [&](const Coedge &other) {
                return other.edge.IsEqual(use.edge.Reversed());
            });
        double first = 0;
        double last = 0;
        BRep_Tool::Range(use.edge, first, last);
        if (partner == ring.uses.end()) {
            builder.UpdateEdge(use.edge, use.pcurve_fit.pcurve, face, 0);
        } else if (use.edge.Orientation() == TopAbs_FORWARD) {
            builder.UpdateEdge(use.edge, use.pcurve_fit.pcurve, partner->pcurve_fit.pcurve, face,
                               0);
        }
        if (BRep_Tool::Degenerated(use.edge)) {
            builder.Range(use.edge, first, last);
        }
        widen_tolerances(use.edge, use.pcurve_fit, surface);
    }

    GeomAdaptor_Surface surface;
    double tolerance;
    BRep_Builder builder;
};

} // namespace

bool rebuild_on(BodyEditor &editor, const Region &region, const Form &form, double tolerance) {
    const std::vector<TopoDS_Shape> edges = all_of(region.face, TopAbs_EDGE);
    if (!std::all_of(edges.begin(), edges.end(), is_boundary) ||
        !all_of(region.face, TopAbs_VERTEX, TopAbs_EDGE).empty()) {
        return false;
    }
    Form facing = form;
    if (form.kind == GeomAbs_Plane && form.against) {
        facing.axis.Reverse();
        facing.against = false;
    }
    const std::vector<Ring> rings = rings_of(TopoDS::Face(editor.copy(region.face)), facing);
    for (const gp_XYZ &axis : axes_for(region, facing)) {
        TopoDS_Face face;
        attempt([&] {
            face = FaceMaker(surface_of(region, facing, tidy(axis)), tolerance)
                       .make(editor, rings, BRep_Tool::Tolerance(region.face));
        });
        if (!face.IsNull()) {
            editor.replace(region.face, {facing.against ? face.Reversed() : face});
            return true;
        }
    }
    return false;
}

} // namespace wsc::heal::refit
