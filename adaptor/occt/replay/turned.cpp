// A profile swept around the feature's axis.
#include <cmath>

#include "adaptor/occt/replay/tools.hpp"

namespace wsc::features {
namespace {

gp_Vec radial_offset(const gp_Ax2 &frame, const gp_Pnt &point) {
    const gp_Vec offset(frame.Location(), point);
    return offset - gp_Vec(frame.Direction()) * offset.Dot(frame.Direction());
}

// The profile's placement gives its position along the axis and its orientation. `radius`, if
// given, overrides its distance from the axis, so that an edit of the Radius takes effect.
Tool turn_profile(const Definition &definition, std::optional<double> radius) {
    const Arguments own = definition.own();
    const Arguments profile = definition.of(WSC_ROLE_PROFILE);
    const gp_Ax2 axis = definition.frame();
    std::optional<gp_XYZ> away = own.vector("RemovalDirection");
    if (const std::optional<gp_XYZ> material = own.vector("MaterialSide"); material && !away) {
        away = material->Reversed();
    }
    const bool opens_inward = away && away->Dot(axis.XDirection().XYZ()) < -negligible;
    const gp_Dir up = opens_inward ? -axis.XDirection() : axis.XDirection();
    const gp_Ax2 frame =
        profile.frame({axis.Location(), axis.Direction().Crossed(up), axis.Direction()});
    Section section = section_of(profile, frame, definition.reach, away);
    gp_Vec side = radial_offset(axis, frame.Location());
    const double distance = side.Magnitude();
    if (distance < negligible) {
        side = profile->placement ? radial_offset(axis, centre_of_area(section.face))
                                  : gp_Vec(axis.XDirection());
    }
    side.Normalize();
    const gp_Vec shift = side * (radius.value_or(distance) - distance);
    // The opening of a groove is a cylinder, so the material bounds it.
    return {revolved(shifted(section.face, shift), axis.Axis(), side, 2 * M_PI),
            section.bounded && !section.top};
}

} // namespace

Tool outer_round_tool(const Definition &definition) {
    const Arguments own = definition.own();
    const Arguments profile = definition.of(WSC_ROLE_PROFILE);
    const gp_Ax2 axis = definition.frame();
    const double radius = own.positive("Diameter") / 2;
    if (profile) {
        Tool tool = turn_profile(definition, radius);
        if (own.has("Length")) {
            const gp_Pnt shoulder = profile.frame(axis).Location();
            const gp_Vec along(axis.Direction());
            const gp_Vec out =
                gp_Vec(shoulder, centre_of_area(tool.solid)).Dot(along) < 0 ? -along : along;
            tool.solid =
                behind(tool.solid, gp_Pln(shoulder.Translated(out * own.positive("Length")), out));
        }
        return tool;
    }
    const Arguments taper = definition.of(WSC_ROLE_TAPER);
    const Arguments path = definition.of(WSC_ROLE_PATH);
    const double length = taper ? own.positive("Length") : own.positive("Length", definition.reach);
    const double last =
        taper.has("FinalDiameter")
            ? taper.number("FinalDiameter") / 2
            : radius - length * narrowing_of(definition, definition.of(WSC_ROLE_END));
    if (last < -negligible) {
        refuse("its Taper reaches the axis before its end");
    }
    const double start = path.at() == WSC_AT_MIDDLE ? -length / 2
                         : path.at() == WSC_AT_END  ? -length
                                                    : 0;
    const double far = std::max(radius, last) + definition.reach;
    const TopoDS_Face ring = polygon({{radius, start},
                                      {far, start},
                                      {far, start + length},
                                      {std::max(last, 0.0), start + length}});
    const gp_Ax2 plane(axis.Location(), -axis.YDirection(), axis.XDirection());
    return {revolved(placed(ring, plane), axis.Axis(), axis.XDirection(), 2 * M_PI), false};
}

Tool revolved_profile_tool(const Definition &definition) {
    const Arguments own = definition.own();
    const Arguments profile = definition.of(WSC_ROLE_PROFILE);
    const bool is_placed = profile && (profile->placement || profile->outline_in_part);
    return turn_profile(definition, is_placed && !own.has("Radius") ? std::nullopt
                                    : own.number("Radius") == 0
                                        ? std::optional(0.0)
                                        : std::optional(own.positive("Radius")));
}

Tool revolution_tool(const Definition &definition) {
    const Arguments profile = definition.of(WSC_ROLE_PROFILE);
    const gp_Ax2 axis = definition.frame();
    const gp_Ax2 plane(axis.Location(), -axis.YDirection(), axis.XDirection());
    const Section section = section_of(profile, profile.frame(plane), definition.reach);
    const gp_Vec side = radial_offset(axis, centre_of_area(section.face));
    return {revolved(section.face, axis.Axis(),
                     side.Magnitude() > negligible ? gp_Dir(side) : axis.XDirection(),
                     definition.own().angle("Angle", 2 * M_PI, 2 * M_PI)),
            section.bounded};
}

} // namespace wsc::features
