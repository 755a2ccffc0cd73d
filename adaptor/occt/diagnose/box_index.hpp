// The core's box tree, over the indices of a list.
#ifndef WSC_OCCT_DIAGNOSE_BOX_INDEX_HPP
#define WSC_OCCT_DIAGNOSE_BOX_INDEX_HPP

#include <algorithm>
#include <vector>

#include "adaptor/occt/diagnose/core.hpp"

namespace wsc::diagnose {

inline wsc_box box_around(wsc_vec3 point, double max_distance) {
    return wsc_box_widened({point, point}, max_distance);
}

// 0 for a point in the box.
inline double distance_to_box(const wsc_box &box, wsc_vec3 point) {
    return vec3_distance(point, vec3(wsc_clamp(point.x, {box.low.x, box.high.x}),
                                     wsc_clamp(point.y, {box.low.y, box.high.y}),
                                     wsc_clamp(point.z, {box.low.z, box.high.z})));
}

inline bool boxes_meet(const wsc_box &a, const wsc_box &b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y &&
           b.low.y <= a.high.y && a.low.z <= b.high.z && b.low.z <= a.high.z;
}

class BoxIndex {
public:
    // Leaves out the boxes that are empty or endless.
    explicit BoxIndex(std::vector<wsc_box> boxes) : boxes_(std::move(boxes)) {
        std::vector<wsc_box_node> leaves;
        for (wsc_box &box : boxes_) {
            if (!wsc_box_is_empty(box) && std::isfinite(wsc_box_diagonal(box))) {
                leaves.push_back({box, &box, 0});
            }
        }
        Arena arena;
        const wsc_box_tree tree = wsc_box_tree_of(&arena, leaves.data(), leaves.size());
        nodes_.assign(tree.nodes, tree.nodes + tree.count);
    }
    BoxIndex(BoxIndex &&) = default;
    BoxIndex &operator=(BoxIndex &&) = default;

    const std::vector<wsc_box_node> &nodes() const {
        return nodes_;
    }
    size_t index_of(const void *item) const {
        return static_cast<size_t>(static_cast<const wsc_box *>(item) - boxes_.data());
    }

    // The indices of the boxes that meet `box`, ascending.
    std::vector<size_t> meeting(const wsc_box &box) const {
        const wsc_box_tree tree{const_cast<wsc_box_node *>(nodes_.data()), nodes_.size()};
        wsc_box_search search = wsc_search_box(&tree, box);
        std::vector<size_t> found;
        while (const void *item = wsc_search_next(&search)) {
            found.push_back(index_of(item));
        }
        std::sort(found.begin(), found.end());
        return found;
    }

    // The lower index first.
    template <typename Visit> void for_each_meeting_pair(const Visit &visit) const {
        for (size_t i = 0; i < nodes_.size(); i++) {
            if (!nodes_[i].item) {
                pair_up(i + 1, nodes_[i + 1].end, visit);
            }
        }
    }

private:
    template <typename Visit> void pair_up(size_t one, size_t other, const Visit &visit) const {
        const wsc_box_node &a = nodes_[one];
        const wsc_box_node &b = nodes_[other];
        if (!boxes_meet(a.box, b.box)) {
            return;
        }
        if (a.item && b.item) {
            visit(index_of(std::min(a.item, b.item)), index_of(std::max(a.item, b.item)));
        } else if (a.end - one >= b.end - other) {
            pair_up(one + 1, other, visit);
            pair_up(nodes_[one + 1].end, other, visit);
        } else {
            pair_up(other, one, visit);
        }
    }

    std::vector<wsc_box> boxes_;
    std::vector<wsc_box_node> nodes_;
};

} // namespace wsc::diagnose

#endif
