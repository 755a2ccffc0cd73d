// Faces and solids that are there twice, in one part or anywhere in the assembly.
#include <algorithm>
#include <cstring>
#include <map>
#include <set>

#include "adaptor/occt/diagnose/checks.hpp"
#include "adaptor/occt/diagnose/duplicates_index.hpp"

namespace wsc::diagnose {
namespace {

// A few lines of a file can place a part more often than there is memory or time for.
constexpr size_t most_occurrences = 200000;
constexpr size_t most_look_ups = 5000000;

// From the coordinates of one placed part to those of another.
wsc_transform move_between(const wsc_transform &from, const wsc_transform &to) {
    const wsc_transform back = wsc_transform_invert(&to);
    return wsc_transform_compose(&back, &from);
}

wsc_box placed_box(const wsc_box &box, const wsc_transform &placement) {
    wsc_box placed = wsc_no_box();
    for (unsigned corner = 0; corner < 8 && !wsc_box_is_empty(box); corner++) {
        const auto end = [&](unsigned bit) { return corner & bit ? box.high : box.low; };
        placed = wsc_box_with(placed,
                              wsc_transform_point(&placement, vec3(end(1).x, end(2).y, end(4).z)));
    }
    return placed;
}

struct Instance {
    size_t part_index;
    wsc_transform placement;
    std::vector<const char *> path; // the occurrences from the root
};

// The parts that have faces, wherever they are placed.
class Expansion {
public:
    Expansion(const std::vector<SampledPart> &sampled_parts, const wsc_part &root) {
        for (size_t i = 0; i < sampled_parts.size(); i++) {
            part_indices_[sampled_parts[i].part] = i;
        }
        add(root, wsc_transform_identity());
    }

    const std::vector<Instance> &instances() const {
        return instances_;
    }
    bool is_complete() const {
        return visits_ <= most_occurrences;
    }

private:
    void add(const wsc_part &part, const wsc_transform &placement) {
        if (const auto found = part_indices_.find(&part); found != part_indices_.end()) {
            instances_.push_back({found->second, placement, path_});
        }
        for (size_t i = 0; i < part.occurrence_count && ++visits_ <= most_occurrences; i++) {
            const wsc_occurrence &occurrence = part.occurrences[i];
            path_.push_back(occurrence.entity.id);
            add(*occurrence.part, wsc_transform_compose(&placement, &occurrence.transform));
            path_.pop_back();
        }
    }

    std::map<const wsc_part *, size_t> part_indices_;
    std::vector<Instance> instances_;
    std::vector<const char *> path_;
    size_t visits_ = 0;
};

class DuplicateCheck {
public:
    DuplicateCheck(const std::vector<SampledPart> &sampled_parts, wsc_diagnosis &diagnosis,
                   wsc_check check)
        : diagnosis_(diagnosis), check_(check), max_distance_(diagnosis.plan.thresholds[check]) {
        item_indices_.reserve(sampled_parts.size());
        for (const SampledPart &sampled : sampled_parts) {
            item_indices_.emplace_back(sampled, check == WSC_CHECK_DUPLICATE_SOLID);
        }
    }

    void run(const Expansion &expansion) {
        std::vector<wsc_box> part_boxes;
        for (const ItemIndex &item_index : item_indices_) {
            check_within(item_index);
            part_boxes.push_back(wsc_no_box());
            for (const Item &item : item_index.items()) {
                part_boxes.back() = wsc_box_of_both(part_boxes.back(), item.box);
            }
        }
        if (!check_between(expansion.instances(), part_boxes) || !expansion.is_complete()) {
            wsc_add_unfinished(&diagnosis_, check_, diagnosis_.model->root->entity.id,
                               "The assembly has too many occurrences to compare them all. Check "
                               "its subassemblies one by one.");
        }
    }

private:
    // An item, and how its part is placed.
    struct Placed {
        const ItemIndex &item_index;
        const Item &item;
        const wsc_transform &placement;

        double scale() const {
            return placement.scale;
        }
        double area() const {
            return item.area * scale() * scale();
        }
    };

    // Where two bodies only touch, the outward normals of the two faces are opposed.
    static bool is_contact(const Placed &one, const Placed &other) {
        const size_t face = one.item.faces.front();
        const size_t other_face = other.item.faces.front();
        if (&one.placement == &other.placement &&
            one.item_index.sampled().faces[face].shell ==
                other.item_index.sampled().faces[other_face].shell) {
            return false;
        }
        const wsc_transform move = move_between(one.placement, other.placement);
        const auto here = one.item_index.away_from_body(face, one.item.probe);
        const auto there =
            other.item_index.away_from_body(other_face, wsc_transform_point(&move, one.item.probe));
        return here && there && vec3_dot(wsc_transform_direction(&move, *here), *there) < 0;
    }

    std::optional<double> distance(const Placed &from, const Placed &to) const {
        // An item narrower than the threshold must not count as a duplicate of its neighbour.
        const double max_distance =
            std::min(max_distance_ / to.scale(), to.item.area / to.item.perimeter / 2);
        const auto found = to.item_index.distance_from(from.item_index, from.item,
                                                       move_between(from.placement, to.placement),
                                                       to.item, max_distance);
        return found ? std::optional(*found * to.scale()) : std::nullopt;
    }

