// The part of a surface that a face uses, sampled for the checks of surfaces.
#ifndef WSC_OCCT_DIAGNOSE_SURFACE_PATCH_HPP
#define WSC_OCCT_DIAGNOSE_SURFACE_PATCH_HPP

#include <array>

#include "adaptor/occt/diagnose/sampled_part.hpp"

namespace wsc::diagnose {

// Places nearer than this, in mm, are neighbours. A place this near the face's boundary counts as
// on the boundary.
constexpr double neighbourhood = 0.01;

// Indexed by axis, so that one function serves both u and v.
using Uv = std::array<double, 2>;

inline Uv on_line(size_t axis, double along, double across) {
    return axis == 0 ? Uv{along, across} : Uv{across, along};
}

// The angle between two vectors; 0 if either is zero.
inline double turn(wsc_vec3 a, wsc_vec3 b) {
    return vec3_square(a) > 0 && vec3_square(b) > 0 ? vec3_angle(a, b) : 0;
}

struct Sample {
    Uv uv{};
    wsc_vec3 point{};
    std::array<wsc_vec3, 2> tangents{};
    wsc_vec3 normal{}; // of unit length, or zero where there is none
};

// What a surface is made of along one parameter.
struct Basis {
    int degree = 0;              // 0 unless it is a spline
    double first = 0, last = 0;  // of the whole surface
    double period = 0;           // 0 unless it is closed
    std::vector<double> knots;   // where its spans meet
    std::vector<double> corners; // those of full multiplicity
    bool may_jump = false;       // a knot has more, so that its spans share no control point

    // From low to high, with several steps in each span.
    std::vector<double> steps(double low, double high) const;
    // The `parameters` between low and high, shifted by whole periods where needed.
    std::vector<double> between(const std::vector<double> &parameters, double low,
                                double high) const;
};

struct Grid {
    std::array<std::vector<double>, 2> lines;
    std::vector<Sample> nodes;

    const Sample &at(size_t i, size_t j) const {
        return nodes[i * lines[1].size() + j];
    }
    const Sample &at(size_t axis, size_t along, size_t across) const {
        return axis == 0 ? at(along, across) : at(across, along);
    }
};

class Patch {
public:
    // The face has a surface.
    explicit Patch(const Face &face);

    Sample at(const Uv &uv) const;
    // Whether the face holds the place.
    bool uses(const Uv &uv) const;
    // A place of the face just beyond the neighbourhood of this one, along an axis, if there is
    // one.
    bool step_away(const Sample &from, size_t axis, double sign, Sample &reached) const;
    // Samples from low to high, finer where the surface turns.
    Grid grid() const;

    std::array<Basis, 2> bases;
    Uv low{}, high{}; // around the face, and at most one period apart

private:
    bool refine(Grid &grid, size_t axis) const;

    const Face &face;
};

// The worst that a check measured on one face.
struct Worst {
    double value = 0;
    wsc_vec3 location{};
};

// Where the face passes through itself. The value is the extent of the loop that the crossing cuts
// off, or of the longer free end if smaller. Throws if the search does not end.
Worst find_crossing(const Patch &patch, const Grid &grid);

// A surface of revolution that reaches its axis is pinched there, and so is a face whose boundary
// is on two of its sheets. The value is the greatest radius on the lesser sheet.
Worst find_second_sheet(const SampledPart &sampled, const Face &face);

} // namespace wsc::diagnose

#endif
