#include "adaptor/occt/replay/swept_blend.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/replay/figures.hpp"
#include "adaptor/occt/replay/workpiece.hpp"
#include "adaptor/occt/shapes.hpp"

namespace wsc::features {
namespace {

constexpr double on_face = WSC_FIT_ACCURACY;
constexpr int probes = 16;

[[noreturn]] void refuse_clash(const BlendedCrease &blend) {
    refuse("a size of %g does not fit the faces beside its edges, or it runs into another "
           "feature. Make it smaller, or put it before that feature",
           blend.sizes.first);
}

// The corner that the blend takes or fills, across the edge at one point.
struct Wedge {
    gp_Ax2 frame;      // z along the edge, x along the first face
    gp_XY contacts[2]; // where the blend meets each face
    gp_XY middle;      // of its outer side
    bool is_round, is_convex;

    gp_Pnt in_part(const gp_XY &at) const {
        return frame.Location().Translated(gp_Vec(frame.XDirection()) * at.X() +
                                           gp_Vec(frame.YDirection()) * at.Y());
    }
    TopoDS_Shape face() const {
        const Corner last{contacts[1].X(), contacts[1].Y(), 0,
                          is_round ? std::optional(middle) : std::nullopt};
        return placed(polygon({{0, 0}, {contacts[0].X(), contacts[0].Y()}, last}), frame);
    }
};

Wedge wedge_at(const BlendedCrease &blend, double fraction) {
    const Crease &crease = *blend.crease;
    const BlendSizes &sizes = blend.sizes;
    const BRepAdaptor_Curve curve(crease.edge);
    Projection projection;
    projection.parameter =
        curve.FirstParameter() * (1 - fraction) + curve.LastParameter() * fraction;
    curve.D1(projection.parameter, projection.point, projection.tangent);
    const auto inward = [&](int side) {
        return gp_Dir(crease.normal(side, projection).Crossed(crease.forward(side, projection)));
    };
    const gp_Dir other = inward(1 - blend.first);
    const gp_Ax2 frame(projection.point, projection.tangent, inward(blend.first));
    const gp_XY second(other.Dot(frame.XDirection()), other.Dot(frame.YDirection()));
    const double opening = other.Angle(frame.XDirection());
    Wedge wedge{frame,
                {},
                {},
                sizes.second == 0 && sizes.angle == 0,
                crease.normal(blend.first, projection).Dot(other) < 0};
    if (opening + sizes.angle >= M_PI - WSC_ANGLE_NEGLIGIBLE) {
        refuse_clash(blend);
    }
    const double along = wedge.is_round ? sizes.first / std::tan(opening / 2) : sizes.first;
    wedge.contacts[0] = {along, 0};
    wedge.contacts[1] = second * (wedge.is_round    ? along
                                  : sizes.angle > 0 ? along * std::sin(sizes.angle) /
                                                          std::sin(opening + sizes.angle)
                                                    : sizes.second);
    wedge.middle = (wedge.contacts[0] + wedge.contacts[1]) / 2;
    if (wedge.is_round) {
        wedge.middle = wedge.middle.Normalized() * sizes.first * (1 / std::sin(opening / 2) - 1);
    }
    return wedge;
}

// Whether the section is the same all along the edge, with straight sides.
bool is_sweepable(const Crease &crease) {
    const BRepAdaptor_Curve curve(crease.edge);
    return std::all_of(crease.faces, crease.faces + 2, [&](const TopoDS_Face &face) {
        const GeomAbs_SurfaceType kind = BRepAdaptor_Surface(face).GetType();
        return curve.GetType() == GeomAbs_Line
                   ? kind == GeomAbs_Plane
                   : curve.GetType() == GeomAbs_Circle && kind <= GeomAbs_Cone;
    });
}

// A blend must meet each face somewhere, or it would remove more than the corner.
bool fits(const BlendedCrease &blend) {
    const BRepAdaptor_Curve curve(blend.crease->edge);
    for (int side = 0; side < 2; side++) {
        bool lands = false;
        for (int i = 0; !lands && i < probes; i++) {
            const Wedge wedge = wedge_at(blend, (i + 0.5) / probes);
            const gp_Pnt contact = wedge.in_part(wedge.contacts[side]);
            if (curve.GetType() == GeomAbs_Circle) {
                const gp_Pnt centre = curve.Circle().Location();
                const gp_Dir outward(gp_Vec(centre, wedge.frame.Location()));
                if (gp_Vec(centre, contact).Dot(outward) < -negligible) {
                    return false;
                }
            }
            lands = distance_between(blend.crease->faces[blend.first ^ side], contact) < on_face;
        }
        if (!lands) {
            return false;
        }
    }
    return true;
}

class Sweeper {
public:
    Sweeper(const TopoDS_Shape &part, const std::vector<BlendedCrease> &edges) : edges_(edges) {
        TopExp::MapShapesAndUniqueAncestors(part, TopAbs_VERTEX, TopAbs_FACE, faces_at_);
    }

