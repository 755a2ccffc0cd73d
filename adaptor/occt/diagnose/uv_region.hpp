// The part of its surface's parameters that a face covers.
#ifndef WSC_OCCT_DIAGNOSE_UV_REGION_HPP
#define WSC_OCCT_DIAGNOSE_UV_REGION_HPP

#include <cstdint>

#include "adaptor/occt/diagnose/sampled_part.hpp"
#include "adaptor/occt/diagnose/uv_domain.hpp"

namespace wsc::diagnose {

constexpr size_t none = SIZE_MAX;

struct RingPoint {
    Projection projection;
    gp_Pnt point{};       // of the edge
    size_t coedge = none; // in the ring's loop; none in the middle of a step between two edges
    double t = 0;
};

// A loop in the parameters, as parabolas through three points each, which share their ends. The
// last point is the first, or whole periods from it.
struct Ring {
    std::vector<RingPoint> points;
    size_t loop = none; // none for a line that closes the region at a pole, or round a torus
    int side = 1;       // 1 if the face is on its left, as u and v are drawn; else -1
};

struct Region {
    std::vector<Ring> rings;
    int along = 0; // the axis round which rings wind, if any does
};

// Sets the coedges' parameters, and gives a ring for each loop of edges.
std::vector<Ring> trace_loops(const SampledPart &sampled, Face &face);

// Sets the face's measures, or its problem. With `other_side`, a face on a closed surface is taken
// to be on the right of its loops.
void measure_face(const SampledPart &sampled, Face &face, std::vector<Ring> rings, bool other_side);

bool is_on_closed_surface(const Face &face);

} // namespace wsc::diagnose

#endif
