// Step 3: removes duplicates, leftovers and reference geometry.
#ifndef WSC_OCCT_HEAL_CLEANUP_HPP
#define WSC_OCCT_HEAL_CLEANUP_HPP

#include "adaptor/occt/heal/bodies.hpp"

namespace wsc::heal {

// The solids, and the faces of sheets, that the diagnosis found twice within the part.
void remove_duplicates(const ChangeLog &change_log, const wsc_diagnosis &found,
                       const wsc_part *part, PartBodies &bodies);

// Faces, edges and points that lie in a solid without bounding it.
void remove_leftovers(const ChangeLog &change_log, const wsc_part *part, PartBodies &bodies);

// Wireframe and stray sheets. Only for a model that has solids.
void remove_references(const ChangeLog &change_log, const wsc_part *part, PartBodies &bodies);

} // namespace wsc::heal

#endif
