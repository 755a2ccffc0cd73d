// The kept shapes as a BREP text file: a compound for each part, placed as often as it occurs.
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>

#include <ostream>

#include "adaptor/occt/rigid_tree.hpp"
#include "adaptor/occt/streams.hpp"

namespace wsc {
namespace {

bool write_brep(wsc_kernel &kernel, wsc_buffer *file, wsc_fault *fault) {
    std::vector<RigidPart> tree;
    if (!make_rigid_tree(kernel, tree, fault)) {
        return false;
    }
    const BRep_Builder builder;
    std::vector<TopoDS_Shape> shapes;
    for (const RigidPart &part : tree) {
        if (part.bodies.size() == 1 && part.uses.empty()) {
            shapes.push_back(part.bodies[0].shape);
            continue;
        }
        TopoDS_Compound all;
        builder.MakeCompound(all);
        for (const Body &body : part.bodies) {
            builder.Add(all, body.shape);
        }
        for (const RigidPart::Use &use : part.uses) {
            builder.Add(all, shapes[use.part].Moved(use.placement));
        }
        shapes.push_back(all);
    }
    BufferOutput output(file);
    std::ostream stream(&output);
    stream << "DBRep_DrawableShape\n";
    // The first version is the one that every reader knows.
    BRepTools::Write(shapes.back(), stream, false, false, TopTools_FormatVersion_VERSION_1);
    stream << '\n';
    wsc_warn(
        kernel.model, WSC_WARNING_NOT_CARRIED, {},
        "BREP holds no names, colours, product data, ids or unit. Its lengths are millimetres.");
    return output.fitted(fault);
}

} // namespace
} // namespace wsc

bool wsc_kernel_write_brep(wsc_kernel *kernel, wsc_buffer *file, wsc_fault *fault) {
    return wsc::guarded(fault, "write the part as BREP",
                        [&] { return wsc::write_brep(*kernel, file, fault); });
}
