// Evaluation and projection on sampled edges and faces, for the checks between faces.
#ifndef WSC_OCCT_DIAGNOSE_SEWING_GEOMETRY_HPP
#define WSC_OCCT_DIAGNOSE_SEWING_GEOMETRY_HPP

#include <optional>

#include "adaptor/occt/diagnose/sampled_part.hpp"

namespace wsc::diagnose {

// A position on an edge counts samples: 0 at the first, 1 at the second, and so on.
struct EdgeRange {
    size_t edge;
    double from, to;

    double at(double fraction) const {
        return from + fraction * (to - from);
    }
};

struct EdgeProjection {
    double position, distance;
};

// A point and its weighted tangent. The tangents' lengths sum to the length of the range.
struct QuadratureNode {
    gp_XYZ at, along;
};

bool is_sampled(const Edge &edge);
EdgeRange whole_edge(const SampledPart &sampled, size_t edge);
gp_Pnt point_at(const Edge &edge, double position);
gp_Vec tangent_at(const Edge &edge, double position); // per position, so of any length
std::vector<QuadratureNode> quadrature_along(const Edge &edge, double from, double to);
double length_of(const SampledPart &sampled, const EdgeRange &range);

// The nearest point of the true curve between two positions, if there is one within `max_distance`.
std::optional<EdgeProjection> project_on_edge(const Edge &edge, double from, double to,
                                              const gp_Pnt &point, double max_distance);

// The edge's (u, v) on the use's face. Empty if the edge could not be projected onto that face.
std::optional<gp_Pnt2d> uv_at(const SampledPart &sampled, const EdgeUse &use, double position);

gp_Pnt point_on(const Face &face, const gp_Pnt2d &uv);
gp_Pnt point_in(const SampledPart &sampled,
                const Face &face); // on its boundary, if it is not measured

// The surface's own unit normal, with no flag applied. Empty where it has none.
std::optional<gp_Vec> normal_at(const Face &face, const gp_Pnt2d &uv);
std::optional<gp_Vec> normal_at(const SampledPart &sampled, const EdgeUse &use, double position);

// Finds the boxes that meet a given one.
class BoxTree {
public:
    explicit BoxTree(const std::vector<Bnd_Box> &boxes);

    // The indices of the boxes that meet `box`, ascending.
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

Bnd_Box box_around(const gp_Pnt &point, double max_distance);
Bnd_Box enlarged(Bnd_Box box, double by);

} // namespace wsc::diagnose

#endif
