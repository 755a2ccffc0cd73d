// A shape as it was translated, kept from the repair, which changes edges and faces in place.
#ifndef WSC_OCCT_ORIGINAL_HPP
#define WSC_OCCT_ORIGINAL_HPP

#include <gp_Trsf.hxx>

#include <memory>
#include <optional>
#include <vector>

#include "adaptor/occt/labels.hpp"

namespace wsc {

struct ContourEdge {
    TopoDS_Shape edge;
    wsc_origin origin; // of its curve
};

// A loop by the file's own curves in space, in the order in which they are run.
using Contour = std::vector<ContourEdge>;

// The lists have an entry for each sub-shape, in the order of TopExp::MapShapes.
struct Original {
    TopoDS_Shape shape;
    std::vector<std::optional<Label>> labels;
    std::vector<int> successors; // indices in the repaired shape; 0 for a sub-shape that was lost
    ShapeMap<Contour> contours;  // by unplaced wire
};

struct PlacedOriginal {
    std::shared_ptr<const Original> original;
    gp_Trsf placement;
};

// Shares the shape's curves and surfaces. The caller adds the successors.
std::shared_ptr<Original> keep_original(const Labels &labels, const ShapeMap<Contour> &contours,
                                        const TopoDS_Shape &shape);

} // namespace wsc

#endif
