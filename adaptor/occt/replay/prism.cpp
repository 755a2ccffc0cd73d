// A profile swept straight, with a floor or a top at one end.
#include <BRepAdaptor_Curve.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepOffsetAPI_DraftAngle.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>

#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/replay/tools.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::features {
namespace {

TopoDS_Shape drafted(const TopoDS_Shape &prism, const gp_Pln &neutral, double narrowing) {
    TopoDS_Shape result;
    attempt([&] {
        BRepOffsetAPI_DraftAngle draft(prism);
        for (const TopoDS_Shape &face : all_of(prism, TopAbs_FACE)) {
            if (!point_on(face).IsParallel(neutral.Axis(), WSC_ANGLE_NEGLIGIBLE)) {
                draft.Add(TopoDS::Face(face), neutral.Axis().Direction(), std::atan(narrowing),
                          neutral);
            }
        }
        result = draft.Shape();
    });
    if (!is_valid(result)) {
        refuse("its Taper makes walls or corner radii vanish before its end, or its Outline has "
               "curves other than lines and arcs");
    }
    return result;
}

bool is_in_plane(const TopoDS_Shape &edge, const gp_Pln &plane) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
    const double first = curve.FirstParameter();
    const double last = curve.LastParameter();
    return std::max({plane.Distance(curve.Value(first)), plane.Distance(curve.Value(last)),
                     plane.Distance(curve.Value((first + last) / 2))}) < 10 * negligible;
}

TopoDS_Shape rounded(const TopoDS_Shape &solid, double radius,
                     const std::function<bool(const TopoDS_Shape &)> &is_chosen) {
    TopoDS_Shape result;
    attempt([&] {
        TopTools_IndexedMapOfShape edges;
        TopExp::MapShapes(solid, TopAbs_EDGE, edges);
        BRepFilletAPI_MakeFillet fillet(solid);
        for (int i = 1; i <= edges.Extent(); i++) {
            if (is_chosen(edges(i)) && fillet.Contour(TopoDS::Edge(edges(i))) == 0) {
                fillet.Add(radius, TopoDS::Edge(edges(i)));
            }
        }
        result = fillet.Shape();
    });
    if (!is_valid(result)) {
        refuse("a radius of %g at its floor, top or foot does not fit its walls and corners",
               radius);
    }
    return result;
}

// A fillet needs a face to run out on, so the boss stands on a slab meanwhile.
TopoDS_Shape with_foot(const TopoDS_Shape &boss, const gp_Pln &foot, double radius) {
    const Bnd_Box box = box_of(boss);
    const double size = 2 * (std::sqrt(box.SquareExtent()) + 4 * radius);
    const gp_Vec out(foot.Axis().Direction());
    const gp_Pnt centre = centre_of_area(boss);
    const gp_Pnt middle = centre.Translated(out * gp_Vec(centre, foot.Location()).Dot(out));
    const TopoDS_Shape slab =
        extruded(placed(rectangle(size, size, 0), gp_Ax2(middle, out)), out * radius);
    const TopoDS_Shape whole = rounded(united({boss, slab}), radius, [&](const TopoDS_Shape &edge) {
        return is_in_plane(edge, foot) && !box.IsOut(box_of(edge));
    });
    return behind(whole, foot);
}

struct Prism {
    Section section;
    gp_Ax1 start; // on the section, along the path
    double length;
    bool floor_at_start;
};

// How far the prism must go on past its end for a sloping floor to cut all of it.
double overrun(const Prism &prism, const gp_Pln &floor, double reach) {
    const gp_Dir normal = floor.Axis().Direction();
    const double cosine = std::abs(normal.Dot(prism.start.Direction()));
    if (cosine < WSC_ANGLE_GRAZING) {
        refuse("its floor or top is parallel to its walls");
    }
    const double width = std::min(reach, std::sqrt(box_of(prism.section.face).SquareExtent()));
    const double ahead = floor.Distance(centre_of_area(prism.section.face)) / cosine;
    return std::max(0.0, ahead - (prism.floor_at_start ? 0 : prism.length)) +
           width * std::sqrt(1 - cosine * cosine) / cosine + negligible;
}

