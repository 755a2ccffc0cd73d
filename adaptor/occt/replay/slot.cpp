// An open profile swept along a path, with a condition at each end.
#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepOffsetAPI_MakePipe.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <TopoDS.hxx>
#include <gp_Circ.hxx>

#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/replay/tools.hpp"
#include "adaptor/occt/shapes.hpp"

namespace wsc::features {
namespace {

// The profile at one place of its path.
struct Station {
    TopoDS_Shape face;
    gp_Ax2 frame;
    gp_Dir onward;

    Station moved_by(const gp_Trsf &move) const {
        return {moved(face, move), frame.Transformed(move), onward.Transformed(move)};
    }
};

// Half the profile, turned about its middle: what an end mill leaves.
TopoDS_Shape round_end(const Station &at, const gp_Dir &out, double angle) {
    const gp_Dir x = at.frame.XDirection();
    if (std::abs(gp_Vec(at.frame.Location(), centre_of_area(at.face)).Dot(x)) > WSC_JOINT_GAP) {
        refuse("a round end or corner needs a Profile that is symmetric about its y axis");
    }
    return revolved(at.face, {at.frame.Location(), x.Crossed(out)}, x, angle);
}

// What a disc cutter leaves: the floor rises along the cutter's circumference.
TopoDS_Shape woodruff_end(const Station &at, const gp_Dir &out, double radius) {
    const gp_Vec up(at.frame.YDirection());
    gp_Trsf into;
    into.SetTransformation(gp_Ax3(at.frame));
    Bnd_Box extent = box_of(at.face.Moved(into));
    extent.SetGap(0);
    const gp_Pnt hub = at.frame.Location().Translated(up * (extent.CornerMin().Y() + radius));
    const gp_Pln top(at.frame.Location().Translated(up * extent.CornerMax().Y()), up);
    Shapes pieces = {revolved(at.face, {hub, out.Crossed(up)}, -up, M_PI / 2)};
    const double above = gp_Vec(hub, top.Location()).Dot(up);
    for (const TopoDS_Shape &face : all_of(pieces[0], TopAbs_FACE)) {
        if (above > negligible && lies_in(face, gp_Pln(hub, up))) {
            pieces.push_back(extruded(face, up * above));
        }
    }
    return behind(united(pieces), top);
}

void add_end(const Definition &definition, const Arguments &end, const Station &at,
             const gp_Dir &out, Shapes &pieces, Tool &tool) {
    if ((end.is(WSC_KIND_RADIUSED) || end.is(WSC_KIND_WOODRUFF)) &&
        !out.IsParallel(at.frame.Direction(), WSC_ANGLE_NEGLIGIBLE)) {
        refuse("a %s end needs a Path that is normal to its Profile", wsc_kind_names[end->kind]);
    }
    if (end.is(WSC_KIND_RADIUSED)) {
        pieces.push_back(round_end(at, out, M_PI));
    } else if (end.is(WSC_KIND_WOODRUFF)) {
        pieces.push_back(woodruff_end(at, out, end.positive("Radius")));
    } else if (end.is(WSC_KIND_THROUGH)) {
        pieces.push_back(extruded(at.face, gp_Vec(out) * definition.reach));
        tool.bounded = false;
    } else if (end.is(WSC_KIND_OPEN)) {
        tool.openings.emplace_back(at.frame.Location(), out);
    } else if (end && !end.is(WSC_KIND_FLAT) && !end.is(WSC_KIND_LOOP)) {
        end.refuse_kind("open, through, flat, radiused, woodruff, loop");
    }
}

// The radii of a flat end stand upright, so the slot is trimmed to its plan.
TopoDS_Shape with_end_radii(const Definition &definition, const TopoDS_Shape &slot,
                            const Station &start, double length) {
    const Arguments profile = definition.of(WSC_ROLE_PROFILE);
    const Arguments ends[] = {definition.of(WSC_ROLE_START), definition.of(WSC_ROLE_END)};
    const auto radius = [&](int end, const char *name) {
        return ends[end].is(WSC_KIND_FLAT) ? ends[end].radius(name) : 0;
    };
    if (radius(0, "FirstRadius") + radius(0, "SecondRadius") + radius(1, "FirstRadius") +
            radius(1, "SecondRadius") ==
        0) {
        return slot;
    }
    const auto is_upright = [&](const char *name) {
        return std::abs(profile.number(name, M_PI / 2) - M_PI / 2) < WSC_ANGLE_RESOLUTION;
    };
    if (length == 0 || !profile.is(WSC_TRAIT_U_PROFILE) || !is_upright("FirstAngle") ||
        !is_upright("SecondAngle")) {
        refuse("a flat end with radii needs a straight slot with upright walls");
    }
    const double half = profile.positive("Width") / 2;
    const double far = 2 * definition.reach;
    const double from = ends[0].is(WSC_KIND_FLAT) ? 0 : -far;
    const double to = ends[1].is(WSC_KIND_FLAT) ? length : length + far;
    const gp_Dir x = start.frame.XDirection();
    const gp_Vec normal(x.Crossed(start.onward));
    const TopoDS_Face plan = polygon({{half, from, radius(0, "FirstRadius")},
                                      {half, to, radius(1, "FirstRadius")},
                                      {-half, to, radius(1, "SecondRadius")},
                                      {-half, from, radius(0, "SecondRadius")}});
    const gp_Ax2 below(start.frame.Location().Translated(normal * -far), normal, x);
    return common(slot, extruded(placed(plan, below), normal * (2 * far)));
}

// The offset of a straight path's start from the placement, and the path's length.
std::pair<double, double> stretch_of(const Definition &definition) {
    const Arguments path = definition.of(WSC_ROLE_PATH);
    if (!path) {
        return {-definition.reach, 2 * definition.reach};
    }
    const bool is_plunged =
        definition.of(WSC_ROLE_START).is(WSC_KIND_WOODRUFF) && path.has("Length");
    const double length = is_plunged ? path.radius("Length") : path.positive("Length");
    return {path.at() == WSC_AT_MIDDLE ? -length / 2
            : path.at() == WSC_AT_END  ? -length
                                       : 0,
            length};
}

// A frame at an end of the edge, with z along the edge and y along `up`.
gp_Ax2 frame_on(const TopoDS_Edge &edge, bool at_end, const gp_Dir &up) {
    const BRepAdaptor_Curve curve(edge);
    const bool is_forward = edge.Orientation() != TopAbs_REVERSED;
    gp_Pnt point;
    gp_Vec tangent;
    curve.D1(at_end == is_forward ? curve.LastParameter() : curve.FirstParameter(), point, tangent);
    if (!gp_Dir(tangent).IsNormal(up, WSC_ANGLE_NEGLIGIBLE)) {
        refuse("its Path is not in a plane normal to the y axis of its Profile");
    }
    tangent *= is_forward ? 1 : -1;
    return {point, tangent, up.Crossed(tangent)};
}

gp_Trsf displacement(const gp_Ax2 &from, const gp_Ax2 &to) {
    gp_Trsf move;
    move.SetDisplacement(gp_Ax3(from), gp_Ax3(to));
    return move;
}

TopoDS_Shape along_edge(const Station &from, const TopoDS_Edge &edge, const gp_Vec &chord) {
    const BRepAdaptor_Curve curve(edge);
    if (curve.GetType() == GeomAbs_Line) {
        return extruded(from.face, chord);
    }
    if (curve.GetType() != GeomAbs_Circle) {
        return BRepOffsetAPI_MakePipe(BRepBuilderAPI_MakeWire(edge).Wire(), from.face).Shape();
    }
    const gp_Circ circle = curve.Circle();
    const bool is_forward = edge.Orientation() != TopAbs_REVERSED;
    const gp_Ax1 axis = is_forward ? circle.Axis() : circle.Axis().Reversed();
    const double sweep = curve.LastParameter() - curve.FirstParameter();
    return revolved(from.face, axis, from.onward.Crossed(axis.Direction()),
                    sweep > 2 * M_PI - WSC_ANGLE_ROUNDING ? 2 * M_PI : sweep);
}

// A circular path starts at the profile if that has a placement, and else on the path's x axis.
TopoDS_Wire circular_path(const Arguments &path, gp_Ax2 centre, std::optional<gp_Ax2> &profile) {
    const double radius = path.positive("Radius");
    if (profile) {
        const gp_Vec axis(centre.Direction());
        gp_Vec radial(centre.Location(), profile->Location());
        radial -= axis * radial.Dot(axis);
        if (radial.Magnitude() < negligible) {
            profile.reset();
        } else {
            centre.SetXDirection(radial);
            profile->Translate(radial * (radius / radial.Magnitude() - 1));
        }
    }
    const double sweep =
        path.is(WSC_KIND_COMPLETE_CIRCULAR) ? 2 * M_PI : path.angle("SweepAngle", 2 * M_PI);
    return BRepBuilderAPI_MakeWire(
        BRepBuilderAPI_MakeEdge(gp_Circ(centre, radius), 0, sweep).Edge());
}

Tool curved_slot(const Definition &definition) {
    const Arguments path = definition.of(WSC_ROLE_PATH);
    const Arguments profile = definition.of(WSC_ROLE_PROFILE);
    const gp_Ax2 plane = path.frame(definition.frame());
    std::optional<gp_Ax2> given;
    if (profile && (profile->placement || path->placement)) {
        given = profile.frame(definition.frame());
    }
    const std::vector<TopoDS_Wire> wires = path.is(WSC_KIND_COMPLEX)
                                               ? wires_of(path, plane)
                                               : std::vector{circular_path(path, plane, given)};
    if (wires.size() > 1) {
        refuse("the curves of its Path do not join");
    }
    const std::vector<TopoDS_Edge> edges = in_run_order(wires[0], {});
    if (given && given->Direction().IsParallel(plane.Direction(), WSC_ANGLE_NEGLIGIBLE) &&
        !profile->placement) {
        given.reset();
    }
    const gp_Dir up = given ? given->YDirection() : plane.Direction();
    const gp_Ax2 origin = frame_on(edges.front(), false, up);
    const Section section = section_of(profile, given.value_or(origin), definition.reach);
    const Station start{section.face, given.value_or(origin), origin.Direction()};
    const bool is_loop = BRep_Tool::IsClosed(wires[0]);
    Tool tool{{}, section.bounded};
    Shapes pieces;
    gp_Ax2 arrival = is_loop ? frame_on(edges.back(), true, up) : origin;
    for (const TopoDS_Edge &edge : edges) {
        const gp_Ax2 departure = frame_on(edge, false, up);
        const Station here = start.moved_by(displacement(origin, departure));
        if (!departure.Direction().IsEqual(arrival.Direction(), WSC_ANGLE_NEGLIGIBLE)) {
            pieces.push_back(round_end(here, -here.onward, 2 * M_PI));
        }
        arrival = frame_on(edge, true, up);
        pieces.push_back(along_edge(here, edge, {departure.Location(), arrival.Location()}));
    }
    if (!is_loop) {
        const Station end = start.moved_by(displacement(origin, arrival));
        add_end(definition, definition.of(WSC_ROLE_START), start, -start.onward, pieces, tool);
        add_end(definition, definition.of(WSC_ROLE_END), end, end.onward, pieces, tool);
    }
    tool.solid = with_end_radii(definition, united(pieces), start, 0);
    if (section.top) {
        tool.openings.push_back(*section.top);
    }
    return tool;
}

} // namespace

Tool slot_tool(const Definition &definition) {
    const Arguments path = definition.of(WSC_ROLE_PATH);
    if (path.is(WSC_KIND_PARTIAL_CIRCULAR) || path.is(WSC_KIND_COMPLETE_CIRCULAR) ||
        path.is(WSC_KIND_COMPLEX)) {
        return curved_slot(definition);
    }
    if (path && !path.is(WSC_KIND_LINEAR)) {
        path.refuse_kind("linear, partial_circular, complete_circular, complex");
    }
    const Arguments profile = definition.of(WSC_ROLE_PROFILE);
    const gp_Ax2 frame = profile.frame(definition.frame());
    const gp_Dir onward = travel_of(definition, frame);
    if (onward.IsNormal(frame.Direction(), WSC_ANGLE_NEGLIGIBLE)) {
        refuse("its Path.Direction lies in the plane of its Profile");
    }
    const Section section = section_of(profile, frame, definition.reach);
    const auto [offset, length] = stretch_of(definition);
    const auto station = [&](double distance) {
        gp_Trsf move;
        move.SetTranslation(gp_Vec(onward) * distance);
        return Station{section.face, frame, onward}.moved_by(move);
    };
    const Station start = station(offset);
    Tool tool{{}, section.bounded && path};
    Shapes pieces = length > 0 ? Shapes{extruded(start.face, gp_Vec(onward) * length)} : Shapes();
    add_end(definition, definition.of(WSC_ROLE_START), start, -onward, pieces, tool);
    add_end(definition, definition.of(WSC_ROLE_END), station(offset + length), onward, pieces,
            tool);
    tool.solid = with_end_radii(definition, united(pieces), start, length);
    if (section.top) {
        tool.openings.push_back(*section.top);
    }
    return tool;
}

Tool flat_face_tool(const Definition &definition) {
    const Arguments own = definition.own();
    const Arguments profile = definition.of(WSC_ROLE_PROFILE);
    const gp_Ax2 frame = profile.frame(definition.frame());
    const double depth = own.positive("Depth", definition.reach);
    if (!profile.is(WSC_KIND_LINEAR)) {
        const TopoDS_Shape area =
            profile ? section_of(profile, frame, definition.reach).face
                    : placed(rectangle(2 * definition.reach, 2 * definition.reach, 0), frame);
        const gp_Vec away(own.vector("RemovalDirection").value_or(frame.Direction().XYZ()));
        return {extruded(area, away * depth), false};
    }
    const gp_Vec across(frame.XDirection());
    const gp_Vec onward(travel_of(definition, frame));
    const gp_Vec away(own.vector("RemovalDirection").value_or(frame.YDirection().XYZ()));
    if (std::abs(across.DotCross(onward, away)) < WSC_ANGLE_NEGLIGIBLE) {
        refuse("its Profile, its Path and its RemovalDirection lie in one plane");
    }
    const double width = profile.positive("Length");
    const double fraction = profile.at() == WSC_AT_MIDDLE ? 0.5 : profile.at() == WSC_AT_END;
    const auto [offset, length] = stretch_of(definition);
    const gp_Pnt corner =
        frame.Location().Translated(onward * offset - across * (fraction * width));
    const TopoDS_Shape line = BRepBuilderAPI_MakeEdge(corner, corner.Translated(across * width));
    return {extruded(extruded(line, onward * length), away * depth), false};
}

} // namespace wsc::features
