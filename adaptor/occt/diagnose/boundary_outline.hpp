// The boundary of one face as short segments, indexed by where they are in space.
#ifndef WSC_OCCT_DIAGNOSE_BOUNDARY_OUTLINE_HPP
#define WSC_OCCT_DIAGNOSE_BOUNDARY_OUTLINE_HPP

#include <GeomAdaptor_Curve.hxx>

#include <functional>
#include <unordered_map>

#include "adaptor/occt/diagnose/uv_region.hpp"

namespace wsc::diagnose {

struct Segment {
    RingPoint from, to;
    size_t ring;
    size_t edge; // none on a step from one edge to the next
    double sag;  // how far the edge can be from the chord, in space or in (u, v)
    bool is_seam;
};

struct OutlineProjection {
    double distance;
    gp_Pnt point{};
};

class Outline {
public:
    using Filter = std::function<bool(size_t segment)>;

    Outline(const SampledPart &sampled, const Face &face);

    const SampledPart &sampled() const {
        return sampled_;
    }
    const Face &face() const {
        return face_;
    }
    // Ring by ring, in loop order.
    const std::vector<Segment> &segments() const {
        return segments_;
    }

    // The point of the true edge curve at a fraction, from 0 to 1, of the segment.
    RingPoint at(const Segment &segment, double fraction) const;
    gp_Vec tangent(const Segment &segment, double fraction) const;

    void halve(const std::vector<bool> &chosen);

    // Each pair whose edges may meet, as seen along the surface's normal; the lower index first.
    void for_each_close_pair(const std::function<void(size_t, size_t)> &visit) const;

    // The nearest point of the true edge curves. The distance is infinite if no segment passes the
    // filter.
    OutlineProjection nearest(const gp_Pnt &point, const Filter &filter) const;

private:
    struct Node {
        gp_XYZ low, high;
        size_t first, count; // in order_
        size_t second_child; // the first follows its parent
    };

    const GeomAdaptor_Curve &curve(size_t edge) const;
    void add_arc(const RingPoint &start, const RingPoint &middle, const RingPoint &end, size_t ring,
                 size_t edge, bool is_seam, std::vector<Segment> &to) const;
    void index();
    size_t add_node(size_t first, size_t count);
    void pair_up(size_t one, size_t other, const std::function<void(size_t, size_t)> &visit) const;
    void descend(size_t node, const gp_Pnt &point, const Filter &filter,
                 OutlineProjection &best) const;

    const SampledPart &sampled_;
    const Face &face_;
    std::vector<Segment> segments_;
    std::vector<size_t> order_;
    std::vector<Node> nodes_;
    mutable std::unordered_map<size_t, GeomAdaptor_Curve> curves_;
};

gp_Pnt nearest_on_chord(const Segment &segment, const gp_Pnt &point);

struct Peak {
    double at, value;
};

// The greatest value of a function that has one peak between the bounds.
Peak find_peak(const std::function<double(double)> &function, double low, double high, int rounds);

} // namespace wsc::diagnose

#endif
