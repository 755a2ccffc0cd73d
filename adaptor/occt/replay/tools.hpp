// The solid that a feature removes or adds, from its parameters alone.
#ifndef WSC_OCCT_REPLAY_TOOLS_HPP
#define WSC_OCCT_REPLAY_TOOLS_HPP

#include "adaptor/occt/replay/profile.hpp"
#include "adaptor/occt/replay/solids.hpp"

namespace wsc::features {

struct Tool {
    TopoDS_Shape solid;
    bool bounded = true;            // false if the tool goes on past all material
    std::vector<gp_Pln> openings{}; // where the tool leaves no face; normals point out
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
Tool tool_of(const Definition &definition);
TopoDS_Shape stock_of(const Definition &definition);

// The direction of a straight path.
gp_Dir travel_of(const Definition &definition, const gp_Ax2 &frame);

// How much a wall comes in toward the end of the path, per unit of length.
double narrowing_of(const Definition &definition, const Arguments &end);

// hole.cpp. round_prism_tool is a pocket or a boss with a circular profile.
Tool hole_tool(const Definition &definition);
Tool round_prism_tool(const Definition &definition, const Arguments &end, double length,
                      double end_radius, double foot_radius);

// prism.cpp: a pocket, a boss or an extrusion.
Tool prism_tool(const Definition &definition);

// slot.cpp: a slot, a step or a flat face.
Tool slot_tool(const Definition &definition);
Tool flat_face_tool(const Definition &definition);

// turned.cpp
Tool outer_round_tool(const Definition &definition);
Tool revolved_profile_tool(const Definition &definition);
Tool revolution_tool(const Definition &definition);

// pattern.cpp. From the repeated feature to each instance.
std::vector<gp_Trsf> instances_of(const Definition &definition, const gp_Pnt &base);

} // namespace wsc::features

#endif
