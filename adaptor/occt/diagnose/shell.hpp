// The checks between the faces of one part, which see it as if it were sewn.
#ifndef WSC_OCCT_DIAGNOSE_SHELL_HPP
#define WSC_OCCT_DIAGNOSE_SHELL_HPP

#include "adaptor/occt/diagnose/sewing.hpp"

namespace wsc::diagnose {

void check_voids(const Survey &survey, const Sewing &sewing, wsc_diagnosis &diagnosis);
void check_orientation(const Survey &survey, const Sewing &sewing, wsc_diagnosis &diagnosis);

// By loop: whether it runs with the face on its right, against the face's sense.
std::vector<bool> reversed_loops(const Face &face);

// The edges, then their faces, each once.
std::vector<const char *> ids_along(const Survey &survey, const std::vector<Stretch> &stretches);

// Groups of faces, in which each is turned or not with respect to the group's leader.
class FaceGroups {
public:
    struct Member {
        size_t leader;
        bool turned;
    };

    explicit FaceGroups(size_t count) : sizes_(count, 1) {
        for (size_t face = 0; face < count; face++) {
            parents_.push_back({face, false});
        }
    }

    Member find(size_t face) const {
        Member member{face, false};
        while (parents_[member.leader].leader != member.leader) {
            const Member &parent = parents_[member.leader];
            member = {parent.leader, member.turned != parent.turned};
        }
        return member;
    }

    // False if they are in one group already, and that says otherwise of their turning.
    bool join(size_t one, size_t other, bool turned = false) {
        Member large = find(one);
        Member small = find(other);
        turned = turned != (large.turned != small.turned);
        if (large.leader == small.leader) {
            return !turned;
        }
        if (sizes_[large.leader] < sizes_[small.leader]) {
            std::swap(large, small);
        }
        parents_[small.leader] = {large.leader, turned};
        sizes_[large.leader] += sizes_[small.leader];
        return true;
    }

private:
    std::vector<Member> parents_;
    std::vector<size_t> sizes_;
};

} // namespace wsc::diagnose

#endif
