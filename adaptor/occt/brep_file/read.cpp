// A BREP file: compounds and solids that are placed, or used twice, become parts.
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Shell.hxx>

#include <array>

#include "adaptor/occt/brep_file/file.hpp"
#include "adaptor/occt/repair.hpp"
#include "adaptor/occt/to_model/product.hpp"

namespace wsc {
namespace {

class BrepReader {
public:
    explicit BrepReader(wsc_kernel &kernel)
        : kernel_(kernel), product_(kernel, WSC_FORMAT_BREP, nullptr, {}) {}

    bool read(const TopoDS_Shape &shape, wsc_fault *fault) {
        if (!shape.IsNull()) {
            if (!count_uses(shape, 0)) {
                return fail_too_deep(*kernel_.model, fault);
            }
            if (shape.ShapeType() == TopAbs_COMPOUND) {
                add(kernel_.model->root, shape);
            } else {
                add_body(kernel_.model->root, shape);
            }
        }
        return product_.finish(fault);
    }

private:
    bool count_uses(const TopoDS_Shape &shape, int depth) {
        const TopoDS_Shape unplaced = shape.Located({});
        if (int *count = uses_.ChangeSeek(unplaced)) {
            ++*count;
            return true;
        }
        uses_.Bind(unplaced, 1);
        for (TopoDS_Iterator each(unplaced); shape.ShapeType() == TopAbs_COMPOUND && each.More();
             each.Next()) {
            if (depth == wsc_max_assembly_depth(kernel_.model) ||
                !count_uses(each.Value(), depth + 1)) {
                return false;
            }
        }
        return true;
    }

    // Each kind from 1, in the order of a walk from the top.
    void number(const TopoDS_Shape &shape) {
        if (numbered_.Bind(shape, true)) {
            kernel_.labels.set_placed(shape, {{++counts_.at(shape.ShapeType()), 0, 0}});
            for (TopoDS_Iterator each(shape); each.More(); each.Next()) {
                number(each.Value());
            }
        }
    }

    // What is left of the shape without the faces that are only triangles; it may be null.
    TopoDS_Shape exact_part_of(const TopoDS_Shape &shape) {
        TopoDS_Shape rest;
        BRep_Builder().MakeShell(TopoDS::Shell(rest));
        bool whole = true;
        for (const TopoDS_Shape &face : all_of(shape, TopAbs_FACE)) {
            if (BRep_Tool::IsGeometric(TopoDS::Face(face))) {
                BRep_Builder().Add(rest, face);
                continue;
            }
            whole = false;
            wsc_warn(
                kernel_.model, WSC_WARNING_NOT_EXACT,
                place_of(kernel_.model, WSC_ID_FACE, kernel_.labels.of(face, {})),
                "A face that is only a mesh is left out; a solid that had it is an open shell.");
        }
        return whole ? shape : rest.NbChildren() > 0 ? rest : TopoDS_Shape();
    }

    void add_body(wsc_part *part, const TopoDS_Shape &shape) {
        number(shape);
        const TopoDS_Shape exact = exact_part_of(shape);
        if (!exact.IsNull()) {
            product_.add_body(
                part, {transformed(kernel_.labels, exact, {}), kernel_.labels.of(shape, {})});
        }
    }

    void add_contents(wsc_part *part, const TopoDS_Shape &unplaced) {
        if (unplaced.ShapeType() != TopAbs_COMPOUND) {
            add_body(part, unplaced);
            return;
        }
        for (TopoDS_Iterator each(unplaced); each.More(); each.Next()) {
            add(part, each.Value());
        }
    }

    void add(wsc_part *assembly, const TopoDS_Shape &shape) {
        const TopoDS_Shape unplaced = shape.Located({});
        const bool is_placed = shape.Location().Transformation().Form() != gp_Identity;
        if (shape.ShapeType() > TopAbs_SHELL) {
            add_body(assembly, shape);
        } else if (!is_placed && uses_(unplaced) == 1) {
            add_contents(assembly, unplaced);
        } else {
            wsc_part *&part = parts_[{shape.TShape().get(), shape.Orientation()}];
            if (!part) {
                part = product_.new_part({{parts_.size(), 0, 0}});
                add_contents(part, unplaced);
            }
            product_.add_occurrence(assembly, part, shape.Location(), {{++occurrences_, 0, 0}});
        }
    }

    wsc_kernel &kernel_;
    ProductBuilder product_;
    ShapeMap<int> uses_;
    ShapeMap<bool> numbered_;
    std::array<uint64_t, TopAbs_SHAPE> counts_{};
    uint64_t occurrences_ = 0;
    std::map<std::pair<const void *, TopAbs_Orientation>, wsc_part *> parts_;
};

} // namespace
} // namespace wsc

bool wsc_kernel_read_brep(wsc_kernel *kernel, const char *text, size_t size, wsc_fault *fault) {
    return wsc::guarded(fault, "read this BREP file", [&] {
        TopoDS_Shape shape;
        if (!wsc::parse_brep({text, size}, kernel->model, shape, fault) ||
            !wsc::BrepReader(*kernel).read(shape, fault)) {
            return false;
        }
        wsc_warn(kernel->model, WSC_WARNING_UNIT_ASSUMED, {},
                 "A BREP file names no unit. Its lengths are taken as millimetres.");
        return true;
    });
}
