// Which boundary edges belong together: the topology that loose faces lack.
#ifndef WSC_OCCT_DIAGNOSE_SEWING_HPP
#define WSC_OCCT_DIAGNOSE_SEWING_HPP

#include "adaptor/occt/diagnose/box_index.hpp"
#include "adaptor/occt/diagnose/sampled_part.hpp"

namespace wsc::diagnose {

// Ranges of two boundary edges that run together.
struct Match {
    EdgeRange first, second; // from < to in both
    bool opposed;            // the first's start lies at the second's end
    double gap;              // the largest distance between them
    double gap_position;     // of the largest distance, on the first
    double length;
};

struct Sewing {
    double max_distance;
    double coincidence;          // among edges this close, none is the nearer partner
    std::vector<Match> matches;  // of nearest partners, ordered by their edges
    std::vector<EdgeRange> free; // the unmatched ranges, ordered by edge
    // Where more than two boundary edges coincide: a range of one, then those of the others.
    std::vector<std::vector<EdgeRange>> non_manifold_groups;
    std::vector<size_t> unusable_edges; // boundary edges without a usable curve
};

// Adds a match wherever the two ranges are less than `max_distance` apart, and less than half the
// length of either.
void add_matches(const SampledPart &sampled, const EdgeRange &first, const EdgeRange &second,
                 double max_distance, std::vector<Match> &matches);

// Matches edges that are less than `max_distance` apart.
Sewing sew(const SampledPart &sampled, double max_distance);

// The only use of a boundary edge.
inline const EdgeUse &use_of(const SampledPart &sampled, const EdgeRange &range) {
    return sampled.edges[range.edge].uses.front();
}

inline wsc_vec3 middle_of(const SampledPart &sampled, const EdgeRange &range) {
    return point_at(sampled.edges[range.edge], range.at(0.5));
}

} // namespace wsc::diagnose

#endif
