// Holes that cross no boundary and are misplaced all the same: outside the face, or in another
// hole.

#include <algorithm>

#include "adaptor/occt/diagnose/checks.hpp"

namespace wsc::diagnose {
namespace {

// Tests points all along: a ring that is partly inside touches or crosses the other, and
// find_overlaps() reports that.
bool lies_wholly(const wsc_domain &domain, const wsc_ring &ring, bool inside,
                 const wsc_ring &other) {
    constexpr int steps = 8;
    for (size_t i = 0; i < steps * ring.count; i++) {
        const wsc_uv uv =
            wsc_segment_estimate(&ring.segments[i / steps], double(i % steps) / steps);
        const bool is_in_range =
            wsc_clamp(uv.u, other.range[0]) == uv.u && wsc_clamp(uv.v, other.range[1]) == uv.v;
        if ((is_in_range && wsc_winding_number(&domain, &other, uv) != 0) != inside) {
            return false;
        }
    }
    return true;
}

void check_flat_face(const SampledPart &sampled, const Face &face, wsc_diagnosis &diagnosis) {
    const wsc_domain &domain = face.domain();
    std::vector<wsc_ring> holes(domain.rings, domain.rings + domain.ring_count);
    const auto extent = [](const wsc_ring &ring) {
        return std::hypot(wsc_interval_length(ring.range[0]), wsc_interval_length(ring.range[1]));
    };
    const auto widest =
        std::max_element(holes.begin(), holes.end(),
                         [&](const auto &a, const auto &b) { return extent(a) < extent(b); });
    const wsc_ring outer = *widest;
    holes.erase(widest);
    const auto report = [&](const wsc_ring &hole, const char *message) {
        record_measure(diagnosis, WSC_CHECK_SELF_INTERSECTING_LOOP, sampled,
                       {face.id, hole.loop ? hole.loop->id : face.id},
                       point_on(face, hole.segments[0].from), wsc_interval_length(hole.range[0]),
                       message);
    };
    std::sort(holes.begin(), holes.end(),
              [](const auto &a, const auto &b) { return a.range[0].low < b.range[0].low; });
    for (size_t i = 0; i < holes.size(); i++) {
        if (lies_wholly(domain, holes[i], false, outer)) {
            report(holes[i], "A hole lies outside the face's outer loop.");
        }
        for (size_t k = i + 1; k < holes.size() && holes[k].range[0].low < holes[i].range[0].high;
             k++) {
            if (lies_wholly(domain, holes[k], true, holes[i])) {
                report(holes[k], "A hole lies within another hole of the face.");
            }
        }
    }
}

} // namespace

void check_nesting(const SampledPart &sampled, wsc_diagnosis &diagnosis) {
    for (const Face &face : sampled.faces) {
        if (diagnosis.plan.runs[WSC_CHECK_SELF_INTERSECTING_LOOP] && face.domain().ring_count > 1 &&
            face.surface()->kind == WSC_SURFACE_PLANE) {
            check_flat_face(sampled, face, diagnosis);
        }
    }
}

} // namespace wsc::diagnose
