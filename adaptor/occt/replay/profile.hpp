// The area that a Profile stands for. An open profile goes on past all material.
#ifndef WSC_OCCT_REPLAY_PROFILE_HPP
#define WSC_OCCT_REPLAY_PROFILE_HPP

#include <gp_Pln.hxx>

#include <optional>

#include "adaptor/occt/replay/figures.hpp"

namespace wsc::features {

struct Section {
    TopoDS_Shape face; // in the part's coordinates
    bool bounded = true;
    std::optional<gp_Pln> top{}; // where an open profile has a depth, facing out of it
};

// `away` is where a line, an arc or an open path opens toward, if not toward y.
Section section_of(const Arguments &profile, const gp_Ax2 &frame, double reach,
                   std::optional<gp_XYZ> away = {});

// Both are in the x-y plane, about the origin.
TopoDS_Face rectangle(double along_x, double along_y, double corner_radius);
TopoDS_Face ngon(const Arguments &sizes);

} // namespace wsc::features

#endif
