// What the checks between faces ask of surveyed edges and faces.
#ifndef WSC_OCCT_DIAGNOSE_SEWING_GEOMETRY_HPP
#define WSC_OCCT_DIAGNOSE_SEWING_GEOMETRY_HPP

#include <optional>

#include "adaptor/occt/diagnose/sampled_part.hpp"

namespace wsc::diagnose {

// A place on an edge is a station: 0 at its first sample, 1 at the second, and so on.
struct Stretch {
    size_t edge;
    double from, to;

    double at(double share) const {
        return from + share * (to - from);
    }
};

struct Nearest {
    double station, distance;
};

// One node of a quadrature: the steps of a stretch add up to its way.
struct Step {
    gp_XYZ at, along;
};

bool is_sampled(const Edge &edge);
Stretch whole_edge(const Survey &survey, size_t edge);
gp_Pnt point_at(const Edge &edge, double station);
gp_Vec tangent_at(const Edge &edge, double station); // per station, so of any length
std::vector<Step> steps_along(const Edge &edge, double from, double to);
double length_of(const Survey &survey, const Stretch &stretch);

// The nearest point of the true curve between two stations, if there is one within reach.
std::optional<Nearest> foot_on(const Edge &edge, double from, double to, const gp_Pnt &point,
                               double reach);

// On the use's face. Empty where the survey could not put the edge there.
std::optional<gp_Pnt2d> uv_at(const Survey &survey, const EdgeUse &use, double station);

gp_Pnt point_on(const Face &face, const gp_Pnt2d &uv);
gp_Pnt point_in(const Survey &survey, const Face &face); // on its boundary, if it is not measured

// The surface's own unit normal, with no flag applied. Empty where it has none.
std::optional<gp_Vec> normal_at(const Face &face, const gp_Pnt2d &uv);
std::optional<gp_Vec> normal_at(const Survey &survey, const EdgeUse &use, double station);

// Finds the boxes that meet a given one.
class BoxTree {
public:
    explicit BoxTree(const std::vector<Bnd_Box> &boxes);

    // Their indices, in rising order.
    std::vector<size_t> meeting(const Bnd_Box &box) const;

private:
    struct Node {
        Bnd_Box box;
        size_t item;
        size_t end; // of its descendants, which follow it
    };

    void build(std::vector<Node>::iterator first, std::vector<Node>::iterator last);

    std::vector<Node> nodes_;
};

Bnd_Box box_around(const gp_Pnt &point, double reach);
Bnd_Box enlarged(Bnd_Box box, double by);

} // namespace wsc::diagnose

#endif
