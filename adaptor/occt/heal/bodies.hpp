// The shapes of one part, sorted into the bodies that the steps take, and back.
#ifndef WSC_OCCT_HEAL_BODIES_HPP
#define WSC_OCCT_HEAL_BODIES_HPP

#include "adaptor/occt/heal/change_log.hpp"

namespace wsc::heal {

// A solid, a sheet, or wireframe.
struct PartBody {
    Body body;
    IdList sources;           // the source ids of its solid, or else of its faces
    bool meant_solid = false; // the file says so, whether or not its faces close
};

struct PartBodies {
    std::vector<PartBody> solids, sheets, wires;
    bool was_sewn = false; // so the sheets are as whole as they can be
};

PartBodies sort_bodies(const ChangeLog &change_log, const wsc_part *part);

// The sheets as one body, so that they can be sewn.
TopoDS_Shape join_sheets(const std::vector<PartBody> &sheets);

// Adds each solid and sheet of what the steps made of `sources`, with the name and colour of its
// source.
void add_healed(const ChangeLog &change_log, const TopoDS_Shape &healed,
                const std::vector<PartBody> &sources, PartBodies &into);

} // namespace wsc::heal

#endif
