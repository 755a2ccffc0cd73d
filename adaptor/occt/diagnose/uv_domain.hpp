// The parameters of a face's surface: where they repeat, where they collapse, and which of them
// belong to a point in space.
#ifndef WSC_OCCT_DIAGNOSE_UV_DOMAIN_HPP
#define WSC_OCCT_DIAGNOSE_UV_DOMAIN_HPP

#include <GeomAdaptor_Surface.hxx>
#include <gp_Pnt2d.hxx>

#include <array>
#include <optional>
#include <vector>

#include "adaptor/geometry/tolerance.h"

namespace wsc::diagnose {

// A side of a surface that is shorter than this is a pole.
constexpr double pole_size = WSC_FILE_GAP;

struct Projection {
    gp_Pnt2d uv;
    double distance = 0;
};

struct Tangents {
    gp_Pnt point;
    gp_Vec u, v;
};

class UvDomain {
public:
    struct Axis {
        std::array<double, 2> ends{};
        double period = 0;    // 0 unless the surface closes this way
        bool repeats = false; // it can be evaluated beyond its ends
        std::array<std::optional<gp_Pnt>, 2> poles;
    };

    // The points of the boundary choose the nappe of a cone and the sheet of a torus.
    UvDomain(const Handle(Geom_Surface) & surface, const std::vector<gp_Pnt> &boundary);

    // 0 is u and 1 is v.
    const Axis &axis(int which) const {
        return axes_.at(which);
    }
    bool is_elementary() const {
        return surface_.GetType() <= GeomAbs_Torus;
    }
    bool is_plane() const {
        return surface_.GetType() == GeomAbs_Plane;
    }
    std::vector<double> knots(int which) const;

    gp_Pnt2d in_domain(gp_Pnt2d uv) const;
    // `uv`, shifted by whole periods to lie nearest to `other`.
    gp_Pnt2d beside(gp_Pnt2d uv, const gp_Pnt2d &other) const;
    gp_Pnt point(const gp_Pnt2d &uv) const;
    Tangents tangents(const gp_Pnt2d &uv) const;

    // The nearest point of the surface. Starting from a neighbouring point's projection spares most
    // of the search.
    Projection project(const gp_Pnt &point, const Projection *neighbour = nullptr) const;

private:
    void find_closure(int which);
    void choose_sheet(const std::vector<gp_Pnt> &boundary);
    void bound_endless(int which, const std::vector<gp_Pnt> &boundary);
    gp_Pnt2d invert(const gp_Pnt &point) const;
    Projection descend(const gp_Pnt &point, gp_Pnt2d uv) const;
    void make_grid() const;
    Projection search(const gp_Pnt &point) const;

    GeomAdaptor_Surface surface_;
    std::array<Axis, 2> axes_;
    std::array<std::array<double, 2>, 2> window_{};         // the finite range in which the face is
    bool inner_sheet_ = false;                              // of a cone or a spindle torus
    mutable std::vector<std::pair<gp_Pnt2d, gp_Pnt>> grid_; // made when first needed
    mutable size_t columns_ = 0;
};

// The parameters that have `value` on the given axis.
inline gp_Pnt2d uv_with(int which, double value, double other) {
    return which == 0 ? gp_Pnt2d(value, other) : gp_Pnt2d(other, value);
}

} // namespace wsc::diagnose

#endif
