// The groups of checks. Each does only the work that the plan's checks need.
#ifndef WSC_OCCT_DIAGNOSE_CHECKS_HPP
#define WSC_OCCT_DIAGNOSE_CHECKS_HPP

#include "adaptor/occt/diagnose/sampled_part.hpp"

namespace wsc::diagnose {

// Stage 1.
void check_boundaries(const SampledPart &sampled, wsc_diagnosis &diagnosis);
void check_nesting(const SampledPart &sampled, wsc_diagnosis &diagnosis);
void check_surfaces(const SampledPart &sampled, wsc_diagnosis &diagnosis);

// Stages 2 and 3, within one part.
void check_shells(const SampledPart &sampled, wsc_diagnosis &diagnosis);

// Stage 3, across the occurrences of the whole assembly.
void check_duplicates(const std::vector<SampledPart> &sampled_parts, wsc_diagnosis &diagnosis);

// Adds the value to the check's statistics, and a finding if the value is beyond the threshold.
void record_measure(wsc_diagnosis &diagnosis, wsc_check check, const SampledPart &sampled,
                    const std::vector<const char *> &ids, wsc_vec3 location, double value,
                    const char *message = nullptr);

} // namespace wsc::diagnose

#endif
