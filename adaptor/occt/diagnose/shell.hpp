// The checks between the faces of one part, which treat matched edges as sewn.
#ifndef WSC_OCCT_DIAGNOSE_SHELL_HPP
#define WSC_OCCT_DIAGNOSE_SHELL_HPP

#include "adaptor/occt/diagnose/sewing.hpp"

namespace wsc::diagnose {

void check_missing_faces(const SampledPart &sampled, const Sewing &sewing,
                         wsc_diagnosis &diagnosis);
void check_orientation(const SampledPart &sampled, const Sewing &sewing, wsc_diagnosis &diagnosis);

// The ids of the ranges' edges, then of their faces, each once.
std::vector<const char *> ids_along(const SampledPart &sampled,
                                    const std::vector<EdgeRange> &ranges);

// A union-find of faces, which also records whether each is flipped relative to its group's root.
class FaceGroups {
public:
    struct Member {
        size_t root;
        bool turned;
    };

    explicit FaceGroups(size_t count) : sizes_(count, 1) {
        for (size_t face = 0; face < count; face++) {
            parents_.push_back({face, false});
        }
    }

    Member find(size_t face) const {
        Member member{face, false};
        while (parents_[member.root].root != member.root) {
            const Member &parent = parents_[member.root];
            member = {parent.root, member.turned != parent.turned};
        }
        return member;
    }

    // False if the faces are in one group already, with the opposite relative orientation.
    bool join(size_t one, size_t other, bool turned = false) {
        Member large = find(one);
        Member small = find(other);
        turned = turned != (large.turned != small.turned);
        if (large.root == small.root) {
            return !turned;
        }
        if (sizes_[large.root] < sizes_[small.root]) {
            std::swap(large, small);
        }
        parents_[small.root] = {large.root, turned};
        sizes_[large.root] += sizes_[small.root];
        return true;
    }

private:
    std::vector<Member> parents_;
    std::vector<size_t> sizes_;
};

} // namespace wsc::diagnose

#endif