    // The distance between the two items. Empty unless they are duplicates.
    std::optional<double> compare(const Placed &one, const Placed &other) const {
        const double slack = 0.02 * one.area() + 4 * max_distance_ *
                                                     std::max(one.item.perimeter * one.scale(),
                                                              2 * std::sqrt(one.area()));
        if (!one.item.is_usable || !other.item.is_usable ||
            std::abs(one.area() - other.area()) > slack) {
            return {};
        }
        const auto there = distance(one, other);
        const auto back = there ? distance(other, one) : std::nullopt;
        if (!there || !back || (check_ == WSC_CHECK_DUPLICATE_FACE && is_contact(one, other))) {
            return {};
        }
        return std::max(*there, *back);
    }

    void check_within(const ItemIndex &item_index) {
        const wsc_transform in_place = wsc_transform_identity();
        const std::vector<Item> &items = item_index.items();
        for (size_t i = 0; i < items.size(); i++) {
            if (!items[i].is_usable) {
                wsc_add_unfinished(&diagnosis_, check_, items[i].id,
                                   "It could not be measured, so it was compared with no other.");
                continue;
            }
            for (const size_t j : item_index.items_near(items[i].probe, max_distance_)) {
                // A face that two shells share is no duplicate.
                const auto apart = j < i && std::strcmp(items[i].id, items[j].id) != 0
                                       ? compare({item_index, items[i], in_place},
                                                 {item_index, items[j], in_place})
                                       : std::nullopt;
                if (apart) {
                    record_measure(diagnosis_, check_, item_index.sampled(),
                                   {items[i].id, items[j].id}, items[i].probe, *apart);
                    break;
                }
            }
        }
    }

    // False if most_look_ups was exceeded.
    bool check_between(const std::vector<Instance> &instances,
                       const std::vector<wsc_box> &part_boxes) {
        std::vector<wsc_box> boxes;
        boxes.reserve(instances.size());
        for (const Instance &instance : instances) {
            boxes.push_back(wsc_box_widened(
                placed_box(part_boxes[instance.part_index], instance.placement), max_distance_));
        }
        const BoxIndex tree(boxes);
        for (size_t i = 0; i < instances.size() && look_ups_ <= most_look_ups; i++) {
            const std::vector<size_t> near = tree.meeting(boxes[i]);
            look_ups_ += near.size();
            std::set<const Item *> repeated;
            for (size_t k = 0; k < near.size() && near[k] < i; k++) {
                check_pair(instances[i], instances[near[k]], repeated);
            }
        }
        return look_ups_ <= most_look_ups;
    }

    // The items of the part that has fewer are looked up among those of the other.
    void check_pair(const Instance &later, const Instance &earlier,
                    std::set<const Item *> &repeated) {
        const ItemIndex &mine = item_indices_[later.part_index];
        const ItemIndex &theirs = item_indices_[earlier.part_index];
        if (repeated.size() == mine.items().size()) {
            return;
        }
        const bool swapped = theirs.items().size() < mine.items().size();
        const Instance &few = swapped ? earlier : later;
        const Instance &many = swapped ? later : earlier;
        const wsc_transform move = move_between(few.placement, many.placement);
        const double max_distance = max_distance_ / many.placement.scale;
        for (const Item &item : item_indices_[few.part_index].items()) {
            look_ups_++;
            const ItemIndex &searched = item_indices_[many.part_index];
            for (const size_t i :
                 searched.items_near(wsc_transform_point(&move, item.probe), max_distance)) {
                const Placed copy{mine, swapped ? searched.items()[i] : item, later.placement};
                const Placed first{theirs, swapped ? item : searched.items()[i], earlier.placement};
                if (repeated.count(&copy.item) > 0) {
                    continue;
                }
                look_ups_ += 10;
                if (const auto apart = compare(copy, first)) {
                    repeated.insert(&copy.item);
                    report(copy, first, later.path, earlier.path, *apart);
                }
            }
        }
    }

    // The paths are listed from where they diverge, so a subassembly's duplicate is reported once.
    void report(const Placed &copy, const Placed &first, const std::vector<const char *> &path,
                const std::vector<const char *> &first_path, double apart) {
        std::vector<const char *> ids{copy.item.id};
        if (std::strcmp(copy.item.id, first.item.id) != 0) {
            ids.push_back(first.item.id);
        }
        const auto [own, other] =
            std::mismatch(path.begin(), path.end(), first_path.begin(), first_path.end());
        ids.insert(ids.end(), own, path.end());
        std::copy_if(other, first_path.end(), std::back_inserter(ids), [&](const char *id) {
            return std::find(path.begin(), path.end(), id) == path.end();
        });
        if (reported_.insert(ids).second && wsc_add_measure(&diagnosis_, check_, apart)) {
            const wsc_vec3 location = wsc_transform_point(&copy.placement, copy.item.probe);
            wsc_add_finding(&diagnosis_, check_,
                            {copy.item_index.sampled().part, ids.data(), ids.size(), location, true,
                             apart, "Two occurrences put it in the same place."});
        }
    }

    wsc_diagnosis &diagnosis_;
    wsc_check check_;
    double max_distance_;
    std::vector<ItemIndex> item_indices_;
    std::set<std::vector<const char *>> reported_;
    size_t look_ups_ = 0;
};

} // namespace

void check_duplicates(const std::vector<SampledPart> &sampled_parts, wsc_diagnosis &diagnosis) {
    for (const wsc_check check : {WSC_CHECK_DUPLICATE_FACE, WSC_CHECK_DUPLICATE_SOLID}) {
        if (diagnosis.plan.runs[check]) {
            DuplicateCheck(sampled_parts, diagnosis, check)
                .run(Expansion(sampled_parts, *diagnosis.model->root));
        }
    }
}

} // namespace wsc::diagnose