Tool sweep_prism(const Definition &definition, const Prism &prism, const Arguments &end,
                 gp_Pln &floor) {
    const gp_Vec along(prism.start.Direction());
    const gp_Pln first(prism.start.Location(), -along);
    const gp_Pln last(prism.start.Location().Translated(along * prism.length), along);
    floor = prism.floor_at_start ? first : last;
    double extra = 0;
    const std::optional<gp_XYZ> normal = end.vector("Normal");
    if (normal && !gp_Dir(*normal).IsParallel(along, WSC_ANGLE_RESOLUTION)) {
        const bool faces_out = normal->Dot(floor.Axis().Direction().XYZ()) > 0;
        floor = gp_Pln(gp_Pnt(end.vector("Location").value_or(floor.Location().XYZ())),
                       gp_Dir(faces_out ? *normal : normal->Reversed()));
        extra = overrun(prism, floor, definition.reach);
    }
    Tool tool{extruded(shifted(prism.section.face, along * (prism.floor_at_start ? -extra : 0)),
                       along * (prism.length + extra)),
              prism.section.bounded,
              {prism.floor_at_start ? last : first}};
    if (const double narrowing = narrowing_of(definition, end); narrowing != 0) {
        tool.solid = drafted(tool.solid, gp_Pln(prism.start.Location(), along), narrowing);
    }
    if (extra > 0) {
        tool.solid = behind(tool.solid, floor);
    }
    if (end.is(WSC_KIND_THROUGH)) {
        tool.openings.push_back(floor);
    }
    if (prism.section.top) {
        tool.openings.push_back(*prism.section.top);
    }
    return tool;
}

} // namespace

Tool prism_tool(const Definition &definition) {
    const Arguments own = definition.own();
    const Arguments profile = definition.of(WSC_ROLE_PROFILE);
    const bool is_boss = own.is(WSC_KIND_BOSS);
    const Arguments end = definition.of(is_boss ? WSC_ROLE_TOP : WSC_ROLE_BOTTOM);
    if (end && !end.is(WSC_KIND_PLANAR) && !end.is(WSC_KIND_FLAT) &&
        (is_boss || !end.is(WSC_KIND_THROUGH))) {
        end.refuse_kind(is_boss ? "planar" : "planar, through");
    }
    const char *size = is_boss ? "Height" : "Depth";
    const bool is_endless = end.is(WSC_KIND_THROUGH) && !own.has(size);
    const double length = is_endless ? definition.reach : own.positive(size);
    const double foot = is_boss ? own.radius("FilletRadius") : 0;
    const double radius = end.is(WSC_KIND_THROUGH)              ? 0
                          : is_boss || end.radius("Radius") > 0 ? end.radius("Radius")
                                                                : own.radius("FilletRadius");
    const gp_Ax2 frame = profile.frame(definition.frame());
    const gp_Dir travel = travel_of(definition, frame);
    const bool is_square = gp_Dir(end.vector("Normal").value_or(travel.XYZ()))
                               .IsParallel(travel, WSC_ANGLE_RESOLUTION);
    if (profile.is(WSC_KIND_CIRCULAR) && is_square &&
        travel.IsParallel(frame.Direction(), WSC_ANGLE_RESOLUTION)) {
        Tool tool = round_prism_tool(definition, end, length, radius, foot);
        tool.bounded = !is_endless;
        return tool;
    }
    // Where the floor's radius is that of the corners, the corners are spheres; round all at once.
    const bool has_spherical_corners =
        profile.is(WSC_KIND_RECTANGULAR) && radius > 0 &&
        std::abs(profile.radius("CornerRadius") - radius) < negligible;
    Prism prism{section_of(profile, frame, definition.reach), {}, length, end.at() == WSC_AT_START};
    if (has_spherical_corners) {
        prism.section.face =
            placed(rectangle(profile.positive("Length"), profile.positive("Width"), 0), frame);
    }
    const gp_Ax1 plane = point_on(all_of(prism.section.face, TopAbs_FACE).at(0));
    if (plane.Direction().IsNormal(travel, WSC_ANGLE_NEGLIGIBLE)) {
        refuse("its Path.Direction lies in the plane of its Profile");
    }
    prism.start = gp_Ax1(plane.Location(), travel);
    gp_Pln floor;
    Tool tool = sweep_prism(definition, prism, end, floor);
    const gp_Pln mouth = tool.openings[0];
    if (radius > 0) {
        tool.solid = rounded(tool.solid, radius, [&](const TopoDS_Shape &edge) {
            return has_spherical_corners ? !is_in_plane(edge, mouth) : is_in_plane(edge, floor);
        });
    }
    if (foot > 0) {
        tool.solid = with_foot(tool.solid, mouth, foot);
    }
    tool.bounded = tool.bounded && !is_endless;
    return tool;
}

} // namespace wsc::features
