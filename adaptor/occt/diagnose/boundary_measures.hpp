// Measures of a face's outline: self-overlaps and width.
#ifndef WSC_OCCT_DIAGNOSE_BOUNDARY_MEASURES_HPP
#define WSC_OCCT_DIAGNOSE_BOUNDARY_MEASURES_HPP

#include "adaptor/occt/diagnose/boundary_outline.hpp"

namespace wsc::diagnose {

// A place where one range of the boundary passes to the wrong side of another.
struct Overlap {
    wsc_vec3 location;         // where they cross
    double depth;              // how far one range gets beyond the other
    std::vector<size_t> loops; // of the face
    std::vector<size_t> edges;
};

// Refines the outline where it nears itself, until depths can be compared with the threshold.
// Throws if there are too many crossings.
std::vector<Overlap> find_overlaps(Outline &outline, double threshold);

// The largest disc that fits in the face.
struct Disc {
    wsc_vec3 centre;
    double diameter;
};

// A face that is far wider than the threshold gets a shorter search, which may fall short.
Disc widest_disc(const Outline &outline, double threshold);

} // namespace wsc::diagnose

#endif
