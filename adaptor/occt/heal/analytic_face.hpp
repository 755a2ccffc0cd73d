#ifndef WSC_OCCT_HEAL_ANALYTIC_FACE_HPP
#define WSC_OCCT_HEAL_ANALYTIC_FACE_HPP

#include "adaptor/occt/fit/fit.hpp"
#include "adaptor/occt/heal/body_editor.hpp"

namespace wsc::heal::refit {

// Replaces the face by a valid one on the form, with the same edges and the same outside. False,
// with the face left alone, if there is none. Edges may get further from the surface by the
// tolerance.
bool rebuild_on(BodyEditor &editor, const Region &region, const Form &form, double tolerance);

} // namespace wsc::heal::refit

#endif
