// Changes to shapes that carry the shapes' labels along.
#ifndef WSC_OCCT_REPAIR_HPP
#define WSC_OCCT_REPAIR_HPP

#include "adaptor/occt/state.hpp"

class BRepTools_Modification;
class gp_Trsf;

namespace wsc {

// What becomes of a shape that is read, for the wording of warnings.
enum class Purpose {
    document,
    computation // the document has the shape already, as written
};

const char *left_out(Purpose purpose);

// What the kernel's own import does to a shape that it has translated. Warns of the repair, and of
// each numbered face, edge and solid that does not survive it. With `keep_lone_holes`, the
// only loop of a face on a sphere or a torus may be a hole, and is not turned round.
TopoDS_Shape repair(wsc_kernel &kernel, const Body &body, double precision, Purpose purpose,
                    bool keep_lone_holes = false);

// Repairs only these faces of the body, and turns them to agree with their shells.
TopoDS_Shape repair_faces(Labels &labels, const TopoDS_Shape &shape,
                          const std::vector<TopoDS_Shape> &faces, double precision);

TopoDS_Shape modified(Labels &labels, const TopoDS_Shape &shape,
                      const Handle(BRepTools_Modification) & modification);

// A transformation that scales or mirrors is worked into the geometry; normals keep pointing out.
TopoDS_Shape transformed(Labels &labels, const TopoDS_Shape &shape, const gp_Trsf &transform);

} // namespace wsc

#endif
