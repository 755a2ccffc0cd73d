// The boundary of one face as short segments, indexed by where they are in space.
#ifndef WSC_OCCT_DIAGNOSE_BOUNDARY_OUTLINE_HPP
#define WSC_OCCT_DIAGNOSE_BOUNDARY_OUTLINE_HPP

#include <functional>

#include "adaptor/occt/diagnose/box_index.hpp"
#include "adaptor/occt/diagnose/sampled_part.hpp"

namespace wsc::diagnose {

struct RingPoint {
    wsc_uv uv;
    wsc_vec3 point; // of the edge
    double gap;     // between the two
    double t;
};

struct Segment {
    RingPoint from, to;
    size_t ring; // of the face's domain
    size_t edge; // none on a step from one edge to the next
    double sag;  // how far the edge can be from the chord, in space or in (u, v)
    bool is_seam;
};

struct OutlineProjection {
    double distance;
    wsc_vec3 point{};
};

class Outline {
public:
    using Filter = std::function<bool(size_t segment)>;

    Outline(const SampledPart &sampled, const Face &face);

    const Face &face() const {
        return face_;
    }
    // Ring by ring, in loop order.
    const std::vector<Segment> &segments() const {
        return segments_;
    }

    // The point of the true edge curve at a fraction, from 0 to 1, of the segment.
    RingPoint at(const Segment &segment, double fraction) const;
    wsc_vec3 tangent(const Segment &segment, double fraction) const;

    void halve(const std::vector<bool> &chosen);

    // Each pair whose edges may meet, as seen along the surface's normal; the lower index first.
    void for_each_close_pair(const std::function<void(size_t, size_t)> &visit) const;

    // The nearest point of the true edge curves. The distance is infinite if no segment passes the
    // filter.
    OutlineProjection nearest(wsc_vec3 point, const Filter &filter) const;

private:
    RingPoint at(size_t edge, double t, wsc_uv guess) const;
    void add_segment(const wsc_ring_segment &segment, size_t ring);
    void add_arc(const RingPoint &start, const RingPoint &middle, const RingPoint &end, size_t ring,
                 size_t edge, bool is_seam, std::vector<Segment> &to) const;
    void index();

    void descend(size_t node, wsc_vec3 point, const Filter &filter, OutlineProjection &best) const;

    const SampledPart &sampled_;
    const Face &face_;
    std::vector<Segment> segments_;
    BoxIndex index_{std::vector<wsc_box>()};
};

struct Peak {
    double at, value;
};

// The greatest value of a function that has one peak between the bounds.
Peak find_peak(const std::function<double(double)> &function, double low, double high, int rounds);

} // namespace wsc::diagnose

#endif
