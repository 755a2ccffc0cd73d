// A loop on a closed surface has a face on either side. STEP says which by the loop's direction,
// where the kernel's repair would take the side without the poles.
#ifndef WSC_OCCT_STEP_FACE_SIDES_HPP
#define WSC_OCCT_STEP_FACE_SIDES_HPP

#include <TopoDS_Shape.hxx>

namespace wsc {

// For a shape that is not yet repaired. Closes the caps of revolved surfaces at their poles, and
// returns whether a face is the whole of its surface but for one hole.
bool resolve_face_sides(const TopoDS_Shape &shape, double precision);

} // namespace wsc

#endif
