#include "adaptor/occt/space.hpp"

#include <TopLoc_Location.hxx>
#include <gp_Ax3.hxx>

#include <cmath>
#include <stdexcept>

#include "adaptor/geometry/tolerance.h"

namespace wsc {

double finite(double value) {
    if (!std::isfinite(value)) {
        throw std::domain_error("not finite");
    }
    return value;
}

wsc_vec3 to_model(const gp_XYZ &v) {
    // Adding 0 turns the kernel's many -0 into 0.
    return {finite(v.X()) + 0.0, finite(v.Y()) + 0.0, finite(v.Z()) + 0.0};
}

wsc_transform to_model(const gp_Trsf &transform) {
    const gp_Mat matrix = transform.VectorialPart();
    const auto axis = [&](int column) { return to_model(matrix.Column(column).Normalized()); };
    const double scale = std::abs(finite(transform.ScaleFactor()));
    // Files print a rotation with few digits, which must not pass for a change of size.
    constexpr double rounding = WSC_RELATIVE_ROUNDING;
    return {to_model(transform.TranslationPart()), axis(1), axis(2), axis(3),
            std::abs(scale - 1) < rounding ? 1 : scale};
}

gp_XYZ to_kernel(const wsc_vec3 &v) {
    return {v.x, v.y, v.z};
}

gp_Trsf to_kernel(const wsc_transform &transform) {
    const gp_XYZ x = to_kernel(transform.x);
    const gp_XYZ z = to_kernel(transform.z);
    const double hand = x.Crossed(to_kernel(transform.y)).Dot(z) > 0 ? 1 : -1;
    gp_Trsf result;
    result.SetDisplacement(gp_Ax3(), gp_Ax3(to_kernel(transform.origin), z * hand, x * hand));
    if (!wsc_transform_is_rigid(&transform)) {
        result.SetScaleFactor(transform.scale * hand);
    }
    return result;
}

bool is_rigid(const gp_Trsf &transform) {
    return std::abs(transform.ScaleFactor() - 1) <= TopLoc_Location::ScalePrec();
}

} // namespace wsc
