// The first stage of a SampledPart, with only what the file says: the topology, the surfaces and
// the edges' curves.
#ifndef WSC_OCCT_DIAGNOSE_SAMPLED_TOPOLOGY_HPP
#define WSC_OCCT_DIAGNOSE_SAMPLED_TOPOLOGY_HPP

#include "adaptor/occt/diagnose/sampled_part.hpp"
#include "adaptor/occt/from_model/geometry.hpp"

namespace wsc::diagnose {

SampledPart collect_from_items(const wsc_part &part);
SampledPart collect_from_shapes(wsc_kernel &kernel, const wsc_part &part);

// Returns the new edge's index. Its knots and vertices are the two ends of the run, whose curve may
// be null.
size_t add_edge(SampledPart &sampled, const char *id, const Run &run);

// Adds a face to the last shell. The reference holds until the next face is added.
Face &add_face(SampledPart &sampled, const char *id, bool same_sense, bool outward);

// Adds the four sides of the face's surface as a loop, unless the surface is unbounded.
void add_natural_boundary(SampledPart &sampled, Face &face);

void reverse(Loop &loop);

} // namespace wsc::diagnose

#endif
