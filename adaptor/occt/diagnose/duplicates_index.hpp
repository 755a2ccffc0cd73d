// The faces or the solids of one part, ready to be compared with others as sets of points.
#ifndef WSC_OCCT_DIAGNOSE_DUPLICATES_INDEX_HPP
#define WSC_OCCT_DIAGNOSE_DUPLICATES_INDEX_HPP

#include "adaptor/occt/diagnose/box_index.hpp"
#include "adaptor/occt/diagnose/sampled_part.hpp"

namespace wsc::diagnose {

// A face, or a solid with its voids.
struct Item {
    const char *id;
    std::vector<size_t> faces; // in rising order
    double area = 0, perimeter = 0;
    bool is_usable = true;
    wsc_box box = wsc_no_box();
    wsc_vec3 probe{}; // inside its first face
};

class ItemIndex {
public:
    ItemIndex(const SampledPart &sampled, bool of_solids);

    const SampledPart &sampled() const {
        return sampled_;
    }
    const std::vector<Item> &items() const {
        return items_;
    }
    std::vector<size_t> items_near(wsc_vec3 point, double max_distance) const {
        return item_tree_.meeting(box_around(point, max_distance));
    }

    // The greatest distance to `item` from the points of `theirs`, transformed by `move`. Empty if
    // any is beyond `max_distance`.
    std::optional<double> distance_from(const ItemIndex &other, const Item &theirs,
                                        const wsc_transform &move, const Item &item,
                                        double max_distance) const;

    // The normal out of the body, at a point of the face with that index. Empty if the face's shell
    // is open.
    std::optional<wsc_vec3> away_from_body(size_t index, wsc_vec3 point) const;

private:
    double distance_to(const Item &item, wsc_vec3 point, double max_distance) const;

    const SampledPart &sampled_;
    std::vector<Item> items_;
    BoxIndex item_tree_, face_tree_, edge_tree_;
    std::vector<double> volumes_; // by shell
};

} // namespace wsc::diagnose

#endif
