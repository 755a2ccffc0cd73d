#include "adaptor/occt/replay/profile.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>
#include <gp_Circ.hxx>

#include <cmath>

#include "adaptor/occt/replay/solids.hpp"

namespace wsc::features {
namespace {

// A slot's profile from y = 0 up to `height`.
struct SlotProfile {
    std::vector<Corner> corners;
    double height;
};

SlotProfile square_u(const Arguments &profile, double height) {
    const double first = profile.angle("FirstAngle", M_PI, M_PI / 2);
    const double second = profile.angle("SecondAngle", M_PI, M_PI / 2);
    const double right = -std::cos(first) / std::sin(first); // outward, for each unit of height
    const double left = -std::cos(second) / std::sin(second);
    const double half = profile.positive("Width") / 2;
    const double back = profile.at() == WSC_AT_TOP ? height : 0;
    const double x1 = half - right * back;
    const double x2 = -half + left * back;
    if (x1 - x2 < negligible) {
        refuse("the walls of its Profile meet above the floor");
    }
    if (right + left < 0) {
        height = std::min(height, (x2 - x1) / (right + left));
    }
    return {{{x1, 0, profile.radius("FirstRadius")},
             {x1 + right * height, height},
             {x2 - left * height, height},
             {x2, 0, profile.radius("SecondRadius")}},
            height};
}

SlotProfile rounded_u(const Arguments &profile, double height) {
    const double radius = profile.positive("Width") / 2;
    const double rise = std::min(height, radius);
    const double half = std::sqrt(rise * (2 * radius - rise));
    std::vector<Corner> corners = {{half, rise, 0, gp_XY(0, 0)}, {half, height}, {-half, height}};
    corners.push_back({-half, rise});
    return {corners, height};
}

SlotProfile tee(const Arguments &profile, double height) {
    const double stem = profile.positive("Width") / 2;
    const double bar = profile.positive("CrossBarWidth") / 2;
    const double shoulder = profile.positive("CrossBarDepth");
    const double radius = profile.radius("Radius");
    if (bar <= stem || shoulder >= height) {
        refuse("the cross bar of its Profile must be wider than its Width, and less deep than its "
               "Depth");
    }
    const double mouth = profile.has("Depth") ? profile.radius("FirstOffset") : 0;
    const double neck = profile.radius("SecondOffset");
    const auto slope = [&](const char *name, double offset) {
        return offset > 0 ? std::tan(profile.angle(name, M_PI / 2, M_PI / 4)) : 1;
    };
    std::vector<Corner> corners = {{bar, 0, radius},
                                   {bar, shoulder, radius},
                                   {stem + neck * slope("SecondAngle", neck), shoulder},
                                   {stem, shoulder + neck},
                                   {stem, height - mouth / slope("FirstAngle", mouth)},
                                   {stem + mouth, height}};
    for (size_t i = corners.size(); i-- > 0;) {
        corners.push_back({-corners[i].x, corners[i].y, corners[i].radius});
    }
    return {corners, height};
}

Section slot_section(const Arguments &profile, const gp_Ax2 &frame, double reach) {
    const bool hangs = profile.at() == WSC_AT_TOP;
    const double depth = hangs ? profile.positive("Depth") : profile.positive("Depth", reach);
    const SlotProfile slot = profile.is(WSC_KIND_SQUARE_U)    ? square_u(profile, depth)
                             : profile.is(WSC_KIND_ROUNDED_U) ? rounded_u(profile, depth)
                                                              : tee(profile, depth);
    const gp_Vec up(frame.YDirection());
    const gp_Ax2 floor = frame.Translated(up * (hangs ? -depth : 0));
    Section section{placed(polygon(slot.corners), floor), profile.has("Depth")};
    if (section.bounded) {
        section.top = gp_Pln(floor.Location().Translated(up * depth), up);
    }
    return section;
}

TopoDS_Face vee(const Arguments &profile, double reach) {
    const double opening = profile.angle("ProfileAngle", M_PI);
    const double tilt = profile.number("TiltAngle", (M_PI - opening) / 2);
    const auto ray = [](double angle, double length) {
        return gp_XY(std::cos(angle), std::sin(angle)) * length;
    };
    const double far = reach / std::sin(opening);
    const gp_XY first = ray(tilt, profile.positive("FirstLength", far));
    const gp_XY second = ray(tilt + opening, profile.positive("SecondLength", far));
    return polygon({{0, 0, profile.radius("Radius")},
                    {first.X(), first.Y()},
                    {first.X() + second.X(), first.Y() + second.Y()},
                    {second.X(), second.Y()}});
}

TopoDS_Wire circle_wire(const gp_Ax2 &frame, double radius, double sweep) {
    return BRepBuilderAPI_MakeWire(
        BRepBuilderAPI_MakeEdge(gp_Circ(frame, radius), 0, sweep).Edge());
}

// The area between an open curve and a line far off in the direction.
Section beyond(const TopoDS_Wire &curve, const gp_Ax2 &frame, gp_Vec away, double reach) {
    if (BRep_Tool::IsClosed(curve)) {
        return {face_within({curve})};
    }
    away -= gp_Vec(frame.Direction()) * away.Dot(frame.Direction());
    if (away.Magnitude() < negligible) {
        refuse("the direction that it opens toward is not in the plane of its Profile");
    }
    TopoDS_Vertex start;
    TopoDS_Vertex end;
    TopExp::Vertices(curve, start, end);
    const gp_Vec far = away.Normalized() * (reach + std::sqrt(box_of(curve).SquareExtent()));
    const gp_Pnt corners[] = {BRep_Tool::Pnt(end), BRep_Tool::Pnt(end).Translated(far),
                              BRep_Tool::Pnt(start).Translated(far), BRep_Tool::Pnt(start)};
    BRepBuilderAPI_MakeWire closed(curve);
    for (int i = 0; i < 3; i++) {
        closed.Add(BRepBuilderAPI_MakeEdge(corners[i], corners[i + 1]).Edge());
    }
    return {face_within({closed.Wire()}), false};
}

Section curve_section(const Arguments &profile, const gp_Ax2 &frame, double reach,
                      std::optional<gp_XYZ> away) {
    const gp_XYZ x = frame.XDirection().XYZ();
    const gp_XYZ y = frame.YDirection().XYZ();
    if (profile.is(WSC_KIND_PARTIAL_CIRCULAR)) {
        const double sweep = profile.angle("SweepAngle", 2 * M_PI);
        const gp_XYZ inward = x * -std::cos(sweep / 2) - y * std::sin(sweep / 2);
        return beyond(circle_wire(frame, profile.positive("Radius"), sweep), frame,
                      away.value_or(inward), reach);
    }
    if (profile.is(WSC_KIND_LINEAR)) {
        const double length = profile.positive("Length");
        const double fraction = profile.at() == WSC_AT_MIDDLE ? 0.5 : profile.at() == WSC_AT_END;
        const gp_XYZ start = frame.Location().XYZ() - x * (fraction * length);
        return beyond(
            BRepBuilderAPI_MakeWire(
                BRepBuilderAPI_MakeEdge(gp_Pnt(start), gp_Pnt(start + x * length)).Edge()),
            frame, away.value_or(y), reach);
    }
    const std::vector<TopoDS_Wire> wires = wires_of(profile, frame);
    if (wires.size() > 1) {
        refuse("the curves of its Outline do not join");
    }
    return beyond(wires[0], frame, away.value_or(y), reach);
}

} // namespace

TopoDS_Face rectangle(double along_x, double along_y, double corner_radius) {
    const double x = along_x / 2;
    const double y = along_y / 2;
    return polygon({{x, -y, corner_radius},
                    {x, y, corner_radius},
                    {-x, y, corner_radius},
                    {-x, -y, corner_radius}});
}

TopoDS_Face ngon(const Arguments &sizes) {
    const int count = sizes.count("NumberOfSides", 3);
    const double radius = sizes.has("DiameterAcrossFlats")
                              ? sizes.positive("DiameterAcrossFlats") / 2 / std::cos(M_PI / count)
                              : sizes.positive("CircumscribedDiameter") / 2;
    std::vector<Corner> corners;
    for (int i = 0; i < count; i++) {
        const double angle = (2 * i + 1) * M_PI / count - M_PI / 2; // one side faces -y
        corners.push_back(
            {radius * std::cos(angle), radius * std::sin(angle), sizes.radius("CornerRadius")});
    }
    return polygon(corners);
}

Section section_of(const Arguments &profile, const gp_Ax2 &frame, double reach,
                   std::optional<gp_XYZ> away) {
    if (profile.is(WSC_KIND_CIRCULAR)) {
        return {face_within({circle_wire(frame, profile.positive("Diameter") / 2, 2 * M_PI)})};
    }
    if (profile.is(WSC_KIND_RECTANGULAR)) {
        const double length = profile.positive("Length");
        const double width = profile.positive("Width");
        return {placed(rectangle(length, width, profile.radius("CornerRadius")), frame)};
    }
    if (profile.is(WSC_KIND_NGON)) {
        return {placed(ngon(profile), frame)};
    }
    if (profile.is(WSC_KIND_CLOSED_PATH)) {
        return {face_within(wires_of(profile, frame))};
    }
    if (profile.is(WSC_TRAIT_SLOT_PROFILE)) {
        return slot_section(profile, frame, reach);
    }
    if (profile.is(WSC_KIND_VEE)) {
        return {placed(vee(profile, reach), frame), false};
    }
    if (!profile.is(WSC_KIND_LINEAR) && !profile.is(WSC_KIND_PARTIAL_CIRCULAR) &&
        !profile.is(WSC_KIND_OPEN_PATH)) {
        profile.refuse_kind("circular, rectangular, ngon, closed_path, linear, square_u, "
                            "rounded_u, vee, tee, partial_circular, open_path");
    }
    return curve_section(profile, frame, reach, away);
}

} // namespace wsc::features
