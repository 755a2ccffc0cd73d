#include "adaptor/occt/heal/body_editor.hpp"

#include <BRepCheck_Analyzer.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_TVertex.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>

#include <sstream>

namespace wsc::heal::refit {

TopoDS_Shape BodyEditor::copy(const TopoDS_Shape &shape) {
    if (const TopoDS_Shape *known = copies.Seek(shape)) {
        return *known;
    }
    const TopoDS_Shape forward = shape.Oriented(TopAbs_FORWARD);
    TopoDS_Shape made = forward.EmptyCopied();
    for (TopoDS_Iterator each(forward); each.More(); each.Next()) {
        const std::vector<TopoDS_Shape> *successors = replacements.Seek(each.Value());
        for (const TopoDS_Shape &part :
             successors ? *successors : std::vector{copy(each.Value())}) {
            BRep_Builder().Add(made, part.Composed(each.Value().Orientation()));
        }
    }
    made.Closed(shape.Closed());
    if (const auto vertex = Handle(BRep_TVertex)::DownCast(shape.TShape())) {
        Handle(BRep_TVertex)::DownCast(made.TShape())->ChangePoints() = vertex->Points();
    }
    inherit(shape, made);
    copies.Bind(shape, made);
    return made;
}

void BodyEditor::inherit(const TopoDS_Shape &shape, const TopoDS_Shape &successor, bool alone) {
    if (const Label *found = labels.find(shape)) {
        Label label = *found;
        label.own = label.own && alone;
        labels.set(successor, label);
    }
}

void BodyEditor::replace(const TopoDS_Shape &shape, const std::vector<TopoDS_Shape> &successors) {
    for (const TopoDS_Shape &successor : successors) {
        inherit(shape, successor, successors.size() == 1);
    }
    replacements.Bind(shape, successors);
}

TopoDS_Shape BodyEditor::finish() {
    const std::vector<TopoDS_Shape> *successors = replacements.Seek(body);
    TopoDS_Shape whole = successors ? successors->front() : copy(body);
    if (successors && successors->size() > 1) {
        TopoDS_Compound all;
        BRep_Builder().MakeCompound(all);
        for (const TopoDS_Shape &successor : *successors) {
            BRep_Builder().Add(all, successor);
        }
        whole = all;
    }
    BRepTools::RemoveUnusedPCurves(whole);
    return whole.Composed(body.Orientation());
}

std::vector<TopoDS_Shape> distinct(const TopoDS_Shape &shape, TopAbs_ShapeEnum kind) {
    TopTools_IndexedMapOfShape found;
    TopExp::MapShapes(shape, kind, found);
    return {found.cbegin(), found.cend()};
}

bool is_valid_face(const TopoDS_Face &face) {
    return BRepCheck_Analyzer(face).IsValid();
}

std::string format_number(double value) {
    std::ostringstream text;
    text << value;
    return text.str();
}

} // namespace wsc::heal::refit
