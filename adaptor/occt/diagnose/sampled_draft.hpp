// A survey with only what the file says: the topology, the surfaces and the edges' curves.
#ifndef WSC_OCCT_DIAGNOSE_SAMPLED_DRAFT_HPP
#define WSC_OCCT_DIAGNOSE_SAMPLED_DRAFT_HPP

#include "adaptor/occt/diagnose/sampled_part.hpp"
#include "adaptor/occt/from_model/geometry.hpp"

namespace wsc::diagnose {

Survey draft_from_items(const wsc_part &part);
Survey draft_from_shapes(wsc_kernel &kernel, const wsc_part &part);

// Its knots are the two ends of the run, and its vertices are there. The run may have no curve.
size_t add_edge(Survey &survey, const char *id, const Run &run);

// To the last shell. The reference holds until the next face is added.
Face &add_face(Survey &survey, const char *id, bool same_sense, bool outward);

// The four sides of the face's surface. Nothing if that is endless.
void add_natural_boundary(Survey &survey, Face &face);

void reverse(Loop &loop);

} // namespace wsc::diagnose

#endif
