// A copy of a body whose geometry can be changed piece by piece.
#ifndef WSC_OCCT_HEAL_BODY_EDITOR_HPP
#define WSC_OCCT_HEAL_BODY_EDITOR_HPP

#include <TopoDS_Face.hxx>

#include <string>
#include <vector>

#include "adaptor/occt/labels.hpp"

namespace wsc::heal::refit {

class BodyEditor {
public:
    BodyEditor(Labels &of_labels, const TopoDS_Shape &of_body) : labels(of_labels), body(of_body) {}

    // The forward copy of a sub-shape, made once. The copy shares only geometry with the original.
    TopoDS_Shape copy(const TopoDS_Shape &shape);
    // The successors are oriented as for the forward shape. Call this before copying any ancestor
    // of the shape.
    void replace(const TopoDS_Shape &shape, const std::vector<TopoDS_Shape> &successors);
    void inherit(const TopoDS_Shape &shape, const TopoDS_Shape &successor, bool alone = true);
    TopoDS_Shape finish();

private:
    Labels &labels;
    TopoDS_Shape body;
    ShapeMap<TopoDS_Shape> copies;
    ShapeMap<std::vector<TopoDS_Shape>> replacements;
};

// The sub-shapes of that kind, each once.
std::vector<TopoDS_Shape> distinct(const TopoDS_Shape &shape, TopAbs_ShapeEnum kind);

bool is_valid_face(const TopoDS_Face &face);

// To six digits, for a message.
std::string format_number(double value);

} // namespace wsc::heal::refit

#endif
