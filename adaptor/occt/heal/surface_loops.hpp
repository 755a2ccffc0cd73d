#ifndef WSC_OCCT_HEAL_SURFACE_LOOPS_HPP
#define WSC_OCCT_HEAL_SURFACE_LOOPS_HPP

#include <TopTools_ListOfShape.hxx>

#include "adaptor/occt/heal/body_editor.hpp"
#include "adaptor/occt/heal/steps.hpp"

namespace wsc::heal::refit {

// A lone face whose boundary crosses itself becomes a face for each lobe. A face with neighbours is
// only reported. False if no boundary of the face, which is forward, crosses itself.
bool split_crossed_loop(StepContext &context, BodyEditor &editor, const TopoDS_Face &face,
                        const TopTools_ListOfShape &shells);

} // namespace wsc::heal::refit

#endif
