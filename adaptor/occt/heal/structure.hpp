// Step 2: the healed bodies of each part become one part, an assembly, or parts that stand alone.
#ifndef WSC_OCCT_HEAL_STRUCTURE_HPP
#define WSC_OCCT_HEAL_STRUCTURE_HPP

#include "adaptor/occt/heal/bodies.hpp"

namespace wsc::heal {

using HealedParts = std::map<const wsc_part *, PartBodies>;

// Sets the healing's parts. Step 3 ends here: of bodies that occurrences put in the same place, all
// but the first are left out.
bool build_structure(const ChangeLog &change_log, const wsc_diagnosis &found,
                     const HealedParts &healed, wsc_fault *fault);

} // namespace wsc::heal

#endif
