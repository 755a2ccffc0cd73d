// Circular (100) and conic arcs (104), in any position and under any matrix.
#ifndef WSC_OCCT_IGES_CONIC_HPP
#define WSC_OCCT_IGES_CONIC_HPP

#include <optional>

#include "adaptor/occt/iges/matrix.hpp"

class IGESGeom_CircularArc;
class IGESGeom_ConicArc;

namespace wsc {

// origin + a f(t) + b g(t), with (f, g) = (cos, sin), (cosh, sinh) or (t^2, t).
struct Conic {
    enum class Kind {
        ellipse,
        hyperbola,
        parabola
    };

    Kind kind = Kind::ellipse;
    gp_XYZ origin, a, b;
    double first = 0, last = 0;
    bool closed = false;

    gp_XYZ at(double t) const;
    // The same points under the matrix, with a and b as the principal axes. None if it collapses.
    std::optional<Conic> under(const gp_GTrsf &matrix) const;
    bool is_circle() const;
    // An arc or a conic in the one position that the kernel reads rightly, with a rigid matrix.
    IgesEntity entity() const;
};

// Both leave the entity's matrix aside. An equation without real points gives what is not finite.
Conic conic_of(const IGESGeom_CircularArc &arc);
Conic conic_of(const IGESGeom_ConicArc &arc);

// Whether this is an ellipse about the origin, with its long axis along X.
bool is_wide_ellipse(const IGESGeom_ConicArc &arc);

} // namespace wsc

#endif
