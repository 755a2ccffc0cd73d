// The kernel's shapes as the items of a part.
#ifndef WSC_OCCT_TO_MODEL_ITEMS_HPP
#define WSC_OCCT_TO_MODEL_ITEMS_HPP

#include "adaptor/occt/to_model/topology.hpp"

namespace wsc {

struct ItemStyle {
    bool bare_curves = false; // the source has curves here, not edges
    bool supplemental = false;
};

class ItemConverter {
public:
    ItemConverter(wsc_kernel &kernel, bool share_by_number)
        : kernel_(kernel), geometry_(kernel), topology_(kernel, geometry_, share_by_number) {}

    // Adds whatever the body holds, and warns of what cannot be added. A body that was added to
    // another part before shares its solids and shells with that.
    void add(wsc_part *part, const Body &body, ItemStyle style);

private:
    void add_any(const TopoDS_Shape &shape, const Label &holder);
    void add_one(const TopoDS_Shape &shape, const Label &label);
    void add_endless_face(const TopoDS_Face &face, const Label &label);
    void add_edges(std::vector<TopoDS_Edge> edges, const Label &label);
    wsc_curve *bare_curve(const TopoDS_Edge &edge, const Label &holder);
    wsc_item &new_item(wsc_item_kind kind);
    wsc_item &new_reference(wsc_item_kind kind, const Label &label);

    wsc_kernel &kernel_;
    GeometryConverter geometry_;
    TopologyConverter topology_;
    wsc_part *part_ = nullptr;
    ItemStyle style_;
};

} // namespace wsc

#endif
