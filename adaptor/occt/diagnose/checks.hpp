// The groups of checks. Each does only the work that the plan's checks need.
#ifndef WSC_OCCT_DIAGNOSE_CHECKS_HPP
#define WSC_OCCT_DIAGNOSE_CHECKS_HPP

#include "adaptor/occt/diagnose/sampled_part.hpp"

namespace wsc::diagnose {

// Stage 1.
void check_boundaries(const Survey &survey, wsc_diagnosis &diagnosis);
void check_nesting(const Survey &survey, wsc_diagnosis &diagnosis);
void check_surfaces(const Survey &survey, wsc_diagnosis &diagnosis);

// Stages 2 and 3, within one part.
void check_skin(const Survey &survey, wsc_diagnosis &diagnosis);

// Stage 3, over the placed whole.
void check_duplicates(const std::vector<Survey> &surveys, wsc_diagnosis &diagnosis);

// Adds the measure, and the finding if it is beyond the threshold.
void judge(wsc_diagnosis &diagnosis, wsc_check check, const Survey &survey,
           const std::vector<const char *> &ids, const gp_Pnt &location, double value,
           const char *message = nullptr);

} // namespace wsc::diagnose

#endif