    TopoDS_Shape tool_of(const BlendedCrease &blend) const {
        const BRepAdaptor_Curve curve(blend.crease->edge);
        const Wedge start = wedge_at(blend, 0);
        const std::optional<gp_Pln> slopes[] = {slope_at(blend, false), slope_at(blend, true)};
        const double length = curve.LastParameter() - curve.FirstParameter();
        if (curve.GetType() == GeomAbs_Circle) {
            if (slopes[0] || slopes[1]) {
                refuse_clash(blend);
            }
            return revolved(start.face(), curve.Circle().Axis(),
                            gp_Vec(curve.Circle().Location(), start.frame.Location()),
                            length > 2 * M_PI - WSC_ANGLE_ROUNDING ? 2 * M_PI : length);
        }
        const gp_Dir along = start.frame.Direction();
        const double size = std::max(start.contacts[0].Modulus(), start.contacts[1].Modulus());
        const auto overrun = [&](const std::optional<gp_Pln> &slope) {
            return slope ? 2 * size / std::abs(slope->Axis().Direction().Dot(along)) : 0;
        };
        TopoDS_Shape tool =
            extruded(shifted(start.face(), gp_Vec(along) * -overrun(slopes[0])),
                     gp_Vec(along) * (overrun(slopes[0]) + length + overrun(slopes[1])));
        for (const std::optional<gp_Pln> &slope : slopes) {
            tool = slope ? behind(tool, *slope) : tool;
        }
        return tool;
    }

private:
    // The plane that the edge ends on, facing away from the edge. None if the plane is square to
    // the edge, or another blend continues this one.
    std::optional<gp_Pln> slope_at(const BlendedCrease &blend, bool is_last) const {
        const Crease &crease = *blend.crease;
        const TopoDS_Vertex end =
            is_last ? TopExp::LastVertex(crease.edge) : TopExp::FirstVertex(crease.edge);
        const gp_Pnt point = BRep_Tool::Pnt(end);
        const Wedge wedge = wedge_at(blend, is_last ? 1 : 0);
        const gp_Dir onward = is_last ? wedge.frame.Direction() : -wedge.frame.Direction();
        int corners = 0;
        for (const BlendedCrease &other : edges_) {
            const Projection projection = project_onto(other.crease->edge, point);
            if (&other != &blend && projection.point.Distance(point) < on_face) {
                if (projection.tangent.IsParallel(onward, WSC_ANGLE_PARALLEL)) {
                    return {};
                }
                corners++;
            }
        }
        if (TopExp::FirstVertex(crease.edge).IsSame(TopExp::LastVertex(crease.edge))) {
            return {};
        }
        const TopTools_ListOfShape &faces = faces_at_.FindFromKey(end);
        for (const TopoDS_Shape &face : faces) {
            const bool is_across = !face.IsSame(crease.faces[0]) && !face.IsSame(crease.faces[1]);
            if (is_across && faces.Extent() == 3 && corners < 2 &&
                BRepAdaptor_Surface(TopoDS::Face(face)).GetType() == GeomAbs_Plane) {
                const gp_Dir normal = point_on(face).Direction();
                const double facing = normal.Dot(onward);
                // Two blends mitre by themselves only where their tools overlap.
                if (std::abs(facing) > 0.01 && (corners == 0 || (facing > 0) == wedge.is_convex)) {
                    return std::abs(facing) > 1 - WSC_RELATIVE_NOISE
                               ? std::nullopt
                               : std::optional(gp_Pln(point, facing > 0 ? normal : -normal));
                }
            }
        }
        refuse_clash(blend);
    }

    const std::vector<BlendedCrease> &edges_;
    TopTools_IndexedDataMapOfShapeListOfShape faces_at_;
};

} // namespace

SweptBlend sweep_blends(const TopoDS_Shape &part, const std::vector<BlendedCrease> &edges) {
    const Sweeper sweeper(part, edges);
    SweptBlend swept;
    Shapes cutters;
    Shapes fillers;
    for (const BlendedCrease &blend : edges) {
        if (!is_sweepable(*blend.crease) || !fits(blend)) {
            refuse_clash(blend);
        }
        const Wedge wedge = wedge_at(blend, 0.5);
        const TopoDS_Shape tool = sweeper.tool_of(blend);
        (wedge.is_convex ? cutters : fillers).push_back(tool);
        for (const TopoDS_Shape &face : all_of(tool, TopAbs_FACE)) {
            if (distance_between(face, wedge.in_part(wedge.middle)) < on_face) {
                swept.faces.push_back(face);
            }
        }
    }
    Workpiece workpiece;
    workpiece.set(part);
    workpiece.add(fillers);
    workpiece.remove({cutters});
    swept.result = workpiece.shape();
    return swept;
}

} // namespace wsc::features
