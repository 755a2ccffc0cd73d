#include "adaptor/occt/replay/tools.hpp"

#include <BRepPrimAPI_MakeCylinder.hxx>

#include <cmath>

#include "adaptor/geometry/tolerance.h"

namespace wsc::features {
namespace {

using Maker = Tool (*)(const Definition &);

Maker maker_of(const Arguments &own) {
    static const std::pair<wsc_kind, Maker> makers[] = {
        {WSC_KIND_ROUND_HOLE, hole_tool},
        {WSC_KIND_COMPOSITE_HOLE, hole_tool},
        {WSC_KIND_POCKET, prism_tool},
        {WSC_KIND_BOSS, prism_tool},
        {WSC_KIND_EXTRUSION, prism_tool},
        {WSC_KIND_SLOT, slot_tool},
        {WSC_KIND_STEP, slot_tool},
        {WSC_KIND_FLAT_FACE, flat_face_tool},
        {WSC_KIND_OUTER_ROUND, outer_round_tool},
        {WSC_KIND_REVOLVED_PROFILE, revolved_profile_tool},
        {WSC_KIND_REVOLUTION, revolution_tool}};
    for (const auto &[kind, maker] : makers) {
        if (own.is(kind)) {
            return maker;
        }
    }
    refuse("its kind is none that is built here. Correct it, or set suppressed=\"true\" to do "
           "without it");
}

Tool limited(Tool tool, const Definition &definition) {
    const gp_Ax2 frame = to_frame(*definition.feature.limit);
    const gp_Pnt inside =
        tool.bounded ? centre_of_area(tool.solid)
                     : definition.of(WSC_ROLE_PROFILE).frame(definition.frame()).Location();
    const bool is_ahead = gp_Vec(frame.Location(), inside).Dot(frame.Direction()) > negligible;
    const gp_Pln plane(frame.Location(), is_ahead ? -frame.Direction() : frame.Direction());
    tool.solid = behind(tool.solid, plane);
    tool.openings.push_back(plane);
    return tool;
}

} // namespace

Action action_of(const wsc_feature &feature) {
    const auto is = [&](wsc_kind kind) { return wsc_is_kind(&feature.own, kind); };
    const auto has = [&](wsc_trait trait) { return wsc_has_trait(&feature.own, trait); };
    if (feature.suppressed || has(WSC_TRAIT_APPLIED) || has(WSC_TRAIT_KNURL)) {
        return Action::none;
    }
    if (is(WSC_KIND_COMPOUND_FEATURE) || wsc_is_listed_pattern(&feature) ||
        (is(WSC_KIND_COMPOSITE_HOLE) && feature.member_count > 0)) {
        return Action::group;
    }
    if (has(WSC_TRAIT_OPERAND)) {
        return feature.operation == WSC_BOOLEAN_REMOVE      ? Action::remove
               : feature.operation == WSC_BOOLEAN_INTERSECT ? Action::intersect
                                                            : Action::add;
    }
    return wsc_is_transition(&feature) ? Action::blend
           : is(WSC_KIND_BOSS)         ? Action::add
                                       : Action::remove;
}

Tool tool_of(const Definition &definition) {
    Tool tool = maker_of(definition.own())(definition);
    if (definition.feature.limit) {
        tool = limited(tool, definition);
    }
    if (!is_valid(tool.solid) || volume_of(tool.solid) < negligible * negligible) {
        refuse("its parameters make no valid solid");
    }
    return tool;
}

TopoDS_Shape stock_of(const Definition &definition) {
    const Arguments own = definition.own();
    if (!own.is(WSC_TRAIT_PRIMITIVE_STOCK)) {
        own.refuse_kind("block, cylinder, ngon, explicit");
    }
    const double length = own.positive("Length");
    if (own.is(WSC_KIND_CYLINDER)) {
        return BRepPrimAPI_MakeCylinder(definition.frame(), own.positive("Diameter") / 2, length)
            .Shape();
    }
    const TopoDS_Face section =
        own.is(WSC_KIND_NGON)
            ? ngon(own)
            : rectangle(own.positive("Width"), own.positive("Height"), own.radius("CornerRadius"));
    return extruded(placed(section, definition.frame()),
                    gp_Vec(definition.frame().Direction()) * length);
}

gp_Dir travel_of(const Definition &definition, const gp_Ax2 &frame) {
    const Arguments path = definition.of(WSC_ROLE_PATH);
    if (path && !path.is(WSC_KIND_LINEAR)) {
        path.refuse_kind("linear");
    }
    return path.vector("Direction").value_or(path.frame(frame).Direction().XYZ());
}

double narrowing_of(const Definition &definition, const Arguments &end) {
    const Arguments taper = definition.of(WSC_ROLE_TAPER);
    if (taper && taper->kind != WSC_KIND_NONE && !taper.is(WSC_KIND_ANGLE)) {
        taper.refuse_kind("angle, and on a circular profile diameter");
    }
    const double angle = taper ? taper.number("Angle") : 0;
    if (std::abs(angle) >= M_PI || std::abs(std::cos(angle)) < WSC_ANGLE_GRAZING) {
        refuse("its Taper.Angle is %g radians, which is no slope of a wall", angle);
    }
    const wsc_anchor narrow = taper.at() != WSC_AT_DEFAULT ? taper.at() : end.at();
    return std::copysign(std::tan(angle), angle) * (narrow == WSC_AT_START ? -1 : 1);
}

} // namespace wsc::features
