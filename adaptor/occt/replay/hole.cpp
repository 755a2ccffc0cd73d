// Holes, and round pockets and bosses: a half section (x the radius, y the depth), revolved.
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/replay/tools.hpp"

namespace wsc::features {
namespace {

// Measured from the mouth, even if the feature's placement is at the bottom.
struct Bore {
    gp_Pnt mouth;
    gp_Dir inward, aside;
    double length, mouth_radius, end_radius;
};

Bore bore_of(const Definition &definition, const Arguments &end, double diameter, double length) {
    const gp_Ax2 frame = definition.of(WSC_ROLE_PROFILE).frame(definition.frame());
    const gp_Dir travel = travel_of(definition, frame);
    if (!travel.IsParallel(frame.Direction(), WSC_ANGLE_NEGLIGIBLE)) {
        refuse("its Path.Direction is not along its Axis");
    }
    const Arguments taper = definition.of(WSC_ROLE_TAPER);
    const double first = diameter / 2;
    const double last = taper.has("FinalDiameter") ? taper.number("FinalDiameter") / 2
                                                   : first - length * narrowing_of(definition, end);
    if (last < -negligible || (last < negligible && end.at() == WSC_AT_START)) {
        refuse("its Taper closes it before its end");
    }
    const gp_Dir axis = travel.Dot(frame.Direction()) > 0 ? frame.Direction() : -frame.Direction();
    if (end.at() == WSC_AT_START) {
        return {frame.Location().Translated(gp_Vec(axis) * length),
                -axis,
                frame.XDirection(),
                length,
                last,
                first};
    }
    return {frame.Location(), axis,  frame.XDirection(),
            length,           first, last < negligible ? 0 : last};
}

Tool turn_bore(const Bore &bore, const std::vector<Corner> &corners, bool is_through) {
    const gp_Ax2 plane(bore.mouth, bore.aside.Crossed(bore.inward), bore.aside);
    Tool tool{
        revolved(placed(polygon(corners), plane), {bore.mouth, bore.inward}, bore.aside, 2 * M_PI)};
    tool.openings.emplace_back(bore.mouth, -bore.inward);
    if (is_through) {
        tool.openings.emplace_back(bore.mouth.Translated(gp_Vec(bore.inward) * bore.length),
                                   bore.inward);
    }
    return tool;
}

// From one radius to the next, at a depth.
void add_transition(std::vector<Corner> &corners, const Arguments *cone, double depth, double from,
                    double to) {
    const bool is_mouth = std::isinf(from);
    const double wide = std::max(from, to);
    const double narrow = std::min(from, to);
    if (cone && std::isinf(wide) && !cone->has("Diameter")) {
        refuse("it has no HoleStep.Diameter for the cone at its mouth");
    }
    const double base = cone ? cone->positive("Diameter", 2 * wide) / 2 : narrow;
    if (cone && (base <= narrow || base > wide + negligible)) {
        refuse("a conical HoleStep has a Diameter of %g, which is not between those of the bores "
               "beside it",
               2 * base);
    }
    const double run = cone ? (base - narrow) / std::tan(cone->angle("Angle", M_PI) / 2) : 0;
    if (!is_mouth) {
        corners.push_back({from, from < to ? depth - run : depth});
    }
    corners.push_back({base, depth});
    corners.push_back({to, from < to ? depth : depth + run});
    if (!cone && !is_mouth) {
        corners.erase(corners.end() - 2);
    }
}

void add_steps(std::vector<Corner> &corners, const Definition &definition, const Bore &bore) {
    const std::vector<Arguments> steps = definition.all(WSC_SERIES_STEPS);
    if (!steps.empty() && bore.mouth_radius != bore.end_radius) {
        refuse("it has both HoleSteps and a Taper");
    }
    const Arguments *cone = nullptr;
    double radius = INFINITY;
    double depth = 0;
    for (const Arguments &step : steps) {
        if (step.is(WSC_KIND_CONICAL) && !cone) {
            cone = &step;
        } else if (step.is(WSC_KIND_CYLINDRICAL)) {
            const double next = step.positive("Diameter") / 2;
            add_transition(corners, cone, depth, radius, next);
            depth += step.positive("Depth");
            radius = next;
            cone = nullptr;
        } else {
            step.refuse_kind("cylindrical, and one conical before each bore");
        }
    }
    add_transition(corners, cone, depth, radius, bore.mouth_radius);
}

void add_tip(std::vector<Corner> &corners, const Arguments &bottom, double radius, double depth) {
    const double half = bottom.angle("TipAngle", M_PI) / 2;
    const double blend = bottom.radius("TipRadius");
    const double apex = depth + radius / std::tan(half);
    corners.push_back({radius, depth});
    if (blend == 0) {
        corners.push_back({0, apex});
        return;
    }
    if (blend * std::cos(half) > radius) {
        refuse("its Bottom.TipRadius of %g does not fit into the cone", blend);
    }
    const double centre = apex - blend / std::sin(half);
    const double middle = (M_PI / 2 + half) / 2;
    corners.push_back({blend * std::cos(half), centre + blend * std::sin(half)});
    corners.push_back(
        {0, centre + blend, 0, gp_XY(blend * std::cos(middle), centre + blend * std::sin(middle))});
}

void add_cap(std::vector<Corner> &corners, const Arguments &bottom, double radius, double depth) {
    const double sphere = bottom.positive("Radius", radius);
    if (sphere < radius - negligible) {
        refuse("its Bottom.Radius of %g is less than the hole's, %g", sphere, radius);
    }
    const double half_angle = std::asin(std::min(1.0, radius / sphere));
    const double centre = depth - sphere * std::cos(half_angle);
    corners.push_back({radius, depth});
    corners.push_back(
        {0, centre + sphere, 0,
         gp_XY(sphere * std::sin(half_angle / 2), centre + sphere * std::cos(half_angle / 2))});
}

void add_bottom(std::vector<Corner> &corners, const Arguments &bottom, const Bore &bore) {
    const double radius = bore.end_radius;
    const double depth = bore.length;
    if (bottom.is(WSC_KIND_CONICAL) || bottom.is(WSC_KIND_SPHERICAL)) {
        (bottom.is(WSC_KIND_CONICAL) ? add_tip : add_cap)(corners, bottom, radius, depth);
        return;
    }
    if (bottom.is(WSC_KIND_FLAT_WITH_TAPER) ||
        (bottom.is(WSC_KIND_THROUGH) && bottom.has("FinalDiameter"))) {
        const bool flares = bottom.is(WSC_KIND_THROUGH);
        const double last = bottom.positive("FinalDiameter") / 2;
        const double slope =
            flares ? bottom.angle("Angle", M_PI) / 2 : bottom.angle("Angle", M_PI / 2);
        if (flares ? last <= radius : last >= radius) {
            refuse("its Bottom.FinalDiameter must be %s than its Diameter",
                   flares ? "greater" : "less");
        }
        corners.push_back({radius, depth - std::abs(last - radius) / std::tan(slope)});
        corners.push_back({last, depth});
    } else if (bottom.is(WSC_KIND_FLAT_WITH_RADIUS)) {
        corners.push_back({radius, depth, bottom.radius("CornerRadius")});
    } else if (!bottom || bottom.is(WSC_KIND_FLAT) || bottom.is(WSC_KIND_THROUGH)) {
        corners.push_back({radius, depth});
    } else {
        bottom.refuse_kind("through, flat, flat_with_radius, flat_with_taper, conical, spherical");
    }
    corners.push_back({0, depth});
}

} // namespace

Tool hole_tool(const Definition &definition) {
    const Arguments own = definition.own();
    const Arguments bottom = definition.of(WSC_ROLE_BOTTOM);
    const Arguments profile = definition.of(WSC_ROLE_PROFILE);
    const bool is_endless = bottom.is(WSC_KIND_THROUGH) && !own.has("Depth");
    const double diameter = own.positive("Diameter");
    if (profile && !profile.is(WSC_KIND_CIRCULAR)) {
        profile.refuse_kind("circular");
    }
    const Bore bore = bore_of(definition, bottom, diameter,
                              is_endless ? definition.reach : own.positive("Depth"));
    std::vector<Corner> corners = {{0, 0}};
    add_steps(corners, definition, bore);
    add_bottom(corners, bottom, bore);
    for (size_t i = 1; i < corners.size(); i++) {
        if (corners[i].y < corners[i - 1].y - negligible) {
            refuse("its steps and cones need more than its Depth, or than that of a step");
        }
    }
    Tool tool = turn_bore(bore, corners, bottom.is(WSC_KIND_THROUGH));
    tool.bounded = !is_endless;
    return tool;
}

Tool round_prism_tool(const Definition &definition, const Arguments &end, double length,
                      double end_radius, double foot_radius) {
    const Bore bore =
        bore_of(definition, end, definition.of(WSC_ROLE_PROFILE).positive("Diameter"), length);
    std::vector<Corner> corners = {{0, 0}};
    const double slope = std::atan2(bore.mouth_radius - bore.end_radius, length);
    if (foot_radius > 0) {
        const double setback = foot_radius * std::tan(M_PI / 4 - slope / 2);
        const gp_XY centre(bore.mouth_radius + setback, foot_radius);
        const gp_XY foot(bore.mouth_radius, 0);
        if (setback * std::cos(slope) > length) {
            refuse("its FilletRadius of %g is more than its Height allows", foot_radius);
        }
        corners.push_back({centre.X(), 0});
        corners.push_back({foot.X() - setback * std::sin(slope), setback * std::cos(slope), 0,
                           centre + (foot - centre).Normalized() * foot_radius});
    } else {
        corners.push_back({bore.mouth_radius, 0});
    }
    corners.push_back({bore.end_radius, length, end_radius});
    corners.push_back({0, length});
    return turn_bore(bore, corners, end.is(WSC_KIND_THROUGH));
}

} // namespace wsc::features
