// The solid that a feature removes or adds, from its parameters alone.
#ifndef WSC_OCCT_REPLAY_TOOLS_HPP
#define WSC_OCCT_REPLAY_TOOLS_HPP

#include "adaptor/occt/replay/profile.hpp"
#include "adaptor/occt/replay/solids.hpp"

namespace wsc::features {

struct Tool {
    TopoDS_Shape solid;
    bool bounded = true;            // if not, it goes on past all material
    std::vector<gp_Pln> openings{}; // where it makes no face, each facing out of it
};

enum class Action {
    none,  // a thread or a marking
    group, // its members do the work
    remove,
    add,
    intersect,
    blend
};

Action action_of(const wsc_feature &feature);

// For a feature that is made of one tool: no group, pattern or blend.
Tool tool_of(const Recipe &recipe);
TopoDS_Shape stock_of(const Recipe &recipe);

// The direction of a straight path.
gp_Dir travel_of(const Recipe &recipe, const gp_Ax2 &frame);

// How much a wall comes in toward the end of the path, for each unit of it.
double narrowing_of(const Recipe &recipe, const Arguments &end);

// hole.cpp. The second is a pocket or a boss with a circular profile.
Tool hole_tool(const Recipe &recipe);
Tool round_prism_tool(const Recipe &recipe, const Arguments &end, double length, double end_radius,
                      double foot_radius);

// prism.cpp: a pocket, a boss or an extrusion.
Tool prism_tool(const Recipe &recipe);

// slot.cpp: a slot, a step or a flat face.
Tool slot_tool(const Recipe &recipe);
Tool flat_face_tool(const Recipe &recipe);

// turned.cpp
Tool outer_round_tool(const Recipe &recipe);
Tool revolved_profile_tool(const Recipe &recipe);
Tool revolution_tool(const Recipe &recipe);

// pattern.cpp. From the repeated feature to each instance.
std::vector<gp_Trsf> instances_of(const Recipe &recipe, const gp_Pnt &base);

} // namespace wsc::features

#endif
