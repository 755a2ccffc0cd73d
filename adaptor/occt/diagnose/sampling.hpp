// Samples the edges and faces of a model for the checks.
#ifndef WSC_OCCT_DIAGNOSE_SAMPLING_HPP
#define WSC_OCCT_DIAGNOSE_SAMPLING_HPP

#include "adaptor/occt/diagnose/sampled_part.hpp"

namespace wsc::diagnose {

// Each part of the kernel's model that has faces, once. Without `measures_faces` only the edges are
// sampled.
std::vector<SampledPart> sample_parts(wsc_kernel &kernel, bool measures_faces,
                                      bool warns_of_unchecked_items);

} // namespace wsc::diagnose

#endif
