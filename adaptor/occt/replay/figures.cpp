#include "adaptor/occt/replay/figures.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRep_Tool.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <ShapeAnalysis_FreeBounds.hxx>
#include <ShapeFix_Face.hxx>
#include <TopTools_HSequenceOfShape.hxx>
#include <TopoDS.hxx>

#include <algorithm>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/from_model/geometry.hpp"
#include "adaptor/occt/replay/solids.hpp"

namespace wsc::features {
namespace {

constexpr double widest_joint = WSC_JOINT_GAP;

gp_Pnt in_plane(const gp_XY &point) {
    return {point.X(), point.Y(), 0};
}

// Where the sides leave a corner, and the middle of the arc between.
struct Turn {
    gp_XY in, middle, out;
    double setback = 0;
};

Turn turn_at(const gp_XY &before, const Corner &corner, const gp_XY &after) {
    const gp_XY at(corner.x, corner.y);
    const gp_XY back = (before - at).Normalized();
    const gp_XY on = (after - at).Normalized();
    if (corner.radius == 0 || std::abs(back ^ on) < WSC_ANGLE_ROUNDING) {
        return {at, at, at};
    }
    const double half = std::acos(back * on) / 2;
    const double setback = corner.radius / std::tan(half);
    const double inset = corner.radius / std::sin(half) - corner.radius;
    return {at + back * setback, at + (back + on).Normalized() * inset, at + on * setback, setback};
}

TopoDS_Edge arc(const gp_XY &from, const gp_XY &via, const gp_XY &to) {
    return BRepBuilderAPI_MakeEdge(
        GC_MakeArcOfCircle(in_plane(from), in_plane(via), in_plane(to)).Value());
}

void add_edges(const wsc_curve &curve, TopTools_HSequenceOfShape &edges) {
    if (curve.kind == WSC_CURVE_COMPOSITE) {
        for (size_t i = 0; i < curve.composite.segment_count; i++) {
            const wsc_segment &segment = curve.composite.segments[i];
            TopTools_HSequenceOfShape pieces;
            add_edges(*segment.curve, pieces);
            for (int k = 1; k <= pieces.Length(); k++) {
                edges.Append(segment.same_sense ? pieces(k)
                                                : pieces(pieces.Length() + 1 - k).Reversed());
            }
        }
    } else if (curve.kind == WSC_CURVE_POLYLINE) {
        for (size_t i = 1; i < curve.polyline.point_count; i++) {
            const double *xyz = curve.polyline.points + 3 * (i - 1);
            const gp_Pnt from(xyz[0], xyz[1], xyz[2]);
            const gp_Pnt to(xyz[3], xyz[4], xyz[5]);
            if (from.Distance(to) > negligible) {
                edges.Append(BRepBuilderAPI_MakeEdge(from, to).Edge());
            }
        }
    } else {
        const Handle(Geom_Curve) made = to_kernel(curve);
        if (Precision::IsInfinite(made->LastParameter())) {
            refuse("a curve of its Outline has no ends; trim it");
        }
        edges.Append(BRepBuilderAPI_MakeEdge(made).Edge());
    }
}

} // namespace

TopoDS_Face polygon(const std::vector<Corner> &corners) {
    std::vector<Corner> kept;
    const auto place = [&](size_t i) {
        return gp_XY(kept[i % kept.size()].x, kept[i % kept.size()].y);
    };
    for (const Corner &corner : corners) {
        if (kept.empty() || !place(kept.size() - 1).IsEqual({corner.x, corner.y}, negligible)) {
            kept.push_back(corner);
        }
    }
    const size_t count = kept.size();
    std::vector<Turn> turns;
    turns.reserve(count);
    for (size_t i = 0; i < count; i++) {
        turns.push_back(turn_at(place(i + count - 1), kept[i], place(i + 1)));
    }
    BRepBuilderAPI_MakeWire wire;
    for (size_t i = 0; i < count; i++) {
        const Turn &here = turns[i];
        const Turn &next = turns[(i + 1) % count];
        const double side = (place(i + 1) - place(i)).Modulus();
        if (here.setback + next.setback > side + negligible) {
            refuse("a radius of %g does not fit beside a side of %g",
                   std::max(kept[i].radius, kept[(i + 1) % count].radius), side);
        }
        if (here.setback > 0) {
            wire.Add(arc(here.in, here.middle, here.out));
        }
        if (const std::optional<gp_XY> &via = kept[(i + 1) % count].via) {
            wire.Add(arc(here.out, *via, next.in));
        } else if (side - here.setback - next.setback > WSC_LENGTH_RESOLUTION) {
            wire.Add(BRepBuilderAPI_MakeEdge(in_plane(here.out), in_plane(next.in)).Edge());
        }
    }
    TopoDS_Face face = BRepBuilderAPI_MakeFace(gp_Pln(), wire.Wire());
    if (!is_valid(face)) {
        refuse("its sizes make a section whose sides cross");
    }
    return face;
}

std::vector<TopoDS_Wire> wires_of(const Arguments &holder, const gp_Ax2 &frame) {
    Handle(TopTools_HSequenceOfShape) edges = new TopTools_HSequenceOfShape;
    for (size_t i = 0; i < holder->outline_count; i++) {
        add_edges(*holder->outline[i], *edges);
    }
    if (edges->IsEmpty()) {
        refuse("it has no %s", holder.path("Outline").c_str());
    }
    Handle(TopTools_HSequenceOfShape) joined;
    ShapeAnalysis_FreeBounds::ConnectEdgesToWires(edges, widest_joint, false, joined);
    std::vector<TopoDS_Wire> wires;
    for (const TopoDS_Shape &wire : *joined) {
        wires.push_back(TopoDS::Wire(holder->outline_in_part ? wire : placed(wire, frame)));
    }
    return wires;
}

TopoDS_Face face_within(const std::vector<TopoDS_Wire> &wires) {
    if (!std::all_of(wires.begin(), wires.end(),
                     [](const TopoDS_Wire &wire) { return BRep_Tool::IsClosed(wire); })) {
        refuse("the curves of its Outline do not close");
    }
    const auto outer = std::max_element(wires.begin(), wires.end(), [](auto &a, auto &b) {
        return box_of(a).SquareExtent() < box_of(b).SquareExtent();
    });
    BRepBuilderAPI_MakeFace face(*outer, true);
    if (!face.IsDone()) {
        refuse("its Outline is not flat");
    }
    for (auto wire = wires.begin(); wire != wires.end(); ++wire) {
        if (wire != outer) {
            face.Add(*wire);
        }
    }
    ShapeFix_Face fix(face.Face());
    fix.FixOrientation();
    if (!is_valid(fix.Face())) {
        refuse("its Outline crosses itself, or has loops that are not within the largest");
    }
    return fix.Face();
}

} // namespace wsc::features
