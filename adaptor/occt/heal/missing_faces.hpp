// The free boundaries that missing faces leave, and the faces that close them.
#ifndef WSC_OCCT_HEAL_MISSING_FACES_HPP
#define WSC_OCCT_HEAL_MISSING_FACES_HPP

#include <gp_Circ.hxx>

#include <optional>

#include "adaptor/occt/heal/working_faces.hpp"

namespace wsc::heal::solid_repair {

// A closed chain of free edges.
struct FreeBoundary {
    Shapes edges; // ordered and oriented along the chain
    Shapes faces; // of each edge
    size_t shell = 0;
    std::vector<gp_Pnt> points;
    gp_XYZ centre, normal;
    double length = 0;
    double area = 0;           // seen along the normal
    double flatness_error = 0; // the greatest distance from its mean plane
    double coplanarity = 0;    // 1 if the faces around lie in its plane, 0 if perpendicular
    double inclination = 0;    // 1 if the faces around lead off along the normal, -1 if against
    std::optional<gp_Circ> circle;
};

// The largest first.
std::vector<FreeBoundary> free_boundaries_of(const std::vector<Shapes> &shells,
                                             const Limits &limits);

struct Filling {
    Shapes faces; // still to be stitched in; none if they could not be made
    const char *what = "";
    double gap = 0; // to the free boundaries
};

// The first boundary is the outer loop, and the others are holes.
Filling flat_cap(const std::vector<const FreeBoundary *> &boundaries, const Limits &limits);
Filling curved_cap(const FreeBoundary &boundary, const Limits &limits);

// Between coaxial circles, or a boundary and its translated copy.
Filling wall_between(const FreeBoundary &one, const FreeBoundary &other, const Limits &limits);

} // namespace wsc::heal::solid_repair

#endif
