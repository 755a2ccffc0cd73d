// One part as it was written, unrepaired, with the samples and measures that the checks share.
#ifndef WSC_OCCT_DIAGNOSE_SAMPLED_PART_HPP
#define WSC_OCCT_DIAGNOSE_SAMPLED_PART_HPP

#include "adaptor/occt/diagnose/draft.hpp"
#include "adaptor/occt/diagnose/sampled_face.hpp"

namespace wsc::diagnose {

// A face that two shells share is here once for each, and so are its edges. Edges of no length at
// poles are left out. An entity that the Part document lacks takes the id of its owner.
struct SampledPart {
    const wsc_part *part;
    std::vector<Shell> shells;
    std::vector<Face> faces{};
    std::vector<Edge> edges{};
};

// Without `measures_faces` only the edges are sampled.
SampledPart sample_part(wsc_arena &arena, const wsc_part &part, const Draft &draft,
                        bool measures_faces);

// Between two positions on an edge.
struct EdgeRange {
    size_t edge;
    double from, to;

    double at(double fraction) const {
        return from + fraction * (to - from);
    }
};

EdgeRange whole_edge(const SampledPart &sampled, size_t edge);
double length_of(const SampledPart &sampled, const EdgeRange &range);

inline const Coedge &coedge_of(const SampledPart &sampled, const EdgeUse &use) {
    return sampled.faces[use.face].loops[use.loop].coedges[use.coedge];
}

// The edge's (u, v) on the use's face, and the surface's own normal there. Empty if the face is not
// measured.
std::optional<wsc_uv> uv_at(const SampledPart &sampled, const EdgeUse &use, double position);
std::optional<wsc_vec3> normal_at(const SampledPart &sampled, const EdgeUse &use, double position);

} // namespace wsc::diagnose

#endif
