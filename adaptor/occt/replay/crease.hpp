// A sharp edge of the part, with the two faces that meet there.
#ifndef WSC_OCCT_REPLAY_CREASE_HPP
#define WSC_OCCT_REPLAY_CREASE_HPP

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

#include "adaptor/occt/replay/solids.hpp"

namespace wsc::features {

struct Projection {
    gp_Pnt point;
    gp_Vec tangent;
    double parameter = 0;
};

Projection project_onto(const TopoDS_Edge &edge, const gp_Pnt &point);

struct Crease {
    TopoDS_Edge edge;
    TopoDS_Face faces[2];
    Bnd_Box box;

    gp_Vec normal(int side, const Projection &projection) const;  // out of the material
    gp_Vec forward(int side, const Projection &projection) const; // with that face on the left
};

std::vector<Crease> creases_of(const TopoDS_Shape &part);

} // namespace wsc::features

#endif
