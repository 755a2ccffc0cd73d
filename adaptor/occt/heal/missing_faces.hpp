// The rims that missing faces leave, and the faces that close them.
#ifndef WSC_OCCT_HEAL_MISSING_FACES_HPP
#define WSC_OCCT_HEAL_MISSING_FACES_HPP

#include <gp_Circ.hxx>

#include <optional>

#include "adaptor/occt/heal/solid_draft.hpp"

namespace wsc::heal::mend {

// A closed chain of free edges.
struct Rim {
    Shapes edges; // in the order and the sense in which they are run
    Shapes faces; // of each edge
    size_t skin = 0;
    std::vector<gp_Pnt> points;
    gp_XYZ centre, normal;
    double length = 0;
    double area = 0;      // seen along the normal
    double warp = 0;      // the furthest that it is from its plane
    double flushness = 0; // 1 if the faces around lie in its plane, 0 if they stand square to it
    double lean = 0;      // 1 if those faces lead off along the normal, -1 if against it
    std::optional<gp_Circ> circle;
};

// The largest first.
std::vector<Rim> rims_of(const std::vector<Shapes> &skins, const Limits &limits);

struct Filling {
    Shapes faces; // still to be stitched in; none if they could not be made
    const char *what = "";
    double gap = 0; // to the rims
};

// The first rim holds the others.
Filling flat_lid(const std::vector<const Rim *> &rims, const Limits &limits);
Filling curved_lid(const Rim &rim, const Limits &limits);

// Between coaxial circles, or a rim and its shifted twin.
Filling wall_between(const Rim &one, const Rim &other, const Limits &limits);

} // namespace wsc::heal::mend

#endif
