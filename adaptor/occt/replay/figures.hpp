// Flat figures in the x-y plane, and the curves of an Outline.
#ifndef WSC_OCCT_REPLAY_FIGURES_HPP
#define WSC_OCCT_REPLAY_FIGURES_HPP

#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>
#include <gp_XY.hxx>

#include "adaptor/occt/replay/definition.hpp"

namespace wsc::features {

struct Corner {
    double x, y;
    double radius = 0;          // rounds the corner
    std::optional<gp_XY> via{}; // the side before it is an arc through this point
};

// Refuses radii that do not fit, and sides that cross.
TopoDS_Face polygon(const std::vector<Corner> &corners);

// The outline's wires, in the part's coordinates. `frame` is the holder's placement.
std::vector<TopoDS_Wire> wires_of(const Arguments &holder, const gp_Ax2 &frame);

// The largest wire is the outer bound, and the others are islands.
TopoDS_Face face_within(const std::vector<TopoDS_Wire> &wires);

} // namespace wsc::features

#endif
